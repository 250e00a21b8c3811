//! Changes to the tokens of the window: how each is tried, and how it is made.

use super::blame::Nesting;
use super::hints::terminal;
use super::reader::{Placed, Reader, Shift};
use super::route::{Move, Route};
use super::window::Window;
use super::{Recovery, SHALLOW, Stuck};
use crate::columns::INFINITY;
use crate::interpret::stack::{Outcome, Top};
use crate::lex::{INVALID, Lexeme, Resume};

/// How many tokens after the error a repair must get through to be beyond doubt.
const HORIZON: usize = 40;
/// How many moves of a route are free.
const SHORT_ROUTE: usize = 2048;
/// In how many places along a route a token is tried.
const FITS: usize = 3;

/// Passes over the tokens from `from` to before `to`, and puts something in their place.
#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) fill: Fill,
    pub(super) change: Change,
    /// Whether the text shows that the mistake is here, and not in the refused token.
    pub(super) is_blamed: bool,
    /// Whether it has been picked with no other error in sight.
    pub(super) is_sure: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fill {
    Nothing,
    /// A token of this kind, in this column.
    Token(u16, i64),
    /// So many moves of the [`Route`].
    Route(usize),
}

/// What becomes of the tokens that follow.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Nothing,
    /// The next one has this column.
    Column(i64),
    Shift(Shift),
    Cut(Cut),
}

/// The lexer leaves its modes, and goes on after a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Cut {
    /// The end of the line, if its last token runs on.
    pub(super) at: Option<usize>,
    /// Whether the brackets of earlier lines stay open.
    pub(super) keeps_brackets: bool,
    /// Whether the whole line goes, and with it the token that ends it.
    pub(super) is_whole: bool,
    /// The column to move a block under the line to, as it has lost its header.
    pub(super) orphans: Option<i64>,
}

/// How far the parser gets after a repair.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub(super) repair: Repair,
    /// The offset of the next error, or `usize::MAX` if there is none in sight.
    pub(super) reach: usize,
    /// The tokens that it takes from the error on.
    pub(super) taken: usize,
}

/// The tokens after a repair. Most repairs mean nothing to the lexer, and use the window's.
#[derive(Clone)]
enum Rest<'a> {
    Window { index: usize, column: Option<i64> },
    Reader(Reader<'a>),
}

impl<'a> Rest<'a> {
    fn next(&mut self, window: &mut Window<'a>) -> Lexeme {
        match self {
            Self::Reader(reader) => reader.next().token,
            Self::Window { index, column } => {
                let token = window.get(*index).token;
                *index += 1;
                let column = column.take().filter(|_| !token.is_made_up());
                Lexeme { column: column.unwrap_or(token.column), ..token }
            }
        }
    }
}

impl Repair {
    pub(super) fn skip(from: usize, to: usize) -> Self {
        Self { from, to, fill: Fill::Nothing, change: Change::Nothing, is_blamed: false, is_sure: false }
    }

    pub(super) fn fill(self, fill: Fill) -> Self {
        Self { fill, ..self }
    }

    pub(super) fn change(self, change: Change) -> Self {
        Self { change, ..self }
    }

    /// Whether it belongs to what is before its first token, and leaves that token as it is.
    fn is_before(self) -> bool {
        self.from == self.to && matches!(self.change, Change::Nothing | Change::Cut(_))
    }

    /// Whether it only moves tokens sideways.
    pub(super) fn is_layout(self) -> bool {
        let moves = matches!(self.change, Change::Column(_) | Change::Shift(_));
        moves && self.from == self.to && self.fill == Fill::Nothing
    }
}

/// A token that is not there.
pub(super) fn phantom(kind: u16, column: i64) -> Lexeme {
    Lexeme { column, ..Lexeme::new(kind, 0, 0) }
}

impl<'a> Recovery<'a> {
    /// Tries a repair that has no route.
    pub(super) fn try_edit(&mut self, stuck: Stuck, repair: Repair) -> Option<Trial> {
        let latest = self.stacks.latest();
        let (mut top, mut brackets) = (Some(self.tops[repair.from]), self.window.get(repair.from).brackets);
        if let Fill::Token(kind, column) = repair.fill {
            let (next, outcome) = self.stacks.take(self.tops[repair.from], phantom(kind, column), SHALLOW);
            top = (outcome == Outcome::Shifted(kind)).then_some(next);
            brackets = self.hints.count(brackets, kind);
        }
        let trial = top.and_then(|top| self.follow(stuck, repair, top, brackets));
        self.stacks.forget(latest);
        trial
    }

