//! Sets of differences between columns.

use std::collections::BTreeSet;

use crate::Relation;
use crate::grammar::FAR;

/// A subset of `-reach..=reach`, where each end also stands for everything beyond it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Deltas {
    reach: i32,
    bits: u64,
}

impl Deltas {
    /// The reach that tells apart all the numbers in these relations.
    pub fn reach_for(relations: BTreeSet<Relation>) -> i32 {
        let numbers = relations.into_iter().map(|relation| match relation {
            Relation::Exactly(n) | Relation::Between(_, n) | Relation::AtLeast(n) => n,
            _ => 0,
        });
        1 + numbers.max().unwrap_or(0)
    }

    pub fn between(reach: i32, (low, high): (i32, i32)) -> Self {
        let bit = |delta: i32| 1 << (delta.clamp(-reach, reach) + reach);
        Self { reach, bits: 2 * bit(high) - bit(low) }
    }

    pub fn is_empty(self) -> bool {
        self.bits == 0
    }

    pub fn union(self, other: Self) -> Self {
        Self { bits: self.bits | other.bits, ..self }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { bits: self.bits & other.bits, ..self }
    }

    /// The interval that each member stands for, in order.
    fn members(self) -> impl Iterator<Item = (i32, i32)> {
        let Self { reach, bits } = self;
        (-reach..=reach).filter(move |delta| bits >> (delta + reach) & 1 == 1).map(move |delta| {
            (if delta == -reach { -FAR } else { delta }, if delta == reach { FAR } else { delta })
        })
    }

    /// The least and the greatest difference.
    pub fn hull(self) -> (i32, i32) {
        self.members().reduce(|first, last| (first.0, last.1)).expect("a set with a member")
    }

    pub fn convex(self) -> Self {
        Self::between(self.reach, self.hull())
    }

    pub fn plus(self, other: Self) -> Self {
        self.combine(other, |a, b| (a.0 + b.0, a.1 + b.1))
    }

    pub fn minus(self, other: Self) -> Self {
        self.combine(other, |a, b| (a.0 - b.1, a.1 - b.0))
    }

    fn combine(self, other: Self, each: impl Fn((i32, i32), (i32, i32)) -> (i32, i32)) -> Self {
        let mut all = Self { bits: 0, ..self };
        for a in self.members() {
            for b in other.members() {
                all = all.union(Self::between(self.reach, each(a, b)));
            }
        }
        all
    }
}
