//! Rewrites `^` away, with three copies of each rule: as written, aligned, and matching nothing.

use crate::Relation;
use crate::bnf::{Bnf, Child, NEVER, Production, Symbol};

/// The rules as written keep their indices. Productions that match nothing are left out.
pub(crate) fn expand(bnf: &Bnf) -> Bnf {
    let count = bnf.rules.len();
    let (aligned_copy, empty_copy) = (count, 2 * count);
    let mut rules = vec![Vec::new(); 3 * count];

    let children = bnf.rules.iter().flatten().flat_map(|it| &it.body);
    let mut aligned_tokens = Vec::new();
    for &child in children.filter(|it| it.aligned && matches!(it.symbol, Symbol::Token(_))) {
        if !aligned_tokens.contains(&child.symbol) {
            aligned_tokens.push(child.symbol);
            let body = vec![Child { relation: Relation::Equal, aligned: false, ..child }];
            rules.push(vec![Production { body, ..Production::default() }]);
        }
    }

    let copy = |child: &Child, offset: usize| {
        let symbol = match child.symbol {
            Symbol::Rule(rule) => Symbol::Rule(rule + offset),
            token => token,
        };
        Child { symbol, relation: child.relation, aligned: false }
    };
    let as_written = |child: &Child| match aligned_tokens.iter().position(|it| *it == child.symbol) {
        Some(at) if child.aligned => Child { relation: child.relation, ..Child::rule(3 * count + at) },
        _ => copy(child, if child.aligned { aligned_copy } else { 0 }),
    };

    for (rule, productions) in bnf.rules.iter().enumerate() {
        for production in productions {
            let mut add = |offset: usize, body| {
                rules[rule + offset].push(Production { body, ..production.clone() });
            };
            let body = &production.body;
            add(0, body.iter().map(as_written).collect());
            for skipped in (0..=body.len()).take_while(|&end| bnf.shortest(&body[..end]) == 0) {
                let mut new: Vec<_> = body[..skipped].iter().map(|it| copy(it, empty_copy)).collect();
                if let Some((leader, rest)) = body[skipped..].split_first() {
                    new.push(Child { relation: Relation::Equal, ..copy(leader, aligned_copy) });
                    new.extend(rest.iter().map(as_written));
                    add(aligned_copy, new);
                } else {
                    add(empty_copy, new);
                }
            }
        }
    }

    let all = Bnf::of(rules.clone());
    for productions in &mut rules {
        productions.retain(|it| all.shortest(&it.body) < NEVER);
    }
    Bnf::of(rules)
}
