//! From a file or a text to a compiled grammar and its messages.

use std::path::Path;

use annotate_snippets::Renderer;

use crate::compile::{Compiled, compile};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::error::Error;
use crate::{lbnf, limits, source};

/// All that is to be said about one grammar.
#[derive(Clone, Debug)]
pub(crate) struct Messages {
    /// The file's name, as the user gave it.
    pub(crate) name: String,
    /// What the spans point into.
    pub(crate) text: String,
    /// Errors first, each kind in the order of the text.
    pub(crate) diagnostics: Diagnostics,
}

impl Messages {
    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Each message with its snippet, and an empty line between two.
    pub(crate) fn render(&self, renderer: &Renderer) -> String {
        let (shown, rest) = self.diagnostics.split_at(self.diagnostics.len().min(limits::MESSAGES));
        let rendered = shown.iter().map(|diagnostic| diagnostic.render(&self.name, &self.text, renderer));
        let more = (!rest.is_empty())
            .then(|| format!("and {} more, which `landin check --format json` lists", rest.len()));
        rendered.chain(more).collect::<Vec<_>>().join("\n\n")
    }
}

/// Fails only if the file cannot be read.
pub(crate) fn load(path: &Path) -> Result<(Option<Compiled>, Messages), Error> {
    let bytes = source::read_file(path, limits::GRAMMAR_BYTES);
    Ok(load_bytes(&path.display().to_string(), bytes.map_err(|cause| Error::io("read", path, cause))?))
}

/// No bytes stand for a file that was too large to read.
pub(crate) fn load_bytes(name: &str, bytes: Option<Vec<u8>>) -> (Option<Compiled>, Messages) {
    let (before, fault, message) = match bytes.map(source::decode) {
        Some(Ok(text)) => return load_text(name, &text),
        Some(Err(fault)) => (source::normalise(&fault.before), "\u{fffd}", fault.message),
        None => {
            (String::new(), "", format!("a grammar must have less than {} MiB", limits::GRAMMAR_BYTES >> 20))
        }
    };
    let diagnostics = vec![Diagnostic::error(Span::new(before.len(), before.len() + fault.len()), message)];
    (None, Messages { name: name.to_owned(), text: before + fault, diagnostics })
}

pub(crate) fn load_text(name: &str, text: &str) -> (Option<Compiled>, Messages) {
    let (text, mut diagnostics) = (source::normalise(text), Vec::new());
    let compile = if lbnf::is_lbnf(name) { lbnf::compile } else { compile };
    let compiled = compile(&text, &mut diagnostics);
    diagnostics.sort_by(|a, b| (a.severity, a.span, &a.message).cmp(&(b.severity, b.span, &b.message)));
    // A macro's body is expanded once for each use, and would repeat its messages.
    diagnostics.dedup();
    (compiled, Messages { name: name.to_owned(), text, diagnostics })
}
