//! Makes a failing grammar small enough to read.

use crate::{Alternative, Atom, Grammar, Term};

impl Grammar {
    /// Simplifies the grammar, one step at a time, for as long as it still `fails`.
    pub fn shrink(mut self, mut fails: impl FnMut(&Grammar) -> bool) -> Grammar {
        loop {
            let simpler = self.simpler().into_iter().map(Self::without_unused_rules);
            match simpler.filter(Self::is_well_formed).find(&mut fails) {
                Some(smaller) => self = smaller,
                None => return self,
            }
        }
    }

    fn simpler(&self) -> Vec<Grammar> {
        let mut all = edits(
            self,
            &[
                |it| it.starts.truncate(1),
                |it| it.starts[0].at = None,
                |it| it.token_relation = None,
                |it| it.line_start = None,
                |it| it.line_start.iter_mut().for_each(Vec::clear),
            ],
        );
        for (index, rule) in self.rules.iter().enumerate() {
            for alternatives in simpler_choices(&rule.alternatives) {
                let mut grammar = self.clone();
                grammar.rules[index].alternatives = alternatives;
                all.push(grammar);
            }
        }
        all
    }

    /// Also drops the operators that are no longer used.
    fn without_unused_rules(mut self) -> Self {
        let mut used: Vec<_> = self.starts.iter().map(|start| start.rule).collect();
        let mut rules = Vec::new();
        while let Some(&old) = used.get(rules.len()) {
            let mut rule = self.rules[old].clone();
            renumber(&mut rule.alternatives, &mut used);
            rules.push(rule);
        }
        self.rules = rules;
        self.starts.iter_mut().zip(0..).for_each(|(start, rule)| start.rule = rule);
        let tokens = self.tokens();
        self.levels.iter_mut().for_each(|level| level.tokens.retain(|it| tokens.contains(it)));
        if self.alternatives().iter().all(|it| it.level.is_none()) {
            self.levels.retain(|level| !level.tokens.is_empty());
        }
        self
    }
}

/// Gives each rule its position in `used`, adding those that are not there yet.
fn renumber(alternatives: &mut [Alternative], used: &mut Vec<usize>) {
    for term in alternatives.iter_mut().flat_map(|it| &mut it.terms) {
        match &mut term.atom {
            Atom::Token(_) => {}
            Atom::Group(group) => renumber(group, used),
            Atom::Rule(rule) => {
                *rule = used.iter().position(|it| it == rule).unwrap_or_else(|| {
                    used.push(*rule);
                    used.len() - 1
                });
            }
        }
    }
}

/// The results of those edits that change something.
fn edits<T: Clone + PartialEq>(value: &T, edits: &[fn(&mut T)]) -> Vec<T> {
    let results = edits.iter().map(|edit| {
        let mut copy = value.clone();
        edit(&mut copy);
        copy
    });
    results.filter(|copy| copy != value).collect()
}

/// The list without one element, or with one element simpler.
fn simpler_lists<T: Clone>(list: &[T], simpler: fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let splice = |at: usize, middle: &[T]| [&list[..at], middle, &list[at + 1..]].concat();
    let mut all: Vec<_> = (0..list.len()).map(|at| splice(at, &[])).collect();
    for (at, element) in list.iter().enumerate() {
        all.extend(simpler(element).into_iter().map(|new| splice(at, &[new])));
    }
    all
}

fn simpler_choices(alternatives: &[Alternative]) -> Vec<Vec<Alternative>> {
    let mut all = simpler_lists(alternatives, |alternative| {
        let mut all =
            edits(alternative, &[|it| it.label = None, |it| it.longest = false, |it| it.level = None]);
        let bodies = simpler_lists(&alternative.terms, simpler_terms);
        all.extend(bodies.into_iter().map(|terms| Alternative { terms, ..alternative.clone() }));
        all
    });
    all.retain(|choice| !choice.is_empty());
    all
}

fn simpler_terms(term: &Term) -> Vec<Term> {
    let mut all = edits(term, &[|it| it.aligned = false]);
    let fewer_suffixes = simpler_lists(&term.suffixes, |_| Vec::new());
    all.extend(fewer_suffixes.into_iter().map(|suffixes| Term { suffixes, ..term.clone() }));
    if term.token().is_none() {
        all.push(Term { atom: Atom::Token('a'), ..term.clone() });
    }
    if let Atom::Group(group) = &term.atom {
        let groups = simpler_choices(group).into_iter().map(Atom::Group);
        all.extend(groups.map(|atom| Term { atom, ..term.clone() }));
    }
    all
}
