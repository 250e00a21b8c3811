//! A lexer's automaton as data, and a scanner that runs it in linear time.

use super::{Match, Rule, SLACK, Scanner, Settings};
use crate::pool::Pool;

/// A deterministic automaton over classes of characters. State 0 is dead.
#[derive(Clone, Copy, Debug)]
pub struct Dfa<'a>(Pool<'a>);

/// The class of each ASCII character.
const ASCII: usize = 0;
/// The first character of each later run of one class, and the classes of those runs.
const RUN_STARTS: usize = 1;
const RUN_CLASSES: usize = 2;
/// For each state: its rule, then pairs of a last class and the target of the classes up to it.
const STATES: usize = 3;
/// For each mode: twice its first state, plus one if it skips white space.
const MODES: usize = 4;
/// For each soft keyword with a look-ahead: its kind, its other rule, whether it tests the line's
/// end, and the kinds that pass.
const SOFT: usize = 5;

/// The look-ahead of a soft keyword.
pub(super) struct Soft<'a> {
    pub(super) otherwise: Rule,
    pub(super) at_line_end: bool,
    pub(super) kinds: &'a [u32],
}

impl<'a> Dfa<'a> {
    /// Reads words that the generator wrote.
    pub const fn new(words: &'a [u32]) -> Self {
        Self(Pool(words))
    }

    /// The class and the length of the character at `at`, which is not ASCII.
    pub fn wide(self, text: &str, at: usize) -> (u32, usize) {
        let char = text.get(at..).and_then(|rest| rest.chars().next()).unwrap_or('\u{80}');
        let run = self.0.section(RUN_STARTS).partition_point(|&start| start <= u32::from(char));
        (self.0.section(RUN_CLASSES)[run - 1], char.len_utf8())
    }

    fn class(self, text: &str, at: usize) -> Option<(u32, usize)> {
        Some(match *text.as_bytes().get(at)? {
            byte @ ..0x80 => (self.0.section(ASCII)[usize::from(byte)], 1),
            _ => self.wide(text, at),
        })
    }

    fn row(self, state: u32) -> &'a [u32] {
        self.0.list(self.0.section(STATES)[state as usize])
    }

    fn step(self, state: u32, class: u32) -> u32 {
        let run = self.row(state)[1..].chunks_exact(2).find(|run| class <= run[0]);
        run.map_or(0, |run| run[1])
    }

    /// Whether a token of free text, such as a string, starts here and is open at the end of the line.
    pub(super) fn is_unclosed(self, text: &str, mut at: usize, mode: u8) -> bool {
        let mut state = self.0.section(MODES)[usize::from(mode)] / 2;
        // Beyond so many characters, the answer is not worth the wait.
        let (start, limit) = (at, at.saturating_add(256));
        while at < limit && !matches!(text.as_bytes().get(at), Some(b'\n' | b'\r')) {
            let Some((class, len)) = self.class(text, at).filter(|_| state != 0) else { break };
            (state, at) = (self.step(state, class), at + len);
        }
        let takes = |byte: u8| self.step(state, self.0.section(ASCII)[usize::from(byte)]) != 0;
        at > start && state != 0 && takes(b' ') && takes(b'a')
    }

    pub(super) fn soft(self, kind: u16) -> Option<Soft<'a>> {
        self.0.section(SOFT).iter().find_map(|&soft| match *self.0.list(soft) {
            [keyword, otherwise, at_line_end, ref kinds @ ..] if keyword == u32::from(kind) => {
                Some(Soft { otherwise: Rule(otherwise), at_line_end: at_line_end != 0, kinds })
            }
            _ => None,
        })
    }
}

