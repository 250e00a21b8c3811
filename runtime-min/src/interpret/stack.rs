//! The interpreter's stack, on which a token is tried before it is taken.

use alloc::vec::Vec;

use crate::columns::Columns;
use crate::lex::Lexeme;
use crate::tables::{Action, Edge, Tables};

/// States with their registers.
#[derive(Clone, Default)]
pub(super) struct Stack {
    /// Each state, with the index of its first register.
    frames: Vec<(u32, usize)>,
    registers: Vec<Columns>,
}

impl Stack {
    pub(super) fn new((state, columns): (u32, Columns)) -> Self {
        Self { frames: alloc::vec![(state, 0)], registers: alloc::vec![columns] }
    }

    fn frame(&self, index: usize) -> (u32, &[Columns]) {
        let (state, start) = self.frames[index];
        let end = self.frames.get(index + 1).map_or(self.registers.len(), |next| next.1);
        (state, &self.registers[start..end])
    }

    fn truncate(&mut self, len: usize) {
        if let Some(&(_, start)) = self.frames.get(len) {
            self.frames.truncate(len);
            self.registers.truncate(start);
        }
    }

    fn push(&mut self, state: u32, registers: &[Columns]) {
        self.frames.push((state, self.registers.len()));
        self.registers.extend_from_slice(registers);
    }

    /// Makes a successful trial real.
    pub(super) fn commit(&mut self, trial: &Trial) {
        self.truncate(trial.kept);
        for index in 0..trial.added.frames.len() {
            let (state, registers) = trial.added.frame(index);
            self.push(state, registers);
        }
    }
}

/// What one token would do to a stack. A failed trial leaves the stack as it was, so an error is
/// explained from the very place of the last shift.
#[derive(Default)]
pub(super) struct Trial {
    /// How many of the stack's frames stay.
    kept: usize,
    added: Stack,
    /// The productions that the token finishes, in order.
    pub(super) reduced: Vec<u32>,
    scratch: Vec<Columns>,
}

/// How a trial succeeds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Taken {
    /// The token is shifted, as this kind.
    Shifted(u16),
    Accepted,
}

impl Trial {
    pub(super) fn run(&mut self, tables: Tables<'_>, stack: &Stack, token: Lexeme) -> Option<Taken> {
        self.kept = stack.frames.len();
        self.added.truncate(0);
        self.reduced.clear();
        loop {
            let (state, registers) = self.top(stack);
            let mut choices = tables.choices(state, token.kind);
            let kind = match choices.find(|choice| choice.applies(registers, token.column))?.action {
                Action::Refuse => return None,
                Action::Shift => token.kind,
                Action::ShiftAs(kind) => kind,
                Action::Reduce(index, register) => {
                    let production = tables.production(index);
                    let own = if production.len == 0 { Columns::ANY } else { registers[register as usize] };
                    self.reduced.push(index);
                    if tables.accepts(index) {
                        return Some(Taken::Accepted);
                    }
                    self.pop(production.len);
                    self.follow(stack, tables.goto(self.top(stack).0, production.head)?, own)?;
                    continue;
                }
            };
            self.follow(stack, tables.shift(state, kind)?, token.columns())?;
            return Some(Taken::Shifted(kind));
        }
    }

    fn top<'s>(&'s self, stack: &'s Stack) -> (u32, &'s [Columns]) {
        match self.added.frames.len() {
            0 => stack.frame(self.kept - 1),
            len => self.added.frame(len - 1),
        }
    }

    fn pop(&mut self, count: usize) {
        let len = self.added.frames.len();
        self.added.truncate(len.saturating_sub(count));
        self.kept -= count.saturating_sub(len);
    }

    /// Fails if every item of the target is dead.
    fn follow(&mut self, stack: &Stack, edge: Edge<'_>, own: Columns) -> Option<()> {
        let mut registers = core::mem::take(&mut self.scratch);
        registers.clear();
        registers.extend(edge.plans().map(|plan| plan.apply(self.top(stack).1, own)));
        self.added.push(edge.target, &registers);
        self.scratch = registers;
        self.scratch.iter().any(|register| !register.is_empty()).then_some(())
    }
}
