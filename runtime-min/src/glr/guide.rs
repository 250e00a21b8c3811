//! Leads the LR interpreter along one stack of a generalized parse, so that it can explain an error
//! or recover from it as it does for any other grammar.

use alloc::vec::Vec;

use crate::automaton::{Action, Choice};
use crate::lex::Lexeme;
use crate::sink::Sink;
use crate::tables::Tables;

/// The actions of one reading, as far as it goes.
#[derive(Debug, Default)]
pub(crate) struct Guide {
    /// Each token, with the number of reductions before its shift.
    tokens: Vec<(Lexeme, usize)>,
    reductions: Vec<u32>,
}

impl Sink for Guide {
    fn token(&mut self, token: Lexeme) -> bool {
        self.tokens.push((token, self.reductions.len()));
        true
    }

    fn reduced(&mut self, production: u32) {
        self.reductions.push(production);
    }
}

impl Guide {
    /// Off the reading, hidden left recursion may offer empty reductions without end.
    const PATIENCE: usize = 10_000;

    pub(super) fn leading<'a>(&'a self, mut tables: Tables<'a>) -> Tables<'a> {
        tables.guide = Some(self);
        tables
    }

    /// One of the choices that apply, for a token that has had `done` reductions.
    pub(crate) fn choose<'t>(
        &self,
        mut choices: impl Iterator<Item = Choice<'t>> + Clone,
        token: Lexeme,
        done: usize,
    ) -> Option<Choice<'t>> {
        let guided = self.reductions_before(token).filter(|all| done <= all.len()).and_then(|all| {
            choices.clone().find(|choice| match choice.action {
                Action::Reduce(production, _) => all.get(done) == Some(&production),
                Action::Shift | Action::ShiftAs(_) => done == all.len(),
                Action::Refuse => false,
            })
        });
        guided.or_else(|| choices.next().filter(|_| done < Self::PATIENCE + self.tokens.len()))
    }

    fn reductions_before(&self, token: Lexeme) -> Option<&[u32]> {
        let first = self.tokens.partition_point(|(other, _)| other.start < token.start);
        let mut here = self.tokens[first..].iter().take_while(|(other, _)| other.start == token.start);
        // A soft keyword may have been shifted as another kind.
        let is_it =
            |other: Lexeme| other.end == token.end && (other.kind == token.kind || !token.is_made_up());
        let index = first + here.position(|&(other, _)| is_it(other))?;
        let from = index.checked_sub(1).map_or(0, |before| self.tokens[before].1);
        Some(&self.reductions[from..self.tokens[index].1])
    }
}
