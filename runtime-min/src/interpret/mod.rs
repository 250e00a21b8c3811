//! The slow, obvious parser: it runs [`Tables`] as the construction defines them.
//!
//! It is the `landin parse` command, the check on generated code, and the source of every
//! explained error.

mod stack;

use alloc::{string::ToString, vec::Vec};

use crate::error::Details;
use crate::lex::{END, INVALID, Lexeme, Tokens};
use crate::parser::Stop;
use crate::sink::Sink;
use crate::tables::Tables;
use crate::tree::Builder;
use crate::{Error, Tree};
use stack::{Stack, Taken, Trial};

/// Parses into a tree.
pub fn interpret<'a, L>(
    tables: Tables<'_>,
    start: u16,
    text: &'a str,
    tokens: impl Tokens + Clone,
) -> Result<Tree<'a, L>, Error> {
    let mut builder = Builder::for_text(text);
    drive(tables, start, text, tokens, &mut builder)?;
    Ok(builder.finish(text))
}

/// The first error of an input, if it has one.
pub fn explain(tables: Tables<'_>, start: u16, text: &str, tokens: impl Tokens + Clone) -> Option<Error> {
    drive(tables, start, text, tokens, &mut ()).err()
}

/// Parses into any sink.
pub fn drive(
    tables: Tables<'_>,
    start: u16,
    text: &str,
    mut tokens: impl Tokens,
    sink: &mut impl Sink,
) -> Result<(), Error> {
    let mut stack = Stack::new(tables.start(start));
    let mut trial = Trial::default();
    // The sink's mark before each symbol on the stack.
    let mut marks: Vec<u32> = Vec::new();
    loop {
        let token = tokens.next();
        let Some(taken) = trial.run(tables, &stack, token) else {
            return Err(unexpected(tables, &stack, token, Stop::at(token, tokens.fault()).into_error(text)));
        };
        stack.commit(&trial);
        for &index in &trial.reduced {
            let production = tables.production(index);
            let first = marks.len() - production.len;
            marks.push(sink.mark(&token));
            for (position, field) in production.fields() {
                sink.field(field, marks[first + position], marks[first + position + 1]);
            }
            if let Some(node) = production.node {
                sink.node(node, marks[first]);
            }
            sink.reduced(index);
            marks.truncate(first + 1);
        }
        marks.push(sink.mark(&token));
        match taken {
            Taken::Shifted(kind) if sink.token(Lexeme { kind, ..token }) => {}
            Taken::Accepted if sink.is_whole() => return Ok(()),
            _ => return Err(Stop::full(token).into_error(text)),
        }
    }
}

fn unexpected(tables: Tables<'_>, stack: &Stack, token: Lexeme, error: Error) -> Error {
    if token.kind == INVALID {
        return error;
    }
    let mut trial = Trial::default();
    let expected = (END..).zip(tables.names()).filter(|&(kind, _)| {
        matches!(trial.run(tables, stack, Lexeme { kind, ..token }), Some(taken) if taken == Taken::Accepted || taken == Taken::Shifted(kind))
    });
    let expected = expected.map(|(_, name)| name.to_string()).collect();
    let found = tables.names().nth(token.kind.into()).unwrap_or_default().to_string();
    error.with_details(Details { found, expected })
}
