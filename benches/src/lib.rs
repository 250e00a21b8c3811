//! Landin's parsers and their peers, behind one signature. Each builds its result, then drops it.

pub mod corpus;
mod lalrpop_json;

use std::cell::RefCell;
use std::fmt;
use std::hint::black_box;

macro_rules! generated {
    ($($module:ident)*) => {$(
        pub mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), ".rs"));
        }
    )*};
}

generated!(python haskell json);

#[derive(Clone, Copy)]
pub struct Parser {
    pub name: &'static str,
    /// Whether the text is accepted.
    pub parse: fn(&str) -> bool,
}

impl Parser {
    /// Parses every file, each of which must be accepted.
    pub fn run(self, files: &[String]) {
        for text in files {
            assert!((self.parse)(black_box(text)), "{} refuses an input", self.name);
        }
    }
}

impl fmt::Display for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

macro_rules! parser {
    ($name:literal, $parse:expr) => {
        Parser { name: $name, parse: |text| black_box($parse(text)).is_ok() }
    };
}

pub const PYTHON: [Parser; 4] = [
    parser!("Landin", python::parse),
    parser!("ruff_python_parser", ruff_python_parser::parse_module),
    parser!("rustpython-parser", |text| rustpython_parser::parse(text, rustpython_parser::Mode::Module, "")),
    Parser { name: "tree-sitter", parse: tree_sitter_python },
];

pub const HASKELL: Parser = parser!("layout", haskell::parse);
pub const HASKELL_BRACES: Parser = parser!("braces", without_layout::haskell::parse);

pub const JSON: [Parser; 2] = [
    parser!("Landin", |text| json::VALUE.validate(text)),
    Parser { name: "LALRPOP and logos", parse: lalrpop_json::validate },
];

#[cfg(feature = "fast-paths")]
pub const PYTHON_WITHOUT: [Parser; 3] = [
    parser!("singleton", without_singleton::python::parse),
    parser!("natural", without_natural::python::parse),
    parser!("infinity", without_infinity::python::parse),
];

#[cfg(feature = "fast-paths")]
pub const HASKELL_WITHOUT: [Parser; 3] = [
    parser!("singleton", without_singleton::haskell::parse),
    parser!("natural", without_natural::haskell::parse),
    parser!("infinity", without_infinity::haskell::parse),
];

/// It always gives a tree, and its parser is made once.
fn tree_sitter_python(text: &str) -> bool {
    thread_local!(static PARSER: RefCell<tree_sitter::Parser> = {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the versions fit");
        parser.into()
    });
    PARSER.with_borrow_mut(|parser| black_box(parser.parse(text, None)).is_some())
}
