//! `landin parse`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::{Failure, Outcome, console};
use crate::{Grammar, derivation};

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
    /// The same with BNFC's abstract syntax, for a `.cf` grammar
    Lbnf,
}

impl Parse {
    pub(super) fn run(self) -> Outcome {
        let grammar = console::grammar(&self.grammar)?;
        let start = self.start(&grammar)?;
        if matches!(self.format, Format::Lbnf) && grammar.compiled.import.is_none() {
            return Err(console::unusable("`--format lbnf` needs a `.cf` grammar"));
        }
        let mut worst = None;
        for path in &self.files {
            if let Err(failure) = parse(&grammar, start, self.format, path) {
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
        // The author of an LBNF category does not know whether its rule is hidden.
        let index = |name: &str| names.iter().position(|&other| other == name).map(|index| index as u16);
        index(name).or_else(|| index(&format!("_{name}"))).ok_or_else(|| {
            console::unusable(format!("`{name}` is no entry point; the grammar has `{}`", names.join("`, `")))
        })
    }
}

fn parse(grammar: &Grammar, start: u16, format: Format, path: &Path) -> Outcome {
    let (name, text) = console::text(path)?;
    let wrong = |error: landin_runtime::Error| {
        console::say(format_args!("{name}:{}: error: {}", error.position(), error.message()));
        Failure::Wrong
    };
    if let (Format::Lbnf, Some(import)) = (format, &grammar.compiled.import) {
        let moves = derivation::derive(&grammar.encoded, start, &text).map_err(wrong)?;
        return console::print(import.abstract_syntax(&grammar.compiled, &text, &moves) + "\n");
    }
    let tree = grammar.encoded.parse(start, &text).map_err(wrong)?;
    console::print(format_args!("{tree}\n"))
}
