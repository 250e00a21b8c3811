//! Soft keywords with a look-ahead, which a second lexer reads.

use super::Lexer;
use crate::lex::{END, INVALID, Lexeme, Rule, Scanner};

impl<S: Scanner, const MODES: usize, const LEVELS: usize> Lexer<'_, S, MODES, LEVELS> {
    /// Decides a soft keyword by its look-ahead. A logical line is looked through only once.
    pub(super) fn settle(&mut self, rule: Rule, start: usize, end: usize) -> Rule {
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
            let mut token = Lexeme::new(END, 0, 0);
            self.slow_token(&mut token);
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
