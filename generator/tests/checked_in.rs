//! Generated files in the crates of their users.

#[path = "../../generated-tests/tests/scratch/mod.rs"]
mod scratch;

use std::fs;

use landin::Grammar;
use scratch::Scratch;

/// Between them they have every kind of generated code. The last needs an allocator.
const GRAMMARS: [&str; 4] = ["relations", "tokens", "values", "generalized"];

const STRICT: &str = "//! A strict crate.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations)]
#![deny(rust_2018_idioms, clippy::pedantic)]
";

fn parser(grammar: &str) -> String {
    Grammar::from_file(grammar).unwrap().to_rust()
}

/// Each parser as a public module, and under `include!` in a private one that nothing uses.
fn write_strict(scratch: &Scratch, grammars: &[&str]) {
    let mut modules = String::new();
    for name in grammars {
        let parser = parser(&format!("../runtime-min/tests/frozen/{name}.landin"));
        scratch.write(&format!("src/{name}.rs"), &parser);
        modules += &format!("\n/// A parser.\npub mod {name};\n");
        modules += &format!("\nmod included_{name} {{\n    include!(\"{name}.rs\");\n}}\n");
    }
    scratch.write("src/lib.rs", &format!("{STRICT}{modules}"));
}

fn errors(scratch: &Scratch) -> String {
    String::from_utf8(scratch.try_cargo(&["check", "--quiet"]).stderr).unwrap()
}

#[test]
fn edition_2024_with_an_allocator() {
    let scratch = Scratch::new();
    write_strict(&scratch, &GRAMMARS);
    scratch.cargo(&["clippy"]);

    let files =
        || GRAMMARS.map(|name| fs::read_to_string(scratch.path().join(format!("src/{name}.rs"))).unwrap());
    let generated = files();
    for style in ["", "max_width = 60\nhard_tabs = true\n"] {
        scratch.write("rustfmt.toml", style);
        scratch.cargo(&["fmt"]);
        assert!(files() == generated, "{style}");
    }
}

#[test]
fn edition_2021_without_one() {
    let scratch = Scratch::with("2021", "default-features = false");
    write_strict(&scratch, &GRAMMARS[..GRAMMARS.len() - 1]);
    scratch.cargo(&["clippy"]);

    write_strict(&scratch, &["generalized"]);
    let errors = errors(&scratch);
    assert!(errors.lines().next().unwrap().contains("needs the feature `alloc`"), "{errors}");
}

#[test]
fn a_runtime_that_is_too_old_says_so_first() {
    let today = parser("../examples/firmware/src/config.landin");
    let (_, rest) = today.split_once("needs_version!(").unwrap();
    let (version, _) = rest.split_once(')').unwrap();
    let future =
        today.replace(version, "\"9.1.0\"").replace("v1::Lexer", "v2::Lexer").replace("Sink,", "Drain,");
    let scratch = Scratch::with("2024", "default-features = false");
    scratch.write("src/lib.rs", &future);
    let errors = errors(&scratch);
    assert!(errors.starts_with("error: this parser needs landin-runtime 9.1.0 or later"), "{errors}");
}

#[test]
fn the_firmware_has_a_fresh_parser() {
    let parser = parser("../examples/firmware/src/config.landin");
    let path = "../examples/firmware/src/config.rs";
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(path, &parser).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == parser, "run the tests with UPDATE_EXPECT=1");
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_freestanding_program_parses() {
    use std::process::Command;

    let target = format!("{}/freestanding", env!("CARGO_TARGET_TMPDIR"));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--offline", "--target-dir", &target]);
    // Flags in the environment would replace those of the example.
    cargo
        .current_dir("../examples/freestanding")
        .env_remove("RUSTFLAGS")
        .env_remove("CARGO_ENCODED_RUSTFLAGS");
    let built = cargo.output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));

    let run = |input: &str| {
        let path = format!("{target}/input");
        fs::write(&path, input).unwrap();
        let mut program = Command::new(format!("{target}/release/freestanding"));
        let output = program.stdin(fs::File::open(path).unwrap()).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let outline = "a (Section at 1:1)\n  b (Setting at 2:3)\nc (Setting at 3:1)\n";
    assert_eq!(run("a:\n  b = [1, 2]\nc = off\n"), (0, outline.to_owned()));
    assert_eq!(run("a:\n\tb = 1\n"), (1, "error: 2:2: a tab is not allowed in indentation\n".to_owned()));
    for too_large in [format!("a = {}", "[".repeat(100)), "a = 1\n".repeat(1000)] {
        let (status, message) = run(&too_large);
        assert!(status == 1 && message.ends_with("the parser is out of memory\n"), "{message}");
    }
}
