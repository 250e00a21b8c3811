//! Which repairs are tried, and in which order.
//!
//! The first one with no error in sight wins, or else the one whose next error comes last. So the
//! order says which mistakes are the likely ones.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use super::hints::terminal;
use super::reader::{Placed, Shift, is_line_break};
use super::repair::{Change, Fill, Repair, Trial};
use super::{Recovery, Stuck};
use crate::ErrorKind;
use crate::columns::{Columns, INFINITY};
use crate::lex::{END, INVALID};

/// How many tokens a repair passes over, unless it drops a line.
const SKIP: usize = 24;
/// How many tokens before the error are edited one by one.
const EDITS: usize = 32;
/// A line with more bytes or tokens left than this is never dropped as a whole.
const LINE_BYTES: usize = 2048;
const LINE_TOKENS: usize = 128;

struct Search<'r, 'a> {
    recovery: &'r mut Recovery<'a>,
    stuck: Stuck,
    best: Option<Trial>,
}

/// The search breaks off when it has a repair that is beyond doubt.
type Flow = ControlFlow<()>;

impl Recovery<'_> {
    /// The best repair. There is none only where the parser has to stop. `allowed` has the columns in
    /// which the token would do.
    pub(super) fn search(&mut self, stuck: Stuck, allowed: &[Columns]) -> Option<Repair> {
        let (token, skip) = (stuck.placed.token, Repair::skip(stuck.index, stuck.index + 1));
        match stuck.fault {
            Some(ErrorKind::TooLong) => return None,
            Some(fault) if token.is_made_up() || fault == ErrorKind::UnclosedComment => return Some(skip),
            _ => {}
        }
        let mut search = Search { recovery: self, stuck, best: None };
        let _ = search.all(allowed);
        search.best.map(|best| best.repair).or((token.kind != END).then_some(skip))
    }

    /// If a repair may have taken away the header of the lines below: the column of that header.
    pub(super) fn header(&mut self, stuck: Stuck, repair: &Repair, earlier: Option<i64>) -> Option<i64> {
        let first = self.window.get(repair.from);
        let is_guess = !repair.is_layout() && stuck.fault.is_none_or(|it| it != ErrorKind::MixedTabs);
        is_guess.then(|| earlier.unwrap_or(self.line_of(repair, first)))
    }

    /// The offset of the next line break, or of the end, if that is near.
    pub(super) fn line_end(&self, from: usize) -> Option<usize> {
        let rest = &self.text.as_bytes()[from..];
        let near = &rest[..rest.len().min(LINE_BYTES)];
        let len = near.iter().position(is_line_break).or((near.len() == rest.len()).then_some(rest.len()));
        len.map(|len| from + len)
    }
}

impl Search<'_, '_> {
    fn all(&mut self, allowed: &[Columns]) -> Flow {
        let Stuck { index, placed, fault, .. } = self.stuck;
        let line_starts: Vec<_> = (0..=index).rev().filter(|&at| self.placed(at).is_first).take(8).collect();
        let own_line = line_starts.first().copied().filter(|_| !self.is_between_lines());
        if fault == Some(ErrorKind::UnclosedToken) {
            self.drop_line(index, own_line)?;
        }
        self.layout(allowed)?;
        self.route(Repair::skip(index, index), placed.is_first || placed.token.is_made_up())?;
        if let Some(first) = own_line.filter(|&first| first < index) {
            self.move_line(first)?;
        }
        self.edits(index, false)?;
        self.unclosed(&line_starts, true)?;
        self.edits(index, true)?;
        self.skips()?;
        self.drop_line(index, own_line)?;
        self.unclosed(&line_starts, false)?;
        self.runaway_token()?;
        for &first in line_starts.iter().filter(|&&first| first < index).take(2) {
            self.move_line(first)?;
        }
        let far = line_starts.iter().copied().take(2).filter(|&first| first + EDITS < index);
        for at in (index.saturating_sub(EDITS)..index).rev().chain(far) {
            if self.recovery.budgets.search > 0 {
                self.edits(at, false)?;
                self.edits(at, true)?;
            }
        }
        Continue(())
    }

    fn placed(&mut self, index: usize) -> Placed {
        self.recovery.window.get(index)
    }

    /// Whether the error is in a made-up token that goes before a line.
    fn is_between_lines(&self) -> bool {
        self.recovery.is_indent(self.stuck.placed.token)
    }

    fn offer(&mut self, trial: Option<Trial>) -> Flow {
        let Some(trial) = trial else { return Continue(()) };
        if self.best.is_none_or(|best| trial.reach > best.reach) {
            self.best = Some(trial);
        }
        if trial.reach == usize::MAX { Break(()) } else { Continue(()) }
    }

    fn edit(&mut self, repair: Repair) -> Flow {
        let trial = self.recovery.try_edit(self.stuck, repair);
        self.offer(trial)
    }

