//! The flat form of a tree, and how it is built.
//!
//! A tree is its entries in postorder, which is the order in which an LR parser finds them.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Entries, Tree};
use crate::buffer::{Buffer, Fixed};
use crate::lex::Lexeme;
use crate::sink::Sink;

/// One slot of a [`Tree`]: a token or a node.
//
// | Role  | Low 32 bits          | 15 bits      | 6 bits | High 11 bits                                   |
// |-------|----------------------|--------------|--------|------------------------------------------------|
// | token | start                | kind         | note   | length, or `LONG`                              |
// | node  | index of first entry | `NODE`, kind | note   | count of entries up to its last token, wrapped |
// | more  | end                  | `MORE`       |        |                                                |
//
// A `more` entry stands before a long token, and is nobody's child. A note tells which field of its
// parent an entry is in, where kinds and positions cannot. It is 0 elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(u64);

const _: () = assert!(size_of::<Entry>() == 8);

const NODE: u16 = 1 << 14;
const MORE: u16 = NODE - 1;
const NOTE_SHIFT: u32 = 47;
const NARROW_SHIFT: u32 = 53;
const WRAP: usize = 1 << (64 - NARROW_SHIFT);
const LONG: u32 = WRAP as u32 - 1;

/// The greatest number that [`Sink::field`] takes.
pub const MAX_NOTE: u16 = (1 << (NARROW_SHIFT - NOTE_SHIFT)) - 1;

impl Entry {
    /// An unused slot, to fill an array with.
    pub const EMPTY: Self = Self(0);

    #[inline(always)]
    fn new(wide: u32, tag: u16, narrow: u32) -> Self {
        Self(u64::from(wide) | u64::from(tag) << 32 | u64::from(narrow) << NARROW_SHIFT)
    }

    #[inline]
    pub(super) fn wide(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    fn narrow(self) -> usize {
        (self.0 >> NARROW_SHIFT) as usize
    }

    #[inline]
    fn tag(self) -> u16 {
        (self.0 >> 32) as u16 & (NODE | MORE)
    }

    #[inline]
    pub(super) fn note(self) -> u16 {
        (self.0 >> NOTE_SHIFT) as u16 & MAX_NOTE
    }

    #[inline]
    pub(super) fn kind(self) -> u16 {
        self.tag() & !NODE
    }

    #[inline]
    pub(super) fn is_token(self) -> bool {
        self.tag() < MORE
    }

    #[inline]
    pub(super) fn is_node(self) -> bool {
        self.tag() & NODE != 0
    }
}

/// The index where the subtree of the entry at `index` begins.
#[inline]
pub(super) fn subtree_start(entries: &[Entry], index: usize) -> usize {
    if entries[index].is_node() { entries[index].wide() } else { index }
}

/// The offset after the token at `index`.
#[inline]
pub(super) fn token_end(entries: &[Entry], index: usize) -> usize {
    match entries[index].narrow() {
        len if len == LONG as usize => entries[index - 1].wide(),
        len => entries[index].wide() + len,
    }
}

/// The last token before the node at `index`, without a walk down its right edge.
pub(super) fn last_token(entries: &[Entry], index: usize) -> Option<usize> {
    let back = index.wrapping_sub(entries[index].narrow()) % WRAP;
    let mut last = (index - back).checked_sub(1)?;
    while !entries[last].is_token() {
        last = last.checked_sub(WRAP)?;
    }
    Some(last)
}

/// Gives a note to each of these siblings that has none. An inner field is finished first, so it wins.
#[inline]
fn note(entries: &mut [Entry], note: u16, from: usize, mut to: usize) {
    while to > from {
        let Some(entry) = entries.get_mut(to - 1) else { return };
        if entry.note() == 0 {
            entry.0 |= u64::from(note) << NOTE_SHIFT;
        }
        to = if entry.is_node() { entry.wide() } else { to - 1 };
    }
}

/// The sink that makes a tree.
pub(crate) struct Builder<B> {
    entries: B,
    /// The count of entries up to the last token.
    tokens_end: u32,
    whole: bool,
}

impl<B: Buffer<Entry>> Builder<B> {
    pub(crate) fn new(entries: B) -> Self {
        Self { entries, tokens_end: 0, whole: true }
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        if !self.entries.try_push(entry) {
            self.whole = false;
        }
    }

    /// Keeps a token that has no text, which [`Sink::token`] takes for a made-up one.
    pub(crate) fn empty_token(&mut self, token: Lexeme) {
        self.push(Entry::new(token.start, token.kind, 0));
        self.tokens_end = self.entries.items().len() as u32;
    }

    #[cold]
    fn long_token(&mut self, kind: u16, start: u32, end: u32) {
        self.push(Entry::new(end, MORE, 0));
        self.push(Entry::new(start, kind, LONG));
    }
}

impl<'a> Builder<Fixed<'a, Entry>> {
    pub(crate) fn finish<L>(self, text: &'a str) -> Tree<'a, L> {
        Tree::new(text, Entries::Borrowed(self.entries.into_items()))
    }
}

#[cfg(feature = "alloc")]
impl Builder<Vec<Entry>> {
    /// Programs have about one entry in four bytes, so most need no second allocation.
    pub(crate) fn for_text(text: &str) -> Self {
        let mut entries = Vec::new();
        // If this fails, the tree may still fit: it grows as it must.
        let _ = entries.try_reserve_exact(text.len() / 3 + 8);
        Self::new(entries)
    }

    pub(crate) fn finish<L>(self, text: &str) -> Tree<'_, L> {
        Tree::new(text, Entries::Owned(self.entries))
    }
}

impl<B: Buffer<Entry>> Sink for Builder<B> {
    #[inline(always)]
    fn token(&mut self, token: Lexeme) -> bool {
        let len = token.end - token.start;
        // A node that found no room shows here too, or else at the end.
        let fits = if len.wrapping_sub(1) < LONG - 1 {
            self.entries.try_push(Entry::new(token.start, token.kind, len))
        } else if token.is_made_up() {
            return true;
        } else {
            self.long_token(token.kind, token.start, token.end);
            self.whole
        };
        self.tokens_end = self.entries.items().len() as u32;
        fits
    }

    #[inline(always)]
    fn mark(&self, _next: &Lexeme) -> u32 {
        self.entries.items().len() as u32
    }

    #[inline(always)]
    fn node(&mut self, kind: u16, mark: u32) {
        self.push(Entry::new(mark, NODE | kind, self.tokens_end));
    }

    #[inline(always)]
    fn field(&mut self, field: u16, from: u32, to: u32) {
        note(self.entries.items_mut(), field, from as usize, to as usize);
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.whole
    }
}
