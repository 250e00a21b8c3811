//! Landin is an LR(1) parser generator for indentation-sensitive languages.
//!
//! A build script calls [`generate()`], which turns a grammar file into one Rust module. That module
//! depends only on the `no_std` crate `landin-runtime`. [`Grammar`] is for tools and tests: it checks
//! a grammar, and parses with it at once.
//!
//! The repository's `docs/` is the manual, and its `ARCHITECTURE.md` a map of this crate.

#![deny(missing_docs)]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "some facts are for the command alone")
)]

mod actions;
mod bnf;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compile;
mod constraints;
#[cfg(feature = "cli")]
mod derivation;
mod diagnostic;
mod emit;
mod error;
mod explain;
mod generate;
mod glr;
mod grammar;
mod graph;
mod index;
mod interpreter;
mod interval;
mod lbnf;
mod lexer;
mod limits;
mod lint;
mod load;
mod lower;
mod lr;
mod pool;
mod program;
mod read;
#[cfg(feature = "cli")]
mod rename;
#[cfg(feature = "cli")]
mod report;
mod resolver;
#[cfg(test)]
mod self_hosted;
mod source;
mod syntax;
mod views;

pub use error::Error;
pub use generate::generate;
pub use grammar::Grammar;
#[cfg(feature = "_fast-paths")]
#[doc(hidden)]
pub use program::FastPaths;
