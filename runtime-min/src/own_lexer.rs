//! Parsing the tokens of the user's own lexer.
//!
//! The user's iterator takes the place of the generated [`Scanner`], under the same lexer. So every
//! `layout` declaration means what it always does.

use core::{marker::PhantomData, ops::Range};

use crate::buffer::{Buffer, Fixed};
use crate::lex::{Dfa, END, INVALID, Keep, Lexeme, Match, Rule, Scanner, Settings, Tokens};
use crate::parser::Compiled;
use crate::sink::Sink;
use crate::tree::Builder;
use crate::{Entry, Error, ErrorKind, Language, Parser, Tree};

/// A token from your own lexer. A pair `(kind, span)` converts into one.
///
/// ```
/// # mod outline { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/outline.rs")); }
/// use landin_runtime::Lexed;
///
/// let word = |span, column| Lexed::new(outline::TokenKind::Word, span).at_column(column);
/// let tree = outline::ITEM.parse_tokens("a\nb", [word(0..1, 1), word(2..3, 2)])?;
/// assert_eq!(tree.to_string(), r#"(item "a" (item "b"))"#);
/// # Ok::<(), landin_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexed<K> {
    kind: K,
    span: Range<usize>,
    column: Option<u32>,
}

impl<K> Lexed<K> {
    /// A token with a generated `TokenKind`, and its bytes in the text. The parser measures its column.
    pub fn new(kind: K, span: Range<usize>) -> Self {
        Self { kind, span, column: None }
    }

    /// The same token with this column, counted from 1, in place of the measured one.
    #[must_use]
    pub fn at_column(self, column: u32) -> Self {
        Self { column: Some(column), ..self }
    }
}

impl<K> From<(K, Range<usize>)> for Lexed<K> {
    fn from((kind, span): (K, Range<usize>)) -> Self {
        Self::new(kind, span)
    }
}

/// What a grammar declares about its tokens, apart from their patterns.
pub trait Lexicon: Language {
    /// The declarations about lines.
    const SETTINGS: Settings;
    /// It has the look-aheads of soft keywords.
    const DFA: Dfa<'static>;
    /// The texts that join two lines.
    const JOINS: &'static [&'static str];
    /// The kinds that the grammar's layout may add, with no text.
    const MADE_UP: &'static [u16];

    /// What the lexer does with a kind. It skips one that is only ever made up.
    fn rule(kind: u16) -> Rule;

    /// The grammar's lexer, over another scanner.
    fn lexer(text: &str, scanner: impl Scanner) -> impl Tokens + Clone;
}

/// The user's tokens as a parser takes them.
pub fn own_tokens<L: Lexicon>(
    text: &str,
    tokens: impl Iterator<Item: Into<Lexed<L::TokenKind>>> + Clone,
) -> impl Tokens + Clone {
    let current = Lexed::new(END, 0..0);
    L::lexer(text, Own { tokens, current, is_taken: true, is_astray: false, language: PhantomData::<L> })
}

#[derive(Clone)]
struct Own<L, I> {
    tokens: I,
    current: Lexed<u16>,
    /// Whether the lexer has had `current`.
    is_taken: bool,
    /// Whether the iterator has given a span that is not in the rest of the text.
    is_astray: bool,
    language: PhantomData<L>,
}

impl<L: Lexicon, I: Iterator<Item: Into<Lexed<L::TokenKind>>>> Own<L, I> {
    /// The lexer comes back to a token to look ahead from there, and leaps over some to try a repair.
    #[inline]
    fn is_behind(&self, at: usize) -> bool {
        let Lexed { kind, ref span, .. } = self.current;
        at >= span.end && (self.is_taken || (at > span.start && kind != END))
    }

    #[inline]
    fn advance(&mut self, text: &str, at: usize) {
        let before = self.current.span.end;
        self.current = match self.tokens.next().map(Into::into) {
            Some(Lexed { span, .. }) if span.start < before || text.get(span.clone()).is_none() => {
                self.is_astray = true;
                Lexed::new(INVALID, at..at)
            }
            Some(Lexed { kind, span, column }) => Lexed { kind: L::raw_token(kind), span, column },
            None => Lexed::new(END, text.len()..text.len()),
        };
        self.is_taken = false;
    }
}

impl<L: Lexicon, I: Iterator<Item: Into<Lexed<L::TokenKind>>> + Clone> Scanner for Own<L, I> {
    #[inline(always)]
    fn settings(&self) -> Settings {
        L::SETTINGS
    }

