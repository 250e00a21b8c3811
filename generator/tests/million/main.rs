//! Generated parsers on a million of everything, with a small stack. Quadratic time would never end.

#[path = "../../../generated-tests/tests/scratch/mod.rs"]
mod scratch;

use landin::Grammar;

/// Longest match reads to the end of `aaa…` or of `/* /* …` from each token, unless it remembers.
const LATE: &str = r#"token B = r"a*b"; skip r"(?s)/\*.*?\*/"; start s; s = ("a" | B | "/" | "*")*;"#;

#[test]
fn nothing_recurses_or_is_quadratic() {
    let scratch = scratch::Scratch::new();
    for (module, grammar) in [
        ("json", Grammar::from_file("../grammars/json.landin")),
        ("relations", Grammar::from_file("../runtime-min/tests/frozen/relations.landin")),
        ("late", Grammar::from_source("late.landin", LATE)),
    ] {
        scratch.write(&format!("src/{module}.rs"), &grammar.unwrap().to_rust());
    }
    scratch.write("src/main.rs", include_str!("program.rs"));
    // The runtime is optimised, to save time. The parsers are not, as their frames are then largest.
    scratch.cargo(&["run", "--config", "profile.dev.package.landin-runtime.opt-level=2"]);
}
