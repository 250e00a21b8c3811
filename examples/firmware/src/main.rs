//! Reads the configuration in a page of flash, and prints each setting under its whole name.

#![no_std]
#![no_main]

mod board;
mod config;

use core::fmt::{Display, Write};
use core::ops::Range;

use board::Console;
use config::{Frame, NodeKind, TokenKind};
use landin_runtime::Event;

/// The parser's whole stack. Each open section or list takes one or two slots.
const FRAMES: usize = 10;

fn main() -> bool {
    match core::str::from_utf8(board::settings_page()).map(print_settings) {
        Ok(Ok(())) => true,
        Ok(Err(error)) => complain(&error),
        Err(_) => complain(&"the settings are not UTF-8"),
    }
}

#[inline(never)]
fn complain(error: &dyn Display) -> bool {
    let _ = writeln!(Console, "error: {error}");
    false
}

/// Formatting takes much stack, so it is not used here, and this is not inlined where it is used.
#[inline(never)]
fn print_settings(text: &str) -> Result<(), config::Error> {
    let print = |span: Range<usize>| board::print(text.get(span).unwrap_or_default());
    let mut stack = [Frame::EMPTY; FRAMES];
    // Where the names of the open entries are. Each has a frame too, so the parser runs out first.
    let (mut names, mut depth) = ([(0, 0); FRAMES], 0);
    config::FILE.events(text, &mut stack, |event| match event {
        Event::Token(TokenKind::Name, name) => {
            names[depth] = (name.start as u16, name.end as u16);
            depth += 1;
        }
        Event::Node(NodeKind::Setting, setting) => {
            depth -= 1;
            for &(start, end) in &names[..depth] {
                print(start.into()..end.into());
                board::print(".");
            }
            print(setting);
            board::print("\n");
        }
        Event::Node(NodeKind::Section, _) => depth -= 1,
        _ => {}
    })
}