    /// Tries a repair with each part of the route after which the next token fits. If it `may_be_long`,
    /// the route can go down a deep stack.
    pub(super) fn try_routes(&mut self, stuck: Stuck, repair: Repair, may_be_long: bool) -> Option<Trial> {
        let (latest, work) = (self.stacks.latest(), self.stacks.work);
        let allowance = SHORT_ROUTE.saturating_add(if may_be_long { self.budgets.depth } else { 0 });
        let mut brackets = self.window.get(repair.from).brackets;
        let mut token = self.rest(repair, brackets)?.next(&mut self.window);
        let (mut route, mut best, mut fits) =
            (Route::new(&self.stacks, self.tops[repair.from]), None::<Trial>, 0);
        // After dropped text, a place further out is more likely to hide a mistake than to be right.
        let most = if repair.to > repair.from && !matches!(repair.change, Change::Cut(_)) { 1 } else { FITS };
        for moves in 1.. {
            if token.kind == INVALID || fits == most || self.stacks.work - work > allowance {
                break;
            }
            let made = route.next(&mut self.stacks);
            match made {
                Some(Move::Reduce(_)) => continue,
                Some(Move::Assume(kind)) => {
                    let before = brackets;
                    brackets = self.hints.count(before, kind);
                    // Outside the last bracket, the lexer sees the ends of lines again.
                    if before > 0 && brackets == 0 {
                        token = self.rest(repair, 0).map_or(token, |mut rest| rest.next(&mut self.window));
                    }
                }
                None => {}
            }
            if self.stacks.is_full {
                break;
            }
            if matches!(self.stacks.peek(route.top, token, SHALLOW), Outcome::Shifted(_) | Outcome::Accepted)
            {
                let latest = self.stacks.latest();
                let trial = self.follow(stuck, repair.fill(Fill::Route(moves)), route.top, brackets);
                self.stacks.forget(latest);
                best = trial.filter(|trial| best.is_none_or(|best| trial.reach > best.reach)).or(best);
                fits += 1;
            }
            if made.is_none() || best.is_some_and(|best| best.reach == usize::MAX) {
                break;
            }
        }
        let excess = (self.stacks.work - work).saturating_sub(SHORT_ROUTE);
        self.budgets.depth = self.budgets.depth.saturating_sub(if may_be_long { excess } else { 0 });
        self.stacks.forget(latest);
        best
    }

    /// Parses on after a repair that has left this stack and so many open brackets.
    fn follow(&mut self, stuck: Stuck, repair: Repair, mut top: Top, brackets: usize) -> Option<Trial> {
        let mut rest = self.rest(repair, brackets)?;
        let mut trial = Trial { repair, reach: usize::MAX, taken: 0 };
        // A bracket that the repair opens can hide mistakes, so it has to prove itself by being closed.
        let mut open =
            usize::from(matches!(repair.fill, Fill::Token(kind, _) if self.hints.is(kind, terminal::OPENS)));
        while trial.taken < if open > 0 { 8 * HORIZON } else { HORIZON } {
            let token = rest.next(&mut self.window);
            if matches!(rest, Rest::Reader(_)) {
                self.stacks.work += token.span().len() / 16;
            }
            let (next, outcome) = self.stacks.take(top, token, SHALLOW);
            let is_past = token.start as usize >= stuck.placed.start();
            match outcome {
                Outcome::Shifted(_) => top = next,
                Outcome::Accepted => break,
                // The token may well be right, so a deep stack does not count against the repair.
                Outcome::Unknown if token.start as usize > stuck.placed.start() => break,
                Outcome::Refused | Outcome::Unknown => {
                    let most = if open > 0 { stuck.placed.start() + 1 } else { usize::MAX };
                    trial.reach = most.min(token.start as usize);
                    break;
                }
            }
            trial.taken += usize::from(is_past);
            if open > 0 {
                open += usize::from(self.hints.is(token.kind, terminal::OPENS));
                open -= usize::from(self.hints.is(token.kind, terminal::CLOSES));
            }
        }
        (trial.reach > stuck.placed.start()).then_some(trial)
    }

