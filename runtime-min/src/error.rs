//! Why an input was refused.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, vec::Vec};
use core::{fmt, ops::Range};

use crate::Position;

/// A fault in the input: its place, its cause and what was expected there.
///
/// It displays as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    span: Range<usize>,
    position: Position,
    #[cfg(feature = "alloc")]
    details: Option<Box<Details>>,
}

#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) found: String,
    pub(crate) expected: Vec<String>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The grammar does not allow this token here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// No token starts with this text.
    InvalidText,
    /// The input ends inside a comment.
    UnclosedComment,
    /// This line is left of its block, and in the column of no enclosing one.
    UnalignedDedent,
    /// How this line nests depends on the width of a tab.
    MixedTabs,
    /// The line is indented with a tab, which the grammar forbids.
    ForbiddenTab,
    /// Lexer modes, or blocks indented with tabs, nest deeper than the lexer can follow.
    TooDeep,
    /// The input has 4 GiB or more.
    TooLong,
    /// The memory for the stack or the tree ran out.
    OutOfMemory,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, text: &str, span: Range<usize>) -> Self {
        Self {
            kind,
            position: Position::of(text, span.start),
            span,
            #[cfg(feature = "alloc")]
            details: None,
        }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn with_details(mut self, details: Details) -> Self {
        self.details = Some(Box::new(details));
        self
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes at fault.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line and column where the span starts.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The names of the tokens that the grammar allows here.
    #[cfg(feature = "alloc")]
    pub fn expected(&self) -> &[String] {
        self.details.as_ref().map_or(&[], |details| &details.expected)
    }

    /// The message, without the position.
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(self)
    }
}

struct Message<'a>(&'a Error);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(details) = &self.0.details {
            write!(f, "unexpected {}", details.found)?;
            for (n, name) in details.expected.iter().enumerate() {
                let before = match n {
                    0 => "; expected ",
                    _ if n + 1 == details.expected.len() => " or ",
                    _ => ", ",
                };
                write!(f, "{before}{name}")?;
            }
            return Ok(());
        }
        f.write_str(match self.0.kind {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "unexpected end of input",
            ErrorKind::InvalidText => "no token starts with this text",
            ErrorKind::UnclosedComment => "this comment is never closed",
            ErrorKind::UnalignedDedent => "this dedent matches no open block",
            ErrorKind::MixedTabs => "tabs and spaces are mixed in the indentation",
            ErrorKind::ForbiddenTab => "a tab is not allowed in indentation",
            ErrorKind::TooDeep => "this is nested too deeply",
            ErrorKind::TooLong => "the input has 4 GiB or more",
            ErrorKind::OutOfMemory => "the parser is out of memory",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message())
    }
}

impl core::error::Error for Error {}
