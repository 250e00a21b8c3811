//! The plain stack, on which the parser runs while only one action is possible.

use alloc::{vec, vec::Vec};

use super::Reader;
use super::items::{Ahead, Items, Mover, Passed, View};
use super::packed::{Part, Piece};
use super::tables::{ANY_REGISTER, Grammar, PRODUCTION_BITS, REDUCE, Shortcuts, Symbol};
use crate::columns::Columns;
use crate::lex::{Lexeme, Tokens};
use crate::parser::Stop;
use crate::shape::Shape;
use crate::sink::Sink;
use crate::tables::Action;

pub(super) struct Stack<'a> {
    grammar: Grammar<'a>,
    shortcuts: Shortcuts<'a>,
    pub(super) mover: Mover<'a>,
    frames: Vec<Frame>,
    /// The items of the frames that have no common register.
    items: Items,
    /// Under constraints, the shape of each frame's symbol.
    shapes: Vec<Shape>,
    /// How many tokens and nodes the sink has seen, wrapped.
    shown: u32,
    /// Room to spell out a common register.
    spelled: Vec<Columns>,
}

/// A symbol, and the state after it.
#[derive(Clone, Copy)]
struct Frame {
    state: u32,
    /// The register of all items. If it is empty, each has its own in `items`.
    common: Columns,
    /// Where this frame's part of `items` ends.
    end: u32,
    /// The sink's mark before the symbol.
    mark: u32,
    /// `shown` before the symbol.
    shown: u32,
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

impl<'a> Stack<'a> {
    pub(super) fn new(grammar: Grammar<'a>, start: u16) -> Self {
        let (state, register) = grammar.tables.start(start);
        let mut frames = Vec::with_capacity(64);
        frames.push(Frame { state, common: Columns::NONE, end: 1, mark: 0, shown: 0 });
        Self {
            grammar,
            shortcuts: grammar.shortcuts(),
            mover: Mover::new(grammar),
            frames,
            items: Items::start(grammar, register),
            shapes: vec![Shape::default()],
            shown: 0,
            spelled: Vec::new(),
        }
    }

