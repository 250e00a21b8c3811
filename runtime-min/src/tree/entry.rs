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
// | Role  | Low 32 bits            | 14 bits | High 16 bits                                   |
// |-------|------------------------|---------|------------------------------------------------|
// | token | start                  | kind    | length, or `LONG`                              |
// | node  | index of first entry   | kind    | count of entries up to its last token, wrapped |
// | field | index of first entry   | field   |                                                |
// | more  | see below              |         |                                                |
//
// A `more` entry stands before a long token, with its end, and before a field, with the index after
// its last entry. Fields and `more` entries are nobody's children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(u64);

const _: () = assert!(size_of::<Entry>() == 8);

const TOKEN: u16 = 0;
const NODE: u16 = 1 << 14;
const FIELD: u16 = 2 << 14;
const MORE: u16 = 3 << 14;
const ROLE: u16 = 3 << 14;
const LONG: u16 = u16::MAX;

impl Entry {
    /// An unused slot, to fill an array with.
    pub const EMPTY: Self = Self(0);

    #[inline(always)]
    fn new(wide: u32, tag: u16, narrow: u16) -> Self {
        Self(u64::from(wide) | u64::from(tag) << 32 | u64::from(narrow) << 48)
    }

    #[inline]
    pub(super) fn wide(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    fn narrow(self) -> u16 {
        (self.0 >> 48) as u16
    }

    #[inline]
    fn role(self) -> u16 {
        (self.0 >> 32) as u16 & ROLE
    }

    #[inline]
    pub(super) fn kind(self) -> u16 {
        (self.0 >> 32) as u16 & !ROLE
    }

    #[inline]
    pub(super) fn is_token(self) -> bool {
        self.role() == TOKEN
    }

    #[inline]
    pub(super) fn is_node(self) -> bool {
        self.role() == NODE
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
        LONG => entries[index - 1].wide(),
        len => entries[index].wide() + usize::from(len),
    }
}

/// The last token before the node at `index`, without a walk down its right edge.
pub(super) fn last_token(entries: &[Entry], index: usize) -> Option<usize> {
    let back = (index as u16).wrapping_sub(entries[index].narrow());
    let mut last = (index - usize::from(back)).checked_sub(1)?;
    while !entries[last].is_token() {
        last = last.checked_sub(1 << 16)?;
    }
    Some(last)
}

/// The sink that makes a tree.
pub(crate) struct Builder<B> {
    entries: B,
    /// The count of entries up to the last token, wrapped.
    tokens_end: u16,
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

    #[cold]
    fn long_token(&mut self, kind: u16, start: u32, end: u32) {
        self.push(Entry::new(end, MORE, 0));
        self.push(Entry::new(start, TOKEN | kind, LONG));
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
        let fits = if len.wrapping_sub(1) < u32::from(LONG - 1) {
            self.entries.try_push(Entry::new(token.start, TOKEN | token.kind, len as u16))
        } else if token.is_made_up() {
            return true;
        } else {
            self.long_token(token.kind, token.start, token.end);
            self.whole
        };
        self.tokens_end = self.entries.items().len() as u16;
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

    fn field(&mut self, field: u16, from: u32, to: u32) {
        if from < to {
            self.push(Entry::new(to, MORE, 0));
            self.push(Entry::new(from, FIELD | field, 0));
        }
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.whole
    }
}
