//! Reads the LR automaton in a parser's [`Tables`]. It is as the construction defines it, before any
//! optimisation: one register for each kernel item.

use crate::columns::{Columns, INFINITY, UNBOUNDED};
use crate::lex::Lexeme;
use crate::pool::Pool;
use crate::tables::Tables;

/// For each state: its actions, then the symbols and the edges of its shifts, then of its gotos.
const STATES: usize = 0;
/// For each production: its head, its length, its node plus one, then pairs of a position and a field.
const PRODUCTIONS: usize = 1;
/// For each entry point: its state, and its indentation plus one.
const STARTS: usize = 2;
/// What only recovery reads.
const HINTS: usize = 3;

/// The first word of a choice.
const SHIFT: u32 = 0;
const SHIFT_AS: u32 = 1;
const REDUCE: u32 = 2;

/// Added to a difference of columns to store it. 0 and twice this stand for no bound.
pub const BIAS: u32 = 1000;

/// What the parser can do with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Shifts it.
    Shift,
    /// Shifts a soft keyword as this other terminal.
    ShiftAs(u16),
    /// Finishes a production. Its indentations are in this register, unless it is empty.
    Reduce(u32, u32),
    /// Refuses it, because of `nonassoc`.
    Refuse,
}

/// An action with the condition on the token's column under which it applies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<'a> {
    pool: Pool<'a>,
    pub(crate) action: Action,
    /// The indices of the earlier choices that the grammar prefers to this one. An LR parser takes
    /// the first choice that applies, and needs no such list.
    pub(crate) beaten_by: &'a [u32],
    guards: &'a [u32],
}

/// One way for a guard to hold: the token is `least` to `most` right of a value of the register.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    /// A register of the present state.
    pub(crate) register: usize,
    /// The least difference.
    pub(crate) least: i64,
    /// The greatest difference.
    pub(crate) most: i64,
    /// Whether a token at infinity will do.
    pub(crate) infinity: bool,
}

/// A move over a symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge<'a> {
    pool: Pool<'a>,
    /// The state that it leads to.
    pub(crate) target: u32,
    plans: &'a [u32],
}

/// How a register of an edge's target is computed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan<'a> {
    /// The least and the greatest difference of the symbol from the item.
    pub(crate) relation: (i64, i64),
    sources: &'a [u32],
}

/// A production. The first ones finish the entry points, in their order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Production<'a> {
    /// Its nonterminal.
    pub(crate) head: u32,
    /// The number of its symbols.
    pub(crate) len: usize,
    /// The kind of node that it makes.
    pub(crate) node: Option<u16>,
    fields: &'a [u32],
}

/// A difference of columns, from its stored form.
#[inline]
pub(crate) fn bound(word: u32) -> i64 {
    match word {
        0 => -UNBOUNDED,
        _ if word == 2 * BIAS => UNBOUNDED,
        _ => i64::from(word) - i64::from(BIAS),
    }
}

