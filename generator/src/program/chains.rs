//! Resolves each finished nonterminal to the block where something next happens.
//!
//! After a name in a language with fifteen levels of operators, an LR parser makes up to fifteen
//! reductions that build nothing. They all happen in one context and before one token, so those two
//! decide where they end, and that can be worked out now.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::contexts::Contexts;
use super::{Block, BlockId, Exit, GotoId, Op, Partial, Program, Step, absorb};
use crate::bnf::{NonterminalId, TerminalId};
use crate::index::{Id, IdVec, Interner};

/// Above this many contexts times terminals, chains are skipped only where the token has no say.
const BUDGET: usize = 2_000_000;

/// Afterwards there is no [`Exit::Finish`], and each [`Op::Open`] has its context's number.
pub(super) fn resolve_gotos(program: &mut Program, terminals: usize) {
    let contexts = Contexts::of(program);
    let passes = program.blocks.map(|block| passes(block, terminals));
    let by_token = contexts.blocks.len() * terminals <= BUDGET;
    let mut ends = Ends { program, contexts: &contexts, passes, by_token, known: FxHashMap::default() };

    // A step that always ends in one block jumps there. The others share a route for each nonterminal.
    let mut exits = Vec::new();
    let mut routes: BTreeMap<NonterminalId, Vec<Partial<BlockId>>> = BTreeMap::new();
    for (id, block) in ends.program.blocks.entries() {
        for (tokens, step) in steps_with_tokens(block, terminals) {
            let Exit::Finish(finished) = step.exit else { continue };
            let gotos = contexts.finishing(ends.program, id, step, finished);
            let mut only = None;
            let is_fixed = gotos.iter().all(|&(context, target)| {
                let ends = ends.of(context, target);
                tokens.iter().all(|&token| *only.get_or_insert(ends[token]) == ends[token])
            });
            if !is_fixed {
                let blank = || vec![vec![None; contexts.blocks.len()]; terminals];
                let route = routes.entry(finished).or_insert_with(blank);
                for &(context, target) in &gotos {
                    let ends = ends.of(context, target);
                    tokens.iter().for_each(|&token| route[token][context] = Some(ends[token]));
                }
            }
            exits.push(if is_fixed { only.map_or(Exit::Reject, Exit::Jump) } else { step.exit });
        }
    }

    let routes = routes.into_iter().map(|(finished, by_token)| {
        let mut known = FxHashMap::default();
        let goto = |goto: Partial<BlockId>| {
            goto.iter()
                .any(Option::is_some)
                .then(|| *known.entry(goto).or_insert_with_key(|it| absorb(&mut program.gotos, it)))
        };
        let route: Partial<GotoId> = by_token.into_iter().map(goto).collect();
        (finished, absorb(&mut program.routes, &route))
    });
    let routes: BTreeMap<_, _> = routes.collect();
    let steps = program.blocks.iter_mut().flat_map(Block::steps_mut);
    for (step, exit) in steps.filter(|step| matches!(step.exit, Exit::Finish(_))).zip(exits) {
        step.exit = if let Exit::Finish(finished) = exit { Exit::Route(routes[&finished]) } else { exit };
    }
    number_contexts(program, &contexts);
}

/// Each step with the terminals before which it runs.
fn steps_with_tokens(block: &Block, terminals: usize) -> impl Iterator<Item = (Vec<usize>, &Step)> {
    let mut in_arm = vec![false; terminals];
    block.arms.iter().flat_map(|arm| &arm.0).for_each(|terminal| in_arm[terminal.index()] = true);
    let arms = block
        .arms
        .iter()
        .map(|(tokens, code)| (tokens.iter().map(|it| it.index()).collect::<Vec<_>>(), code));
    let codes =
        arms.chain([((0..terminals).filter(|&terminal| !in_arm[terminal]).collect(), &block.default)]);
    codes.flat_map(|(tokens, code)| code.iter().map(move |branch| (tokens.clone(), &branch.1)))
}

/// For each terminal, the nonterminal that a block finishes while doing nothing else.
fn passes(block: &Block, terminals: usize) -> Vec<Option<NonterminalId>> {
    let pass = |code: &super::Code| match &code[..] {
        [(_, Step { ops, exit: Exit::Finish(finished) })] if ops.is_empty() => Some(*finished),
        _ => None,
    };
    let mut passes = vec![pass(&block.default); terminals];
    for (tokens, code) in &block.arms {
        tokens.iter().for_each(|token: &TerminalId| passes[token.index()] = pass(code));
    }
    passes
}

struct Ends<'a> {
    program: &'a Program,
    contexts: &'a Contexts,
    passes: IdVec<BlockId, Vec<Option<NonterminalId>>>,
    by_token: bool,
    known: FxHashMap<(usize, BlockId), Vec<BlockId>>,
}

impl Ends<'_> {
    /// For each terminal, where the chain ends that starts at a block in a context.
    fn of(&mut self, context: usize, start: BlockId) -> &[BlockId] {
        let Self { program, contexts, passes, by_token, known } = self;
        known.entry((context, start)).or_insert_with(|| {
            let context = &program.blocks[contexts.blocks[context]];
            let end = |token: usize| {
                let next = |&block: &BlockId| {
                    let finished = passes[block][token]
                        .filter(|_| *by_token || program.blocks[block].arms.is_empty())?;
                    context.goto(finished)
                };
                // A chain that is longer than the context has gotos is a circle.
                std::iter::successors(Some(start), next).take(context.gotos.len() + 1).last().unwrap_or(start)
            };
            (0..passes[start].len()).map(end).collect()
        })
    }
}

/// Contexts that never go different ways get one number.
fn number_contexts(program: &mut Program, contexts: &Contexts) {
    let mut rows = IdVec::<usize, Partial<BlockId>>::default();
    let mut distinct = Interner::<usize, Partial<BlockId>>::default();
    let mut numbers = Vec::new();
    for (context, &block) in contexts.blocks.iter().enumerate() {
        let row: Partial<BlockId> = program.gotos.iter().map(|goto| goto[context]).collect();
        let index = distinct.intern(row.clone());
        if index == numbers.len() {
            numbers.push(absorb(&mut rows, &row));
        }
        for op in program.blocks[block].steps_mut().flat_map(|step| &mut step.ops) {
            if let Op::Open(number, _) = op {
                *number = numbers[index];
            }
        }
    }
    for (index, goto) in program.gotos.iter_mut().enumerate() {
        *goto = rows.iter().map(|row| row[index]).collect();
    }
    program.blocks.iter_mut().for_each(|block| block.gotos.clear());
}