    /// Parses up to a fork, or to the first token that starts at `barrier` or later.
    pub(super) fn run(
        &mut self,
        reader: &mut Reader<'_, impl Tokens>,
        sink: &mut impl Sink,
        barrier: u32,
    ) -> Result<Pause, Stop> {
        loop {
            let token = reader.tokens.next();
            if token.start >= barrier {
                return Ok(Pause::Fork(reader.survey(token)));
            }
            loop {
                match self.shortcut(token, sink).unwrap_or_else(|| self.step(reader.survey(token), sink)) {
                    Outcome::Reduced if sink.is_whole() => {}
                    Outcome::Reduced => return Err(Stop::full(token)),
                    Outcome::Shifted => break,
                    Outcome::Paused(pause) => return Ok(pause),
                    Outcome::Refused if sink.is_whole() => {
                        return Err(Stop::at(token, reader.tokens.fault()));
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
        let top = self.top();
        let action = self.shortcuts.actions.get(self.frames[top].state, token.kind.into());
        if action & REDUCE == 0 {
            let common =
                self.shortcuts.apply(action, |source| self.register(top, source), token.columns())?;
            if common.is_empty() || !self.shift(token, sink) {
                return Some(Outcome::Refused);
            }
            self.enter(action, common);
            return Some(Outcome::Shifted);
        }
        let production = action & ((1 << PRODUCTION_BITS) - 1);
        let (head, len, _) = self.shortcuts.production(production);
        let own =
            if len == 0 { Columns::ANY } else { self.register(top, (action ^ REDUCE) >> PRODUCTION_BITS)? };
        let moved = self.shortcuts.gotos.get(head, self.frames[top - len].state);
        let common = self.shortcuts.apply(moved, |source| self.register(top - len, source), own)?;
        if common.is_empty() {
            return Some(Outcome::Refused);
        }
        self.reduce(production, &token, sink);
        self.enter(moved, common);
        Some(Outcome::Reduced)
    }

    #[inline(always)]
    fn register(&self, frame: usize, item: u32) -> Option<Columns> {
        match self.frames[frame].common {
            common if !common.is_empty() => Some(common),
            _ if item == ANY_REGISTER => None,
            _ => Some(self.items.registers[self.start(frame) + item as usize]),
        }
    }

    #[inline(always)]
    fn enter(&mut self, moved: u32, common: Columns) {
        if let [.., below, top] = &mut self.frames[..] {
            *top = Frame { state: moved & 0xFFFF, common, end: below.end, ..*top };
        }
    }

    /// Takes one action by the automaton itself.
    #[inline(never)]
    fn step(&mut self, ahead: Ahead, sink: &mut impl Sink) -> Outcome {
        let (grammar, token, top) = (self.grammar, ahead.token, self.top());
        let (state, items, _) = self.frame(top);
        let mut actions = grammar.actions(state, items.registers, token.kind, token.column);
        let (action, is_alone) = (actions.next(), actions.next().is_none());
        drop(actions);
        let kind = match action {
            Some(_) if !is_alone || grammar.is_in_loop(state) => return Outcome::Paused(Pause::Fork(ahead)),
            None | Some(Action::Refuse) => return Outcome::Refused,
            Some(Action::Shift) => token.kind,
            Some(Action::ShiftAs(kind)) => kind,
            Some(Action::Reduce(production, _)) if grammar.tables.accepts(production) => {
                self.reduce(production, &token, sink);
                return Outcome::Paused(Pause::Accepted);
            }
            Some(Action::Reduce(production, register)) => {
                let (head, len, _) = grammar.shortcuts().production(production);
                let own = if len == 0 { Columns::ANY } else { items.registers[register as usize] };
                let parts = self.shapes.get(top + 1 - len..).unwrap_or_default();
                let shape =
                    grammar.finish(production, parts.iter().copied().fold(Shape::default(), Shape::then));
                let Some(target) =
                    self.pass(top - len, Passed { symbol: Symbol::Nonterminal(head), own, shape }, ahead)
                else {
                    return Outcome::Refused;
                };
                self.reduce(production, &token, sink);
                self.fill_moved(target, shape);
                return Outcome::Reduced;
            }
        };
        let passed = ahead.shifted_as(kind);
        match self.pass(top, passed, ahead) {
            Some(target) if self.shift(Lexeme { kind, ..token }, sink) => {
                self.fill_moved(target, passed.shape);
                Outcome::Shifted
            }
            _ => Outcome::Refused,
        }
    }

    fn pass(&mut self, frame: usize, passed: Passed, ahead: Ahead) -> Option<u32> {
        let (state, items, mover) = self.frame(frame);
        mover.pass(state, items, passed, ahead)
    }

    fn fill_moved(&mut self, state: u32, shape: Shape) {
        let moved = core::mem::take(&mut self.mover.moved);
        self.fill(self.top(), state, moved.all(), shape);
        self.mover.moved = moved;
    }

    /// Gives the sink a token, and pushes a frame that has yet to be filled.
    #[inline(always)]
    pub(super) fn shift(&mut self, token: Lexeme, sink: &mut impl Sink) -> bool {
        self.push(sink.mark(&token));
        self.shown = self.shown.wrapping_add(u32::from(!token.is_made_up()));
        sink.token(token)
    }

    /// Gives the sink a phrase, and replaces its frames by one that has yet to be filled.
    #[inline(always)]
    pub(super) fn reduce(&mut self, production: u32, next: &Lexeme, sink: &mut impl Sink) {
        let (_, len, is_visible) = self.shortcuts.production(production);
        let first = self.frames.len() - len;
        if len == 0 {
            self.push(sink.mark(next));
        }
        sink.reduced(production);
        if is_visible {
            let (details, end) = (self.grammar.tables.production(production), sink.mark(next));
            for (position, field) in details.fields() {
                let to = self.frames.get(first + position + 1).map_or(end, |after| after.mark);
                sink.field(field, self.frames[first + position].mark, to);
            }
            if let Some(node) = details.node {
                sink.node(node, self.frames[first].mark);
            }
            self.shown = self.shown.wrapping_add(1);
        }
        self.frames.truncate(first + 1);
    }

    #[inline(always)]
    fn push(&mut self, mark: u32) {
        self.frames.push(Frame { state: 0, common: Columns::NONE, end: 0, mark, shown: self.shown });
    }

    /// Gives a frame its state. The frames below it must have theirs.
    pub(super) fn fill(&mut self, frame: usize, state: u32, items: View<'_>, shape: Shape) {
        self.items.truncate(self.start(frame));
        let mut common = items.registers[0];
        if self.grammar.constraints.is_some() {
            self.shapes.truncate(frame);
            self.shapes.push(shape);
        }
        if self.grammar.constraints.is_some() || items.registers.iter().any(|&other| other != common) {
            self.items.extend(items);
            common = Columns::NONE;
        }
        self.frames[frame] = Frame { state, common, end: self.items.len() as u32, ..self.frames[frame] };
    }

    #[inline(always)]
    pub(super) fn top(&self) -> usize {
        self.frames.len() - 1
    }

    #[inline(always)]
    fn start(&self, frame: usize) -> usize {
        frame.checked_sub(1).map_or(0, |below| self.frames[below].end as usize)
    }

    /// A frame's state and items, and the mover to use on them.
    pub(super) fn frame(&mut self, frame: usize) -> (u32, View<'_>, &mut Mover<'a>) {
        let Frame { state, common, end, .. } = self.frames[frame];
        let items = if common.is_empty() {
            self.items.view(self.start(frame)..end as usize)
        } else {
            self.spelled.clear();
            self.spelled.resize(self.grammar.width(state), common);
            View::plain(&self.spelled)
        };
        (state, items, &mut self.mover)
    }

    /// A frame's symbol, as a part of a reading, and its shape.
    pub(super) fn symbol(&self, frame: usize) -> (Part, Shape) {
        let after = self.frames.get(frame + 1).map_or(self.shown, |above| above.shown);
        let piece =
            if self.frames[frame].shown == after { Piece::Nothing } else { Piece::Done(frame as u32) };
        (piece.into(), self.shapes.get(frame).copied().unwrap_or_default())
    }
}
