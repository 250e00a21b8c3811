//! `landin parse`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use landin_runtime::Position;

use super::{Failure, Outcome, console};
use crate::{Grammar, source};

/// Parse files at once, with no compiler
#[derive(Args)]
pub(super) struct Parse {
    /// The grammar file
    grammar: PathBuf,
    /// The inputs; `-` is standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// How to write the trees
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The entry point [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// One line for each file: its tree, or `error`
    #[default]
    Sexpr,
}

impl Parse {
    pub(super) fn run(self) -> Outcome {
        let grammar = console::grammar(&self.grammar)?;
        let start = self.start(&grammar)?;
        let mut worst = None;
        for path in &self.files {
            if let Err(failure) = parse(&grammar, start, path) {
                console::print("error\n")?;
                worst = worst.max(Some(failure));
            }
        }
        worst.map_or(Ok(()), Err)
    }

    fn start(&self, grammar: &Grammar) -> Outcome<u16> {
        let names: Vec<_> =
            grammar.compiled.bnf.starts.iter().map(|start| start.rule.text.as_str()).collect();
        let name = self.start.as_deref().unwrap_or(names[0]);
        let index = names.iter().position(|&other| other == name).map(|index| index as u16);
        index.ok_or_else(|| {
            console::unusable(format!("`{name}` is no entry point; the grammar has `{}`", names.join("`, `")))
        })
    }
}

fn parse(grammar: &Grammar, start: u16, path: &Path) -> Outcome {
    let (name, bytes) = console::read(path)?;
    let wrong = |position: Position, message: &dyn std::fmt::Display| {
        console::say(format_args!("{name}:{position}: error: {message}"));
        Failure::Wrong
    };
    let text = source::decode(bytes)
        .map_err(|fault| wrong(Position::of(&fault.before, usize::MAX), &fault.message))?;
    let tree =
        grammar.encoded.parse(start, &text).map_err(|error| wrong(error.position(), &error.message()))?;
    console::print(format_args!("{tree}\n"))
}
