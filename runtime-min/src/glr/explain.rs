//! Why a generalized parse failed.

use alloc::{format, vec::Vec};

use super::grammar::Grammar;
use super::graph::Graph;
use super::guide::Guide;
use super::mover::Strictness;
use super::packed::Part;
use super::reader::Ahead;
use super::{Reader, ambiguity, settle};
use crate::columns::INFINITY;
use crate::interpret::{self, terminal};
use crate::lex::{END, INVALID, Lexeme, Tokens};
use crate::tables::Tables;
use crate::{Error, ErrorKind};

/// The whole error, given where the parser stopped, and one reading of all before that. An
/// ambiguity counts only if the rest is right.
#[cold]
pub(super) fn explain(
    stop: Error,
    tables: Tables<'_>,
    start: u16,
    text: &str,
    tokens: impl Tokens + Clone,
) -> (Error, Guide) {
    let mut guide = Guide::default();
    // The plain stack may reduce on a token that it then refuses, and it forgets other readings.
    let barrier = match stop.kind() {
        ErrorKind::OutOfMemory => return (stop, guide),
        ErrorKind::Ambiguous => 0,
        _ => stop.span().start as u32,
    };
    let mut graph = Graph::new(Grammar::new(tables), start);
    let mut reader = Reader::new(graph.grammar, text, tokens.clone());
    let error = match graph.parse(&mut reader, &mut guide, barrier).map_err(|stop| stop.into_error(text)) {
        Ok(root) => {
            let root = root.unwrap_or(Part::NOTHING);
            let count = settle::settle(&graph.grammar, &mut graph.packed, root);
            graph.replay(root, &mut guide);
            if count > 1 { ambiguity::error(&graph, root, text) } else { stop }
        }
        Err(error) if error.kind() == ErrorKind::OutOfMemory => error,
        Err(error) if error.kind() == ErrorKind::Ambiguous => {
            return explain(error, tables, start, text, tokens);
        }
        Err(error) => {
            let ahead = reader.latest;
            graph.chains = None;
            let broken = broken_constraint(&mut graph, ahead, text, tokens.clone());
            let expected = expected(&mut graph, ahead);
            let (path, _) = graph.path();
            graph.replay(path, &mut guide);
            broken.unwrap_or_else(|| {
                let explained = interpret::explain(guide.leading(tables), start, text, tokens);
                syntax_error(error, explained, expected)
            })
        }
    };
    (error, guide)
}

/// The error for a token that some stack would take, were it not for the constraints.
fn broken_constraint(graph: &mut Graph<'_>, ahead: Ahead, text: &str, tokens: impl Tokens) -> Option<Error> {
    let constraints = graph.grammar.constraints.filter(|_| ahead.token.kind != INVALID)?;
    graph.base.mover.strictness = Strictness::Lives;
    let is_to_blame = graph.would_take(ahead, |_| true);
    graph.base.mover.strictness = Strictness::DiesNoted(Vec::new());
    graph.would_take(ahead, |_| true);
    let noted = core::mem::replace(&mut graph.base.mover.strictness, Strictness::Dies);
    let (true, Strictness::DiesNoted(mut violations)) = (is_to_blame, noted) else { return None };
    // Those about the latest token are kept, and for each check the one that knows the most.
    let spot = violations.iter().map(|it| it.spot).max_by_key(|spot| (spot.line, spot.column))?;
    violations.retain(|violation| violation.spot == spot);
    violations.sort_by_key(|violation| (violation.check, violation.slots.is_empty()));
    violations.dedup_by_key(|violation| violation.check);
    Some(constraints.error(&violations, text, tokens))
}

/// The names of the tokens that some stack would take in a token's place.
fn expected<'a>(graph: &mut Graph<'a>, ahead: Ahead) -> Vec<&'a str> {
    let tables = graph.grammar.tables;
    let takes = |&(kind, _): &(u16, _)| {
        let has_text = kind != END && !tables.hints().is(kind, terminal::MADE_UP);
        let probe = match has_text {
            true => Ahead { token: Lexeme { kind, ..ahead.token }, ..ahead },
            false => Ahead { token: Lexeme { kind, column: INFINITY, ..ahead.token }, ..Ahead::default() },
        };
        // A soft keyword that is only taken as a name is not expected.
        graph.would_take(probe, |taken| taken == kind)
    };
    (END..).zip(tables.names()).filter(takes).map(|(_, name)| name).collect()
}

/// The interpreter has seen only one stack, and no constraint, so it may have got further.
fn syntax_error(bare: Error, explained: Option<Error>, expected: Vec<&str>) -> Error {
    let is_end = bare.span().is_empty();
    let error = explained.filter(|error| error.span().start <= bare.span().start).unwrap_or_else(|| {
        let message = format!("{}", bare.message());
        bare.saying(message)
    });
    match error.kind() {
        ErrorKind::UnexpectedToken | ErrorKind::InvalidText => error.expecting(expected.into_iter(), true),
        // At an end, the interpreter also lists the tokens that would do in some column.
        ErrorKind::UnexpectedEnd | ErrorKind::UnexpectedLineEnd if is_end => {
            let own = error.clone();
            error.expecting(own.expected().chain(expected), true)
        }
        _ => error,
    }
}
