//! Guarded actions, and the conflicts between them.
//!
//! Settling a conflict only orders its actions. The loser stays, because it still applies at the
//! columns where the winner's guard fails.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Automaton, Core, Gaps, Look, Origin, Policy, Scale, StateId};
use crate::bnf::{Bnf, ProductionId, TerminalId};
use crate::index::{Id, Interner};
use crate::interval::Interval;
use crate::syntax::Associativity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Shift,
    /// Shifts a soft keyword as its other terminal.
    ShiftAs(TerminalId),
    Reduce(ProductionId, Origin),
    /// An error that `nonassoc` asks for.
    Refuse,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Choice {
    pub(crate) action: Action,
    /// All must hold. Only a refusal has more than one.
    pub(crate) guards: Vec<Guard>,
    /// The earlier choices that the grammar prefers to this one. Only a generalized parser asks.
    pub(crate) beaten_by: Vec<usize>,
}

/// A condition on the token's column: one of the terms holds.
pub(crate) type Guard = Vec<Term>;

/// For some value of a kernel item's register, the column minus that value is in `range`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term {
    pub(crate) item: usize,
    pub(crate) range: Interval,
    /// Whether a token at infinity will do. Then the range has no ceiling.
    pub(crate) infinity: bool,
}

/// Two actions whose guards can hold at once. A shift comes first, or else the earlier production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    pub(crate) first: Action,
    pub(crate) second: Action,
    pub(crate) settled: Settled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Settled {
    /// The [`Policy`] says what happens.
    No,
    /// `#[longest]` makes the shift win.
    Longest,
    /// Precedence makes the shift win (`Less`), or the reduction (`Greater`), or neither (`Equal`).
    Precedence(Ordering),
}

/// A reduction that might win over another action only because of a lookahead that merging added.
pub(super) struct Doubt {
    pub(super) state: StateId,
    pub(super) origin: Origin,
    pub(super) terminal: TerminalId,
}

pub(super) type Guarded = (Action, Guard);

/// Fills in every state's actions, and the automaton's conflicts.
pub(super) fn decide(automaton: &mut Automaton, bnf: &Bnf, policy: Policy) -> Vec<Doubt> {
    let Automaton { scale, cores, states, conflicts } = automaton;
    conflicts.clear();
    let mut doubts = Vec::new();
    let softs: Vec<_> =
        bnf.terminals.entries().filter_map(|(id, soft)| Some((id, soft.otherwise?))).collect();
    for id in states.ids() {
        let state = &states[id];
        let mut doubt = |terminal, action| {
            if let Action::Reduce(_, origin) = action {
                doubts.push(Doubt { state: id, origin, terminal });
            }
        };
        let mut table = BTreeMap::new();
        for (terminal, actions) in candidates(bnf, *scale, &cores[state.core], &state.looks) {
            let clashes = clashes(bnf, &state.gaps, terminal, &actions);
            for &(a, b, settled) in &clashes {
                let (first, second) = (actions[a].0, actions[b].0);
                conflicts.push(Conflict { state: id, terminal, first, second, settled });
                // A shift that wins does so whatever the lookaheads are.
                if matches!(settled, Settled::Precedence(Ordering::Greater | Ordering::Equal))
                    || (first != Action::Shift && policy != Policy::Fork)
                {
                    doubt(terminal, first);
                    doubt(terminal, second);
                }
            }
            table.insert(terminal, order(actions, &clashes, policy));
        }
        for &(keyword, otherwise) in &softs {
            let Some(others) = table.get(&otherwise).cloned() else { continue };
            let choices: &mut Vec<Choice> = table.entry(keyword).or_default();
            let own = choices.len();
            for mut other in others {
                if other.action == Action::Shift {
                    other.action = Action::ShiftAs(otherwise);
                }
                let rivals = choices[..own].iter().filter(|it| it.action != other.action);
                rivals
                    .filter(|it| overlap(&state.gaps, &it.guards[0], &other.guards[0]))
                    .for_each(|it| doubt(keyword, it.action));
                other.beaten_by =
                    (0..own).chain(other.beaten_by.iter().map(|earlier| own + earlier)).collect();
                if !choices.iter().any(|it| (it.action, &it.guards) == (other.action, &other.guards)) {
                    choices.push(other);
                }
            }
        }
        states[id].actions = group(table);
    }
    doubts
}

