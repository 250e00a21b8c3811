//! The part of a lexer that has state.

use super::lines::{Indents, Ruler};
use super::modes::Modes;
use super::{END, INVALID, Keep, Lexeme, Match, ModeChange, Resume, Rule, Scanner, Tabs, Tokens, skip_while};
use crate::ErrorKind;
use crate::position::{mark_len, starts_char};

/// Turns matches into tokens with columns.
///
/// `MODES` and `LEVELS` size its stacks of modes and of indentations. Each is 0 for a grammar that
/// does not need it.
#[derive(Clone)]
pub struct Lexer<'a, S, const MODES: usize, const LEVELS: usize> {
    text: &'a str,
    at: usize,
    scanner: S,
    next: Next,
    brackets: usize,
    ruler: Ruler,
    /// The column of an indented join that came first on this logical line.
    joined: Option<Ruler>,
    /// Where the latest logical line's first token starts.
    line_start: usize,
    modes: Modes<MODES>,
    /// The outermost open mode that a `skip` entered: that text, and the depth around it.
    comment: Option<(Lexeme, usize)>,
    indents: Indents<LEVELS>,
    /// The last token of a logical line that a soft keyword has looked through.
    line_end: Lexeme,
    looking_ahead: bool,
    /// How many tokens such a look may take.
    patience: u32,
    fault: ErrorKind,
}

/// What the next token is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Plain,
    Measured,
    First,
}

impl<'a, S: Scanner, const MODES: usize, const LEVELS: usize> Lexer<'a, S, MODES, LEVELS> {
    /// A lexer at the start of a text.
    pub fn new(text: &'a str, scanner: S) -> Self {
        // Offsets have 32 bits. A longer text is cut to nothing, and its end is an error.
        let fits = u32::try_from(text.len()).is_ok();
        let text = if fits { text } else { "" };
        let at = mark_len(text);
        Self {
            text,
            at,
            scanner,
            next: Next::First,
            brackets: 0,
            ruler: Ruler::after_spaces(at, 0),
            joined: None,
            line_start: usize::MAX,
            modes: Modes::new(),
            comment: None,
            indents: Indents::new(),
            line_end: Lexeme::new(END, 0, 0),
            looking_ahead: false,
            patience: u32::MAX,
            fault: if fits { ErrorKind::InvalidText } else { ErrorKind::TooLong },
        }
    }

    /// Whether the latest token, given here, is the first of its logical line.
    #[inline]
    pub fn starts_line(&self, token: Lexeme) -> bool {
        token.start as usize == self.line_start && !token.is_made_up()
    }

    #[inline(always)]
    fn token(&mut self, rule: Rule, start: usize, end: usize) -> Lexeme {
        let settings = self.scanner.settings();
        let mut token = Lexeme::new(rule.kind(), start, end);
        if settings.keep == Keep::Nothing {
            return token;
        }
        if self.next != Next::Plain || settings.keep == Keep::Everything {
            self.ruler.advance(self.text.as_bytes(), start, settings.tab_width);
            token.column = self.ruler.column;
            if self.next == Next::First {
                let line = self.joined.take().unwrap_or(self.ruler);
                token.column = line.column;
                if let Err(fault) = self.begin_line(line, start) {
                    // The token itself comes next time, so that recovery loses nothing.
                    self.at = start;
                    return self.invalid(fault, start, start);
                }
            }
            token.column = self.scanner.column().map_or(token.column, i64::from);
        }
        self.next = if rule.keeps() { Next::Measured } else { Next::Plain };
        if settings.brackets {
            let opened = self.brackets + usize::from(rule.opens());
            self.brackets = opened.saturating_sub(usize::from(rule.closes()));
        }
        token
    }

    #[inline(always)]
    fn begin_line(&mut self, line: Ruler, start: usize) -> Result<(), ErrorKind> {
        if core::mem::replace(&mut self.line_start, start) == start {
            return Ok(());
        }
        match self.scanner.settings().tabs {
            Tabs::Consistent => self.indents.enter(line),
            Tabs::Forbid if line.has_tab => Err(ErrorKind::ForbiddenTab),
            Tabs::Allow | Tabs::Forbid => Ok(()),
        }
    }

    /// Skips white space, up to the first token that a line break makes.
    #[inline(always)]
    fn blanks(&mut self) -> Option<Lexeme> {
        let bytes = self.text.as_bytes();
        let at = self.at;
        self.at = skip_while(bytes, at + 1, &[(b' ', b' ')]);
        if self.scanner.settings().keep == Keep::Nothing || !matches!(bytes.get(at), Some(b'\n' | b'\r')) {
            return None;
        }
        self.ruler = Ruler::after_spaces(self.at, self.at - at - 1);
        self.line_break(at)
    }

    #[inline(always)]
    fn line_break(&mut self, at: usize) -> Option<Lexeme> {
        if self.brackets > 0 {
            return None;
        }
        self.joined = None;
        let had_token = core::mem::replace(&mut self.next, Next::First) != Next::First;
        let newline = self.scanner.settings().newline.filter(|_| had_token)?;
        Some(Lexeme::new(newline, at, at))
    }

    /// Handles every match but a plain token, white space and a plain comment.
    #[inline(never)]
    fn rare(&mut self, mut rule: Rule, start: usize, end: usize) -> Option<Lexeme> {
        if rule == Rule::NONE {
            return Some(self.no_match(start));
        }
        if S::LOOKS_AHEAD && rule.is_soft() && !self.looking_ahead {
            rule = self.settle(rule, start, end);
        }
        let token = rule.is_token().then(|| self.token(rule, start, end));
        if token.is_some_and(|token| token.kind == INVALID) {
            return token;
        }
        if rule.change().is_some_and(|change| !self.change_mode(change, token.is_none(), start)) {
            return Some(self.invalid(ErrorKind::TooDeep, start, end));
        }
        match rule.without_change() {
            Rule::SKIP_LINES => {
                let mut skipped = self.text.bytes().enumerate().take(end).skip(start);
                let (at, _) = skipped.find(|(_, byte)| matches!(byte, b'\n' | b'\r'))?;
                self.line_break(at)
            }
            Rule::JOIN => self.join(start, end),
            _ => token,
        }
    }

