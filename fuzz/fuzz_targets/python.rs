//! The generated Python parser, against the interpreter.

#![no_main]

use std::sync::LazyLock;

use landin::Grammar;

mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}

const SOURCE: &str = include_str!("../../grammars/python.landin");

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| Grammar::from_source("python.landin", SOURCE).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| landin_fuzz::compare(python::MODULE, &GRAMMAR, text));
