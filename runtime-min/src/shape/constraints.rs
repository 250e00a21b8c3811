//! A grammar's constraints: code that decides them, and data that says when to ask.
//!
//! A production keeps the measures that its constraints read in numbered *slots*. A *check* is one
//! operand of a constraint's outermost `&&`.

use alloc::{format, string::String, vec::Vec};
use core::fmt::Debug;

use super::{Measure, Shape, Spot, Surveyor};
use crate::lex::{END, Tokens};
use crate::pool::Pool;
use crate::{Error, ErrorKind};

/// What a generated module with constraints implements.
pub trait Checks: Debug + Sync {
    /// The words that the generator wrote about the constraints.
    fn words(&self) -> &[u32];

    /// Whether a check holds for these slots.
    fn holds(&self, check: u32, slots: &[Measure]) -> bool;
}

/// The most slots of any production, and the distance between tab stops.
const SIZES: usize = 0;
/// For each production: whether it ignores layout, then a step for each symbol.
const PRODUCTIONS: usize = 1;
/// For each check: its text, its rule's name, then pairs of a slot and that slot's name.
const CHECKS: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Constraints<'a> {
    checks: &'a dyn Checks,
    pool: Pool<'a>,
    productions: &'a [u32],
    pub(crate) slots: usize,
}

/// What one symbol of a production has to do with the production's constraints.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    constraints: Constraints<'a>,
    /// Four lists: what to record, what to check, what to forget, and the floors.
    lists: &'a [u32],
}

/// A check that failed.
#[derive(Clone, Debug)]
pub(crate) struct Violation {
    pub(crate) check: u32,
    /// The token that is most to blame.
    pub(crate) spot: Spot,
    /// As many as were known.
    pub(crate) slots: Vec<Measure>,
}

impl<'a> Constraints<'a> {
    pub(crate) fn new(checks: &'a dyn Checks) -> Self {
        let pool = Pool(checks.words());
        Self { checks, pool, productions: pool.section(PRODUCTIONS), slots: pool.section(SIZES)[0] as usize }
    }

    pub(crate) fn surveyor(self, text: &str) -> Surveyor<'_> {
        Surveyor::new(text, self.pool.section(SIZES)[1])
    }

    /// Whether a production has `#[ignore_layout]`.
    pub(crate) fn ignores(self, production: u32) -> bool {
        self.pool.list(self.productions[production as usize])[0] != 0
    }

    /// `None` if no constraint reads the symbol at this position.
    pub(crate) fn step(self, production: u32, position: usize) -> Option<Step<'a>> {
        let lists = self.pool.list(*self.pool.list(self.productions[production as usize]).get(1 + position)?);
        (!lists.is_empty()).then_some(Step { constraints: self, lists })
    }

    /// The error for violations that blame one token. The text is read again to find that.
    #[cold]
    pub(crate) fn error(self, violations: &[Violation], text: &str, mut tokens: impl Tokens) -> Error {
        let broken: Vec<_> = violations.iter().take(3).map(|violation| self.describe(violation)).collect();
        let message = format!("this breaks the layout constraint {}", broken.join(", or else "));
        let (mut surveyor, mut token) = (self.surveyor(text), tokens.next());
        let spot = violations.first().map(|violation| violation.spot).filter(|spot| spot.exists());
        while token.kind != END && spot.is_some_and(|spot| spot != surveyor.spot(token)) {
            token = tokens.next();
        }
        Error::new(ErrorKind::Constraint, text, token.span()).saying(message)
    }

    /// The constraint as the grammar writes it, with the measures that broke it.
    fn describe(self, violation: &Violation) -> String {
        let words = self.pool.list(self.pool.section(CHECKS)[violation.check as usize]);
        let known = words[2..].chunks_exact(2).filter_map(|slot| {
            Some(format!("{} is {}", self.pool.text(slot[1]), violation.slots.get(slot[0] as usize)?.0?))
        });
        let known = known.collect::<Vec<_>>().join(", ");
        let (text, rule) = (self.pool.text(words[0]), self.pool.text(words[1]));
        if known.is_empty() {
            format!("`{text}` of `{rule}`")
        } else {
            format!("`{text}` of `{rule}` ({known})")
        }
    }
}

impl<'a> Step<'a> {
    fn list(self, index: usize) -> &'a [u32] {
        self.constraints.pool.list(self.lists[index])
    }

    /// Each slot that this symbol fills, with its token in a shape and whether it takes the line.
    fn records(self, shape: Shape) -> impl Iterator<Item = (usize, Spot, bool)> + 'a {
        self.list(0)
            .chunks_exact(3)
            .map(move |words| (words[0] as usize, shape.select(words[1]), words[2] != 0))
    }

    /// Records the symbol's shape, or a part of it, and gives the first check that fails.
    pub(crate) fn pass(self, shape: Shape, slots: &mut [Measure]) -> Option<u32> {
        for (slot, spot, is_line) in self.records(shape) {
            slots[slot] =
                Measure(spot.exists().then_some(if is_line { spot.line } else { spot.column }.into()));
        }
        self.list(1).iter().copied().find(|&check| !self.constraints.checks.holds(check, slots))
    }

    /// The account of a check that [`Self::pass`] gave. It blames the latest token that was read.
    #[cold]
    pub(crate) fn violation(self, check: u32, shape: Shape, slots: &[Measure]) -> Violation {
        let pool = self.constraints.pool;
        let read = &pool.list(pool.section(CHECKS)[check as usize])[2..];
        let spots = self
            .records(shape)
            .filter(|record| read.iter().step_by(2).any(|&slot| slot as usize == record.0));
        let spot = spots.map(|record| record.1).max_by_key(|spot| (spot.line, spot.column));
        Violation { check, spot: spot.unwrap_or_default(), slots: slots.to_vec() }
    }

    /// Empties the slots that no later check reads, so that they keep no two stacks apart.
    pub(crate) fn forget(self, slots: &mut [Measure]) {
        self.list(2).iter().for_each(|&slot| slots[slot as usize] = Measure::default());
    }

    /// Columns that no later line of the symbol may start left of, each with the check that says so.
    pub(crate) fn floors(self, slots: &[Measure]) -> impl Iterator<Item = (i64, u32)> {
        let floor =
            |words: &[u32]| Some((slots[words[0] as usize].0? + i64::from(words[1] as i32), words[2]));
        self.list(3).chunks_exact(3).filter_map(floor)
    }
}
