//! A small indentation-based language. `calculator.landin` is its grammar and its compiler.
//!
//! ```text
//! cargo run -p landin-example-calculator -- examples/calculator/primes.calc
//! cargo run -p landin-example-calculator -- -e "2 ** 3 ** 2"
//! ```

mod code;
mod machine;
mod parser {
    include!(concat!(env!("OUT_DIR"), "/calculator.rs"));
}

use std::io::{self, Write};
use std::process::ExitCode;

use landin_runtime::Position;

use code::Names;
use machine::Fault;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [flag, formula] if flag == "-e" => run(&formula.to_string_lossy(), true),
        [path] => {
            let name = path.display();
            let text = std::fs::read_to_string(path).map_err(|error| format!("cannot read {name}: {error}"));
            text.and_then(|text| run(&text, false).map_err(|error| format!("{name}:{error}")))
        }
        _ => Err("usage: calculator FILE, or calculator -e FORMULA".to_owned()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(text: &str, is_formula: bool) -> Result<(), String> {
    let mut names = Names::default();
    let code = match is_formula {
        true => parser::FORMULA.parse(text, &mut names),
        false => parser::PROGRAM.parse(text, &mut names),
    };
    let code = code.map_err(|error| error.to_string())?;
    let print = |number| {
        // Nobody reads any more, as after `| head`.
        if writeln!(io::stdout(), "{number}").is_err() {
            std::process::exit(0);
        }
    };
    machine::run(&code, names.count(), print)
        .map_err(|Fault(message, at)| format!("{}: {message}", Position::of(text, at)))
}
