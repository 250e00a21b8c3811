//! The generalized parser.
//!
//! It runs on a plain [`stack`] until a token has several actions. Then it follows them all in a
//! [`graph`], and gathers the readings in a [`packed`] forest. As soon as one stack is left, it
//! [`settle`]s on one reading, replays that into the sink, and goes back to the plain stack.

mod ambiguity;
mod any;
mod chain;
mod explain;
mod forest;
mod graph;
mod guide;
mod index;
mod items;
mod packed;
mod probe;
mod reader;
mod settle;
mod shortcuts;
mod stack;
mod tables;

pub(crate) use any::drive_any;
pub use any::{interpret_any, recover_any};
pub use forest::{Forest, forest};
pub(crate) use guide::Guide;
pub use shortcuts::{ANY_REGISTER, ASK, PRODUCTION_BITS, REDUCE, REFUSE};

use alloc::vec::Vec;

use crate::ErrorKind;
use crate::lex::{Lexeme, Tokens};
use crate::parser::Stop;
use crate::shape::Shape;
use crate::sink::Sink;
use crate::tables::Tables;
use graph::{Graph, NodeId, Taken};
use packed::{Packed, Part, Piece};
use reader::Reader;
use stack::{Pause, Stack};
use tables::Grammar;

/// Parses with a grammar that has conflicts, and gives the sink the one tree that is left.
pub fn generalized<S: Sink>(
    tables: Tables<'_>,
    start: u16,
    text: &str,
    tokens: impl Tokens,
    mut sink: S,
) -> Result<S, Stop> {
    run(tables, start, text, tokens, &mut sink).map(|()| sink)
}

fn run(
    tables: Tables<'_>,
    start: u16,
    text: &str,
    tokens: impl Tokens,
    sink: &mut impl Sink,
) -> Result<(), Stop> {
    let mut graph = Graph::new(Grammar::new(tables), start);
    let mut reader = Reader::new(graph.grammar, text, tokens);
    graph.base.hurry(text.len());
    if let Some(root) = graph.parse(&mut reader, sink, u32::MAX)? {
        graph.choose(root, sink)?;
    }
    if sink.is_whole() { Ok(()) } else { Err(Stop::full(reader.next())) }
}

impl Graph<'_> {
    /// Parses to the end, and gives the readings that the sink has yet to see. From the byte
    /// `barrier` on, all is done in the graph.
    fn parse(
        &mut self,
        reader: &mut Reader<'_, impl Tokens>,
        sink: &mut impl Sink,
        barrier: u32,
    ) -> Result<Option<Part>, Stop> {
        while let Pause::Fork(mut ahead) = self.base.run(reader, sink, barrier)? {
            self.fork();
            loop {
                match self.take(ahead).ok_or_else(|| Stop::at(ahead.token, reader.fault()))? {
                    Taken::Accepted(root) => return Ok(Some(root)),
                    Taken::Shifted if self.packed.is_full() => return Err(Stop::full(ahead.token)),
                    Taken::Shifted if ahead.token.start < barrier && self.is_worth_joining() => break,
                    Taken::Shifted => ahead = reader.next_surveyed(),
                }
            }
            self.join(sink)?;
        }
        Ok(None)
    }

    /// A join forgets the chains, and a later fork may borrow as many frames again. Waiting for a
    /// share of that many tokens keeps the time linear.
    fn is_worth_joining(&self) -> bool {
        matches!(self.heads[..], [head] if self.nodes[head as usize].is_single)
            && self.borrowed <= 8 * self.tokens.len()
    }

    /// Moves the only stack from the graph to the base.
    fn join(&mut self, sink: &mut impl Sink) -> Result<(), Stop> {
        let (labels, path) = self.path(self.heads[0]);
        self.choose(labels, sink)?;
        let first = self.base.top() + 1 - path.len();
        for (frame, (node, shape)) in (first..).zip(path.into_iter().rev()) {
            let node = &self.nodes[node as usize];
            self.base.fill(frame, node.state, self.items.view(node.items.clone()), shape);
        }
        Ok(())
    }

    /// One way down from a node to the base: its readings, and its nodes with their symbols' shapes.
    fn path(&mut self, mut node: NodeId) -> (Part, Vec<(NodeId, Shape)>) {
        let (mut path, mut labels) = (Vec::new(), Part::NOTHING);
        while let Some(link) = self.first_link(node).filter(|_| !self.nodes[node as usize].is_frame) {
            path.push((node, link.shape));
            (node, labels) = (link.below, self.packed.join([Part::NOTHING, link.label, labels]));
        }
        (labels, path)
    }

    fn choose(&mut self, root: Part, sink: &mut impl Sink) -> Result<(), Stop> {
        let stop = |kind| Stop::full(self.tokens[0]).because(kind);
        if settle::settle(&self.grammar, &mut self.packed, root) > 1 {
            return Err(stop(ErrorKind::Ambiguous));
        }
        self.base.replay(&self.packed, (root, 0), &self.tokens, sink);
        if sink.is_whole() { Ok(()) } else { Err(stop(ErrorKind::OutOfMemory)) }
    }
}

impl Stack<'_> {
    /// Gives the sink one reading of these tokens. The new frames have yet to be filled.
    fn replay(
        &mut self,
        packed: &Packed,
        (root, number): (Part, u64),
        mut tokens: &[Lexeme],
        sink: &mut impl Sink,
    ) {
        for piece in packed.reading(root, number) {
            match piece {
                _ if !sink.is_whole() => return,
                Piece::Close(production) => self.reduce(production, &tokens[0], sink),
                Piece::Token(kind) | Piece::MadeUp(kind) => {
                    if !self.shift(Lexeme { kind, ..tokens[0] }, sink) {
                        return;
                    }
                    tokens = &tokens[1..];
                }
                Piece::Nothing | Piece::Open(_) | Piece::Done(_) | Piece::Pack(_) => {}
            }
        }
    }
}
