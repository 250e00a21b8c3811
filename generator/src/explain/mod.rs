//! Conflicts, in the terms of the grammar's author.
//!
//! 1. [`cause`] sorts the conflicts, so that one mistake gets one message.
//! 2. [`search`] grows a [`pair`] of derivations from a conflict, much as Isradisaikul and Myers do
//!    in "Finding counterexamples from parsing conflicts", but with the columns of both in step.
//! 3. [`place`] lays them out as text, and the grammar's own lexer confirms it.
//! 4. [`fix`] guesses edits, and builds the automaton again to see which of them work.
//! 5. [`message`] puts it into words.

mod bounds;
mod cause;
mod example;
mod facts;
mod fix;
mod message;
mod pair;
mod place;
mod reading;
mod samples;
mod search;
mod spelling;
mod tree;

use crate::bnf::Bnf;
use crate::compile::Compiled;
use crate::diagnostic::{Diagnostics, Span};
use crate::lr::Policy;
use cause::Cause;
use example::{Finder, Miss};
use message::Finding;
use pair::Shared;

/// Beyond this many causes, the rest are reported with no example.
const MOST_EXAMPLES: usize = 100;

/// What all causes together may use up. It grows with the automaton, so that explaining a grammar
/// takes a fixed multiple of the time that building it does, or else next to no time.
struct Budget {
    /// Steps of the search for inputs that meet a conflict.
    steps: usize,
    /// Steps of the search for ambiguous inputs.
    ambiguity_steps: usize,
    /// Automata built to try a fix.
    trials: usize,
}

/// The part of what is left that one of so many causes may use. Few use all of theirs.
fn share(left: usize, causes: usize) -> usize {
    left.div_ceil(causes.min(3))
}

/// `text` is the grammar, if it is in Landin's own language and so can be edited.
pub(crate) fn conflicts(compiled: &Compiled, text: Option<&str>, diagnostics: &mut Diagnostics) {
    let Compiled { bnf, automaton, policy, .. } = compiled;
    let causes = if *policy == Policy::Fork { Vec::new() } else { cause::causes(bnf, automaton) };
    if causes.is_empty() {
        return;
    }
    let size: usize = automaton.cores.iter().flat_map(|core| &core.moves).map(|it| it.items.len()).sum();
    let mut budget = Budget {
        steps: size.max(20_000),
        ambiguity_steps: (2 * size).max(40_000),
        trials: (40_000 / size.max(1)).clamp(4, 40),
    };
    let finder = Finder::new(compiled);
    let mut findings = first_examples(bnf, &finder, causes, &mut budget);
    let (count, total) = (findings.len(), findings.iter().map(|it| it.cause.size(bnf)).sum());
    for (index, finding) in findings.iter_mut().enumerate() {
        if finding.example.as_ref().is_some_and(|it| it.shared == Shared::Prefix) {
            let granted = share(budget.ambiguity_steps, count - index);
            let mut steps = granted;
            match finder.find(&finding.cause, Shared::Everything, &mut steps) {
                Ok(ambiguous) => finding.example = Some(ambiguous),
                Err(miss) => finding.is_thorough = miss == Miss::TriedAll,
            }
            budget.ambiguity_steps -= granted - steps;
        }
        // Under yacc's policy the author has accepted the conflicts, and wants no cure in every build.
        if let Some(text) = text.filter(|_| *policy == Policy::Refuse) {
            let granted = share(budget.trials, count - index);
            budget.trials -= try_fixes(compiled, text, finding, total, granted);
        }
        diagnostics.push(message::describe(compiled, text.unwrap_or_default(), finding));
    }
}

/// Finds inputs that meet each cause, and joins the causes that the same text brings about.
fn first_examples(bnf: &Bnf, finder: &Finder<'_>, causes: Vec<Cause>, budget: &mut Budget) -> Vec<Finding> {
    let (mut findings, mut places): (Vec<Finding>, Vec<Option<Span>>) = Default::default();
    let count = causes.len();
    for (index, cause) in causes.into_iter().enumerate() {
        let find = |shared| {
            let granted = share(budget.steps, count - index).max(2000);
            let mut steps = granted;
            let example = finder.find(&cause, shared, &mut steps);
            budget.steps = budget.steps.saturating_sub(granted - steps);
            example.ok()
        };
        let kinds = [Shared::Prefix, Shared::PrefixTokens].into_iter().filter(|_| index < MOST_EXAMPLES);
        let example = kinds.into_iter().find_map(find);
        let place = example.as_ref().and_then(|it| {
            let tree = &it.witness.trees[1];
            let is_shift = !it.witness.seed.items[0].rest(bnf).is_empty();
            Some(tree.span(bnf, tree.junction(it.witness.at).filter(|_| is_shift)?))
        });
        match places.iter().position(|other| place.is_some() && *other == place) {
            Some(same) => findings[same].cause.seeds.extend(cause.seeds),
            None => {
                findings.push(Finding { cause, example, is_thorough: false, fixes: Vec::new() });
                places.push(place);
            }
        }
    }
    findings
}

/// Keeps the first fix by columns that works, and the fix by choice if it does. `total` counts the
/// conflicts of all causes. Returns the number of trials made.
fn try_fixes(compiled: &Compiled, text: &str, finding: &mut Finding, total: usize, granted: usize) -> usize {
    let Some(example) = &finding.example else { return 0 };
    let of_others = total - finding.cause.size(&compiled.bnf);
    let mut trials = 0;
    if let Some(fix) = fix::choice_fix(compiled, &finding.cause, example) {
        // With no trial left it is still worth naming, as it does settle the example's conflict.
        let left = if granted > 0 { fix.conflicts_left(text) } else { Some(of_others) };
        trials += usize::from(granted > 0);
        finding.fixes.extend(left.filter(|&left| left < total).map(|left| (fix, left <= of_others)));
    }
    let cure = fix::layout_fixes(compiled, text, example).into_iter().take(granted - trials).find(|fix| {
        trials += 1;
        fix.conflicts_left(text).is_some_and(|left| left <= of_others)
    });
    finding.fixes.splice(..0, cure.map(|fix| (fix, true)));
    trials
}
