//! Conflicts, in the terms of the grammar's author.

use crate::bnf::Symbol;
use crate::compile::Compiled;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lr::{Action, Policy, Settled};

pub(crate) fn conflicts(compiled: &Compiled, diagnostics: &mut Diagnostics) {
    let Compiled { bnf, automaton, policy, .. } = compiled;
    let mut seen = rustc_hash::FxHashSet::default();
    for conflict in
        automaton.conflicts.iter().filter(|it| it.settled == Settled::No && *policy != Policy::Fork)
    {
        let Action::Reduce(production, _) = conflict.second else { continue };
        let describe = |action| match action {
            Action::Reduce(id, _) => {
                format!("finish `{}`", bnf.item_text(id, bnf.productions[id].body.len()))
            }
            _ => "shift".to_owned(),
        };
        let (first, second) = (describe(conflict.first), describe(conflict.second));
        if !seen.insert((first.clone(), second.clone())) {
            continue;
        }
        let message =
            format!("conflict at {}: {first}, or {second}", bnf.name(Symbol::Terminal(conflict.terminal)));
        let new = if *policy == Policy::Yacc { Diagnostic::warning } else { Diagnostic::error };
        let items =
            automaton.core(conflict.state).kernel.iter().map(|item| bnf.item_text(item.production, item.dot));
        diagnostics
            .push(new(bnf.productions[production].span, message).note(items.collect::<Vec<_>>().join("\n")));
    }
}
