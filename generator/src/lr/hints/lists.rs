//! Which nonterminals are lists, and so can lose a child without harm to the node around them.
//!
//! A list makes no node, and is left- or right-recursive. Every field in it must be able to repeat,
//! as a typed view relies on a single child being there.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::bnf::{Bnf, NonterminalId, Production, Use};
use crate::graph;
use crate::index::Id;

/// In order.
pub(super) fn lists(bnf: &Bnf) -> impl Iterator<Item = NonterminalId> {
    let mut groups = cycles(bnf, <[Use]>::first);
    groups.extend(cycles(bnf, <[Use]>::last));
    loop {
        let lists: BTreeSet<_> = groups.iter().flatten().copied().collect();
        let count = groups.len();
        groups.retain(|group| repeats_every_field(bnf, group, &lists));
        if groups.len() == count {
            return lists.into_iter();
        }
    }
}

fn hidden(bnf: &Bnf, id: NonterminalId) -> impl Iterator<Item = &Production> {
    let productions = bnf.nonterminals[id].productions.iter().map(|&id| &bnf.productions[id]);
    productions.filter(|production| production.node.is_none())
}

/// The groups of nonterminals that reach each other at one end of their alternatives with no node.
fn cycles(bnf: &Bnf, end: fn(&[Use]) -> Option<&Use>) -> Vec<BTreeSet<NonterminalId>> {
    let children = |id| hidden(bnf, id).filter_map(|it| end(&it.body)?.symbol.nonterminal());
    let edges: Vec<Vec<_>> = bnf.nonterminals.ids().map(|id| children(id).map(Id::index).collect()).collect();
    let components = graph::components(&edges).into_iter();
    let cyclic = components.filter(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    cyclic.map(|members| members.into_iter().map(NonterminalId::new).collect()).collect()
}

fn repeats_every_field(bnf: &Bnf, group: &BTreeSet<NonterminalId>, lists: &BTreeSet<NonterminalId>) -> bool {
    let is_member = |used: &Use| used.symbol.nonterminal().is_some_and(|id| group.contains(&id));
    let (steps, bases): (Vec<_>, Vec<_>) =
        group.iter().flat_map(|&id| hidden(bnf, id)).partition(|it| it.body.iter().any(is_member));
    let repeated = fields(bnf, steps, group);
    fields(bnf, bases, lists).is_subset(&repeated)
}

/// The fields that these productions give to the node around them, other than through `closed`.
fn fields<'a>(
    bnf: &'a Bnf,
    mut work: Vec<&'a Production>,
    closed: &BTreeSet<NonterminalId>,
) -> BTreeSet<&'a str> {
    let (mut fields, mut seen) = (BTreeSet::new(), FxHashSet::default());
    while let Some(production) = work.pop() {
        for used in &production.body {
            let child = used.symbol.nonterminal();
            if child.is_some_and(|child| closed.contains(&child)) {
                continue;
            }
            fields.extend(used.field.as_ref().map(|field| field.text.as_str()));
            work.extend(child.filter(|&child| seen.insert(child)).into_iter().flat_map(|it| hidden(bnf, it)));
        }
    }
    fields
}
