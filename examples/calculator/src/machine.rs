//! Runs compiled code.

use crate::code::{Code, Op, Operator};

/// Why a program stopped, and the offset of the text to blame.
pub struct Fault(pub &'static str, pub usize);

const NO_RESULT: &str = "this has no result that is a 64-bit integer";

pub fn run(code: &Code, variables: usize, mut print: impl FnMut(i64)) -> Result<(), Fault> {
    let (mut variables, mut stack, mut next) = (vec![None; variables], Vec::<i64>::new(), 0);
    while let Some(&op) = code.0.get(next) {
        next += 1;
        let mut pop = || stack.pop().expect("each operand is compiled before its operator");
        let mut result = None;
        match op {
            Op::Push(number) => result = Some(number),
            Op::Load(it, at) => result = Some(variables[it.0].ok_or(Fault("this name has no value", at))?),
            Op::Store(it) => variables[it.0] = Some(pop()),
            Op::Negate(at) => result = Some(pop().checked_neg().ok_or(Fault(NO_RESULT, at))?),
            Op::Apply(Operator(apply), at) => {
                let (right, left) = (pop(), pop());
                result = Some(apply(left, right).ok_or(Fault(NO_RESULT, at))?);
            }
            Op::Print => print(pop()),
            Op::SkipIfZero(_) if pop() != 0 => {}
            Op::Skip(steps) | Op::SkipIfZero(steps) => next = next.wrapping_add_signed(steps),
        }
        stack.extend(result);
    }
    Ok(())
}
