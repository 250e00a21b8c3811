//! Constraints in an LR parser: a sink that checks each reduction before it passes it on.

use alloc::vec::Vec;

use super::{Constraints, Measure, Shape, Surveyor, Violation};
use crate::lex::{Lexeme, Tokens};
use crate::parser::Stop;
use crate::sink::Sink;
use crate::tables::Tables;
use crate::{Error, ErrorKind, interpret};

/// Runs a direct-coded parser that reports its reductions, and stops it at a broken constraint.
pub fn checked<S: Sink>(
    tables: Tables<'_>,
    text: &str,
    mut sink: S,
    run: impl FnOnce(Checked<'_, S>) -> Result<(), Stop>,
) -> Result<S, Stop> {
    let mut broken = None;
    let result = run(Checked::new(tables, text, &mut sink, &mut broken));
    result
        .map(|()| sink)
        .map_err(|stop| if broken.is_some() { stop.because(ErrorKind::Constraint) } else { stop })
}

/// The same for the interpreter, with a whole error.
pub(crate) fn drive(
    tables: Tables<'_>,
    start: u16,
    text: &str,
    tokens: impl Tokens + Clone,
    sink: &mut impl Sink,
) -> Result<(), Error> {
    let mut broken = None;
    let mut checked = Checked::new(tables, text, sink, &mut broken);
    let result = interpret::drive(tables, start, text, tokens.clone(), &mut checked);
    match broken.zip(tables.checks) {
        Some((violation, checks)) => Err(Constraints::new(checks).error(&[violation], text, tokens)),
        None => result,
    }
}

/// Once a constraint is broken it takes nothing more, as if it were full.
pub struct Checked<'a, S> {
    sink: &'a mut S,
    tables: Tables<'a>,
    /// `None` for a grammar with no constraints.
    checker: Option<(Constraints<'a>, Surveyor<'a>)>,
    /// One for each symbol on the parser's stack.
    shapes: Vec<Shape>,
    slots: Vec<Measure>,
    broken: &'a mut Option<Violation>,
}

impl<'a, S> Checked<'a, S> {
    fn new(tables: Tables<'a>, text: &'a str, sink: &'a mut S, broken: &'a mut Option<Violation>) -> Self {
        let checker = tables.checks.map(Constraints::new).map(|it| (it, it.surveyor(text)));
        Self { sink, tables, checker, shapes: Vec::new(), slots: Vec::new(), broken }
    }

    fn check(&mut self, constraints: Constraints<'_>, production: u32) -> Option<Violation> {
        let first = self.shapes.len() - self.tables.production(production).len;
        self.slots.clear();
        self.slots.resize(constraints.slots, Measure::default());
        let mut whole = Shape::default();
        for (position, shape) in self.shapes.drain(first..).enumerate() {
            if let Some(step) = constraints.step(production, position) {
                if let Some(check) = step.pass(shape, &mut self.slots) {
                    return Some(step.violation(check, shape, &self.slots));
                }
            }
            whole = whole.then(shape);
        }
        self.shapes.push(if constraints.ignores(production) { whole.ignored() } else { whole });
        None
    }
}

impl<S: Sink> Sink for Checked<'_, S> {
    #[inline]
    fn token(&mut self, token: Lexeme) -> bool {
        if let Some((_, surveyor)) = &mut self.checker {
            self.shapes.push(Shape::of(surveyor.spot(token)));
        }
        self.broken.is_none() && self.sink.token(token)
    }

    #[inline]
    fn mark(&self, next: &Lexeme) -> u32 {
        self.sink.mark(next)
    }

    #[inline]
    fn node(&mut self, kind: u16, mark: u32) {
        if self.broken.is_none() {
            self.sink.node(kind, mark);
        }
    }

    #[inline]
    fn field(&mut self, field: u16, from: u32, to: u32) {
        self.sink.field(field, from, to);
    }

    fn reduced(&mut self, production: u32) {
        if let (Some((constraints, _)), None) = (&self.checker, &self.broken) {
            *self.broken = self.check(*constraints, production);
        }
        if self.broken.is_none() {
            self.sink.reduced(production);
        }
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.broken.is_none() && self.sink.is_whole()
    }
}
