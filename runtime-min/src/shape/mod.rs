//! The shapes of phrases, and the constraints on them, after Erdweg et al. (2012).
//!
//! The shape of a sequence follows from the shapes of its parts, so no constraint looks at a tree.

mod checked;
mod constraints;
mod measure;

pub use checked::checked;
pub(crate) use checked::drive;
pub use constraints::Checks;
pub(crate) use constraints::{Constraints, Step, Violation};
pub use measure::Measure;

use crate::lex::Lexeme;
use crate::position::{mark_len, starts_char};

/// Where a token starts, with tabs expanded. Line 0 stands for no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

/// The tokens that outline a phrase. All but `first` and `last` pass over ignored tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) first: Spot,
    last: Spot,
    /// The leftmost token after the first line. Of several, the earliest.
    left: Spot,
    /// The rightmost token before the last line. Of several, the earliest.
    right: Spot,
    /// The leftmost token of the first line, which may be the `left` of a longer phrase.
    head: Spot,
    /// The rightmost token of the last line, which may be the `right` of a longer phrase.
    tail: Spot,
}

impl Spot {
    pub(crate) fn exists(self) -> bool {
        self.line != 0
    }

    fn or(self, other: Self) -> Self {
        if self.exists() { self } else { other }
    }

    fn leftmost(self, later: Self) -> Self {
        if later.exists() && later.column < self.column { later } else { self.or(later) }
    }

    fn rightmost(self, later: Self) -> Self {
        if later.column > self.column { later } else { self }
    }
}

impl Shape {
    /// The shape of one token, or of none.
    pub(crate) fn of(token: Spot) -> Self {
        Self { first: token, last: token, head: token, tail: token, ..Self::default() }
    }

    /// All that is known of a phrase from its first token.
    pub(crate) fn starting(first: Spot) -> Self {
        Self { first, ..Self::default() }
    }

    /// The shape of this phrase and the one after it.
    #[inline]
    pub(crate) fn then(self, next: Self) -> Self {
        if !self.first.exists() {
            return next;
        }
        if !next.first.exists() {
            return self;
        }
        let mut both = Self { first: self.first, last: next.last, tail: next.tail, ..self };
        if next.first.line == self.first.line {
            both.head = self.head.or(next.head);
        } else {
            both.left = self.left.leftmost(next.head);
        }
        if self.last.line == next.last.line {
            both.tail = next.tail.or(self.tail);
        } else {
            both.right = self.right.rightmost(self.tail);
        }
        Self { left: both.left.leftmost(next.left), right: both.right.rightmost(next.right), ..both }
    }

    /// The shape under `#[ignore_layout]`.
    pub(crate) fn ignored(self) -> Self {
        Self { first: self.first, last: self.last, ..Self::default() }
    }

    /// Whether it has a first token that is not ignored.
    pub(crate) fn shows_first(self) -> bool {
        self.first.exists() && self.head == self.first
    }

    fn select(self, selector: u32) -> Spot {
        [self.first, self.last, self.left, self.right][selector as usize]
    }
}

/// Finds the spots of tokens, in one pass over the text. A token at infinity has one too.
#[derive(Clone)]
pub(crate) struct Surveyor<'a> {
    bytes: &'a [u8],
    tab_width: u32,
    at: usize,
    spot: Spot,
}

impl<'a> Surveyor<'a> {
    pub(crate) fn new(text: &'a str, tab_width: u32) -> Self {
        Self { bytes: text.as_bytes(), tab_width, at: mark_len(text), spot: Spot { line: 1, column: 1 } }
    }

    /// Tokens must come in their order. One that is made up has no spot.
    pub(crate) fn spot(&mut self, token: Lexeme) -> Spot {
        if token.is_made_up() {
            return Spot::default();
        }
        let Spot { line, column } = &mut self.spot;
        for (at, &byte) in self.bytes.iter().enumerate().take(token.start as usize).skip(self.at) {
            match byte {
                b'\r' if self.bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => (*line, *column) = (*line + 1, 1),
                b'\x0C' => *column = 1,
                b'\t' => *column = column.saturating_add(self.tab_width - (*column - 1) % self.tab_width),
                _ => *column = column.saturating_add(starts_char(byte).into()),
            }
        }
        self.at = self.at.max(token.start as usize);
        self.spot
    }
}
