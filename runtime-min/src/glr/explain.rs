//! Why a generalized parse failed, and the [`Guide`] with which the interpreter can follow it.

use alloc::{format, vec::Vec};

use super::grammar::Grammar;
use super::graph::{Graph, Taken};
use super::mover::Strictness;
use super::packed::Part;
use super::reader::Ahead;
use super::{Reader, ambiguity, settle};
use crate::columns::{Columns, INFINITY};
use crate::interpret::{self, Guide, terminal};
use crate::lex::{END, INVALID, Lexeme, Tokens};
use crate::tables::Tables;
use crate::{Error, ErrorKind};

/// The whole error, given where the parser stopped, and one reading of all before that. An
/// ambiguity counts only if the rest is right.
#[cold]
pub(crate) fn explain(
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
            graph.chains = None;
            let broken = broken_constraint(&mut graph, reader.latest, text, tokens.clone());
            let expected = guide_to_refusal(&mut graph, reader.latest, &mut guide);
            broken.unwrap_or_else(|| {
                let explained = interpret::explain(tables, start, text, tokens, Some(guide.clone()));
                let names = (END..).zip(tables.names()).filter(|(kind, _)| expected.contains(kind));
                syntax_error(error, explained, names.map(|(_, name)| name))
            })
        }
    };
    // The interpreter's stacks lack what constraints need to know.
    guide.renew = tables.checks.is_none().then_some(renew);
    (error, guide)
}

/// A guide from one stack on, up to the end or the next error.
fn renew(tables: Tables<'_>, frames: &[(u32, &[Columns])], next: &mut dyn FnMut() -> Lexeme) -> Guide {
    let (mut graph, mut guide) = (Graph::new(Grammar::new(tables), 0), Guide::default());
    graph.base.restore(frames);
    graph.fork();
    loop {
        let ahead = Ahead { token: next(), ..Ahead::default() };
        match graph.take(ahead) {
            Taken::Shifted if graph.packed.is_full() => return guide,
            Taken::Shifted => continue,
            Taken::Accepted(root) => {
                settle::settle(&graph.grammar, &mut graph.packed, root);
                graph.replay(root, &mut guide);
            }
            Taken::Refused => {
                graph.chains = None;
                guide.refused = Some((ahead.token, guide_to_refusal(&mut graph, ahead, &mut guide)));
            }
        }
        guide.renew = Some(renew);
        return guide;
    }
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

/// Gives the guide one reading up to a refused token. Returns the kinds that any would take there.
fn guide_to_refusal(graph: &mut Graph<'_>, ahead: Ahead, guide: &mut Guide) -> Vec<u16> {
    let tables = graph.grammar.tables;
    let takes = |&kind: &u16| {
        let has_text = kind != END && !tables.hints().is(kind, terminal::MADE_UP);
        let probe = match has_text {
            true => Ahead { token: Lexeme { kind, ..ahead.token }, ..ahead },
            false => Ahead { token: Lexeme { kind, column: INFINITY, ..ahead.token }, ..Ahead::default() },
        };
        // A soft keyword that is only taken as a name is not expected.
        graph.would_take(probe, |taken| taken == kind)
    };
    let expected = tables.hints().terminals().filter(takes).collect();
    let (path, _) = graph.path();
    graph.replay(path, guide);
    expected
}

/// The interpreter has seen only one stack, and no constraint, so it may have got further.
fn syntax_error<'a>(bare: Error, explained: Option<Error>, expected: impl Iterator<Item = &'a str>) -> Error {
    let is_end = bare.span().is_empty();
    let error = explained.filter(|error| error.span().start <= bare.span().start).unwrap_or_else(|| {
        let message = format!("{}", bare.message());
        bare.saying(message)
    });
    match error.kind() {
        ErrorKind::UnexpectedToken | ErrorKind::InvalidText => error.expecting(expected, true),
        // At an end, the interpreter also lists the tokens that would do in some column.
        ErrorKind::UnexpectedEnd | ErrorKind::UnexpectedLineEnd if is_end => {
            let own = error.clone();
            error.expecting(own.expected().chain(expected.map(|name| name as &str)), true)
        }
        _ => error,
    }
}