/// Runs a [`Dfa`].
///
/// # Linear time
///
/// Longest match alone is quadratic: with the rules `a` and `a*b`, each token of `aaa…` reads to the
/// end. So a scan that reads far past its last match is kept as a *doomed* thread, which later
/// scans run beside their own. A scan that meets a doomed thread stops, as it would find no more.
/// Threads in one state merge, so there are no more of them than states.
#[derive(Clone)]
pub struct DfaScanner<'a, M> {
    dfa: Dfa<'a>,
    settings: Settings,
    /// Two halves: the doomed threads' states at `threads_at`, and a copy that runs ahead.
    memory: M,
    threads: usize,
    threads_at: usize,
    doomed_until: usize,
}

impl<'a, M: AsMut<[u32]>> DfaScanner<'a, M> {
    /// `memory` needs two words for each state that has no rule, and two more.
    pub fn new(dfa: Dfa<'a>, settings: Settings, memory: M) -> Self {
        Self { dfa, settings, memory, threads: 0, threads_at: 0, doomed_until: 0 }
    }

    /// The longest match that starts exactly at `start`.
    #[inline(never)]
    pub fn longest(&mut self, text: &str, start: usize, mode: u8) -> Match {
        self.catch_up(text, start);
        let (dfa, memory) = (self.dfa, self.memory.as_mut());
        let (threads, ahead) = memory.split_at_mut(memory.len() / 2);
        let mut count = self.threads;
        ahead[..count].copy_from_slice(&threads[..count]);

        let mut state = dfa.0.section(MODES)[usize::from(mode)] / 2;
        let (mut found, mut found_in) = (Match { rule: Rule::NONE, end: start }, state);
        let mut at = start;
        while let Some((class, len)) = dfa.class(text, at) {
            state = dfa.step(state, class);
            if state == 0 {
                break;
            }
            at += len;
            let rule = Rule(dfa.row(state)[0]);
            if rule != Rule::NONE {
                (found, found_in) = (Match { rule, end: at }, state);
            }
            count = advance(dfa, &mut ahead[..count], class);
            if ahead[..count].contains(&state) {
                break;
            }
        }
        if at - found.end > SLACK {
            self.catch_up(text, found.end);
            let memory = self.memory.as_mut();
            if self.threads < memory.len() / 2 {
                memory[self.threads] = found_in;
                self.threads += 1;
            }
            self.doomed_until = self.doomed_until.max(at);
        }
        found
    }

    fn catch_up(&mut self, text: &str, to: usize) {
        while self.threads > 0 && self.threads_at != to {
            match self.dfa.class(text, self.threads_at) {
                Some((class, len)) if self.threads_at < to => {
                    self.threads = advance(self.dfa, &mut self.memory.as_mut()[..self.threads], class);
                    self.threads_at += len;
                }
                _ => self.threads = 0,
            }
        }
        self.threads_at = to;
    }
}

/// Moves threads over a character, and returns how many different live ones are left at the front.
fn advance(dfa: Dfa<'_>, threads: &mut [u32], class: u32) -> usize {
    let mut kept = 0;
    for index in 0..threads.len() {
        let state = dfa.step(threads[index], class);
        if state != 0 && !threads[..kept].contains(&state) {
            threads[kept] = state;
            kept += 1;
        }
    }
    kept
}

impl<M: AsMut<[u32]> + Clone> Scanner for DfaScanner<'_, M> {
    fn settings(&self) -> Settings {
        self.settings
    }

    fn dfa(&self) -> Dfa<'_> {
        self.dfa
    }

    #[inline(always)]
    fn doomed_until(&self) -> usize {
        self.doomed_until
    }

    fn scan(&mut self, text: &str, at: usize, mode: u8) -> (usize, Match) {
        let skips_blanks = self.dfa.0.section(MODES)[usize::from(mode)] % 2 == 1;
        match text.as_bytes().get(at) {
            Some(b' ' | b'\t' | b'\x0C') if skips_blanks => (at, Match { rule: Rule::BLANK, end: at }),
            Some(b'\n' | b'\r') if skips_blanks => (at, Match { rule: Rule::BREAK, end: at }),
            _ => (at, self.longest(text, at, mode)),
        }
    }
}
