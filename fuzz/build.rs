//! Generates the parsers under test.

fn main() -> Result<(), landin::Error> {
    landin::generate("../grammars/haskell.landin")?;
    landin::generate("../grammars/python.landin")
}
