//! The entry point that goes on after errors.

use alloc::vec::Vec;

use crate::parser::Compiled;
use crate::tree::Builder;
use crate::{Error, Parser, Tree, glr, interpret};

impl<L: Compiled> Parser<L> {
    /// Parses any text into a tree, and gives all its errors in the order in which they were found.
    ///
    /// The tree covers every byte. What is wrong or missing is in error nodes, and a node has its own
    /// kind only if it lacks no child but items of a list. A correct text costs the same as with
    /// [`parse`](Self::parse), and a wrong one takes linear time.
    ///
    /// ```
    /// # mod outline { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/outline.rs")); }
    /// let (tree, errors) = outline::ITEM.recover("a\n  b ?\n  c\n");
    /// assert_eq!(errors.len(), 1);
    /// assert_eq!(tree.tokens().next_back().unwrap().text(), "c");
    /// ```
    pub fn recover(self, text: &str) -> (Tree<'_, L>, Vec<Error>) {
        let stop = match L::run(
            self.start,
            text,
            L::tokens(text),
            Vec::with_capacity(64),
            Builder::for_text(text),
        ) {
            Ok(builder) => return (builder.finish(text), Vec::new()),
            Err(stop) => stop,
        };
        let (tree, mut errors) = if const { L::TABLES.is_plain() } {
            interpret::recover(L::TABLES, self.start, text, L::tokens(text))
        } else {
            glr::recover_any(L::TABLES, self.start, text, L::tokens(text))
        };
        if errors.is_empty() {
            errors.push(stop.into_error(text));
        }
        (tree, errors)
    }
}
