//! Cancels a push that the next block would pop, and makes one pop of two.
//!
//! An optional part that is absent at the end of a rule is the usual case: its empty phrase begins,
//! and is at once popped with the rest of the rule.

use super::{Block, BlockId, Exit, Op, Program, Step};
use crate::index::IdVec;

/// Contexts must have their numbers: until then, a block that opens a phrase is its context.
pub(super) fn cancel_pops(program: &mut Program) {
    let popping: IdVec<BlockId, Option<Step>> = program.blocks.map(|block| match &block.default[..] {
        [(_, step)] if block.arms.is_empty() && matches!(step.ops[..], [Op::Pop(_), ..]) => {
            Some(step.clone())
        }
        _ => None,
    });
    for step in program.blocks.iter_mut().flat_map(Block::steps_mut) {
        let Exit::Jump(target) = step.exit else { continue };
        let Some(next) = &popping[target] else { continue };
        let count = match step.ops.last() {
            Some(Op::Open(..)) => next.pops() - 1,
            Some(Op::Pop(count)) => next.pops() + count,
            _ => continue,
        };
        step.ops.pop();
        step.ops.extend((count > 0).then_some(Op::Pop(count)));
        step.ops.extend_from_slice(&next.ops[1..]);
        step.exit = next.exit;
    }
}
