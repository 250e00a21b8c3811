//! Parses the configuration on standard input into a tree in fixed memory, and prints an outline of it.

#![no_std]
#![no_main]

#[path = "../../firmware/src/config.rs"]
mod config;
mod linux;

use core::fmt::{self, Write};

use config::{Frame, Node, NodeKind};
use landin_runtime::{Child, Entry};
use linux::Stream;

fn main() -> u8 {
    let mut bytes = [0; 1 << 16];
    let Some(text) = linux::read_input(&mut bytes).and_then(|bytes| core::str::from_utf8(bytes).ok()) else {
        let _ = writeln!(Stream::Error, "error: the input must be UTF-8, and less than 64 KiB");
        return 2;
    };
    let (mut stack, mut entries) = ([Frame::EMPTY; 32], [Entry::EMPTY; 1024]);
    match config::FILE.parse_in(text, &mut stack, &mut entries) {
        Ok(tree) => outline(tree.root(), 0).map_or(2, |()| 0),
        Err(error) => {
            let _ = writeln!(Stream::Error, "error: {error}");
            1
        }
    }
}

/// The parser's stack bounds the depth of the tree, and so of this recursion.
fn outline(parent: Node<'_>, depth: usize) -> fmt::Result {
    for entry in parent.children().filter_map(Child::node) {
        let name = entry.tokens().next().map_or("", |name| name.text());
        writeln!(Stream::Output, "{:depth$}{name} ({} at {})", "", entry.name(), entry.position())?;
        if entry.kind() == NodeKind::Section {
            outline(entry, depth + 2)?;
        }
    }
    Ok(())
}
