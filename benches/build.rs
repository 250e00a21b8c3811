//! Generates the parsers under test, and LALRPOP's for JSON.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use landin::Grammar;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for name in ["python", "haskell", "json", "do-constraints"] {
        landin::generate(format!("../grammars/{name}.landin"))?;
    }
    let braces = without_layout(&fs::read_to_string("../grammars/haskell.landin")?);
    fs::write(out.join("haskell_braces.rs"), Grammar::from_source("braces.landin", &braces)?.to_rust())?;

    let python = fs::read_to_string("../grammars/python.landin")? + "\nparser glr;";
    let same = Grammar::from_source("python.landin", &python)?.to_rust();
    assert!(same == fs::read_to_string(out.join("python.rs"))?, "an LR(1) grammar stays direct-coded");
    // Only the token after an argument's first name tells whether this empty rule came before it.
    let marked = python.replace("\nkeyword = ", "\n_keyword_start = ;\nkeyword = _keyword_start ");
    fs::write(out.join("python_conflict.rs"), Grammar::from_source("python.landin", &marked)?.to_rust())?;

    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("src").set_out_dir(out).process()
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
