//! Messages about what is wrong or odd in a grammar, other than conflicts.

use crate::compile::Compiled;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::Word;

pub(crate) fn lint(compiled: &Compiled, diagnostics: &mut Diagnostics) {
    let alternatives =
        compiled.written.productions.iter().filter_map(|production| production.alternative.as_ref());
    for attribute in alternatives.flat_map(|alternative| &alternative.attributes) {
        diagnostics.push(unknown("attribute", &attribute.name, ["longest", "precedence"].into_iter()));
    }
}

/// The error for a name that is none of the `known` ones.
pub(crate) fn unknown<'a>(what: &str, name: &Word, _known: impl Iterator<Item = &'a str>) -> Diagnostic {
    Diagnostic::error(name.span, format!("unknown {what} {name}"))
}
