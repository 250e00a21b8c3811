//! A grammar that has passed every check.

use std::fmt;
use std::path::Path;

use crate::compile::Compiled;
use crate::emit;
use crate::error::{Cause, Error};
use crate::interpreter::{Encoded, Parsed};
use crate::load::{self, Messages};
use crate::program::{self, FastPaths};

/// A checked grammar, for tools and tests that want more than [`generate`](crate::generate). Threads can
/// share one.
///
/// ```
/// let source = r#"
///     token WORD = r"[a-z]+";
///     start item;
///     item = WORD[=] ^item*[>];
/// "#;
/// let grammar = landin::Grammar::from_source("outline.landin", source)?;
/// assert_eq!(grammar.parse("a\n  b\n")?.to_string(), r#"(item "a" (item "b"))"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Grammar {
    pub(crate) compiled: Compiled,
    pub(crate) messages: Messages,
    pub(crate) encoded: Encoded,
}

impl Grammar {
    /// Reads and checks a `.landin` file, or an LBNF file that ends in `.cf` or `.lbnf`.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(load::load(path.as_ref())?)
    }

    /// Checks a grammar's text. `name` is its file's name, which messages and the generated header show.
    /// The text is LBNF if that ends in `.cf` or `.lbnf`.
    pub fn from_source(name: &str, text: &str) -> Result<Self, Error> {
        Self::new(load::load_text(name, text))
    }

    pub(crate) fn new((compiled, messages): (Option<Compiled>, Messages)) -> Result<Self, Error> {
        match compiled.filter(|_| !messages.has_errors()) {
            Some(compiled) => Ok(Self { encoded: Encoded::new(&compiled), compiled, messages }),
            None => Err(Error(Cause::Grammar(messages))),
        }
    }

    /// What is odd about the grammar, each as `FILE:LINE:COLUMN: message`.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let Messages { name, text, diagnostics } = &self.messages;
        let lines = landin_runtime::LineIndex::new(text);
        diagnostics.iter().map(move |warning| warning.headline(name, &lines))
    }

    /// The parser, as the text of one Rust module. It is the same on every run and every machine.
    pub fn to_rust(&self) -> String {
        self.module(FastPaths::ALL)
    }

    /// For the tests and benchmarks of the fast paths.
    #[cfg(feature = "_fast-paths")]
    #[doc(hidden)]
    pub fn to_rust_with(&self, fast: FastPaths) -> String {
        self.module(fast)
    }

    fn module(&self, fast: FastPaths) -> String {
        let program = self.encoded.forks.is_empty().then(|| program::program(&self.compiled, fast));
        emit::module(self, program.as_ref())
    }

    /// Parses a text with the interpreter, from the first entry point. The result displays as the
    /// tree's text form.
    pub fn parse<'a>(
        &'a self,
        text: &'a str,
    ) -> Result<impl fmt::Display + fmt::Debug + 'a, landin_runtime::Error> {
        self.encoded.parse(0, text)
    }

    /// As [`parse`](Self::parse), but goes on after errors, and gives them all with a tree that has
    /// error nodes.
    pub fn recover<'a>(
        &'a self,
        text: &'a str,
    ) -> (impl fmt::Display + fmt::Debug + 'a, Vec<landin_runtime::Error>) {
        self.encoded.recover(0, text)
    }

    /// As [`parse`](Self::parse), but gives up to `limit` trees of an ambiguous text, in their text form.
    pub fn parse_all(&self, text: &str, limit: usize) -> Result<Vec<String>, landin_runtime::Error> {
        Ok(self.encoded.forest(0, text)?.texts(limit, |tree| tree.to_string()).0)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.messages.name).finish_non_exhaustive()
    }
}

impl fmt::Debug for Parsed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

// Users rely on these traits, which a change to any pass's types could take away.
const _: () = {
    const fn is_shareable<T: Send + Sync + Unpin + 'static>() {}
    is_shareable::<Grammar>();
    is_shareable::<Error>();
};
