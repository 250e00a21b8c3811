//! The automaton again, in a form that is quick to read where there is only one action.
//!
//! A *move* is a target state in 16 bits. If it gives all items the same register, the number of its
//! formula stands above those.

use alloc::{vec, vec::Vec};

use super::hash::hash;
use crate::automaton::{BIAS, bound};
use crate::columns::{Columns, INFINITY};
use crate::pool::Pool;

/// The action for a token that is refused.
pub const REFUSE: u32 = 0;
/// The action for a token that only the automaton itself can decide.
pub const ASK: u32 = 0xFFFF;
/// Marks a reduction: its production is in the low [`PRODUCTION_BITS`], and its register above.
pub const REDUCE: u32 = 1 << 31;
/// The width of a production in an action.
pub const PRODUCTION_BITS: u32 = 17;
/// The source of a formula that reads several registers, and so needs them to be equal.
pub const ANY_REGISTER: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Shortcuts<'a> {
    /// By state and terminal. An action that is none of the constants is a move.
    pub(super) actions: Comb<'a>,
    /// By nonterminal and state: a move.
    pub(super) gotos: Comb<'a>,
    /// The fields of each [`Reduction`].
    productions: &'a [u32],
    /// For each formula: its source, the difference from that, and the symbol's relation.
    formulas: &'a [u32],
}

#[derive(Clone, Copy)]
pub(super) struct Reduction {
    pub(super) head: u32,
    pub(super) len: usize,
    pub(super) node: Option<u16>,
    /// Whether it has a [look](super::grammar::Grammar::look).
    pub(super) is_visible: bool,
    pub(super) has_fields: bool,
}

/// Sparse rows, laid over each other so that their cells do not collide.
#[derive(Clone, Copy)]
pub(super) struct Comb<'a> {
    /// For each row: its offset, and its default.
    rows: &'a [u32],
    /// For each cell: its column, and its value.
    cells: &'a [u32],
}

/// One of the runs of `N` words that a list is made of.
#[inline(always)]
fn record<const N: usize>(words: &[u32], index: usize) -> Option<&[u32; N]> {
    words.get(N * index..N * index + N)?.try_into().ok()
}

impl Comb<'_> {
    #[inline(always)]
    pub(super) fn get(&self, row: u32, column: u32) -> u32 {
        let &[offset, default] = record(self.rows, row as usize).unwrap_or(&[0, REFUSE]);
        match record(self.cells, offset as usize + column as usize) {
            Some(&[owner, value]) if owner == column => value,
            _ => default,
        }
    }
}

/// The production and the register of an action that is a reduction.
#[inline(always)]
pub(super) fn reduces(action: u32) -> Option<(u32, u32)> {
    let register = (action & !REDUCE) >> PRODUCTION_BITS;
    (action & REDUCE != 0).then_some((action & ((1 << PRODUCTION_BITS) - 1), register))
}

#[inline(always)]
pub(super) fn target(moved: u32) -> u32 {
    moved & 0xFFFF
}

impl<'a> Shortcuts<'a> {
    pub(super) fn new(pool: Pool<'a>, lists: &[u32]) -> Self {
        let list = |index: usize| pool.list(lists[index]);
        Self {
            actions: Comb { rows: list(0), cells: list(1) },
            gotos: Comb { rows: list(2), cells: list(3) },
            productions: list(4),
            formulas: list(5),
        }
    }

    #[inline(always)]
    pub(super) fn reduction(&self, production: u32) -> Reduction {
        let &[head, len, node, flags] = record(self.productions, production as usize).unwrap_or(&[0; 4]);
        let node = (node as u16).checked_sub(1);
        Reduction { head, len: len as usize, node, is_visible: flags & 1 != 0, has_fields: flags & 2 != 0 }
    }

    /// The register that all items of a move's target get, if it has a formula and a source.
    #[inline(always)]
    pub(super) fn apply(
        &self,
        moved: u32,
        source: impl FnOnce(u32) -> Option<Columns>,
        own: Columns,
    ) -> Option<Columns> {
        let &[item, from, to, least, most] = self.formula(moved)?;
        let mut above = source(item)?;
        if [from, to] != [BIAS; 2] {
            above = above.plus(bound(from), bound(to));
        }
        Some(match [least, most] {
            [BIAS, BIAS] => above.meet(own),
            _ if own.low == INFINITY && most == 2 * BIAS => above,
            _ => above.meet(own.plus(-bound(most), -bound(least))),
        })
    }

    #[inline(always)]
    fn formula(&self, moved: u32) -> Option<&'a [u32; 5]> {
        record(self.formulas, (moved >> 16).checked_sub(1)? as usize)
    }

    /// Follows a goto from a state, and then every unseen reduction of that one symbol which the
    /// token asks for and which would leave the register as it is. Gives the last move.
    #[inline(never)]
    pub(super) fn skip_units(&self, state: u32, head: u32, kind: u16) -> u32 {
        let mut moved = self.gotos.get(head, state);
        if self.formula(moved).is_some_and(|formula| formula[3..] == [BIAS; 2]) {
            while let Some((production, _)) = reduces(self.actions.get(target(moved), kind.into())) {
                let Reduction { head, len: 1, is_visible: false, .. } = self.reduction(production) else {
                    break;
                };
                match self.gotos.get(head, state) {
                    next if next >> 16 == moved >> 16 => moved = next,
                    _ => break,
                }
            }
        }
        moved
    }
}

/// Remembers [`Shortcuts::skip_units`], which saves most steps of a ladder of operators.
#[derive(Default)]
pub(super) struct Skips(Vec<(u64, u32)>);

impl Skips {
    /// A short text gets a small table. The default has none, and skips nothing.
    pub(super) fn new(bytes: usize) -> Self {
        Self(vec![(u64::MAX, 0); (bytes / 8).clamp(2, 4096).next_power_of_two()])
    }

    #[inline(always)]
    pub(super) fn goto(&mut self, shortcuts: &Shortcuts<'_>, state: u32, head: u32, kind: u16) -> u32 {
        let key = u64::from(head) << 32 | u64::from(state) << 16 | u64::from(kind);
        let slot = hash([key]) as usize & self.0.len().wrapping_sub(1);
        let Some((known, moved)) = self.0.get_mut(slot) else { return shortcuts.gotos.get(head, state) };
        if *known != key {
            (*known, *moved) = (key, shortcuts.skip_units(state, head, kind));
        }
        *moved
    }
}