    fn change_mode(&mut self, change: ModeChange, skipped: bool, start: usize) -> bool {
        if skipped && matches!(change, ModeChange::Push(_)) && self.comment.is_none() {
            self.comment = Some((Lexeme::new(INVALID, start, self.at), self.modes.depth));
        }
        let fits = self.modes.change(change);
        self.comment.take_if(|&mut (_, depth)| self.modes.depth <= depth);
        fits
    }

    fn join(&mut self, start: usize, end: usize) -> Option<Lexeme> {
        if end == self.text.len() {
            return Some(self.invalid(ErrorKind::UnexpectedEnd, start, end));
        }
        if self.next == Next::First && self.joined.is_none() {
            self.ruler.advance(self.text.as_bytes(), start, self.scanner.settings().tab_width);
            // As in CPython, the tabs before a join count at full width by both measures.
            self.joined = Some(Ruler { stretch: 0, ..self.ruler }).filter(|join| join.column > 1);
        }
        None
    }

    fn no_match(&mut self, start: usize) -> Lexeme {
        if let Some(rest) = self.text.as_bytes().get(start + 1..) {
            self.at = start + 1 + rest.iter().take_while(|&&byte| !starts_char(byte)).count();
            let token = self.token(Rule::token(INVALID), start, self.at);
            if !token.is_made_up() {
                self.fault = ErrorKind::InvalidText;
            }
            return token;
        }
        self.at = start;
        if self.fault == ErrorKind::TooLong {
            return Lexeme::new(INVALID, 0, 0);
        }
        if let Some((opener, _)) = self.comment.take() {
            self.fault = ErrorKind::UnclosedComment;
            return opener;
        }
        self.line_break(start).unwrap_or(Lexeme::new(END, start, start))
    }

    #[cold]
    fn invalid(&mut self, fault: ErrorKind, start: usize, end: usize) -> Lexeme {
        self.fault = fault;
        Lexeme::new(INVALID, start, end)
    }

    /// Decides a soft keyword by its look-ahead. A logical line is looked through only once.
    fn settle(&mut self, rule: Rule, start: usize, end: usize) -> Rule {
        let Some(soft) = self.scanner.dfa().soft(rule.kind()) else {
            return rule;
        };
        let mut seen = self.line_end;
        if !soft.at_line_end || (seen.end as usize) < end {
            let mut ahead = self.clone();
            ahead.looking_ahead = true;
            ahead.at = start;
            seen = ahead.look(soft.at_line_end);
        }
        let settled = if soft.kinds.contains(&seen.kind.into()) { rule } else { soft.otherwise };
        if soft.at_line_end {
            self.line_end = seen;
        }
        settled
    }

    /// The token after the next one, or the last of the next one's logical line.
    #[cold]
    fn look(&mut self, to_line_end: bool) -> Lexeme {
        let mut last: Option<Lexeme> = None;
        loop {
            let token = self.next();
            self.patience = self.patience.saturating_sub(1);
            match last {
                Some(last) if self.patience == 0 => return last,
                None if token.is_made_up() && token.kind == INVALID => continue,
                Some(_) if !to_line_end => return token,
                Some(last) if token.is_made_up() || self.starts_line(token) => return last,
                _ => last = Some(token),
            }
        }
    }
}

impl<S: Scanner, const MODES: usize, const LEVELS: usize> Tokens for Lexer<'_, S, MODES, LEVELS> {
    #[inline(always)]
    fn next(&mut self) -> Lexeme {
        loop {
            let (start, Match { rule, end }) = self.scanner.scan(self.text, self.at, self.modes.top);
            self.at = end;
            // Most rules are constants, so these tests cost nothing, and the first `token` has no effects.
            if rule.is_bare() {
                return self.token(Rule::token(rule.kind()), start, end);
            }
            if rule.is_plain() {
                return self.token(rule, start, end);
            }
            let token = match rule {
                Rule::BLANK => self.blanks(),
                Rule::SKIP => None,
                _ => self.rare(rule, start, end),
            };
            // Field by field, or the paths above would have to carry this one's padding too.
            if let Some(Lexeme { kind, start, end, column }) = token {
                return Lexeme { kind, start, end, column };
            }
        }
    }

    fn fault(&self) -> ErrorKind {
        // Invalid text is one character, and the lexer stands right after it.
        let start = self.text.bytes().take(self.at).rposition(starts_char).unwrap_or(0);
        let is_unclosed = || self.scanner.dfa().is_unclosed(self.text, start, self.modes.top);
        match (self.fault, self.scanner.fault()) {
            (ErrorKind::InvalidText, Some(fault)) => fault,
            (ErrorKind::InvalidText, None) if is_unclosed() => ErrorKind::UnclosedToken,
            (fault, _) => fault,
        }
    }

    #[cold]
    fn resume(&mut self, resume: Resume) -> bool {
        if let Some(at) = resume.at {
            (self.at, self.next) = (at, Next::Plain);
        }
        self.brackets = resume.brackets;
        if resume.leaves_modes {
            (self.modes, self.comment) = (Modes::new(), None);
        }
        // Each unclosed bracket would send the next look through the rest of the text.
        (self.line_end, self.patience) = (Lexeme::new(END, 0, 0), 256);
        true
    }
}
