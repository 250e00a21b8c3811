//! Which repairs are tried, and in which order.
//!
//! The first one with no error in sight wins, or else the one whose next error comes last. So the
//! order says which mistakes are the likely ones.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use super::hints::terminal;
use super::reader::{Placed, Shift, is_line_break};
use super::repair::{Change, Cut, Fill, Repair, Trial};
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
        search
            .best
            .map(|best| Repair { is_sure: best.reach == usize::MAX, ..best.repair })
            .or((token.kind != END).then_some(skip))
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
        // The first tokens of the latest physical lines, the latest first.
        let lines: Vec<_> = (0..=index).rev().filter(|&at| self.placed(at).is_first).take(8).collect();
        // A made-up opener comes before its line.
        let own_line = lines.first().copied().filter(|_| !self.recovery.is_indent(placed.token));

        self.runaway_token(own_line.map_or(0, |first| first.saturating_sub(1)))?;
        if self.recovery.is_line_break(placed.token) {
            // The lexer is in a mode that ends with the line, as that of a string may.
            self.drop_line(own_line.filter(|&first| first < index), None)?;
            if self.best.is_some() {
                return Break(());
            }
        }
        if fault == Some(ErrorKind::UnclosedToken) {
            self.drop_line(own_line, None)?;
        }
        self.layout(allowed)?;
        // Inside brackets, the lines before this one may have been swallowed.
        let (here, may_be_long) = (Repair::skip(index, index), placed.is_first || placed.token.is_made_up());
        if placed.brackets == 0 {
            self.route(here, may_be_long)?;
        }
        let before = self.best.map(|best| best.reach);
        let is_evident = lines.iter().any(|&first| self.is_left_open(first));
        if is_evident {
            self.unclosed(&lines, true)?;
        }
        let is_unclosed = self.best.map(|best| best.reach) != before;
        if let Some(first) = own_line.filter(|&first| first < index) {
            self.move_line(first)?;
        }
        if is_unclosed {
            // The next error is a mistake of its own, unless one token mends all.
            let cut = self.best;
            self.edits(index, false)?;
            self.best = cut;
            return Break(());
        }
        self.edits(index, false)?;
        if !is_evident {
            self.unclosed(&lines, false)?;
        }
        self.unclosed_inner(&lines)?;
        if placed.brackets > 0 {
            self.route(here, may_be_long)?;
        }
        self.edits(index, true)?;
        self.unclosed_header(&lines)?;
        self.skips()?;
        self.drop_line(own_line, None)?;

        self.runaway_token(index.saturating_sub(EDITS))?;
        for &first in lines.iter().filter(|&&first| first < index).take(2) {
            self.move_line(first)?;
        }
        let far = lines.iter().copied().take(2).filter(|&first| first + EDITS < index);
        for at in (index.saturating_sub(EDITS)..index).rev().chain(far) {
            if self.recovery.budgets.search > 0 {
                self.edits(at, false)?;
                self.edits(at, true)?;
            }
        }
        let is_hopeless = self.is_hopeless();
        if placed.line != INFINITY && (is_hopeless || own_line.is_some_and(|at| self.placed(at).leads())) {
            self.drop_line(own_line, Some(placed.line))?;
        }
        if placed.line != INFINITY && is_hopeless {
            self.drop_item(&lines)?;
        }
        Continue(())
    }

    fn placed(&mut self, index: usize) -> Placed {
        self.recovery.window.get(index)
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
            for (first, by) in self.recovery.odd_lines(self.stuck, allowed) {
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
        let may_go = may_go && is_pair(placed.token.kind) == brackets;
        let inserts_first = self.recovery.lacks_separator(at);
        if may_go && !inserts_first {
            self.delete(at)?;
        }
        if self.recovery.budgets.search == 0 {
            return if may_go && inserts_first { self.delete(at) } else { Continue(()) };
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
        if may_go && inserts_first {
            self.delete(at)?;
        }
        for &kind in in_place.iter().filter(|_| column != INFINITY) {
            self.edit(insert.fill(Fill::Token(kind, column)).change(Change::Column(INFINITY)))?;
        }
        for &kind in in_place.iter().filter(|_| !placed.token.is_made_up()) {
            self.edit(replace.fill(Fill::Token(kind, column)))?;
        }
        Continue(())
    }

    fn delete(&mut self, at: usize) -> Flow {
        let (repair, column) = (Repair::skip(at, at + 1), self.placed(at).token.column);
        // What follows a dropped token on its line starts in that token's place.
        if column != INFINITY && !self.placed(at + 1).is_first {
            self.edit(repair.change(Change::Column(column)))?;
        }
        self.edit(repair)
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

    /// The rest of the line makes no sense, or all of it from its `first` token.
    fn drop_line(&mut self, first: Option<usize>, orphans: Option<i64>) -> Flow {
        let Stuck { index, placed, .. } = self.stuck;
        if self.recovery.is_indent(placed.token) {
            return Continue(());
        }
        let is_inside = orphans.is_none() && first.is_some_and(|first| self.placed(first).brackets > 0);
        for keeps_brackets in [true, false].into_iter().filter(|&keeps| is_inside || !keeps) {
            let cut = Cut { keeps_brackets, orphans, ..Cut::default() };
            if first != Some(index) {
                self.cut(index, index, cut)?;
            }
            if let Some(first) = first {
                self.cut(first, index, Cut { is_whole: true, ..cut })?;
                self.cut(first, index, cut)?;
            }
        }
        Continue(())
    }

    /// Whether no repair so far gets through the next line.
    fn is_hopeless(&self) -> bool {
        let reach = self.best.map_or(0, |best| best.reach);
        let ahead = self.recovery.window.tokens()[self.stuck.index + 1..].iter();
        ahead.take_while(|it| it.start() <= reach).filter(|it| it.is_first).count() <= 1
    }

    /// The item that ends before the refused line makes no sense, or that which ends with it.
    fn drop_item(&mut self, lines: &[usize]) -> Flow {
        let Stuck { index, placed, .. } = self.stuck;
        let before = (0..index).rfind(|&at| !self.placed(at).token.is_made_up());
        let ends = [
            before.filter(|_| placed.leads()).zip(Some(placed.line)),
            self.next_line(index).map(|it| (index, it)),
        ];
        for (last, column) in ends.into_iter().flatten() {
            let mut firsts = lines.iter().copied().filter(|&first| first <= last);
            if let Some(first) = firsts.find(|&at| self.placed(at).leads() && self.placed(at).line <= column)
            {
                self.cut(first, last, Cut { is_whole: true, ..Cut::default() })?;
            }
        }
        Continue(())
    }

    /// Whether the indentation shows that a bracket should have been closed before this line. One that
    /// ends its own line shows nothing, as some people do not indent what is in it.
    fn is_left_open(&self, first: usize) -> bool {
        let Recovery { hints, window, tops, .. } = &*self.recovery;
        let Some(outer) = self.recovery.openers(tops[first]).last() else { return false };
        let mut tokens = window.tokens()[..=first].iter();
        let is_followed = tokens.any(|it| it.previous_end == outer.end as usize && !it.is_first);
        hints.has_layout() && is_followed && self.recovery.is_outside(window.tokens()[first].token, outer)
    }

    /// The brackets that are open at the end of an earlier line should have been closed there.
    fn unclosed(&mut self, lines: &[usize], is_evident: bool) -> Flow {
        for &first in lines.iter().rev().filter(|&&first| first > 0) {
            let is_paid = Some(&first) == lines.first() || is_evident || self.recovery.budgets.search > 0;
            if is_paid && self.recovery.openers(self.recovery.tops[first]).next().is_some() {
                let work = self.recovery.stacks.work;
                self.route(Repair::skip(first, first).change(Change::Cut(Cut::default())), true)?;
                self.pay(work);
            }
        }
        Continue(())
    }

    /// If it is only the innermost, then its closer goes last on the line, or before a separator.
    fn unclosed_inner(&mut self, lines: &[usize]) -> Flow {
        for &first in lines.iter().rev().filter(|&&first| first > 0) {
            let (token, inner) =
                (self.placed(first).token, self.recovery.openers(self.recovery.tops[first]).next());
            if self.recovery.budgets.search > 0 && inner.is_some_and(|it| self.recovery.is_outside(token, it))
            {
                self.edits(first - 1, true)?;
                self.edits(first, true)?;
            }
        }
        Continue(())
    }

    /// A line that has opened a bracket for good was the header of the lines below it.
    fn unclosed_header(&mut self, lines: &[usize]) -> Flow {
        let Some(lead) = lines.iter().position(|&at| self.placed(at).leads()) else { return Continue(()) };
        match lead.checked_sub(1).map(|next| (lines[next], self.placed(lines[next]))) {
            Some((first, placed)) if placed.brackets > 0 => {
                let cut = Cut { orphans: Some(placed.line), ..Cut::default() };
                self.route(Repair::skip(first, first).change(Change::Cut(cut)), false)
            }
            _ => Continue(()),
        }
    }

    /// A string or the like, from `from` on, lacks its end and has run on into later lines.
    fn runaway_token(&mut self, from: usize) -> Flow {
        let text = self.recovery.text.as_bytes();
        let is_long = |placed: Placed| text[placed.token.span()].iter().take(LINE_BYTES).any(is_line_break);
        match (from..self.stuck.index).rfind(|&at| is_long(self.placed(at))) {
            Some(at) => {
                self.cut(at, at, Cut::default())?;
                self.cut(at, at, Cut { is_whole: true, ..Cut::default() })
            }
            None => Continue(()),
        }
    }

    /// Passes over the tokens from `from` to the end of the physical line of the one at `on`.
    fn cut(&mut self, from: usize, on: usize, cut: Cut) -> Flow {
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
        let last = (from..beyond).rfind(|&at| !self.placed(at).token.is_made_up());
        let (to, at) = match self.placed(beyond) {
            next if next.start() < end && !next.token.is_made_up() => (beyond, Some(end)),
            _ => (last.map_or(from, |last| last + 1), None),
        };
        let repair = Repair::skip(from, to).change(Change::Cut(Cut { at, ..cut }));
        self.edit(repair)?;
        self.route(repair, !cut.keeps_brackets && !cut.is_whole)
    }
}
