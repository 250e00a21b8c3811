//! Layout as tokens: what a grammar declares for the runtime's resolver, and what is odd about it.

mod block;
mod declare;
mod follow;
mod pitfalls;

use std::collections::BTreeSet;

use landin_runtime::tooling::{Keep, Pragmas, Style, role};

pub(crate) use block::expand_blocks;
pub(crate) use declare::{SETTINGS, declare};

use crate::bnf::{Bnf, TerminalId};
use crate::check::{Declarations, Makes};
use crate::diagnostic::Diagnostics;
use crate::index::Id;
use crate::lexer::Lexer;
use follow::{Followers, Next};

const NEWLINE: &str = "newline";
const INDENT: &str = "indent";
const DEDENT: &str = "dedent";

/// The owned form of [`Pragmas`].
#[derive(Clone, Debug)]
pub(crate) struct Resolver {
    pub(crate) style: Style,
    toplevel: bool,
    pub(crate) separator: TerminalId,
    /// The tokens that open and close a block. Braces at the top level alone have none.
    pub(crate) brackets: Option<(TerminalId, TerminalId)>,
    roles: Vec<u8>,
    stops: Vec<(u16, u16)>,
    yields: Vec<(u16, u16)>,
}

impl Resolver {
    pub(crate) fn pragmas(&self) -> Pragmas<'_> {
        let (open, close) = self.brackets.unwrap_or((TerminalId::INVALID, TerminalId::INVALID));
        let inserted = [open, self.separator, close].map(kind);
        Pragmas::new(self.style, self.toplevel, inserted, &self.roles, &self.stops, &self.yields)
    }

    /// Which tokens it needs the columns of.
    pub(crate) fn keep(&self) -> Keep {
        if self.style == Style::Braces { Keep::Everything } else { Keep::LineStart }
    }

    /// Whether a terminal has any of these roles.
    pub(crate) fn has(&self, terminal: TerminalId, roles: u8) -> bool {
        self.roles.get(terminal.index()).is_some_and(|own| own & roles != 0)
    }

    pub(crate) fn opens(&self, terminal: TerminalId) -> bool {
        self.brackets.is_some_and(|(open, _)| open == terminal)
    }

    pub(crate) fn closes(&self, terminal: TerminalId) -> bool {
        self.brackets.is_some_and(|(_, close)| close == terminal)
    }

    /// Whether it makes this terminal up.
    pub(crate) fn inserts(&self, terminal: TerminalId) -> bool {
        terminal == self.separator || self.opens(terminal) || self.closes(terminal)
    }

    fn give(&mut self, terminal: TerminalId, role: u8) {
        self.roles.resize(self.roles.len().max(terminal.index() + 1), 0);
        self.roles[terminal.index()] |= role;
    }
}

/// Adds what depends on the rules and the patterns, and warns of rules that no input can match.
pub(crate) fn complete(declared: &mut Declarations, bnf: &Bnf, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    let Some(resolver) = &mut declared.resolver else { return };
    let followers = Followers::of_terminals(bnf, resolver);
    pitfalls::warn(bnf, resolver, &followers, diagnostics);
    if resolver.style == Style::Braces {
        for (id, rule) in declared.token_rules.entries() {
            if let (Makes::Token(terminal), true) = (rule.makes, lexer.facts[id].has_line_break) {
                resolver.give(terminal, role::MULTILINE);
            }
        }
        return;
    }
    // Burreau's start token opens no block before another start token or an escape. Here that holds
    // only for the pairs that a rule allows: for any other it would be a certain syntax error.
    let mut yields = BTreeSet::new();
    for (start, _, followers) in followers.iter().filter(|it| resolver.has(it.0, role::START)) {
        yields.extend(followers.iter().filter_map(|next| match *next {
            Next::Token(next) if !resolver.inserts(next) => Some((kind(*start), kind(next))),
            _ => None,
        }));
    }
    resolver.yields = yields.into_iter().collect();
}

fn kind(terminal: TerminalId) -> u16 {
    terminal.0 as u16
}
