//! Random grammars with layout constraints, and their trees from the definition: list every
//! derivation, and drop those in which some phrase has the wrong shape.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

use crate::constraint::{Constraint, Place};
use crate::{Alternative, Atom, Grammar, Recogniser, Suffix, Term, print};

/// A grammar whose rules' alternatives have attributes. It displays as `.landin` text, with no
/// `parser` declaration.
pub struct Constrained {
    grammar: Grammar,
    /// One for each alternative of each rule, in their order.
    attributes: Vec<Attributes>,
    /// Its trees have a node `#n` for each alternative, with a node `#` for each term.
    recogniser: Recogniser,
}

struct Attributes {
    rule: usize,
    node: Option<String>,
    constraint: Option<Constraint>,
    ignores: bool,
    longest: bool,
}

/// What a part of a derivation comes to.
#[derive(Default)]
struct Phrase {
    tree: String,
    places: Vec<Place>,
    /// Each alternative in it, with the indices of its first token and of the one after its last.
    spans: Vec<(usize, usize, usize)>,
}

impl Constrained {
    /// Puts at least one constraint on a grammar with no `#[longest]` and no precedence.
    pub fn random(grammar: &Grammar, seed: u64, has_longest: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (mut probe, mut attributes) = (grammar.clone(), Vec::<Attributes>::new());
        for (index, rule) in probe.rules.iter_mut().enumerate() {
            for alternative in &mut rule.alternatives {
                let terms = alternative.terms.len();
                let is_first = attributes.iter().all(|it| it.constraint.is_none());
                let label = alternative.label.replace(format!("#{}", attributes.len()));
                attributes.push(Attributes {
                    rule: index,
                    node: label.or(Some(rule.name.clone()).filter(|name| !name.starts_with('_'))),
                    constraint: (terms > 0 && (is_first || rng.u8(..3) == 0))
                        .then(|| Constraint::random(&mut rng, terms)),
                    ignores: rng.u8(..7) == 0,
                    // `#[longest]` would cover the unnamed rules in an alternative too.
                    longest: has_longest && rng.bool() && alternative.terms.iter().all(is_one_symbol),
                });
                for term in &mut alternative.terms {
                    let alone =
                        Alternative { label: Some("#".to_owned()), ..Alternative::from([term.clone()]) };
                    *term = Atom::Group(vec![alone]).into();
                }
            }
        }
        Self { grammar: grammar.clone(), attributes, recogniser: Recogniser::new(&probe) }
    }

    /// All trees of `text`, unless it has `limit` or more derivations before any is dropped.
    pub fn trees(&self, text: &str, limit: usize) -> Option<BTreeSet<String>> {
        let derivations = Some(self.recogniser.trees_up_to(text, limit)).filter(|it| it.len() < limit)?;
        let places = Place::all(text);
        let readings = derivations.iter().filter_map(|it| self.phrase(&mut it.as_str(), &places, &mut 0));
        let readings: Vec<_> = readings.collect();
        let spans: BTreeSet<_> = readings.iter().flat_map(|it| &it.spans).collect();
        let is_cut_short = |&&(alternative, from, to): &&(usize, usize, usize)| {
            let own = &self.attributes[alternative];
            own.longest
                && spans.iter().any(|it| self.attributes[it.0].rule == own.rule && it.1 == from && it.2 > to)
        };
        let cuts = |reading: &Phrase| {
            let mut counts = vec![0; places.len()];
            reading.spans.iter().filter(is_cut_short).for_each(|span| counts[span.2] += 1);
            counts
        };
        let fewest = readings.iter().map(cuts).min();
        Some(readings.iter().filter(|it| Some(cuts(it)) == fewest).map(|it| it.tree.clone()).collect())
    }

    /// Reads one tree off `rest`, whose first token is `places[next]`. Fails if it breaks a constraint.
    fn phrase(&self, rest: &mut &str, places: &[Place], next: &mut usize) -> Option<Phrase> {
        let Some(node) = rest.strip_prefix('(') else {
            let token;
            (token, *rest) = rest.split_at(3);
            *next += 1;
            return Some(Phrase {
                tree: token.to_owned(),
                places: vec![places[*next - 1]],
                spans: Vec::new(),
            });
        };
        let (label, from, mut children);
        (label, *rest) = node.split_at(node.find([' ', ')'])?);
        (from, children) = (*next, Vec::new());
        while let Some(more) = rest.strip_prefix(' ') {
            *rest = more;
            children.push(self.phrase(rest, places, next)?);
        }
        *rest = &rest[1..];
        let mut whole = Phrase::default();
        for child in &children {
            whole.tree = print::join(&whole.tree, &child.tree);
            whole.places.extend(&child.places);
            whole.spans.extend(&child.spans);
        }
        let node = match label.strip_prefix('#').map(str::parse::<usize>) {
            None => Some(label),
            Some(Err(_)) => None,
            Some(Ok(alternative)) => {
                let attributes = &self.attributes[alternative];
                let terms: Vec<_> = children.iter().map(|child| &child.places[..]).collect();
                if attributes.constraint.as_ref().and_then(|it| it.value(&terms)) == Some(false) {
                    return None;
                }
                whole.places.iter_mut().for_each(|place| place.is_ignored |= attributes.ignores);
                whole.spans.push((alternative, from, *next));
                attributes.node.as_deref()
            }
        };
        Some(Phrase { tree: print::node(node, &whole.tree), ..whole })
    }

    fn alternative(&self, alternative: &Alternative, attributes: &Attributes) -> String {
        let mut words = Vec::new();
        words.extend(attributes.constraint.as_ref().map(|it| format!("#[layout({it})]")));
        words.extend(attributes.ignores.then(|| "#[ignore_layout]".to_owned()));
        words.extend(attributes.longest.then(|| "#[longest]".to_owned()));
        for (index, term) in alternative.terms.iter().enumerate() {
            let is_read = attributes.constraint.as_ref().is_some_and(|it| it.reads(index));
            let field = if is_read { format!("c{index}:") } else { String::new() };
            words.push(field + &self.grammar.alternative(&[term.clone()].into()));
        }
        words.extend(alternative.label.as_ref().map(|label| format!("-> {label}")));
        words.join(" ")
    }
}

fn is_one_symbol(term: &Term) -> bool {
    match (&term.atom, &term.suffixes[..]) {
        (Atom::Group(_), _) => false,
        (Atom::Token(_), [Suffix::Relation(_)]) => !term.aligned,
        (_, suffixes) => matches!(suffixes, [] | [Suffix::Relation(_)]),
    }
}

impl Display for Constrained {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // The rules come last, one a line.
        let plain = self.grammar.to_string();
        for declaration in plain.lines().take(plain.lines().count() - self.grammar.rules.len()) {
            writeln!(f, "{declaration}")?;
        }
        let mut attributes = self.attributes.iter();
        for rule in &self.grammar.rules {
            let alternatives = rule.alternatives.iter().zip(&mut attributes);
            let alternatives: Vec<_> =
                alternatives.map(|(it, attributes)| self.alternative(it, attributes)).collect();
            writeln!(f, "{} = {};", rule.name, alternatives.join(" | "))?;
        }
        Ok(())
    }
}
