//! The generated Python parser, against the interpreter.

#![no_main]

use landin::Grammar;

mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}

const SOURCE: &str = include_str!("../../grammars/python.landin");

thread_local! {
    static GRAMMAR: Grammar = Grammar::from_source("python.landin", SOURCE).unwrap();
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    GRAMMAR.with(|grammar| landin_fuzz::compare(python::MODULE, grammar, text));
});