impl<'a> Tables<'a> {
    /// What messages call the terminals, in the order of their kinds.
    pub(crate) fn names(self) -> impl Iterator<Item = &'a str> {
        self.names.split('\n')
    }

    /// The state and the indentations of an entry point.
    pub(crate) fn start(self, index: u16) -> (u32, Columns) {
        let start = &self.pool.section(STARTS)[2 * usize::from(index)..];
        let at = i64::from(start[1]) - 1;
        (start[0], if at < 0 { Columns::ANY } else { Columns::new(at, at) })
    }

    /// Whether a production finishes an entry point.
    pub(crate) fn accepts(self, production: u32) -> bool {
        (production as usize) < self.pool.section(STARTS).len() / 2
    }

    pub(crate) fn production(self, index: u32) -> Production<'a> {
        let words = self.pool.list(self.pool.section(PRODUCTIONS)[index as usize]);
        let node = (words[2] as u16).checked_sub(1);
        Production { head: words[0], len: words[1] as usize, node, fields: &words[3..] }
    }

    fn state(self, state: u32) -> &'a [u32] {
        self.pool.list(self.pool.section(STATES)[state as usize])
    }

    /// What a state can do with a terminal, the preferred choice first.
    pub(crate) fn choices(self, state: u32, kind: u16) -> impl Iterator<Item = Choice<'a>> + Clone {
        let pool = self.pool;
        // Terminals with the same choices share a bit set.
        let group = pool.list(self.state(state)[0]).chunks_exact(2).find(|group| {
            let word = pool.list(group[0]).get(usize::from(kind / 32));
            word.is_some_and(|word| word >> (kind % 32) & 1 == 1)
        });
        group.map_or(&[][..], |group| pool.list(group[1])).iter().map(move |&choice| {
            let words = pool.list(choice);
            let action = match words[0] {
                SHIFT => Action::Shift,
                SHIFT_AS => Action::ShiftAs(words[1] as u16),
                REDUCE => Action::Reduce(words[1], words[2]),
                _ => Action::Refuse,
            };
            Choice { pool, action, beaten_by: pool.list(words[3]), guards: &words[4..] }
        })
    }

    /// The move of a state over a terminal.
    pub(crate) fn shift(self, state: u32, kind: u16) -> Option<Edge<'a>> {
        self.edge(&self.state(state)[1..3], kind.into())
    }

    /// The move of a state over a nonterminal.
    pub(crate) fn goto(self, state: u32, head: u32) -> Option<Edge<'a>> {
        self.edge(&self.state(state)[3..5], head)
    }

    pub(crate) fn hints(self) -> crate::interpret::Hints<'a> {
        crate::interpret::Hints { pool: self.pool, parts: self.pool.section(HINTS) }
    }

    /// The register of a production that a state can finish.
    pub(crate) fn register(self, state: u32, production: u32) -> Option<usize> {
        let groups = self.pool.list(self.state(state)[0]).chunks_exact(2);
        let mut choices = groups.flat_map(|group| self.pool.list(group[1])).map(|&it| self.pool.list(it));
        choices.find(|words| words[..2] == [REDUCE, production]).map(|words| words[2] as usize)
    }

    fn edge(self, row: &[u32], symbol: u32) -> Option<Edge<'a>> {
        let index = self.pool.list(row[0]).binary_search(&symbol).ok()?;
        let words = self.pool.list(self.pool.list(row[1])[index]);
        Some(Edge { pool: self.pool, target: words[0], plans: self.pool.list(words[1]) })
    }
}

impl<'a> Choice<'a> {
    /// All guards must hold, and a guard holds if one of its terms does.
    pub(crate) fn guards(self) -> impl Iterator<Item = impl Iterator<Item = Term> + 'a> {
        self.guards.iter().map(move |&guard| {
            self.pool.list(guard).chunks_exact(4).map(|term| Term {
                register: term[0] as usize,
                least: bound(term[1]),
                most: bound(term[2]),
                infinity: term[3] != 0,
            })
        })
    }

    /// Whether it applies to a token in this column.
    pub(crate) fn applies(self, registers: &[Columns], column: i64) -> bool {
        self.guards().all(|mut terms| terms.any(|term| term.holds(registers[term.register], column)))
    }
}

impl Term {
    /// Whether it holds, given its register's value.
    pub(crate) fn holds(self, register: Columns, column: i64) -> bool {
        if column == INFINITY {
            self.infinity && !register.is_empty()
        } else {
            register.plus(self.least, self.most).contains(column)
        }
    }
}

impl<'a> Edge<'a> {
    /// One plan for each register of the target.
    pub(crate) fn plans(self) -> impl Iterator<Item = Plan<'a>> {
        self.plans.iter().map(move |&plan| {
            let words = self.pool.list(plan);
            Plan { relation: (bound(words[0]), bound(words[1])), sources: &words[2..] }
        })
    }
}

impl Plan<'_> {
    /// The registers that predict the item, each with the least and greatest difference from it.
    pub(crate) fn sources(self) -> impl Iterator<Item = (usize, i64, i64)> {
        self.sources.chunks_exact(3).map(|source| (source[0] as usize, bound(source[1]), bound(source[2])))
    }

    /// The item's indentations: what its context allows, and its symbol's own allow too.
    pub(crate) fn apply(self, registers: &[Columns], own: Columns) -> Columns {
        let above = self.sources().map(|(source, least, most)| registers[source].plus(least, most));
        let (least, most) = self.relation;
        above.fold(Columns::NONE, Columns::hull).meet(own.plus(-most, -least))
    }
}

impl Production<'_> {
    /// The positions of the symbols that the tree must note as fields, with those fields.
    pub(crate) fn fields(self) -> impl Iterator<Item = (usize, u16)> {
        self.fields.chunks_exact(2).map(|pair| (pair[0] as usize, pair[1] as u16))
    }
}

impl Lexeme {
    /// Its column, as the indentations of a symbol.
    pub(crate) fn columns(self) -> Columns {
        Columns::new(self.column, self.column)
    }
}
