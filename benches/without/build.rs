use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use landin::{FastPaths, Grammar};

fn main() -> Result<(), Box<dyn Error>> {
    let is_on = |path| !env!("CARGO_PKG_NAME").ends_with(path);
    let fast =
        FastPaths { singleton: is_on("singleton"), natural: is_on("natural"), infinity: is_on("infinity") };
    assert_ne!(fast, FastPaths::ALL);
    for name in ["python", "haskell"] {
        let grammar = format!("../../../grammars/{name}.landin");
        println!("cargo::rerun-if-changed={grammar}");
        let output = PathBuf::from(env::var("OUT_DIR")?).join(format!("{name}.rs"));
        fs::write(output, Grammar::from_file(grammar)?.to_rust_with(fast))?;
    }
    Ok(())
}
