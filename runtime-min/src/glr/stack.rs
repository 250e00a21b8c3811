//! The plain stack, on which the parser runs while only one action is possible.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::Reader;
use super::items::{Ahead, Items, Mover, Passed, View};
use super::packed::{Part, Piece};
use super::probe::Probe;
use super::shortcuts::{ANY_REGISTER, Reduction, Skips, reduces, target};
use super::tables::{Grammar, Symbol};
use crate::automaton::Action;
use crate::columns::Columns;
use crate::lex::{Lexeme, Tokens};
use crate::parser::Stop;
use crate::shape::Shape;
use crate::sink::Sink;

pub(super) struct Stack<'a> {
    grammar: Grammar<'a>,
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
    skips: Skips,
    /// Room for a probe, if there may be any.
    probed: Option<Vec<u32>>,
    actions: Vec<Action>,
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
            mover: Mover::new(grammar),
            frames,
            items: Items::start(grammar, register),
            shapes: vec![Shape::default()],
            shown: 0,
            spelled: Vec::new(),
            skips: Skips::new(0),
            probed: None,
            actions: Vec::new(),
        }
    }

    /// Lets the parser of a text of this size hide unseen reductions from the sink, and drop a reading
    /// before it fails. It may then stop before the first error, but only if there is one.
    pub(super) fn hurry(&mut self, bytes: usize) {
        (self.skips, self.probed) = (Skips::new(bytes), Some(Vec::new()));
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
        let action = shortcuts.actions.get(self.frames[top].state, token.kind.into());
        let Some((production, register)) = reduces(action) else {
            let common = shortcuts.apply(action, |source| self.register(top, source), token.columns())?;
            if common.is_empty() || !self.shift(token, sink) {
                return Some(Outcome::Refused);
            }
            self.enter(action, common);
            return Some(Outcome::Shifted);
        };
        let reduction = shortcuts.reduction(production);
        let below = top - reduction.len;
        let own = if below == top { Columns::ANY } else { self.register(top, register)? };
        let moved = self.skips.goto(shortcuts, self.frames[below].state, reduction.head, token.kind);
        let common = shortcuts.apply(moved, |source| self.register(below, source), own)?;
        if common.is_empty() {
            return Some(Outcome::Refused);
        }
        self.reduce_by(production, reduction, &token, sink);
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
            *top = Frame { state: target(moved), common, end: below.end, ..*top };
        }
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

    /// The only action that can lead anywhere, or `None` if it takes a graph to tell.
    fn decide(&mut self, token: Lexeme, reader: &mut Reader<'_, impl Tokens>) -> Option<Action> {
        let (state, items) = self.spell(self.top());
        let registers = items.map_or(&self.spelled[..], |items| &self.items.registers[items]);
        self.actions.clear();
        self.actions.extend(self.grammar.actions(state, registers, token.kind, token.column));
        if self.grammar.is_in_loop(state) {
            return None;
        }
        let Self { grammar, frames, actions, probed, .. } = self;
        let mut index = actions.len();
        while actions.len() > 1 {
            index = index.checked_sub(1)?;
            let state = |frame: usize| frames[frame].state;
            let probe = Probe { state, height: frames.len(), added: probed.as_mut()? };
            if !probe.may_succeed(grammar, actions[index], token.kind, reader) {
                actions.remove(index);
            }
        }
        Some(actions.pop().unwrap_or(Action::Refuse))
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
    pub(super) fn reduce(&mut self, production: u32, next: &Lexeme, sink: &mut impl Sink) {
        self.reduce_by(production, self.grammar.shortcuts.reduction(production), next, sink);
    }

    #[inline(always)]
    fn reduce_by(&mut self, production: u32, reduction: Reduction, next: &Lexeme, sink: &mut impl Sink) {
        let first = self.frames.len() - reduction.len;
        if reduction.len == 0 {
            self.push(sink.mark(next));
        }
        sink.reduced(production);
        if reduction.has_fields {
            let end = sink.mark(next);
            for (position, field) in self.grammar.tables.production(production).fields() {
                let to = self.frames.get(first + position + 1).map_or(end, |after| after.mark);
                sink.field(field, self.frames[first + position].mark, to);
            }
        }
        if let Some(node) = reduction.node {
            sink.node(node, self.frames[first].mark);
        }
        self.shown = self.shown.wrapping_add(reduction.is_visible.into());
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
        let (state, items) = self.spell(frame);
        (state, items.map_or(View::plain(&self.spelled), |items| self.items.view(items)), &mut self.mover)
    }

    /// A frame's state, and its part of `items`. If it has none, its registers are put in `spelled`.
    fn spell(&mut self, frame: usize) -> (u32, Option<Range<usize>>) {
        let Frame { state, common, end, .. } = self.frames[frame];
        if common.is_empty() {
            return (state, Some(self.start(frame)..end as usize));
        }
        self.spelled.clear();
        self.spelled.resize(self.grammar.width(state), common);
        (state, None)
    }

    /// A frame's symbol, as a part of a reading, and its shape.
    pub(super) fn symbol(&self, frame: usize) -> (Part, Shape) {
        let after = self.frames.get(frame + 1).map_or(self.shown, |above| above.shown);
        let piece =
            if self.frames[frame].shown == after { Piece::Nothing } else { Piece::Done(frame as u32) };
        (piece.into(), self.shapes.get(frame).copied().unwrap_or_default())
    }
}
