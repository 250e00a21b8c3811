//! From a file or a text to a compiled grammar and its messages.

use std::path::Path;

use annotate_snippets::Renderer;

use crate::compile::{Compiled, compile};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::error::Error;
use crate::{lbnf, source};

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
        let rendered =
            self.diagnostics.iter().map(|diagnostic| diagnostic.render(&self.name, &self.text, renderer));
        rendered.collect::<Vec<_>>().join("\n\n")
    }
}

/// Fails only if the file cannot be read.
pub(crate) fn load(path: &Path) -> Result<(Option<Compiled>, Messages), Error> {
    let bytes = std::fs::read(path).map_err(|cause| Error::io("read", path, cause))?;
    Ok(load_bytes(&path.display().to_string(), bytes))
}

pub(crate) fn load_bytes(name: &str, bytes: Vec<u8>) -> (Option<Compiled>, Messages) {
    match source::decode(bytes) {
        Ok(text) => load_text(name, &text),
        Err(fault) => {
            let text = source::normalise(&fault.before);
            let diagnostics = vec![Diagnostic::error(Span::new(text.len(), text.len()), fault.message)];
            (None, Messages { name: name.to_owned(), text, diagnostics })
        }
    }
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
