//! What a stack knows of each kernel item, and how a move carries that on.
//!
//! # Fences
//! A constraint such as the offside rule reads the `left` of a phrase, which is known only at the
//! phrase's end. A wrong reading may never end, so every item also has a *fence*, handed down from
//! the items that predict it: a column that no line may start left of. A fence only stops early
//! what a check would stop later, and where several items predict one, it gets the weakest.

use alloc::vec::Vec;
use core::ops::Range;

use super::index::hash;
use super::tables::{Grammar, Symbol};
use crate::columns::{Columns, UNBOUNDED};
use crate::lex::Lexeme;
use crate::shape::{Constraints, Measure, Shape, Spot, Step, Violation};

/// A token, with what constraints need to know of it.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub(super) token: Lexeme,
    pub(super) spot: Spot,
    /// Whether the token before it starts on an earlier line.
    pub(super) starts_line: bool,
}

/// The items of many states, end to end. Only a grammar with constraints has fences and slots.
#[derive(Default)]
pub(super) struct Items {
    pub(super) registers: Vec<Columns>,
    fences: Vec<Fence>,
    slots: Vec<Measure>,
}

/// The items of one state.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct View<'a> {
    pub(super) registers: &'a [Columns],
    fences: &'a [Fence],
    slots: &'a [Measure],
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Fence {
    /// For the next token.
    next: Floor,
    /// For the tokens after that.
    later: Floor,
}

/// The least column at which a line may start, and the check that says so.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Floor {
    column: u32,
    check: u32,
}

impl Floor {
    /// A floor that stops every token, whether or not it starts a line.
    const SHUT: u32 = u32::MAX;

    fn new(column: i64, check: u32) -> Self {
        Self { column: column.clamp(0, (Self::SHUT - 1).into()) as u32, check }
    }
}

impl Items {
    /// The one item of an entry point.
    pub(super) fn start(grammar: Grammar<'_>, register: Columns) -> Self {
        let mut items = Self { registers: alloc::vec![register], ..Self::default() };
        if let Some(constraints) = grammar.constraints {
            items.fences.push(Fence::default());
            items.slots.resize(constraints.slots, Measure::default());
        }
        items
    }

    pub(super) fn len(&self) -> usize {
        self.registers.len()
    }

    fn slots_each(&self) -> usize {
        self.slots.len().checked_div(self.fences.len()).unwrap_or(0)
    }

    pub(super) fn view(&self, items: Range<usize>) -> View<'_> {
        let each = self.slots_each();
        View {
            slots: &self.slots[items.start * each..items.end * each],
            fences: self.fences.get(items.clone()).unwrap_or_default(),
            registers: &self.registers[items],
        }
    }

    pub(super) fn all(&self) -> View<'_> {
        View { registers: &self.registers, fences: &self.fences, slots: &self.slots }
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.slots.truncate(len * self.slots_each());
        self.fences.truncate(len);
        self.registers.truncate(len);
    }

    pub(super) fn extend(&mut self, more: View<'_>) -> Range<usize> {
        self.registers.extend_from_slice(more.registers);
        self.fences.extend_from_slice(more.fences);
        self.slots.extend_from_slice(more.slots);
        self.len() - more.registers.len()..self.len()
    }
}

impl<'a> View<'a> {
    /// The items of a grammar with no constraints.
    pub(super) fn plain(registers: &'a [Columns]) -> Self {
        Self { registers, fences: &[], slots: &[] }
    }

    pub(super) fn hash(self, state: u32) -> u32 {
        let registers = self.registers.iter().map(|it| (it.low as u64).rotate_left(32) ^ it.high as u64);
        let fences = self.fences.iter().map(|fence| fence.later.column.into());
        let slots = self.slots.iter().filter_map(|slot| slot.0).map(|number| number as u64);
        hash(registers.chain(fences).chain(slots).chain([state.into()]))
    }

    fn slots(self, item: usize, constraints: Constraints<'_>) -> &'a [Measure] {
        &self.slots[item * constraints.slots..][..constraints.slots]
    }
}

/// A token or a phrase, as a move sees it.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub(super) symbol: Symbol,
    pub(super) own: Columns,
    pub(super) shape: Shape,
}

impl Default for Ahead {
    /// What no lexer gives.
    fn default() -> Self {
        Self { token: Lexeme::new(u16::MAX, 0, 0), spot: Spot::default(), starts_line: false }
    }
}

impl Ahead {
    pub(super) fn shifted_as(self, kind: u16) -> Passed {
        Passed { symbol: Symbol::Terminal(kind), own: self.token.columns(), shape: Shape::of(self.spot) }
    }
}

/// Makes moves.
pub(super) struct Mover<'a> {
    grammar: Grammar<'a>,
    /// The items after the latest move.
    pub(super) moved: Items,
    /// The fence that each item of the source gives its next symbol, once that is needed.
    given: Vec<Option<Fence>>,
    trial: Vec<Measure>,
    pub(super) strictness: Strictness,
}

/// What becomes of an item that breaks a constraint. Only the search for an error's cause changes it.
pub(super) enum Strictness {
    Dies,
    DiesNoted(Vec<Violation>),
    Lives,
}

impl<'a> Mover<'a> {
    pub(super) fn new(grammar: Grammar<'a>) -> Self {
        Self {
            grammar,
            moved: Items::default(),
            given: Vec::new(),
            trial: Vec::new(),
            strictness: Strictness::Dies,
        }
    }

