//! `landin check`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use landin_runtime::LineIndex;
use serde_json::{Value, json};

use super::{Failure, Outcome, console};
use crate::load::Messages;

/// Report a grammar's errors, conflicts and warnings
#[derive(Args)]
pub(super) struct Check {
    /// The grammar file
    grammar: PathBuf,
    /// How to write the messages
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// With snippets, on standard error
    #[default]
    Text,
    /// As one array, on standard output
    Json,
}

impl Check {
    pub(super) fn run(self) -> Outcome {
        let (_, messages) = console::load(&self.grammar)?;
        match self.format {
            Format::Text => console::report(&messages),
            Format::Json => console::print(format_args!("{:#}\n", json(&messages)))?,
        }
        if messages.has_errors() { Err(Failure::Wrong) } else { Ok(()) }
    }
}

fn json(messages: &Messages) -> Value {
    let lines = LineIndex::new(&messages.text);
    let objects = messages.diagnostics.iter().map(|diagnostic| {
        let position = lines.position(diagnostic.span.start);
        let mut object = json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "file": messages.name,
            "line": position.line,
            "column": position.column,
            "notes": diagnostic.notes,
        });
        for (key, text) in [("help", &diagnostic.help), ("example", &diagnostic.example)] {
            if let Some(text) = text {
                object[key] = json!(text);
            }
        }
        object
    });
    objects.collect()
}
