//! Where a parser's output goes.

use core::ops::Range;

use crate::{Language, lex::Lexeme};

/// Receives tokens and nodes in postorder. Each method does nothing by default.
pub trait Sink {
    /// Takes a token. Returns `false` if memory has run out, now or earlier.
    #[inline]
    fn token(&mut self, _token: Lexeme) -> bool {
        true
    }

    /// Names the present point of the output, which `next` will follow.
    #[inline]
    fn mark(&self, _next: &Lexeme) -> u32 {
        0
    }

    /// Makes a node of all that came after a mark.
    #[inline]
    fn node(&mut self, _kind: u16, _mark: u32) {}

    /// Notes that the children between two marks are a field of the node to come.
    #[inline]
    fn field(&mut self, _field: u16, _from: u32, _to: u32) {}

    /// Notes that a production is finished. Generated code says so only for actions and constraints.
    #[inline]
    fn reduced(&mut self, _production: u32) {}

    /// Whether nothing was lost for want of memory.
    #[inline]
    fn is_whole(&self) -> bool {
        true
    }
}

/// Keeps nothing.
impl Sink for () {}

/// What [`Parser::events`](crate::Parser::events) reports. A node comes after its children.
///
/// ```
/// # mod outline { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/outline.rs")); }
/// use landin_runtime::Event;
///
/// let mut items = Vec::new();
/// outline::ITEM.events("a\n  b", &mut [outline::Frame::EMPTY; 8], |event| {
///     if let Event::Node(outline::NodeKind::Item, span) = event {
///         items.push(span);
///     }
/// })?;
/// assert_eq!(items, [4..5, 0..5]);
/// # Ok::<(), landin_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<L: Language> {
    /// A token, with its bytes.
    Token(L::TokenKind, Range<usize>),
    /// A finished node, with its bytes.
    Node(L::NodeKind, Range<usize>),
}

pub(crate) struct Events<L, F> {
    handler: F,
    /// The end of the last token.
    end: u32,
    language: core::marker::PhantomData<L>,
}

impl<L, F> Events<L, F> {
    pub(crate) fn new(handler: F) -> Self {
        Self { handler, end: 0, language: core::marker::PhantomData }
    }
}

impl<L: Language, F: FnMut(Event<L>)> Sink for Events<L, F> {
    #[inline]
    fn token(&mut self, token: Lexeme) -> bool {
        if !token.is_made_up() {
            self.end = token.end;
            (self.handler)(Event::Token(L::token_kind(token.kind), token.span()));
        }
        true
    }

    #[inline]
    fn mark(&self, next: &Lexeme) -> u32 {
        next.start
    }

    #[inline]
    fn node(&mut self, kind: u16, mark: u32) {
        let span = mark.min(self.end) as usize..self.end as usize;
        (self.handler)(Event::Node(L::node_kind(kind), span));
    }
}