/// The guarded actions for each terminal: its shift first, then its reductions in their order.
pub(super) fn candidates(
    bnf: &Bnf,
    scale: Scale,
    core: &Core,
    looks: &[Look],
) -> BTreeMap<TerminalId, Vec<Guarded>> {
    let mut table: BTreeMap<TerminalId, Vec<Guarded>> = BTreeMap::new();
    for edge in &core.moves {
        let Some(terminal) = edge.symbol.terminal() else { break };
        let terms = edge.items.iter().flat_map(|&(origin, relation)| {
            core.sources(origin).map(move |(item, deltas)| Term {
                item,
                range: deltas + relation,
                infinity: !relation.has_ceiling(),
            })
        });
        table.insert(terminal, vec![(Action::Shift, simplest(terms.collect()))]);
    }
    let mut finished: Vec<_> = core.finished(bnf).collect();
    finished.sort_by_key(|&(production, _)| bnf.productions[production].written);
    for (production, origin) in finished {
        let mut guards: BTreeMap<TerminalId, Guard> = BTreeMap::new();
        let mut add = |item: usize, look: &Look| {
            for terminal in scale.members(look, None).ones().map(TerminalId::new) {
                let (deltas, infinity) = scale.get(look, terminal);
                let terms = deltas.intervals().map(|range| Term {
                    item,
                    range,
                    infinity: infinity && !range.has_ceiling(),
                });
                guards.entry(terminal).or_default().extend(terms);
            }
        };
        match origin {
            Origin::Kernel(item) => add(item, &looks[item]),
            Origin::Predicted(index) => {
                core.predicted[index].follows_from.iter().for_each(|(item, look)| add(*item, look));
                core.predicted[index].inherits.iter().for_each(|&(item, _)| add(item, &looks[item]));
            }
        }
        for (terminal, guard) in guards {
            table.entry(terminal).or_default().push((Action::Reduce(production, origin), simplest(guard)));
        }
    }
    table
}

/// Joins the terms that are about one register and touch.
fn simplest(mut guard: Guard) -> Guard {
    guard.sort_unstable();
    guard.dedup_by(|next, kept| {
        let touches = next.item == kept.item && next.range.low <= kept.range.high + 1;
        if touches {
            *kept = Term {
                range: kept.range.hull(next.range),
                infinity: kept.infinity || next.infinity,
                ..*kept
            };
        }
        touches
    });
    guard
}

fn overlap(gaps: &Gaps, a: &Guard, b: &Guard) -> bool {
    let meet = |x: &Term, y: &Term| (y.range - x.range).meet(gaps.between(x.item, y.item)).is_some();
    a.iter().any(|x| b.iter().any(|y| (x.infinity && y.infinity) || meet(x, y)))
}

/// The pairs of actions, by index, whose guards can hold at once.
pub(super) fn clashes(
    bnf: &Bnf,
    gaps: &Gaps,
    terminal: TerminalId,
    actions: &[Guarded],
) -> Vec<(usize, usize, Settled)> {
    let pairs = (0..actions.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let pairs = pairs.filter(|&(a, b)| overlap(gaps, &actions[a].1, &actions[b].1));
    pairs.map(|(a, b)| (a, b, settle(bnf, terminal, actions[a].0, actions[b].0))).collect()
}

fn settle(bnf: &Bnf, terminal: TerminalId, first: Action, second: Action) -> Settled {
    let (Action::Shift, Action::Reduce(production, _)) = (first, second) else {
        return Settled::No;
    };
    let production = &bnf.productions[production];
    match (production.level, bnf.terminals[terminal].level) {
        (Some(own), Some(token)) => {
            Settled::Precedence(own.rank.cmp(&token.rank).then(match own.associativity {
                Associativity::Left => Ordering::Greater,
                Associativity::Right => Ordering::Less,
                Associativity::Neither => Ordering::Equal,
            }))
        }
        _ if !production.longest.is_empty() => Settled::Longest,
        _ => Settled::No,
    }
}

/// Puts the winner of each clash before its loser.
fn order(actions: Vec<Guarded>, clashes: &[(usize, usize, Settled)], policy: Policy) -> Vec<Choice> {
    let mut choices: Vec<_> = actions
        .into_iter()
        .map(|(action, guard)| Choice { action, guards: vec![guard], beaten_by: Vec::new() })
        .collect();
    if clashes.is_empty() {
        return choices;
    }
    let mut early = vec![false; choices.len()];
    for &(a, b, settled) in clashes {
        match settled {
            Settled::No if policy == Policy::Fork => {}
            Settled::No | Settled::Longest | Settled::Precedence(Ordering::Less) => {
                choices[b].beaten_by.push(a)
            }
            Settled::Precedence(Ordering::Greater) => {
                early[b] = true;
                choices[a].beaten_by.push(b);
            }
            Settled::Precedence(Ordering::Equal) => {
                let guards = [&choices[a].guards[..], &choices[b].guards].concat();
                choices[a].beaten_by.push(early.len());
                choices[b].beaten_by.push(early.len());
                choices.push(Choice { action: Action::Refuse, guards, beaten_by: Vec::new() });
                early.push(true);
            }
        }
    }
    let mut ranking: Vec<_> = (0..choices.len()).collect();
    ranking.sort_by_key(|&index| (!early[index], choices[index].action != Action::Refuse));
    let ranked = ranking.iter().enumerate().map(|(rank, &index)| {
        let beaten_by =
            (0..rank).filter(|&earlier| choices[index].beaten_by.contains(&ranking[earlier])).collect();
        Choice { beaten_by, ..choices[index].clone() }
    });
    ranked.collect()
}

fn group(table: BTreeMap<TerminalId, Vec<Choice>>) -> Vec<(Vec<TerminalId>, Vec<Choice>)> {
    let mut distinct: Interner<usize, Vec<Choice>> = Interner::default();
    let mut members: Vec<Vec<TerminalId>> = Vec::new();
    for (terminal, choices) in table {
        let index = distinct.intern(choices);
        members.resize(distinct.values.len(), Vec::new());
        members[index].push(terminal);
    }
    members.into_iter().zip(distinct.values.iter().cloned()).collect()
}
