//! Runs the tables of any grammar: in the interpreter, with its constraints checked if it has any, or
//! in the generalized parser if it has conflicts.

use alloc::vec::Vec;

use crate::lex::Tokens;
use crate::sink::Sink;
use crate::tables::Tables;
use crate::tree::Builder;
use crate::{Error, ErrorKind, Tree, glr, interpret, shape};

/// Parses into a tree.
pub fn parse<'a, L>(
    tables: Tables<'_>,
    start: u16,
    text: &'a str,
    tokens: impl Tokens + Clone,
) -> Result<Tree<'a, L>, Error> {
    let mut builder = Builder::for_text(text);
    drive(tables, start, text, tokens, &mut builder)?;
    Ok(builder.finish(text))
}

/// Parses into any sink.
pub(crate) fn drive(
    tables: Tables<'_>,
    start: u16,
    text: &str,
    tokens: impl Tokens + Clone,
    sink: &mut impl Sink,
) -> Result<(), Error> {
    if tables.is_plain() {
        interpret::drive(tables, start, text, tokens, sink)
    } else if tables.is_generalized() {
        let result = glr::run(tables, start, text, tokens.clone(), sink);
        result.map_err(|stop| glr::explain(stop.into_error(text), tables, start, text, tokens).0)
    } else {
        shape::drive(tables, start, text, tokens, sink)
    }
}

/// A tree of any input, with its errors. Recovery knows no constraint and no ambiguity, so only the
/// first error can be of those kinds.
pub fn recover<'a, L>(
    tables: Tables<'_>,
    start: u16,
    text: &'a str,
    tokens: impl Tokens + Clone,
) -> (Tree<'a, L>, Vec<Error>) {
    if !tables.is_generalized() {
        let checked = tables.checks.map(|_| shape::drive(tables, start, text, tokens.clone(), &mut ()));
        let broken = checked.and_then(Result::err).filter(|error| error.kind() == ErrorKind::Constraint);
        let (tree, errors) = interpret::recover(tables, start, text, tokens, None);
        return (tree, broken.into_iter().chain(errors).collect());
    }
    let mut builder = Builder::for_text(text);
    let Err(stop) = glr::run(tables, start, text, tokens.clone(), &mut builder) else {
        return (builder.finish(text), Vec::new());
    };
    let (first, guide) = glr::explain(stop.into_error(text), tables, start, text, tokens.clone());
    let (tree, errors) = interpret::recover(tables, start, text, tokens, Some(guide));
    // Recovery has seen its own first error on one stack only.
    (tree, [first].into_iter().chain(errors.into_iter().skip(1)).collect())
}
