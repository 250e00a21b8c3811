//! The runtime of parsers that Landin generates: trees, errors, and the ways to run a parser.
//!
//! A generated module has one [`Parser`] for each entry point of its grammar. With the default
//! feature `alloc` it parses into a [`Tree`] on the heap. Without it, the caller supplies all memory.
//!
//! The examples here use the module `outline`, which is generated from this grammar:
//!
//! ```text
//! token WORD = r"[a-z]+";
//! skip r"#.*";
//! start item;
//! item = name:WORD[=] children:^item*[>];
//! ```
//!
//! ```
//! # mod outline { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/outline.rs")); }
//! let tree = outline::parse("fruit\n  fig\n  plum\n")?;
//! assert_eq!(tree.to_string(), r#"(item "fruit" (item "fig") (item "plum"))"#);
//! # Ok::<(), landin_runtime::Error>(())
//! ```
//!
//! What this documentation hides is for generated code and the generator, and not for programs to use.

#![no_std]
#![deny(missing_docs, unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod automaton;
mod buffer;
mod columns;
#[cfg(feature = "alloc")]
mod dispatch;
mod error;
#[cfg(feature = "alloc")]
mod glr;
#[cfg(feature = "alloc")]
mod interpret;
mod lex;
mod own_lexer;
mod parser;
mod pool;
mod position;
mod resolver;
#[cfg(feature = "alloc")]
mod shape;
mod sink;
mod tables;
mod tree;
mod values;
mod version;

#[cfg(feature = "alloc")]
pub use error::Label;
pub use error::{Error, ErrorKind};
#[cfg(feature = "alloc")]
pub use glr::Forest;
pub use own_lexer::Lexed;
pub use parser::{Frame, Parser};
#[cfg(feature = "alloc")]
pub use position::LineIndex;
pub use position::Position;
pub use sink::Event;
pub use tree::{Child, Children, Entry, Flow, Items, Language, Node, Token, Tree, View};
#[cfg(feature = "alloc")]
pub use tree::{Step, Walk};
pub use values::{ParseError, Slot};

#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod tooling;
#[doc(hidden)]
pub mod v1;
