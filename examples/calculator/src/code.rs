//! What the grammar's actions build.

use std::collections::HashMap;

/// One step of a stack machine. A step that can fail has the offset of its text.
#[derive(Clone, Copy)]
pub enum Op {
    Push(i64),
    Load(Variable, usize),
    Store(Variable),
    Negate(usize),
    Apply(Operator, usize),
    Print,
    /// Passes over this many steps, or goes back.
    Skip(isize),
    /// The same, if it takes a zero from the stack.
    SkipIfZero(isize),
}

/// Gives `None` if there is no such number.
#[derive(Clone, Copy)]
pub struct Operator(pub fn(i64, i64) -> Option<i64>);

impl Operator {
    pub fn spelled(text: &str) -> Self {
        Self(match text {
            "+" => i64::checked_add,
            "-" => i64::checked_sub,
            "*" => i64::checked_mul,
            "/" => i64::checked_div,
            "%" => i64::checked_rem,
            "**" => |a, b| a.checked_pow(b.try_into().ok()?),
            "<" => |a, b| Some((a < b).into()),
            "<=" => |a, b| Some((a <= b).into()),
            "==" => |a, b| Some((a == b).into()),
            "!=" => |a, b| Some((a != b).into()),
            ">=" => |a, b| Some((a >= b).into()),
            ">" => |a, b| Some((a > b).into()),
            _ => unreachable!("the grammar has no operator {text}"),
        })
    }
}

#[derive(Default)]
pub struct Code(pub Vec<Op>);

impl Code {
    pub fn then(mut self, op: Op) -> Self {
        self.0.push(op);
        self
    }

    pub fn join(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub fn choose(test: Self, yes: Self, no: Self) -> Self {
        let yes = yes.then(Op::Skip(no.steps()));
        test.then(Op::SkipIfZero(yes.steps())).join(yes).join(no)
    }

    pub fn repeat(test: Self, body: Self) -> Self {
        let round = test.then(Op::SkipIfZero(body.steps() + 1)).join(body);
        let back = Op::Skip(-round.steps() - 1);
        round.then(back)
    }

    fn steps(&self) -> isize {
        self.0.len() as isize
    }
}

impl From<Op> for Code {
    fn from(op: Op) -> Self {
        Self(vec![op])
    }
}

impl FromIterator<Code> for Code {
    fn from_iter<I: IntoIterator<Item = Code>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), Self::join)
    }
}

#[derive(Clone, Copy)]
pub struct Variable(pub usize);

/// Numbers the variables. Their names are borrowed from the program's text.
#[derive(Default)]
pub struct Names<'input>(HashMap<&'input str, Variable>);

impl<'input> Names<'input> {
    pub fn number(&mut self, name: &'input str) -> Variable {
        let next = Variable(self.count());
        *self.0.entry(name).or_insert(next)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}