    fn rest(&mut self, repair: Repair, brackets: usize) -> Option<Rest<'a>> {
        let is_unseen =
            brackets == self.window.get(repair.to).brackets && self.dropped_indent(repair).is_none();
        Some(match repair.change {
            Change::Nothing if is_unseen => Rest::Window { index: repair.to, column: None },
            Change::Column(column) if is_unseen => Rest::Window { index: repair.to, column: Some(column) },
            _ => Rest::Reader(self.reader_after(repair, brackets)?),
        })
    }

    fn dropped_indent(&mut self, repair: Repair) -> Option<u16> {
        let token = self.window.get(repair.from).token;
        (repair.to > repair.from && self.is_indent(token)).then_some(token.kind)
    }

    fn reader_after(&mut self, repair: Repair, brackets: usize) -> Option<Reader<'a>> {
        // Making a reader costs about as much as so many moves.
        self.stacks.work += 8;
        let mut reader = self.window.reader(repair.to);
        let mut resume = Resume { at: None, brackets, leaves_modes: false };
        match repair.change {
            Change::Nothing => {}
            Change::Column(column) => reader.column = Some(column),
            Change::Shift(shift) => reader.shift(shift),
            Change::Cut(cut) => {
                (reader.drops_newline, reader.orphans) = (cut.is_whole, cut.orphans);
                let brackets = if cut.keeps_brackets { brackets } else { 0 };
                resume = Resume { at: cut.at, brackets, leaves_modes: true };
            }
        }
        if let Some(opener) = self.dropped_indent(repair) {
            reader.unpair(opener);
        }
        let is_unseen = !resume.leaves_modes && brackets == self.window.get(repair.to).brackets;
        (is_unseen || reader.resume(resume)).then_some(reader)
    }

    /// Makes a repair that has been tried, and starts a new window after it.
    pub(super) fn commit_repair(&mut self, repair: &Repair) {
        let (first, next) = (self.window.get(repair.from), self.window.get(repair.to));
        let mut skipped: alloc::vec::Vec<_> =
            self.window.tokens()[repair.from..repair.to].iter().map(|placed| placed.token).collect();
        if let Change::Cut(Cut { at, .. }) = repair.change {
            let read = self.window.tokens().last().map_or(0, |last| last.token.end as usize);
            let again = read.saturating_sub(at.unwrap_or(next.previous_end));
            self.budgets.rereading = self.budgets.rereading.saturating_sub(again);
            skipped.extend(at.map(|at| Lexeme::new(INVALID, next.start().min(at), at)));
        }
        let line = self.line_of(repair, first);
        self.commit(repair.from);
        if self.stacks.is_full {
            return;
        }
        self.aftermath.begin();
        let repair = Repair { from: 0, to: repair.to - repair.from, ..*repair };

        self.output.iter_mut().for_each(|output| output.repair(line, skipped.drain(..)));
        let (top, brackets) = self.commit_fill(repair.fill, first.brackets);
        if let Some(mut reader) = self.reader_after(repair, brackets) {
            let keeps_header = repair.is_sure && !first.leads() && !matches!(repair.change, Change::Cut(_));
            if !repair.is_layout() && !keeps_header && line != INFINITY {
                reader.doubt(line, first.start() + usize::from(!repair.is_before()), first.brackets > 0);
            }
            self.window = Window::new(reader);
        }
        self.restart(top);
        self.nesting = Nesting::inside(self.openers(self.tops[0]));
    }

    /// The column of the line that a repair is made on.
    fn line_of(&self, repair: &Repair, first: Placed) -> i64 {
        match repair.change {
            Change::Shift(shift) if repair.is_layout() => first.line + shift.by,
            _ if repair.is_before() => first.previous_line,
            _ => first.line,
        }
    }

    fn commit_fill(&mut self, fill: Fill, mut brackets: usize) -> (Top, usize) {
        let mut route = Route::new(&self.stacks, self.tops[0]);
        match fill {
            Fill::Nothing => {}
            Fill::Token(kind, column) => {
                route.top = self.take_for_good(route.top, phantom(kind, column));
                brackets = self.hints.count(brackets, kind);
            }
            Fill::Route(moves) => {
                for _ in 0..moves {
                    match route.next(&mut self.stacks) {
                        Some(Move::Assume(kind)) => {
                            brackets = self.hints.count(brackets, kind);
                            self.output.iter_mut().for_each(|output| output.assume(kind));
                        }
                        Some(Move::Reduce(index)) => {
                            self.output.iter_mut().for_each(|it| it.reduce_assumed(index))
                        }
                        None => {}
                    }
                }
            }
        }
        (route.top, brackets)
    }

    pub(super) fn would_shift(&mut self, top: Top, kind: u16, column: i64) -> bool {
        self.stacks.peek(top, phantom(kind, column), SHALLOW) == Outcome::Shifted(kind)
    }

    /// Whether a repair closes this kind of bracket without its closer.
    pub(super) fn closes(&mut self, repair: &Repair, opener: u16) -> bool {
        let closer = self.hints.partner(opener);
        let Fill::Route(moves) = repair.fill else {
            return matches!(repair.fill, Fill::Token(kind, _) if kind == closer);
        };
        let (latest, mut route) = (self.stacks.latest(), Route::new(&self.stacks, self.tops[repair.from]));
        let closes = (0..moves)
            .any(|_| matches!(route.next(&mut self.stacks), Some(Move::Assume(it)) if it == closer));
        self.stacks.forget(latest);
        closes
    }

    /// The brackets that are open near the top of a stack, the innermost first.
    pub(super) fn openers(&self, top: Top) -> impl Iterator<Item = Lexeme> + Clone {
        let tokens = self.stacks.frames(top).take(SHALLOW).filter(|frame| frame.is_token);
        let mut closed = 0;
        tokens.map(|frame| frame.first).filter(move |token| {
            let is_opener = self.hints.is(token.kind, terminal::OPENS);
            let is_open = is_opener && closed == 0;
            closed +=
                i32::from(self.hints.is(token.kind, terminal::CLOSES)) - i32::from(is_opener && !is_open);
            is_open && !token.is_made_up()
        })
    }
}