    fn dfa(&self) -> Dfa<'_> {
        L::DFA
    }

    #[inline]
    fn scan(&mut self, text: &str, at: usize, _mode: u8) -> (usize, Match) {
        while self.is_behind(at) {
            self.advance(text, at);
        }
        let Range { start, end } = self.current.span;
        if let Some(line_break) = line_break::<L>(text, at, start) {
            return line_break;
        }
        if self.current.kind == END {
            return (text.len(), Match { rule: Rule::NONE, end: text.len() });
        }
        self.is_taken = true;
        (start, Match { rule: L::rule(self.current.kind), end })
    }

    #[inline]
    fn column(&self) -> Option<u32> {
        self.current.column
    }

    fn fault(&self) -> Option<ErrorKind> {
        Some(if self.is_astray { ErrorKind::InvalidSpan } else { ErrorKind::InvalidText })
    }
}

/// The skipped text from `at` through the first line break before `end`, where lines matter.
#[inline]
fn line_break<L: Lexicon>(text: &str, at: usize, end: usize) -> Option<(usize, Match)> {
    let gap = text.get(at..end).filter(|_| L::SETTINGS.keep != Keep::Nothing)?;
    let (line, rest) = gap.split_at(gap.bytes().position(|byte| matches!(byte, b'\n' | b'\r'))?);
    let end = at + line.len() + if rest.starts_with("\r\n") { 2 } else { 1 };
    Some(match L::JOINS.iter().find(|&&join| join == line.trim_ascii_start()) {
        Some(join) => (at + line.len() - join.len(), Match { rule: Rule::JOIN, end }),
        None => (at, Match { rule: Rule::SKIP_LINES, end }),
    })
}

impl<L: Compiled + Lexicon> Parser<L> {
    /// Parses the tokens that your own lexer finds in `text`. What lies between them is skipped text.
    ///
    /// The iterator is cloned to read ahead, and to read again for an error's explanation.
    #[cfg(feature = "alloc")]
    pub fn parse_tokens<I>(self, text: &str, tokens: I) -> Result<Tree<'_, L>, Error>
    where
        I: IntoIterator<Item: Into<Lexed<L::TokenKind>>, IntoIter: Clone>,
    {
        let tokens = own_tokens::<L>(text, tokens.into_iter());
        let sink = WithEmpty(Builder::for_text(text), L::MADE_UP);
        match L::run(self.start, text, tokens.clone(), alloc::vec::Vec::with_capacity(64), sink) {
            Ok(sink) => Ok(sink.0.finish(text)),
            Err(stop) => Err(stop.explain::<L>(self.start, text, tokens)),
        }
    }

    /// [`parse_in`](Self::parse_in), for the tokens of your own lexer.
    pub fn parse_tokens_in<'a, I>(
        self,
        text: &'a str,
        tokens: I,
        stack: &mut [L::Frame],
        entries: &'a mut [Entry],
    ) -> Result<Tree<'a, L>, Error>
    where
        I: IntoIterator<Item: Into<Lexed<L::TokenKind>>, IntoIter: Clone>,
    {
        let tokens = own_tokens::<L>(text, tokens.into_iter());
        let sink = WithEmpty(Builder::new(Fixed::new(entries)), L::MADE_UP);
        match L::run(self.start, text, tokens, Fixed::new(stack), sink) {
            Ok(sink) => Ok(sink.0.finish(text)),
            Err(stop) => Err(stop.into_error(text)),
        }
    }
}

/// Keeps the user's tokens that have no text, since a field may name them. It has the kinds to leave out.
struct WithEmpty<B>(Builder<B>, &'static [u16]);

impl<B: Buffer<Entry>> Sink for WithEmpty<B> {
    #[inline(always)]
    fn token(&mut self, token: Lexeme) -> bool {
        if token.is_made_up() && !self.1.contains(&token.kind) {
            self.0.empty_token(token);
        }
        self.0.token(token)
    }

    #[inline(always)]
    fn mark(&self, next: &Lexeme) -> u32 {
        self.0.mark(next)
    }

    #[inline(always)]
    fn node(&mut self, kind: u16, mark: u32) {
        self.0.node(kind, mark);
    }

    #[inline(always)]
    fn field(&mut self, field: u16, from: u32, to: u32) {
        self.0.field(field, from, to);
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.0.is_whole()
    }
}
