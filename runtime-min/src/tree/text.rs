//! A tree as one line of text.

use core::fmt::{self, Write};

use super::{Language, Node, Step, Tree};

/// The language of a grammar that is loaded at run time. Its kinds are numbers, and have no names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Raw {}

impl Language for Raw {
    type NodeKind = u16;
    type TokenKind = u16;

    fn node_kind(raw: u16) -> u16 {
        raw
    }

    fn token_kind(raw: u16) -> u16 {
        raw
    }

    fn raw_token(kind: u16) -> u16 {
        kind
    }

    fn node_name(_raw: u16) -> &'static str {
        ""
    }
}

/// Writes a node as `(Name child child)`. A node whose name starts with `_` gives only its children.
pub fn write_tree<'n, L: Language>(
    f: &mut fmt::Formatter<'_>,
    root: Node<'_, L>,
    name: impl Fn(u16) -> &'n str,
) -> fmt::Result {
    let mut space = "";
    for step in root.walk() {
        match step {
            Step::Enter(node) | Step::Leave(node) if name(node.entry().kind()).starts_with('_') => continue,
            Step::Enter(node) => write!(f, "{space}({}", name(node.entry().kind()))?,
            Step::Leave(_) => f.write_char(')')?,
            Step::Token(token) if token.text().is_empty() => continue,
            Step::Token(token) => {
                f.write_str(space)?;
                write_json(f, token.text())?;
            }
        }
        space = " ";
    }
    Ok(())
}

fn write_json(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    let mut written = 0;
    for (at, byte) in text.bytes().enumerate() {
        if byte >= b' ' && byte != b'"' && byte != b'\\' {
            continue;
        }
        f.write_str(&text[written..at])?;
        written = at + 1;
        match byte {
            b'"' => f.write_str("\\\""),
            b'\\' => f.write_str("\\\\"),
            b'\n' => f.write_str("\\n"),
            b'\r' => f.write_str("\\r"),
            b'\t' => f.write_str("\\t"),
            0x08 => f.write_str("\\b"),
            0x0C => f.write_str("\\f"),
            _ => write!(f, "\\u{byte:04x}"),
        }?;
    }
    f.write_str(&text[written..])?;
    f.write_char('"')
}

impl<L: Language> fmt::Display for Node<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tree(f, *self, L::node_name)
    }
}

impl<L: Language> fmt::Display for Tree<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}
