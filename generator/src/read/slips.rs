//! Help for the commonest slips: the habits of other notations, and a forgotten `;`.

use super::{Cursor, KEYWORDS, declaration, read, rule};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::File;

pub(super) const OPTIONAL: &str = "an optional part is written `x?` or `(x y)?`";
const COMMENT: &str = "a comment starts with `//`";
const LITERAL: &str = "a literal stands in straight double quotes";

/// What other notations have in or after an alternative, and how it is written here.
const IN_ALTERNATIVE: [(&str, &str); 13] = [
    ("'", LITERAL),
    ("“", LITERAL),
    ("[", OPTIONAL),
    ("{", "a repetition is written `x*`, and an action `=> { … }`"),
    (",", "only spaces separate the symbols of an alternative"),
    ("<", "a child is named as in `field:x`"),
    (":", "a field's name comes before all else, as in `field:^x+`"),
    ("/", "`|` separates alternatives, and a pattern is declared as in `token NAME = r\"…\";`"),
    ("%prec", "write `#[precedence(…)]` at the start of the alternative"),
    ("#[", "an attribute stands at the start of its alternative"),
    ("#", COMMENT),
    ("--", COMMENT),
    ("->", "an alternative has one label, before its action"),
];

/// The same for the start of a declaration.
const AT_DECLARATION: [(&str, &str); 6] = [
    ("#[", "an attribute stands at the start of an alternative, after the `=`"),
    ("#", COMMENT),
    ("--", COMMENT),
    ("(*", COMMENT),
    ("%", "a declaration has no `%`, and ends with `;`"),
    ("|", "only a rule's last alternative has a `;` after it"),
];

fn expected(cursor: &Cursor<'_>, what: &str, habits: &[(&str, &str)]) -> Diagnostic {
    let habit = habits.iter().find(|(mark, _)| cursor.sees(mark));
    cursor.expected(what).help_if_any(habit.map(|&(_, help)| help))
}

/// The error for what stands where an alternative has ended.
pub(super) fn after_alternative(cursor: &Cursor<'_>, what: &str) -> Diagnostic {
    expected(cursor, what, &IN_ALTERNATIVE)
}

pub(super) fn no_declaration(cursor: &Cursor<'_>) -> Diagnostic {
    expected(cursor, "a rule or a declaration", &AT_DECLARATION)
}

/// The error for a declaration that has run on into the next, if that explains one of the messages.
///
/// No word is reserved, so `start s;` after a rule with no `;` is read as two more of its symbols, and
/// the messages are then about anything but the cause.
pub(crate) fn missing_semicolon(text: &str, diagnostics: &[Diagnostic]) -> Option<Diagnostic> {
    let mut by_end: Vec<_> = diagnostics.iter().collect();
    by_end.sort_by_key(|it| it.span.end);
    let last = by_end.last()?.span.end;
    let mut cursor = Cursor::new(text).ok()?;
    while cursor.at <= last && !cursor.rest().is_empty() {
        let first = cursor.clone();
        let fault = declaration(&mut cursor, &mut File::default()).err();
        let end = fault.as_ref().map_or(cursor.at, |fault| fault.span.end);
        let found = run_on(text, first, end, &by_end);
        if found.is_some() || fault.is_some() {
            return found;
        }
    }
    None
}

/// Looks in one declaration for a line that begins like another, is indented no further, and has a
/// message. What comes before that line must lack nothing but its `;`.
fn run_on(text: &str, mut cursor: Cursor<'_>, end: usize, by_end: &[&Diagnostic]) -> Option<Diagnostic> {
    let (start, margin) = (cursor.at, cursor.indentation().unwrap_or(0));
    let mut previous = cursor.pass().ok()?;
    while cursor.at < end {
        let begins_declaration =
            cursor.indentation().is_some_and(|it| it <= margin) && sees_declaration(&cursor);
        let word = cursor.pass().ok()?;
        if begins_declaration && has_message(text, word, by_end) {
            read(&format!("{};", &text[start..previous.end])).ok()?;
            let gap = Span::new(previous.end, previous.end);
            let error = Diagnostic::error(gap, "expected `;` at the end of this declaration");
            return Some(error.label(word, "the next one starts here"));
        }
        previous = word;
    }
    None
}

fn sees_declaration(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    let Ok(name) = ahead.name("a name") else { return false };
    KEYWORDS.contains(&name.text.as_str()) || (rule::head(&mut ahead).is_ok() && !ahead.sees(">"))
}

/// Whether an error ends in the rest of a word's line, or a warning is about just that word.
fn has_message(text: &str, word: Span, by_end: &[&Diagnostic]) -> bool {
    let line_end = text[word.end..].find('\n').map_or(text.len(), |len| word.end + len);
    let later = &by_end[by_end.partition_point(|it| it.span.end < word.end)..];
    later.iter().take_while(|it| it.span.end <= line_end).any(|it| it.is_error() || it.span == word)
}
