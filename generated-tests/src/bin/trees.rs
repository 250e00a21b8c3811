//! `trees python FILE…` prints what `landin parse` prints, but from generated code. The checks on
//! real inputs run both.

use std::io::{BufWriter, Write, stdout};
use std::process::ExitCode;

use landin_generated_tests::{haskell, python};

fn main() -> std::io::Result<ExitCode> {
    let mut arguments = std::env::args().skip(1);
    let parse: fn(&str) -> Option<String> = match arguments.next().as_deref() {
        Some("python") => |text| python::parse(text).ok().map(|tree| tree.to_string()),
        Some("haskell") => |text| haskell::parse(text).ok().map(|tree| tree.to_string()),
        _ => return Err(std::io::Error::other("usage: trees python|haskell FILE…")),
    };
    let (mut out, mut status) = (BufWriter::new(stdout().lock()), ExitCode::SUCCESS);
    for path in arguments {
        let tree = String::from_utf8(std::fs::read(path)?).ok().and_then(|text| parse(&text));
        if tree.is_none() {
            status = ExitCode::FAILURE;
        }
        writeln!(out, "{}", tree.as_deref().unwrap_or("error"))?;
    }
    out.flush().map(|()| status)
}
