//! What the commands share: reading files, and writing to streams that may be closed.

use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use annotate_snippets::Renderer;

use super::{Failure, Outcome};
use crate::compile::Compiled;
use crate::load::{self, Messages};
use crate::{Error, Grammar};

pub(super) fn renderer() -> Renderer {
    let is_plain =
        std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) || !io::stderr().is_terminal();
    if is_plain { Renderer::plain() } else { Renderer::styled() }
}

/// Writes a message to standard error. If that is closed, nobody is left to tell.
pub(super) fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

pub(super) fn unusable(error: impl Display) -> Failure {
    say(format_args!("error: {error}"));
    Failure::Unusable
}

/// Writes to standard output. A reader that has had enough, such as `head`, is no error.
pub(super) fn print(text: impl Display) -> Outcome {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write!(out, "{text}").and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(unusable(format_args!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// A file's name for messages, and its bytes. `-` is standard input.
pub(super) fn read(path: &Path) -> Outcome<(String, Vec<u8>)> {
    let mut bytes = Vec::new();
    let (name, read) = if path == Path::new("-") {
        ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes))
    } else {
        (
            path.display().to_string(),
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        )
    };
    read.map_err(|cause| unusable(Error::io("read", path, cause)))?;
    Ok((name, bytes))
}

/// A file's name for messages, and its text.
pub(super) fn text(path: &Path) -> Outcome<(String, String)> {
    let (name, bytes) = read(path)?;
    let text = crate::source::decode(bytes).map_err(|fault| {
        let position = landin_runtime::Position::of(&fault.before, usize::MAX);
        say(format_args!("{name}:{position}: error: {}", fault.message));
        Failure::Wrong
    })?;
    Ok((name, text))
}

pub(super) fn load(path: &Path) -> Outcome<(Option<Compiled>, Messages)> {
    read(path).map(|(name, bytes)| load::load_bytes(&name, bytes))
}

pub(super) fn report(messages: &Messages) {
    if !messages.diagnostics.is_empty() {
        say(messages.render(&renderer()));
    }
}

/// Loads a grammar, and shows its errors and warnings.
pub(super) fn grammar(path: &Path) -> Outcome<Grammar> {
    let loaded = load(path)?;
    report(&loaded.1);
    Grammar::new(loaded).map_err(|_| Failure::Wrong)
}
