//! Sorts conflicts by cause. One mistake shows in many states, on many tokens and in every copy of a
//! rule, so conflicts that involve the same alternative as written are taken to be one.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::search::Seed;
use crate::bnf::{Bnf, ProductionId, Symbol, TerminalId};
use crate::lr::{Action, Automaton, Conflict, Item, Settled};

/// Conflicts with one cause.
#[derive(Default)]
pub(super) struct Cause {
    pub(super) seeds: Vec<Seed>,
}

impl Cause {
    pub(super) fn tokens(&self) -> BTreeSet<TerminalId> {
        self.seeds.iter().map(|seed| seed.token).collect()
    }

    /// How many conflicts it has in the written grammar, if all shifts of a token count as one.
    pub(super) fn size(&self, bnf: &Bnf) -> usize {
        let reduction =
            |item: Item| item.rest(bnf).is_empty().then(|| bnf.productions[item.production].written);
        let conflicts = self.seeds.iter().map(|seed| (seed.items.map(reduction), seed.token));
        conflicts.collect::<BTreeSet<_>>().len()
    }
}

/// The causes of the conflicts that nothing settles, in the order of the grammar.
pub(super) fn causes(bnf: &Bnf, automaton: &Automaton) -> Vec<Cause> {
    let mut distinct = FxHashMap::default();
    for conflict in automaton.conflicts.iter().filter(|conflict| conflict.settled == Settled::No) {
        let core = automaton.states[conflict.state].core;
        distinct.insert((core, conflict.terminal, conflict.first, conflict.second), conflict);
    }
    let seeds: BTreeSet<_> = distinct.into_values().flat_map(|it| seeds(bnf, automaton, it)).collect();

    let written = |item: Item| bnf.productions[item.production].written;
    let mut leaders: FxHashMap<ProductionId, ProductionId> = FxHashMap::default();
    let leader = |leaders: &FxHashMap<_, _>, item: Item| {
        std::iter::successors(Some(written(item)), |id| leaders.get(id).copied())
            .last()
            .unwrap_or(written(item))
    };
    // An alternative that only starts with the token is a bystander.
    for seed in seeds.iter().filter(|seed| seed.items[0].dot > 0 || seed.items[0].rest(bnf).is_empty()) {
        let [a, b] = seed.items.map(|item| leader(&leaders, item));
        if a != b {
            leaders.insert(a.max(b), a.min(b));
        }
    }
    let mut causes: BTreeMap<ProductionId, Cause> = BTreeMap::new();
    for seed in seeds {
        causes.entry(leader(&leaders, seed.items[1])).or_default().seeds.push(seed);
    }
    causes.into_values().collect()
}

fn seeds(bnf: &Bnf, automaton: &Automaton, conflict: &Conflict) -> Vec<Seed> {
    let items = |action| match action {
        Action::Reduce(production, _) => {
            vec![Item { production, dot: bnf.productions[production].body.len() }]
        }
        _ => {
            let target = automaton.edge(conflict.state, Symbol::Terminal(conflict.terminal));
            let kernel = target.into_iter().flat_map(|(_, target)| &automaton.core(target).kernel);
            kernel.map(|&item| Item { dot: item.dot - 1, ..item }).collect()
        }
    };
    let second = items(conflict.second)[0];
    items(conflict.first)
        .into_iter()
        .map(|first| Seed { items: [first, second], token: conflict.terminal })
        .collect()
}
