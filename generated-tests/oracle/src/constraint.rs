//! Random layout constraints, and their meaning, straight from the tokens of each child.

use std::cmp::Reverse;
use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

use crate::random::pick;

/// Where a token is.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    line: i64,
    column: i64,
    pub is_ignored: bool,
}

/// Child `n` has the field `cn`.
pub(crate) enum Constraint {
    Compare(Number, &'static str, Number),
    Not(Box<Constraint>),
    Join(Box<Constraint>, &'static str, Box<Constraint>),
    Named(&'static str, Vec<usize>),
}

pub(crate) enum Number {
    Constant(i64),
    Measure(usize, &'static str, &'static str),
    Computed(Box<Number>, char, Box<Number>),
}

impl Place {
    pub fn all(text: &str) -> Vec<Self> {
        let lines = text.lines().zip(1..);
        let chars =
            lines.flat_map(|(text, line)| text.chars().zip(1..).map(move |(c, column)| (c, line, column)));
        chars
            .filter(|it| it.0 != ' ')
            .map(|(_, line, column)| Self { line, column, is_ignored: false })
            .collect()
    }
}

impl Constraint {
    pub fn random(rng: &mut Rng, children: usize) -> Self {
        let (a, b) = (rng.usize(..children), rng.usize(..children));
        let comparison = pick(rng, &["==", "!=", "<", "<=", ">", ">="]);
        let axis = pick(rng, &["col", "col", "line"]);
        match rng.u8(..16) {
            0..3 => Self::Named("offside", vec![a]),
            3 => Self::Named("single_line", vec![a]),
            4..7 if a != b => {
                Self::Named(pick(rng, &["offside", "align", "indent", "single_line"]), vec![a, b])
            }
            7 => Self::Not(Self::random(rng, children).into()),
            8 | 9 => {
                let (left, right) = (Self::random(rng, children), Self::random(rng, children));
                Self::Join(left.into(), pick(rng, &["&&", "||"]), right.into())
            }
            // What the parser makes a fence of, and near misses.
            10 | 11 => {
                Self::Compare(Number::random(rng, a, "col"), comparison, Number::Measure(b, "left", "col"))
            }
            _ => Self::Compare(Number::random(rng, a, axis), comparison, Number::random(rng, b, axis)),
        }
    }

    pub fn reads(&self, child: usize) -> bool {
        match self {
            Self::Compare(a, _, b) => a.reads(child) || b.reads(child),
            Self::Not(inner) => inner.reads(child),
            Self::Join(a, _, b) => a.reads(child) || b.reads(child),
            Self::Named(_, children) => children.contains(&child),
        }
    }

    /// In Kleene's logic: a comparison with a missing token is unknown, and unknown is no violation.
    pub fn value(&self, children: &[&[Place]]) -> Option<bool> {
        match self {
            Self::Compare(a, comparison, b) => {
                let order = a.value(children)?.cmp(&b.value(children)?);
                Some(match *comparison {
                    "==" => order.is_eq(),
                    "!=" => order.is_ne(),
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    ">" => order.is_gt(),
                    _ => order.is_ge(),
                })
            }
            Self::Not(inner) => inner.value(children).map(|value| !value),
            Self::Join(a, join, b) => decide([a.value(children), b.value(children)], *join == "||"),
            Self::Named(name, named) => {
                let compare = |a, from, comparison, b, to, axis| {
                    Self::Compare(Number::Measure(a, from, axis), comparison, Number::Measure(b, to, axis))
                        .value(children)
                };
                let (a, b) = (named[0], named[named.len() - 1]);
                match *name {
                    "offside" => compare(a, "first", "<", b, "left", "col"),
                    "align" => compare(a, "first", "==", b, "first", "col"),
                    "indent" => compare(a, "first", "<", b, "first", "col"),
                    _ => decide(
                        [(a, a), (a, b), (b, a), (b, b)]
                            .map(|(a, b)| compare(a, "first", "==", b, "last", "line")),
                        false,
                    ),
                }
            }
        }
    }
}

/// The conjunction or disjunction that one `decisive` value settles.
fn decide<const N: usize>(values: [Option<bool>; N], decisive: bool) -> Option<bool> {
    if values.contains(&Some(decisive)) {
        Some(decisive)
    } else {
        (!values.contains(&None)).then_some(!decisive)
    }
}

impl Number {
    fn random(rng: &mut Rng, child: usize, axis: &'static str) -> Self {
        let measure = Self::Measure(child, pick(rng, &["first", "first", "last", "left", "right"]), axis);
        let operator = pick(rng, &['+', '+', '-', '-', '*', '/', '%']);
        match rng.u8(..8) {
            0 | 1 => Self::Computed(measure.into(), operator, Self::Constant(rng.i64(1..=3)).into()),
            2 => Self::Computed(measure.into(), operator, Self::random(rng, child, axis).into()),
            _ => measure,
        }
    }

    fn reads(&self, child: usize) -> bool {
        match self {
            Self::Constant(_) => false,
            Self::Measure(own, ..) => *own == child,
            Self::Computed(a, _, b) => a.reads(child) || b.reads(child),
        }
    }

    fn value(&self, children: &[&[Place]]) -> Option<i64> {
        match self {
            Self::Constant(number) => Some(*number),
            Self::Computed(a, operator, b) => {
                let (a, b) = (a.value(children)?, b.value(children)?);
                match operator {
                    '+' => a.checked_add(b),
                    '-' => a.checked_sub(b),
                    '*' => a.checked_mul(b),
                    '/' => a.checked_div(b),
                    _ => a.checked_rem(b),
                }
            }
            Self::Measure(child, selector, axis) => {
                let (first, last) = (children[*child].first()?, children[*child].last()?);
                let seen = children[*child].iter().filter(|place| !place.is_ignored);
                let place = match *selector {
                    "first" => first,
                    "last" => last,
                    "left" => seen.filter(|it| it.line != first.line).min_by_key(|it| it.column)?,
                    _ => seen.filter(|it| it.line != last.line).min_by_key(|it| Reverse(it.column))?,
                };
                Some(if *axis == "line" { place.line } else { place.column })
            }
        }
    }
}

impl Display for Constraint {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(a, comparison, b) => write!(f, "{a} {comparison} {b}"),
            Self::Not(inner) => write!(f, "!({inner})"),
            Self::Join(a, join, b) => write!(f, "({a} {join} {b})"),
            Self::Named(name, children) => {
                let fields: Vec<_> = children.iter().map(|child| format!("c{child}")).collect();
                write!(f, "{name}({})", fields.join(", "))
            }
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(number) => number.fmt(f),
            Self::Measure(child, selector, axis) => write!(f, "c{child}.{selector}.{axis}"),
            Self::Computed(a, operator, b) => write!(f, "({a} {operator} {b})"),
        }
    }
}
