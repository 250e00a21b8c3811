//! LBNF, the grammar language of BNFC. A `.cf` file is translated into Landin's language, and
//! compiled like any other grammar.

#[cfg(feature = "cli")]
mod abstract_syntax;
mod ast;
mod check;
mod cursor;
mod define;
mod items;
mod lex;
mod macros;
mod map;
mod pattern;
mod read;
mod write;

use std::path::Path;
use std::sync::Arc;

use crate::compile::{self, Compiled};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::syntax::File;

/// An LBNF grammar and its translation.
#[derive(Debug)]
pub(crate) struct Import {
    grammar: ast::Grammar,
    translation: map::MappedText,
}

pub(crate) fn is_lbnf(file_name: &str) -> bool {
    let ending = Path::new(file_name).extension().unwrap_or_default();
    ending.eq_ignore_ascii_case("cf") || ending.eq_ignore_ascii_case("lbnf")
}

/// Like [`compile::compile`]. Every span in the result is one of `text`.
pub(crate) fn compile(text: &str, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    let import = Import::new(text, diagnostics)?;
    let file = import.file().map_err(|error| diagnostics.push(error)).ok()?;
    let compiled = compile::compile_file(file, diagnostics);
    // What the translation adds of its own has no place, and is none of the author's concern.
    diagnostics.retain(|diagnostic| diagnostic.is_error() || diagnostic.span != Span::default());
    Some(Compiled { import: Some(import), ..compiled? })
}

impl Import {
    /// Gives `None` after an error.
    fn new(text: &str, diagnostics: &mut Diagnostics) -> Option<Self> {
        let grammar = read::read(text).map_err(|error| diagnostics.push(error)).ok()?;
        diagnostics.extend(check::check(&grammar));
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        is_sound.then(|| Self { translation: write::write(&grammar), grammar })
    }

    /// The grammar in Landin's language.
    pub(crate) fn text(&self) -> &str {
        &self.translation.text
    }

    fn file(&self) -> Result<File, Diagnostic> {
        let mut file = crate::read::read(self.text())
            .map_err(|error| Diagnostic::error(self.translation.origin(error.span), error.message))?;
        self.translation.relocate(&mut file);
        // An alternative stands for its whole rule, even if it has no item to take a place from.
        let categories = file.rules.iter_mut().filter_map(Arc::get_mut);
        for (category, rules) in categories.zip(write::groups(&self.grammar)) {
            for (alternative, rule) in category.alternatives.iter_mut().filter_map(Arc::get_mut).zip(rules) {
                alternative.span = rule.span;
            }
        }
        Ok(file)
    }
}
