//! From text to tokens with columns.
//!
//! A [`Scanner`] finds the longest match at one place: generated code in a generated parser, a
//! [`DfaScanner`] in the interpreter. The [`Lexer`] around it does all that has state: lines,
//! columns, brackets, modes and soft keywords.

mod dfa;
mod keywords;
mod lexer;
mod lines;
mod modes;
mod rule;
mod scan;

use core::ops::Range;

pub use dfa::{Dfa, DfaScanner};
pub use keywords::Keywords;
#[cfg(feature = "alloc")]
pub use keywords::{keyword_key, keyword_slot};
pub use lexer::Lexer;
pub use rule::{ModeChange, Rule};
pub use scan::{skip_until, skip_while};

use crate::ErrorKind;

/// The kind of the end of the input.
pub const END: u16 = 0;

/// The kind of text that is no token. [`Tokens::fault`] says why.
pub const INVALID: u16 = 1;

/// Tells the optimiser to lay out the path that calls this away from the usual one.
#[cold]
fn seldom() {}

/// A token on its way to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// The terminal's number.
    pub kind: u16,
    /// Its first byte.
    pub start: u32,
    /// The byte after its last.
    pub end: u32,
    /// Its column with tabs expanded, or [`INFINITY`](crate::v1::INFINITY).
    pub column: i64,
}

impl Lexeme {
    /// A token at infinity.
    #[inline(always)]
    pub const fn new(kind: u16, start: usize, end: usize) -> Self {
        Self { kind, start: start as u32, end: end as u32, column: crate::columns::INFINITY }
    }

    /// Its bytes.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether it has no text, and so no place in the tree.
    #[inline]
    pub fn is_made_up(self) -> bool {
        self.start == self.end
    }
}

/// A source of tokens.
pub trait Tokens {
    /// The next token. After the last come tokens of kind [`END`] for ever.
    fn next(&mut self) -> Lexeme;

    /// The same, written where the parser keeps it.
    #[inline(always)]
    fn next_into(&mut self, token: &mut Lexeme) {
        *token = self.next();
    }

    /// What was wrong with the latest token of kind [`INVALID`].
    fn fault(&self) -> ErrorKind;

    /// Goes on after an error as recovery says. Returns `false` if it cannot.
    fn resume(&mut self, _resume: Resume) -> bool {
        false
    }
}

/// How a lexer goes on after recovery has changed the tokens that it gave.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Resume {
    /// A later offset to go on from. The text before it gives no tokens.
    pub at: Option<usize>,
    /// How many brackets are open.
    pub brackets: usize,
    /// Whether it leaves all modes.
    pub leaves_modes: bool,
}

/// Finds the longest match of a grammar's token rules.
pub trait Scanner: Clone {
    /// Whether a soft keyword may have a look-ahead, which takes a second lexer on the stack.
    const LOOKS_AHEAD: bool = true;

    /// Whether it has a [`Self::scan_main`] of its own.
    const IS_DIRECT: bool = false;

    /// The grammar's declarations. In generated code this is a constant, and unused features fold away.
    fn settings(&self) -> Settings;

    /// The same rules as data.
    fn dfa(&self) -> Dfa<'_>;

    /// Matches at `at`, or after white space there: it gives the start too.
    fn scan(&mut self, text: &str, at: usize, mode: u8) -> (usize, Match);

    /// Matches exactly at `at` in the main mode, and remembers nothing. It may give [`Rule::RETRY`].
    #[inline(always)]
    fn scan_main(_text: &str, at: usize) -> Match {
        Match { rule: Rule::RETRY, end: at }
    }

    /// Before this offset a scan may repeat one that failed, so only [`Self::scan`] takes linear time.
    #[inline(always)]
    fn doomed_until(&self) -> usize {
        0
    }

    /// The column of the latest token, if it is not to be measured.
    #[inline(always)]
    fn column(&self) -> Option<u32> {
        None
    }

    /// What was wrong with the latest token of kind [`INVALID`], if the scanner itself gave it.
    fn fault(&self) -> Option<ErrorKind> {
        None
    }
}

/// The result of one scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// What matched.
    pub rule: Rule,
    /// Where it ends. With [`Rule::NONE`], how far the scan got.
    pub end: usize,
}

/// How far a scan may read past its last match before it must be remembered. See [`DfaScanner`].
pub const SLACK: usize = 16;

impl Match {
    /// This match, or else an earlier and shorter one.
    #[inline(always)]
    pub fn or(self, rule: Rule, end: usize) -> Self {
        if self.rule != Rule::NONE || rule == Rule::NONE {
            self
        } else if self.end - end > SLACK {
            Self { rule: Rule::RETRY, end }
        } else {
            Self { rule, end }
        }
    }
}

/// What a grammar declares about lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Which tokens keep their columns.
    pub keep: Keep,
    /// The kind of the token that ends a logical line.
    pub newline: Option<u16>,
    /// The distance between tab stops.
    pub tab_width: u32,
    /// What tabs may do.
    pub tabs: Tabs,
    /// Whether any rule opens a bracket.
    pub brackets: bool,
}

impl Settings {
    /// Generated code names no field, so that settings can be added.
    #[inline(always)]
    pub const fn new(keep: Keep, newline: Option<u16>, tab_width: u32, tabs: Tabs, brackets: bool) -> Self {
        Self { keep, newline, tab_width, tabs, brackets }
    }
}

/// Which tokens keep their columns. The others are at infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// None, and lines do not matter.
    Nothing,
    /// The first of each logical line, and those after a rule that says so.
    LineStart,
    /// All.
    Everything,
}

/// What a tab in indentation may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tabs {
    /// Anything.
    Allow,
    /// Anything that means the same with tabs one column wide.
    Consistent,
    /// Nothing.
    Forbid,
}