    fn route(&mut self, repair: Repair, may_be_long: bool) -> Flow {
        let trial = self.recovery.try_routes(self.stuck, repair, may_be_long);
        self.offer(trial)
    }

    /// Whether passing over all before this offset would hide an error that deserves a message.
    fn would_hide(&self, offset: usize) -> bool {
        let is_judged =
            !self.recovery.hints.has_layout() && self.stuck.fault != Some(ErrorKind::UnclosedToken);
        is_judged && self.best.is_some_and(|best| best.taken >= 2 && best.reach < offset)
    }

    /// The token is right, and its column is wrong.
    fn layout(&mut self, allowed: &[Columns]) -> Flow {
        let Stuck { index, placed, .. } = self.stuck;
        let (here, column) = (Repair::skip(index, index), placed.token.column);
        if allowed.is_empty() || placed.token.is_made_up() {
            return Continue(());
        }
        if placed.leads() {
            if let Some((first, by)) = self.recovery.odd_line(self.stuck, allowed) {
                let repair = Repair::skip(first, first).change(Change::Shift(Shift { by, floor: INFINITY }));
                self.edit(Repair { is_blamed: true, ..repair })?;
            }
            // A missing block or operand must not take the next item for its own.
            if column < allowed[0].low {
                self.route(here, true)?;
            }
        }
        let next_line = self.next_line(index).filter(|&next| allowed.iter().any(|run| run.contains(next)));
        let mut nearest: Vec<_> =
            allowed.iter().map(|run| column.clamp(run.low, run.high.max(run.low))).collect();
        nearest.sort_by_key(|&target| ((target - column).abs(), -target));
        let mut targets: Vec<_> = nearest.into_iter().take(3).chain(next_line).collect();
        if column == INFINITY {
            targets = allowed.iter().rev().take(2).map(|run| run.low).collect();
        }
        for target in targets {
            if !placed.leads() {
                self.edit(here.change(Change::Column(target)))?;
                continue;
            }
            for floor in [INFINITY, column] {
                self.edit(here.change(Change::Shift(Shift { by: target - column, floor })))?;
            }
        }
        Continue(())
    }

    /// The column of the logical line after a token's.
    fn next_line(&mut self, index: usize) -> Option<i64> {
        let tokens = (index + 1..index + LINE_TOKENS).map(|at| self.placed(at));
        tokens.take_while(|it| it.token.kind != END).find(|it| it.leads()).map(|it| it.line)
    }

    /// The line of this token is in a wrong column, although the parser took its start.
    fn move_line(&mut self, first: usize) -> Flow {
        let placed = self.placed(first);
        if !placed.leads() || self.recovery.budgets.search == 0 {
            return Continue(());
        }
        let mut targets: Vec<_> = self.next_line(first).into_iter().collect();
        targets.extend([placed.previous_line, self.stuck.placed.line]);
        let open = self.recovery.stacks.frames(self.recovery.tops[first]).take(64);
        targets.extend(open.map(|frame| frame.first.column).filter(|&it| it < placed.line).take(4));
        let work = self.recovery.stacks.work;
        for (position, &target) in targets.iter().enumerate() {
            if target != INFINITY && target != placed.line && !targets[..position].contains(&target) {
                let shift = Shift { by: target - placed.line, floor: INFINITY };
                self.edit(Repair::skip(first, first).change(Change::Shift(shift)))?;
            }
        }
        self.pay(work);
        Continue(())
    }

    fn pay(&mut self, since: usize) {
        let Recovery { budgets, stacks, .. } = self.recovery;
        budgets.search = budgets.search.saturating_sub(stacks.work - since);
    }

    /// One token is missing, wrong or too much. It is a bracket if `brackets` says so.
    fn edits(&mut self, at: usize, brackets: bool) -> Flow {
        let work = self.recovery.stacks.work;
        let flow = self.edits_unpaid(at, brackets);
        self.pay(work);
        flow
    }

    fn edits_unpaid(&mut self, at: usize, brackets: bool) -> Flow {
        let (placed, hints) = (self.placed(at), self.recovery.hints);
        let (insert, replace) = (Repair::skip(at, at), Repair::skip(at, at + 1));
        let (column, may_go) = (placed.token.column, placed.token.kind != END);
        let is_pair = |kind| hints.is(kind, terminal::OPENS | terminal::CLOSES);
        if may_go && is_pair(placed.token.kind) == brackets {
            // What follows a dropped token on its line starts in that token's place.
            if column != INFINITY && !self.placed(at + 1).is_first {
                self.edit(replace.change(Change::Column(column)))?;
            }
            self.edit(replace)?;
        }
        if self.recovery.budgets.search == 0 {
            return Continue(());
        }
        let kinds =
            hints.terminals().skip(usize::from(INVALID) + 1).filter(|&kind| is_pair(kind) == brackets);
        let kinds: Vec<_> = kinds.filter(|&kind| !hints.is(kind, terminal::MADE_UP)).collect();
        let fitting = |search: &mut Self, column| {
            let top = search.recovery.tops[at];
            let fits = |&kind: &u16| search.recovery.would_shift(top, kind, column);
            kinds.iter().copied().filter(fits).collect::<Vec<_>>()
        };
        let in_place = fitting(self, column);
        let before = if column == INFINITY { in_place.clone() } else { fitting(self, INFINITY) };
        for kind in before {
            self.edit(insert.fill(Fill::Token(kind, INFINITY)))?;
        }
        for &kind in in_place.iter().filter(|_| column != INFINITY) {
            self.edit(insert.fill(Fill::Token(kind, column)).change(Change::Column(INFINITY)))?;
        }
        for &kind in in_place.iter().filter(|_| !placed.token.is_made_up()) {
            self.edit(replace.fill(Fill::Token(kind, column)))?;
        }
        Continue(())
    }

