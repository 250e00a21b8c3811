//! An LBNF grammar as read, with its macros already expanded into rules.

use std::fmt;

use super::pattern::Pattern;
use crate::diagnostic::Span;

/// The token types that every grammar has, in the order in which they win a tie.
pub(super) const BUILT_IN: [(&str, &str); 5] = [
    ("Ident", "[A-Za-zÀ-ÖØ-öø-ÿ][A-Za-zÀ-ÖØ-öø-ÿ0-9_']*"),
    ("String", r#""([^"\\\n]|\\["\\'ntrf])*""#),
    ("Char", r"'([^'\\]|\\[\\'ntrf])'"),
    ("Integer", "[0-9]+"),
    ("Double", r"[0-9]+\.[0-9]+(e-?[0-9]+)?"),
];

#[derive(Debug, Default)]
pub(super) struct Grammar {
    /// The comments before the first definition.
    pub(super) header: Vec<String>,
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: Vec<Token>,
    pub(super) comments: Vec<Comment>,
    pub(super) entries: Vec<At<Category>>,
    pub(super) definitions: Vec<Definition>,
    pub(super) layout: Vec<At<Layout>>,
}

impl Grammar {
    pub(super) fn is_token(&self, category: &Category) -> bool {
        let name = &category.name;
        category.lists == 0
            && (BUILT_IN.iter().any(|(built_in, _)| built_in == name)
                || self.tokens.iter().any(|token| token.name.value == *name))
    }

    pub(super) fn parsed_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| !rule.internal)
    }

    pub(super) fn definition(&self, name: &str) -> Option<&Definition> {
        self.definitions.iter().find(|it| it.name.value == name)
    }
}

/// Something, and where the `.cf` file says it.
#[derive(Clone, Debug)]
pub(super) struct At<T> {
    pub(super) value: T,
    pub(super) span: Span,
}

impl<T> At<T> {
    pub(super) fn new(value: T, span: Span) -> Self {
        At { value, span }
    }
}

/// `Exp`, `Exp2` or `[[Exp]]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Category {
    pub(super) name: String,
    /// How many pairs of brackets surround the name.
    pub(super) lists: usize,
}

impl Category {
    pub(super) fn named(name: impl Into<String>) -> Self {
        Category { name: name.into(), lists: 0 }
    }

    pub(super) fn list(&self) -> Self {
        Category { name: self.name.clone(), lists: self.lists + 1 }
    }

    pub(super) fn element(&self) -> Option<Self> {
        Some(Category { name: self.name.clone(), lists: self.lists.checked_sub(1)? })
    }

    /// The type of its trees, which all levels of precedence share.
    pub(super) fn unindexed(&self) -> Self {
        let name = self.name.trim_end_matches(|c: char| c.is_ascii_digit());
        Category { name: name.to_owned(), lists: self.lists }
    }
}

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", "[".repeat(self.lists), self.name, "]".repeat(self.lists))
    }
}

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) label: At<Label>,
    pub(super) category: At<Category>,
    pub(super) items: Vec<At<Item>>,
    /// Part of the abstract syntax, but never parsed.
    pub(super) internal: bool,
    /// The whole definition that this rule comes from.
    pub(super) span: Span,
    pub(super) notes: Vec<String>,
}

impl Rule {
    pub(super) fn children(&self) -> impl Iterator<Item = (&Category, Span)> {
        self.items.iter().filter_map(|item| match &item.value {
            Item::Category(category) => Some((category, item.span)),
            Item::Terminal(_) | Item::Layout(_) => None,
        })
    }

    pub(super) fn signature(&self) -> Signature {
        Signature {
            arguments: self.children().map(|(child, _)| child.unindexed()).collect(),
            result: self.category.value.unindexed(),
        }
    }
}

/// The type of a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) arguments: Vec<Category>,
    pub(super) result: Category,
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.arguments.iter().try_for_each(|it| write!(f, "{it} -> "))?;
        write!(f, "{}", self.result)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Named(String),
    /// `_`
    Dummy,
    /// `[]`
    Nil,
    /// `(:[])`
    One,
    /// `(:)`
    Cons,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Terminal(String),
    Category(Category),
    /// `newline`, `indent` or `dedent`.
    Layout(&'static str),
}

#[derive(Debug)]
pub(super) struct Token {
    pub(super) name: At<String>,
    pub(super) pattern: At<Pattern>,
    pub(super) with_position: bool,
    pub(super) notes: Vec<String>,
}

#[derive(Debug)]
pub(super) struct Comment {
    pub(super) open: At<String>,
    /// None if the comment runs to the end of its line.
    pub(super) close: Option<At<String>>,
}

/// `define name parameters = body`.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) name: At<String>,
    pub(super) parameters: usize,
    /// In postfix order.
    pub(super) body: Vec<At<Step>>,
    /// As written, on one line.
    pub(super) text: String,
}

#[derive(Debug)]
pub(super) enum Step {
    Parameter(usize),
    /// A literal of a built-in type, as written.
    Literal {
        category: &'static str,
        text: String,
    },
    Apply {
        function: String,
        arguments: usize,
    },
    Nil,
    Cons,
}

#[derive(Debug)]
pub(super) enum Layout {
    Words(Vec<At<String>>),
    StopWords(Vec<At<String>>),
    Toplevel,
    Offside,
    Start { start: At<String>, stop: Option<At<String>> },
    Escape { start: At<String>, stop: Option<At<String>> },
    EscapeToplevel,
    LineJoin(At<String>),
}

impl Layout {
    /// Whether this is BNFC 2.9's notation, which inserts braces and semicolons.
    pub(super) fn inserts_braces(&self) -> bool {
        matches!(self, Layout::Words(_) | Layout::StopWords(_) | Layout::Toplevel)
    }
}
