//! The Python and Haskell parsers without the fast path that this package is named after.
//!
//! Each has a crate of its own. In one crate the compiler merges the states that the copies have in
//! common, so that each parser is scattered among the others, and is slower than its users' would be.

pub mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}

pub mod haskell {
    include!(concat!(env!("OUT_DIR"), "/haskell.rs"));
}
