//! The parser on the plain stack, which runs while only one action is possible.

use alloc::vec::Vec;
use core::mem::take;

use super::grammar::Symbol;
use super::mover::Passed;
use super::probe::Probe;
use super::reader::{Ahead, Reader};
use super::shortcuts::{Reduction, Skips, reduces, target};
use super::stack::Stack;
use crate::automaton::Action;
use crate::columns::Columns;
use crate::lex::{Lexeme, Tokens};
use crate::parser::Stop;
use crate::sink::Sink;

/// Memory that is kept from token to token.
#[derive(Default)]
pub(super) struct Scratch {
    skips: Skips,
    /// Room for a probe, if there may be any.
    probed: Option<Vec<u32>>,
    actions: Vec<Action>,
}

/// Why the plain parser stops.
pub(super) enum Pause {
    Accepted,
    /// This token has several actions.
    Fork(Ahead),
}

/// What one action comes to.
enum Outcome {
    Reduced,
    Shifted,
    Paused(Pause),
    Refused,
}

impl Stack<'_> {
    /// Lets the parser of a text of this size hide unseen reductions from the sink, and drop a reading
    /// before it fails. It may then stop before the first error, but only if there is one.
    pub(super) fn hurry(&mut self, bytes: usize) {
        (self.scratch.skips, self.scratch.probed) = (Skips::new(bytes), Some(Vec::new()));
    }

    /// Parses up to a fork, or to the first token that starts at `barrier` or later.
    pub(super) fn run(
        &mut self,
        reader: &mut Reader<'_, impl Tokens>,
        sink: &mut impl Sink,
        barrier: u32,
    ) -> Result<Pause, Stop> {
        loop {
            let token = reader.next();
            if token.start >= barrier {
                return Ok(Pause::Fork(reader.survey(token)));
            }
            loop {
                match self.shortcut(token, sink).unwrap_or_else(|| self.step(token, reader, sink)) {
                    Outcome::Reduced if sink.is_whole() => {}
                    Outcome::Reduced => return Err(Stop::full(token)),
                    Outcome::Shifted => break,
                    Outcome::Paused(pause) => return Ok(pause),
                    Outcome::Refused if sink.is_whole() => {
                        return Err(Stop::at(token, reader.fault()));
                    }
                    Outcome::Refused => return Err(Stop::full(token)),
                }
            }
        }
    }

    /// Takes one action by the shortcuts, if they know it. They test no guard: where there is only
    /// one action, a token in the wrong column is refused all the same, by the next move.
    #[inline(always)]
    fn shortcut(&mut self, token: Lexeme, sink: &mut impl Sink) -> Option<Outcome> {
        let (top, shortcuts) = (self.top(), &self.grammar.shortcuts);
        let action = shortcuts.actions.get(self.state(top), token.kind.into());
        let Some((production, register)) = reduces(action) else {
            let common = shortcuts.apply(action, |source| self.register(top, source), token.columns())?;
            if common.is_empty() || !self.shift(token, sink) {
                return Some(Outcome::Refused);
            }
            self.enter(target(action), common);
            return Some(Outcome::Shifted);
        };
        let reduction = shortcuts.reduction(production);
        let below = top - reduction.len;
        let own = if below == top { Columns::ANY } else { self.register(top, register)? };
        let state = self.state(below);
        let moved = self.scratch.skips.goto(shortcuts, state, reduction.head, token.kind);
        let common = shortcuts.apply(moved, |source| self.register(below, source), own)?;
        if common.is_empty() {
            return Some(Outcome::Refused);
        }
        self.reduce_by(production, reduction, &token, sink);
        self.enter(target(moved), common);
        Some(Outcome::Reduced)
    }

    /// Takes one action by the automaton itself.
    #[inline(never)]
    fn step(&mut self, token: Lexeme, reader: &mut Reader<'_, impl Tokens>, sink: &mut impl Sink) -> Outcome {
        let (ahead, top) = (reader.survey(token), self.top());
        let Some(action) = self.decide(token, reader) else { return Outcome::Paused(Pause::Fork(ahead)) };
        let grammar = &self.grammar;
        let kind = match action {
            Action::Refuse => return Outcome::Refused,
            Action::Shift => token.kind,
            Action::ShiftAs(kind) => kind,
            Action::Reduce(production, _) if grammar.tables.accepts(production) => {
                self.reduce(production, &token, sink);
                return Outcome::Paused(Pause::Accepted);
            }
            Action::Reduce(production, register) => {
                let Reduction { head, len, .. } = grammar.shortcuts.reduction(production);
                let own = self.register(top, register).filter(|_| len > 0).unwrap_or(Columns::ANY);
                let shape = grammar.finish(production, self.shape(len));
                let passed = Passed { symbol: Symbol::Nonterminal(head), own, shape };
                let Some(target) = self.pass(top - len, passed, ahead) else { return Outcome::Refused };
                self.reduce(production, &token, sink);
                self.fill_moved(target, shape);
                return Outcome::Reduced;
            }
        };
        let passed = Passed::token(ahead, kind);
        match self.pass(top, passed, ahead) {
            Some(target) if self.shift(Lexeme { kind, ..token }, sink) => {
                self.fill_moved(target, passed.shape);
                Outcome::Shifted
            }
            _ => Outcome::Refused,
        }
    }

    /// The only action that can lead anywhere, or `None` if it takes a graph to tell.
    fn decide(&mut self, token: Lexeme, reader: &mut Reader<'_, impl Tokens>) -> Option<Action> {
        let (grammar, top) = (self.grammar, self.top());
        if grammar.is_in_loop(self.state(top)) {
            return None;
        }
        let (mut actions, mut probed) = (take(&mut self.scratch.actions), take(&mut self.scratch.probed));
        let (state, items, _) = self.frame(top);
        actions.clear();
        actions.extend(grammar.actions(state, items.registers, token.kind, token.column));
        // The last action that is left needs no probe.
        for index in (0..actions.len()).rev() {
            let Some(added) = probed.as_mut().filter(|_| actions.len() > 1) else { break };
            if !Probe::new(self, added).may_succeed(actions[index], token.kind, reader) {
                actions.remove(index);
            }
        }
        let action = (actions.len() <= 1).then(|| actions.pop().unwrap_or(Action::Refuse));
        (self.scratch.actions, self.scratch.probed) = (actions, probed);
        action
    }
}