    /// The target of a move, unless all its items are dead.
    pub(super) fn pass(&mut self, state: u32, from: View<'_>, passed: Passed, ahead: Ahead) -> Option<u32> {
        let edge = self.grammar.edge(state, passed.symbol)?;
        let loose = self.grammar.loose(edge.target);
        self.moved.truncate(0);
        for (plan, item) in edge.plans().zip(0..) {
            let register = if loose.contains(&item) {
                passed.own.plus(-plan.relation.1, -plan.relation.0)
            } else {
                plan.apply(from.registers, passed.own)
            };
            self.moved.registers.push(canonical(register));
        }
        if let Some(constraints) = self.grammar.constraints {
            self.constrain(constraints, (state, edge.target), from, passed, ahead);
        }
        self.moved.registers.iter().any(|register| !register.is_empty()).then_some(edge.target)
    }

    /// Gives the moved items their fences and slots, and kills those that break a constraint.
    fn constrain(
        &mut self,
        constraints: Constraints<'_>,
        (state, target): (u32, u32),
        from: View<'_>,
        passed: Passed,
        ahead: Ahead,
    ) {
        let shape = passed.shape;
        let first = if shape.first.exists() { shape.first } else { ahead.spot };
        let reach = match passed.symbol {
            _ if !shape.shows_first() => Floor::SHUT,
            Symbol::Terminal(_) if ahead.starts_line => first.column,
            _ => Floor::SHUT - 1,
        };
        self.given.clear();
        self.given.resize(from.registers.len(), None);
        self.moved.slots.resize(self.moved.len() * constraints.slots, Measure::default());
        for (item, &descent) in self.grammar.descents(state, passed.symbol).iter().enumerate() {
            let (production, dot) = self.grammar.item(target, item);
            let own_slots = item * constraints.slots..(item + 1) * constraints.slots;
            let mut fence = match *self.grammar.pool.list(descent) {
                _ if self.moved.registers[item].is_empty() => None,
                [source] => {
                    self.moved.slots[own_slots.clone()]
                        .copy_from_slice(from.slots(source as usize, constraints));
                    Some(from.fences[source as usize])
                }
                ref paths => self.inherit(constraints, state, from, paths, first),
            };
            let slots = &mut self.moved.slots[own_slots];
            let step = constraints.step(production, dot - 1);
            if let Some(Fence { next, later }) = &mut fence {
                if constraints.ignores(production) {
                    (*next, *later) = Default::default();
                }
                let fenced = (reach < next.column).then_some(next.check);
                let failed = step.and_then(|step| Some((step, step.pass(shape, slots)?)));
                if shape.first.exists() {
                    *next = *later;
                }
                if (fenced.is_some() || failed.is_some())
                    && self.strictness.kills(fenced, failed, shape, slots)
                {
                    fence = None;
                }
            }
            match (fence, step) {
                (Some(_), Some(step)) => step.forget(slots),
                (Some(_), None) => {}
                (None, _) => {
                    self.moved.registers[item] = Columns::NONE;
                    slots.fill(Measure::default());
                }
            }
            self.moved.fences.push(fence.unwrap_or_default());
        }
    }

    /// The fence of a predicted item whose first token would be `first`.
    ///
    /// For each kernel item that predicts it, five words tell what all ways down from there have in
    /// common: that item, whether its fence gets through, a floor's distance from the first token
    /// and its check, and the productions on the way that read the first token.
    fn inherit(
        &mut self,
        constraints: Constraints<'_>,
        state: u32,
        from: View<'_>,
        paths: &[u32],
        first: Spot,
    ) -> Option<Fence> {
        let live = paths.chunks_exact(5).filter(|path| !from.registers[path[0] as usize].is_empty());
        let fences = live.map(|path| {
            let source = path[0] as usize;
            let mut fence = Fence::default();
            if path[1] != 0 {
                fence = self.given[source].unwrap_or_else(|| {
                    let (production, dot) = self.grammar.item(state, source);
                    self.trial.clear();
                    self.trial.extend_from_slice(from.slots(source, constraints));
                    self.tighten(from.fences[source], constraints.step(production, dot), first)
                });
                self.given[source] = Some(fence);
            }
            if first.exists() {
                fence.later =
                    fence.later.max(Floor::new(i64::from(first.column) + i64::from(path[2] as i32), path[3]));
            }
            for &production in self.grammar.pool.list(path[4]) {
                self.trial.clear();
                self.trial.resize(constraints.slots, Measure::default());
                fence.next = self.tighten(fence, constraints.step(production, 0), first).next;
            }
            fence
        });
        fences.reduce(|a, b| Fence { next: a.next.min(b.next), later: a.later.min(b.later) })
    }

    /// The fence for a symbol that starts at `first`, given its parent's fence and slots.
    fn tighten(&mut self, mut fence: Fence, step: Option<Step<'_>>, first: Spot) -> Fence {
        let Some(step) = step else { return fence };
        if let Some(check) = step.pass(Shape::starting(first), &mut self.trial) {
            fence.next = Floor { column: Floor::SHUT, check };
        }
        let floors = step.floors(&self.trial).map(|(column, check)| Floor::new(column, check));
        Fence { later: floors.fold(fence.later, Floor::max), ..fence }
    }
}

impl Strictness {
    fn kills(
        &mut self,
        fenced: Option<u32>,
        failed: Option<(Step<'_>, u32)>,
        shape: Shape,
        slots: &[Measure],
    ) -> bool {
        if let Self::DiesNoted(violations) = self {
            violations.extend(failed.map(|(step, check)| step.violation(check, shape, slots)));
            violations.extend(fenced.map(|check| Violation { check, spot: shape.first, slots: Vec::new() }));
        }
        !matches!(self, Self::Lives)
    }
}

/// Equal sets must be equal numbers, or stacks that could be one would stay apart.
pub(super) fn canonical(columns: Columns) -> Columns {
    match columns {
        _ if columns.is_empty() => Columns::NONE,
        Columns { low, high } if high > UNBOUNDED / 2 => Columns::new(low, UNBOUNDED),
        _ => columns,
    }
}
