//! The generated Python parser, against the interpreter.

#![no_main]

landin_fuzz::parser_target!("python");
