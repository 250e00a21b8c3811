//! The interpreter's entry points, for a grammar that may have conflicts or constraints.

use alloc::{vec, vec::Vec};

use super::explain::explain;
use super::run;
use crate::lex::Tokens;
use crate::sink::Sink;
use crate::tables::Tables;
use crate::tree::Builder;
use crate::{Error, ErrorKind, Tree, interpret, shape};

/// Parses into a tree.
pub fn interpret_any<'a, L>(
    tables: Tables<'_>,
    start: u16,
    text: &'a str,
    tokens: impl Tokens + Clone,
) -> Result<Tree<'a, L>, Error> {
    if tables.is_plain() {
        return interpret::interpret(tables, start, text, tokens);
    }
    let mut builder = Builder::for_text(text);
    drive_any(tables, start, text, tokens, &mut builder)?;
    Ok(builder.finish(text))
}

pub(crate) fn drive_any(
    tables: Tables<'_>,
    start: u16,
    text: &str,
    tokens: impl Tokens + Clone,
    sink: &mut impl Sink,
) -> Result<(), Error> {
    if !tables.is_generalized() {
        return shape::drive(tables, start, text, tokens, sink);
    }
    let result = run(tables, start, text, tokens.clone(), sink);
    result.map_err(|stop| explain(stop.into_error(text), tables, start, text, tokens).0)
}

/// A tree of any input, with its errors. Recovery follows one stack and checks no constraint, so it
/// adds errors to the first only in an LR grammar.
pub fn recover_any<'a, L>(
    tables: Tables<'_>,
    start: u16,
    text: &'a str,
    tokens: impl Tokens + Clone,
) -> (Tree<'a, L>, Vec<Error>) {
    if !tables.is_generalized() {
        let first =
            tables.checks.and_then(|_| shape::drive(tables, start, text, tokens.clone(), &mut ()).err());
        let (tree, errors) = interpret::recover(tables, start, text, tokens);
        return (
            tree,
            first.filter(|it| it.kind() == ErrorKind::Constraint).into_iter().chain(errors).collect(),
        );
    }
    let mut builder = Builder::for_text(text);
    let Err(stop) = run(tables, start, text, tokens.clone(), &mut builder) else {
        return (builder.finish(text), Vec::new());
    };
    let (error, guide) = explain(stop.into_error(text), tables, start, text, tokens.clone());
    (interpret::recover(guide.leading(tables), start, text, tokens).0, vec![error])
}