    /// A few tokens of the line make no sense.
    fn skips(&mut self) -> Flow {
        let (index, work) = (self.stuck.index, self.recovery.stacks.work);
        let most = if self.recovery.budgets.search > 0 { SKIP } else { 3 };
        for to in index + 1..=index + most {
            let (last, next) = (self.placed(to - 1), self.placed(to));
            let is_line_end = last.token.is_made_up() || (last.is_first && to - 1 > index);
            if is_line_end || self.would_hide(next.start()) {
                break;
            }
            self.edit(Repair::skip(index, to))?;
            self.route(Repair::skip(index, to), false)?;
        }
        self.pay(work);
        Continue(())
    }

    /// The rest of the line makes no sense, or all of it.
    fn drop_line(&mut self, index: usize, first: Option<usize>) -> Flow {
        if self.is_between_lines() {
            return Continue(());
        }
        let is_open = self.placed(index).brackets > 0;
        let may_be_bracketed = is_open && first.is_some_and(|first| self.placed(first).brackets > 0);
        for closes in [false, true].into_iter().filter(|&closes| closes || may_be_bracketed) {
            if first != Some(index) {
                self.cut(index, index, closes, false)?;
            }
            if let Some(first) = first {
                self.cut(first, index, closes, true)?;
            }
        }
        Continue(())
    }

    /// A bracket should have been closed on an earlier line. It is `evident` if the line after that
    /// is no further right than the bracket's own.
    fn unclosed(&mut self, line_starts: &[usize], evident: bool) -> Flow {
        for &first in line_starts.iter().rev().filter(|&&first| first > 0) {
            let Some(opener) = self.recovery.opener(self.recovery.tops[first]) else { continue };
            let [own, next] =
                [opener.start as usize, self.placed(first).start()].map(|at| self.recovery.indent(at));
            let is_last = Some(&first) == line_starts.first();
            if (next <= own) == evident && (is_last || self.recovery.budgets.search > 0) {
                let work = self.recovery.stacks.work;
                self.route(
                    Repair::skip(first, first).change(Change::Cut {
                        at: None,
                        closes: true,
                        is_whole: false,
                    }),
                    evident,
                )?;
                self.pay(work);
            }
        }
        Continue(())
    }

    /// A string or the like lacks its end, and has run on into later lines.
    fn runaway_token(&mut self) -> Flow {
        let (index, text) = (self.stuck.index, self.recovery.text);
        for at in (index.saturating_sub(EDITS)..index).rev() {
            let token = self.placed(at).token;
            if text.as_bytes()[token.span()].iter().take(LINE_BYTES).any(is_line_break) {
                return self.cut(at, at, true, false);
            }
        }
        Continue(())
    }

    /// Passes over the tokens from `from` to the end of the physical line of the one at `on`.
    fn cut(&mut self, from: usize, on: usize, closes: bool, is_whole: bool) -> Flow {
        let start = self.placed(on).start();
        let Some(end) = self.recovery.line_end(start) else { return Continue(()) };
        if self.recovery.budgets.rereading == 0 || self.would_hide(end) {
            return Continue(());
        }
        let is_beyond = |placed: Placed| placed.token.kind == END || placed.token.end as usize > end;
        let Some(beyond) = (on..on + LINE_TOKENS).find(|&at| is_beyond(self.placed(at))) else {
            return Continue(());
        };
        // The tokens that are made up at the end of the line stay, for the lexer to make again.
        let to =
            (from..beyond).rfind(|&at| !self.placed(at).token.is_made_up()).map_or(from, |last| last + 1);
        let runs_on = self.placed(beyond).start() < end && !self.placed(beyond).token.is_made_up();
        let (to, at) = if runs_on { (beyond, Some(end)) } else { (to, None) };
        for is_whole in [true, false].into_iter().filter(|&whole| is_whole || !whole) {
            let repair = Repair::skip(from, to).change(Change::Cut { at, closes, is_whole });
            self.edit(repair)?;
            self.route(repair, closes && !is_whole)?;
        }
        Continue(())
    }
}
