//! Haskell with braces only. It has a crate of its own for the reason that `../lib.rs` gives.

pub mod haskell {
    include!(concat!(env!("OUT_DIR"), "/haskell.rs"));
}
