//! The generated Haskell parser, against the interpreter.

#![no_main]

use landin::Grammar;

mod haskell {
    include!(concat!(env!("OUT_DIR"), "/haskell.rs"));
}

const SOURCE: &str = include_str!("../../grammars/haskell.landin");

thread_local! {
    static GRAMMAR: Grammar = Grammar::from_source("haskell.landin", SOURCE).unwrap();
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    GRAMMAR.with(|grammar| landin_fuzz::compare(haskell::MODULE, grammar, text));
});
