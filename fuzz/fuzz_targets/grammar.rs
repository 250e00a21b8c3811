//! The readers and the whole generator: any text gives messages or a parser, and never a panic.
//!
//! What follows a NUL is an input for the grammar before it.

#![no_main]

use landin::Grammar;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, input) = text.split_once('\0').unwrap_or((text, ""));
    let name = if source.contains("::=") { "g.cf" } else { "g.landin" };
    match Grammar::from_source(name, source) {
        Err(error) => assert!(error.to_string().contains(name)),
        Ok(grammar) => {
            assert!(grammar.warnings().all(|warning| warning.starts_with(name)));
            // The emitter reads its own output as Rust, and panics if it is not.
            grammar.to_rust();
            let parsed = grammar.parse(input).map(|tree| tree.to_string());
            let (tree, errors) = grammar.recover(input);
            assert_eq!(parsed.ok(), Some(tree.to_string()).filter(|_| errors.is_empty()));
        }
    }
});
