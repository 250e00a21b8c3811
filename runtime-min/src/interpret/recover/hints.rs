//! What the generator works out for recovery.

use crate::pool::Pool;

/// A view of the last section of a parser's tables.
#[derive(Clone, Copy)]
pub(crate) struct Hints<'t> {
    pub(crate) pool: Pool<'t>,
    pub(crate) parts: &'t [u32],
}

/// Not an offset: whether columns or lines mean anything to the grammar.
const HAS_LAYOUT: usize = 0;
/// For each terminal: its flags, and in the high half the other terminal of its pair.
const TERMINALS: usize = 1;
/// For each nonterminal: the [`Ending`] that is its shortest production.
const SHORTEST: usize = 2;
/// For each state: its usual [`Ending`], then pairs of a state below it and the ending to use there.
const EXITS: usize = 3;
/// The nonterminals that are lists, in order.
const LISTS: usize = 4;

/// The flags of a terminal.
pub mod terminal {
    /// It has no text.
    pub const MADE_UP: u32 = 1;
    /// It ends a line.
    pub const NEWLINE: u32 = 1 << 1;
    /// It is the first of a pair, such as `(` or `begin`.
    pub const OPENS: u32 = 1 << 2;
    /// It is the second of a pair.
    pub const CLOSES: u32 = 1 << 3;
    /// The lexer counts its pair, and has no lines in between.
    pub const COUNTED: u32 = 1 << 4;
    /// It is a literal, as keywords and punctuation are.
    pub const FIXED: u32 = 1 << 5;
}

/// A way to finish a production: the symbols that are still to come.
#[derive(Clone, Copy)]
pub(super) struct Ending<'t> {
    pub(super) production: u32,
    /// Twice a terminal, or twice a nonterminal plus one.
    pub(super) symbols: &'t [u32],
}

impl<'t> Hints<'t> {
    fn part(self, index: usize) -> &'t [u32] {
        self.pool.list(self.parts[index])
    }

    fn ending(self, offset: u32) -> Ending<'t> {
        let words = self.pool.list(offset);
        Ending { production: words[0], symbols: &words[1..] }
    }

    pub(super) fn has_layout(self) -> bool {
        self.parts[HAS_LAYOUT] != 0
    }

    pub(crate) fn terminals(self) -> core::ops::Range<u16> {
        0..self.part(TERMINALS).len() as u16
    }

    /// Whether a terminal has any of these flags.
    pub(crate) fn is(self, kind: u16, flags: u32) -> bool {
        self.part(TERMINALS).get(usize::from(kind)).is_some_and(|word| word & flags != 0)
    }

    pub(super) fn partner(self, kind: u16) -> u16 {
        (self.part(TERMINALS)[usize::from(kind)] >> 16) as u16
    }

    /// The lexer's count of open brackets after a token.
    pub(super) fn count(self, brackets: usize, kind: u16) -> usize {
        match (self.is(kind, terminal::COUNTED), self.is(kind, terminal::OPENS)) {
            (false, _) => brackets,
            (true, true) => brackets + 1,
            (true, false) => brackets.saturating_sub(1),
        }
    }

    pub(super) fn shortest(self, nonterminal: u32) -> Ending<'t> {
        self.ending(self.part(SHORTEST)[nonterminal as usize])
    }

    /// The item of a state that starts the shortest way out of it.
    pub(super) fn exit(self, state: u32, below: Option<u32>) -> Ending<'t> {
        let words = self.pool.list(self.part(EXITS)[state as usize]);
        let special = words[1..].chunks_exact(2).find(|pair| Some(pair[0]) == below);
        self.ending(special.map_or(words[0], |pair| pair[1]))
    }

    /// Whether a nonterminal is still whole when some of its children are not.
    pub(super) fn is_list(self, nonterminal: u32) -> bool {
        self.part(LISTS).binary_search(&nonterminal).is_ok()
    }
}
