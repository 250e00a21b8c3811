use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use landin::Grammar;

const GRAMMAR: &str = "../../../grammars/haskell.landin";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let braces = Grammar::from_source("braces.landin", &without_layout(&fs::read_to_string(GRAMMAR)?))?;
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("haskell.rs"), braces.to_rust())?)
}

/// The Haskell grammar with braces as the only form of block, and no relation, `^`, `layout` or `at`.
fn without_layout(grammar: &str) -> String {
    let (before, rest) = grammar.split_once("\nbraces_or_layout<").expect("one macro has all forms of block");
    let after = rest.split_once(';').expect("the macro ends").1;
    let grammar = format!("{before}\nbraces_or_layout<Items, Lines> = \"{{\" Items? \"}}\";{after}");
    // Patterns have brackets and carets of their own, and come after the last rule.
    let first_pattern = ["\ntoken ", "\nskip "].iter().filter_map(|word| grammar.find(word)).min();
    let (rules, patterns) = grammar.split_at(first_pattern.expect("there are tokens"));
    let rules: Vec<_> = rules.lines().filter(|line| !line.starts_with("layout ")).collect();
    let marks = ["[>=]", "[>]", "[=]", "[*]", "^", " at 0"];
    marks.iter().fold(rules.join("\n"), |rules, mark| rules.replace(mark, "")) + patterns
}
