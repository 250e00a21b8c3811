//! The moves of one parse, for what needs more than the tree: hidden rules, relations and the tokens
//! that have no text.

use landin_runtime::v1::{self, Lexeme, Sink};

use crate::bnf::ProductionId;
use crate::interpreter::Encoded;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Shift(Lexeme),
    Reduce(ProductionId),
}

pub(crate) fn derive(encoded: &Encoded, start: u16, text: &str) -> Result<Vec<Move>, landin_runtime::Error> {
    let mut recorder = Recorder(Vec::new());
    v1::drive(encoded.tables(), start, text, encoded.tokens(text), &mut recorder)?;
    Ok(recorder.0)
}

struct Recorder(Vec<Move>);

impl Sink for Recorder {
    fn token(&mut self, token: Lexeme) -> bool {
        self.0.push(Move::Shift(token));
        true
    }

    fn reduced(&mut self, production: u32) {
        self.0.push(Move::Reduce(ProductionId(production)));
    }
}
