//! Prints nested settings as flat ones. logos finds the tokens, and Landin measures and parses them.
//!
//! ```text
//! cargo run -p landin-example-logos < examples/logos/tests/sample.txt
//! ```

use std::process::ExitCode;

use logos::Logos;
use settings::view::{Section, Setting};
use settings::{Flow, TokenKind, View, Visitor};

mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

#[derive(Clone, Copy, Logos)]
#[logos(skip(r"[ \t\r\n]+|#[^\r\n]*", allow_greedy = true))]
enum Word {
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""[^"\n]*""#)]
    String,
    #[token("=")]
    Equals,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
}

fn kind(word: Result<Word, ()>) -> TokenKind {
    match word {
        Ok(Word::Name) => TokenKind::Name,
        Ok(Word::Number) => TokenKind::Number,
        Ok(Word::String) => TokenKind::String,
        Ok(Word::Equals) => TokenKind::Eq,
        Ok(Word::Colon) => TokenKind::Colon,
        Ok(Word::Comma) => TokenKind::Comma,
        Ok(Word::Open) => TokenKind::LBracket,
        Ok(Word::Close) => TokenKind::RBracket,
        Err(()) => TokenKind::InvalidText,
    }
}

#[derive(Default)]
struct Flattener<'a> {
    path: Vec<&'a str>,
    output: String,
}

impl<'a> Visitor<'a> for Flattener<'a> {
    fn enter_section(&mut self, section: Section<'a>) -> Flow {
        self.path.push(section.name().text());
        Flow::Continue
    }

    fn leave_section(&mut self, _: Section<'a>) {
        self.path.pop();
    }

    fn enter_setting(&mut self, setting: Setting<'a>) -> Flow {
        self.output.extend(self.path.iter().flat_map(|&name| [name, "."]));
        self.output.extend([setting.name().text(), " = "]);
        self.output.extend(setting.value().syntax().tokens().map(|token| token.text()));
        self.output.push('\n');
        Flow::SkipChildren
    }
}

fn flatten() -> Result<String, Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let tokens = Word::lexer(&text).spanned().map(|(word, span)| (kind(word), span));
    let tree = settings::FILE.parse_tokens(&text, tokens)?;
    let mut flattener = Flattener::default();
    flattener.visit(tree.root());
    Ok(flattener.output)
}

fn main() -> ExitCode {
    match flatten() {
        Ok(output) => {
            print!("{output}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
