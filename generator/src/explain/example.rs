//! Finds the best example of a cause: an ambiguous input if it can.

use super::cause::Cause;
use super::facts::Facts;
use super::pair::Shared;
use super::place::{Input, place};
use super::reading::{Detail, readings};
use super::search::{Search, Witness};
use super::spelling::Speller;
use crate::compile::Compiled;
use crate::interpreter::Encoded;

/// How many more steps to spend on a flawless example, once there is one that will do.
const PATIENCE: usize = 3000;

pub(super) struct Example {
    pub(super) shared: Shared,
    pub(super) witness: Witness,
    pub(super) inputs: [Input; 2],
    pub(super) readings: Option<(Detail, [String; 2])>,
    /// Whether the grammar's lexer makes the intended tokens of the inputs.
    pub(super) lexes: bool,
}

/// Why a search found no example.
#[derive(PartialEq, Eq)]
pub(super) enum Miss {
    TriedAll,
    GaveUp,
}

pub(super) struct Finder<'a> {
    compiled: &'a Compiled,
    facts: Facts<'a>,
    speller: Speller<'a>,
    encoded: Encoded,
}

impl<'a> Finder<'a> {
    pub(super) fn new(compiled: &'a Compiled) -> Self {
        let facts = Facts::of(&compiled.bnf, &compiled.automaton);
        Self { compiled, facts, speller: Speller::new(compiled), encoded: Encoded::new(compiled) }
    }

    /// Takes the steps that it makes from `budget`.
    pub(super) fn find(&self, cause: &Cause, shared: Shared, budget: &mut usize) -> Result<Example, Miss> {
        let rank = |it: &Example| (it.lexes, matches!(it.readings, Some((Detail::Nodes, _))));
        let mut search = Search::new(&self.facts, &cause.seeds, shared, *budget);
        let (mut best, mut saved) = (None, 0);
        while let Some(witness) = search.next() {
            let Some(example) = self.lay_out(witness, shared) else { continue };
            if best.is_none() {
                saved = search.budget.saturating_sub(PATIENCE);
                search.budget -= saved;
            }
            if best.as_ref().is_none_or(|best| rank(&example) > rank(best)) {
                best = Some(example);
            }
            if best.as_ref().map(rank) == Some((true, true)) {
                break;
            }
        }
        *budget = search.budget + saved;
        best.ok_or(if search.budget == 0 || search.has_gaps { Miss::GaveUp } else { Miss::TriedAll })
    }

    fn lay_out(&self, witness: Witness, shared: Shared) -> Option<Example> {
        let common = match shared {
            Shared::Everything => usize::MAX,
            Shared::Prefix => witness.at + 1,
            Shared::PrefixTokens => 0,
        };
        let inputs = place(self.compiled, &self.speller, &witness, common)?;
        let readings = readings(&self.compiled.bnf, &witness.trees, &inputs);
        let lexes = inputs.iter().all(|input| input.lexes(&self.encoded));
        Some(Example { shared, witness, inputs, readings, lexes })
    }
}
