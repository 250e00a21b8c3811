//! The generated Haskell parser, against the interpreter.

#![no_main]

landin_fuzz::parser_target!("haskell");
