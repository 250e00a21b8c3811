//! Generates the parsers that `src/lib.rs` includes.

fn main() -> Result<(), landin::Error> {
    for sample in ["brackets", "do-blocks", "haskell-core", "iswim", "occam"] {
        landin::generate(format!("cases/{sample}.landin"))?;
    }
    for shipped in ["haskell", "json", "python"] {
        landin::generate(format!("../grammars/{shipped}.landin"))?;
    }
    Ok(())
}
