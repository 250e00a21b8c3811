//! A traversal in the order of the text, with its stack on the heap.

use alloc::{vec, vec::Vec};
use core::iter::FusedIterator;

use super::{Child, Language, Node, Token};

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<'a, L: Language> {
    /// Before a node's children.
    Enter(Node<'a, L>),
    /// A token.
    Token(Token<'a, L>),
    /// After a node's children.
    Leave(Node<'a, L>),
}

/// The iterator of [`Node::walk`].
///
/// ```
/// # mod outline { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/outline.rs")); }
/// use landin_runtime::Step;
///
/// let tree = outline::parse("a\n  b\n  c\n")?;
/// let steps = tree.root().walk().map(|step| match step {
///     Step::Enter(_) => "<",
///     Step::Token(token) => token.text(),
///     Step::Leave(_) => ">",
/// });
/// assert_eq!(steps.collect::<String>(), "<a<b><c>>");
/// # Ok::<(), landin_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Walk<'a, L: Language> {
    pending: Vec<Step<'a, L>>,
    /// The node just entered, whose children are not pending yet.
    entered: Option<Node<'a, L>>,
}

impl<'a, L: Language> Node<'a, L> {
    /// Visits this node and all below it, in the order of the text.
    pub fn walk(self) -> Walk<'a, L> {
        Walk { pending: vec![Step::Enter(self)], entered: None }
    }
}

impl<L: Language> Walk<'_, L> {
    /// Right after a [`Step::Enter`], goes on with that node's [`Step::Leave`].
    pub fn skip_children(&mut self) {
        self.entered = None;
    }
}

impl<'a, L: Language> Iterator for Walk<'a, L> {
    type Item = Step<'a, L>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(node) = self.entered.take() {
            self.pending.extend(node.children().rev().map(|child| match child {
                Child::Node(node) => Step::Enter(node),
                Child::Token(token) => Step::Token(token),
            }));
        }
        let step = self.pending.pop()?;
        if let Step::Enter(node) = step {
            self.pending.push(Step::Leave(node));
            self.entered = Some(node);
        }
        Some(step)
    }
}

impl<L: Language> FusedIterator for Walk<'_, L> {}
