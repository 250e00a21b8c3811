//! Messages about what is wrong or odd in a grammar, other than conflicts. What is odd but has a
//! meaning is a warning.

mod columns;
mod cycles;
mod rules;
mod settling;
mod tokens;

use crate::bnf::Bnf;
use crate::check::Declarations;
use crate::compile::Compiled;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::Word;

pub(crate) fn lint(compiled: &Compiled, diagnostics: &mut Diagnostics) {
    let Compiled { declared, written, bnf, .. } = compiled;
    diagnostics.extend(rules::unused(compiled));
    diagnostics.extend(rules::unproductive(written));
    diagnostics.extend(columns::unsatisfiable(declared, bnf));
    diagnostics.extend(cycles::cycles(compiled));
    diagnostics.extend(tokens::patterns(compiled));
    diagnostics.extend(tokens::patterns_without_r(compiled));
    diagnostics.extend(tokens::unused(compiled));
    diagnostics.extend(tokens::unentered_modes(compiled));
    diagnostics.extend(settling::idle_longest(compiled));
    diagnostics.extend(settling::unused_levels(compiled));
}

/// Whether no alternative is ruled out by its `^` or its relations.
pub(crate) fn all_can_match(declared: &Declarations, written: &Bnf, bnf: &Bnf) -> bool {
    rules::unproductive(written).is_empty() && columns::unsatisfiable(declared, bnf).is_empty()
}

/// The error for a name that is none of the `known` ones.
pub(crate) fn unknown<'a>(what: &str, name: &Word, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let help = near_miss(&name.text, known).map(|meant| format!("did you mean `{meant}`?"));
    Diagnostic::error(name.span, format!("unknown {what} {name}")).help_if_any(help)
}

/// The nearest name, if a slip explains the difference. Case and a leading `_` cost nothing.
pub(crate) fn near_miss<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |name: &str| name.trim_start_matches('_').to_lowercase();
    let wanted = plain(name);
    let length = wanted.chars().count();
    let most = (length / 3).min(3);
    let similar =
        known.filter(|other| *other != name && plain(other).chars().count().abs_diff(length) <= most);
    let ranked = similar.map(|other| {
        (strsim::osa_distance(&wanted, &plain(other)), strsim::osa_distance(name, other), other)
    });
    ranked.min().filter(|best| best.0 <= most).map(|best| best.2)
}
