//! The generated Haskell parser, against the interpreter.

#![no_main]

use std::sync::LazyLock;

use landin::Grammar;

mod haskell {
    include!(concat!(env!("OUT_DIR"), "/haskell.rs"));
}

const SOURCE: &str = include_str!("../../grammars/haskell.landin");

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| Grammar::from_source("haskell.landin", SOURCE).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| landin_fuzz::compare(haskell::MODULE, &GRAMMAR, text));
