//! Tokens, with a look ahead, and with their spots if the grammar has constraints.

use alloc::collections::VecDeque;

use super::grammar::Grammar;
use crate::ErrorKind;
use crate::lex::{Lexeme, Tokens};
use crate::shape::{Spot, Surveyor};

/// A token, with what constraints need to know of it.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub(super) token: Lexeme,
    pub(super) spot: Spot,
    /// Whether the token before it starts on an earlier line.
    pub(super) starts_line: bool,
}

impl Default for Ahead {
    /// What no lexer gives.
    fn default() -> Self {
        Self { token: Lexeme::new(u16::MAX, 0, 0), spot: Spot::default(), starts_line: false }
    }
}

pub(super) struct Reader<'a, T> {
    tokens: T,
    peeked: VecDeque<Lexeme>,
    surveyor: Option<Surveyor<'a>>,
    pub(super) latest: Ahead,
    /// The spot of the latest token that has one.
    previous: Spot,
}

impl<'a, T: Tokens> Reader<'a, T> {
    pub(super) fn new(grammar: Grammar<'_>, text: &'a str, tokens: T) -> Self {
        let surveyor = grammar.constraints.map(|constraints| constraints.surveyor(text));
        Self {
            tokens,
            peeked: VecDeque::new(),
            surveyor,
            latest: Ahead::default(),
            previous: Spot::default(),
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Lexeme {
        match self.peeked.pop_front() {
            Some(token) => token,
            None => self.tokens.next(),
        }
    }

    /// A token that [`Self::next`] has yet to give.
    pub(super) fn peek(&mut self, distance: usize) -> Lexeme {
        while self.peeked.len() <= distance {
            self.peeked.push_back(self.tokens.next());
        }
        self.peeked[distance]
    }

    pub(super) fn next_surveyed(&mut self) -> Ahead {
        let token = self.peek(0);
        self.peeked.pop_front();
        self.survey(token)
    }

    /// Under constraints this is asked of every token, once or more.
    pub(super) fn survey(&mut self, token: Lexeme) -> Ahead {
        if token != self.latest.token {
            let spot = self.surveyor.as_mut().map(|surveyor| surveyor.spot(token)).unwrap_or_default();
            self.latest = Ahead { token, spot, starts_line: spot.line > self.previous.line };
            self.previous = if spot.exists() { spot } else { self.previous };
        }
        self.latest
    }

    pub(super) fn fault(&self) -> ErrorKind {
        self.tokens.fault()
    }
}
