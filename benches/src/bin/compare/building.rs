//! The size of the Python parser, and the time to generate and to compile it, beside LALRPOP's.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use landin_benches::corpus::{output, repository};

use crate::timing::{median, seconds};

pub fn report() {
    crate::heading(
        "Building the Python parser",
        &["Measure", "Landin", "LALRPOP on RustPython's grammar", "Ratio"],
    );
    let scratch = repository().join("target/compare");
    fs::create_dir_all(scratch.join("src")).expect("the target folder can be written");
    let (ours, theirs) = (scratch.join("src/lib.rs"), scratch.join("python.rs"));
    fs::copy(rustpython_folder().join("src/python.lalrpop"), theirs.with_extension("lalrpop"))
        .expect("the crate has its grammar");

    let generate = || {
        let grammar =
            landin::Grammar::from_file(repository().join("grammars/python.landin")).expect("it is valid");
        fs::write(&ours, grammar.to_rust()).expect("the target folder can be written");
    };
    let generate_peer = || {
        let mut lalrpop = lalrpop::Configuration::new();
        lalrpop
            .force_build(true)
            .log_quiet()
            .process_file(theirs.with_extension("lalrpop"))
            .expect("it is valid");
    };
    row("Generating, seconds", 5, || seconds(generate), || seconds(generate_peer));
    let megabytes = |path: &Path| fs::metadata(path).expect("it was generated").len() as f64 / 1e6;
    row("Source, MB", 1, || megabytes(&ours), || megabytes(&theirs));

    let runtime = repository().join("runtime-min");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"parser\"\nedition = \"2024\"\n[dependencies]\nlandin-runtime.path = {runtime:?}\n"
    );
    fs::write(scratch.join("Cargo.toml"), manifest).expect("the target folder can be written");
    let benches = repository().join("benches");
    row(
        "Compiling in release with one job, seconds",
        3,
        || compile(&scratch, "parser"),
        || compile(&benches, "rustpython-parser"),
    );
}

fn row(measure: &str, rounds: usize, ours: impl Fn() -> f64, theirs: impl Fn() -> f64) {
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..rounds).map(|_| (ours(), theirs())).unzip();
    let (ours, theirs) = (median(ours), median(theirs));
    println!("| {measure} | {ours:.2} | {theirs:.2} | {:.2} |", ours / theirs);
}

fn cargo(folder: &Path, arguments: &[&str]) -> String {
    output(Command::new(env!("CARGO")).args(arguments).current_dir(folder))
}

/// The time for one crate, with its dependencies built already.
fn compile(folder: &Path, package: &str) -> f64 {
    cargo(folder, &["build", "--release", "-p", package]);
    cargo(folder, &["clean", "--release", "-p", package]);
    seconds(|| drop(cargo(folder, &["build", "--release", "-j1", "-p", package])))
}

fn rustpython_folder() -> PathBuf {
    let metadata = cargo(&repository().join("benches"), &["metadata", "--format-version=1"]);
    let metadata: serde_json::Value = serde_json::from_str(&metadata).expect("Cargo writes JSON");
    let packages = metadata["packages"].as_array().into_iter().flatten();
    let mut manifests = packages
        .filter(|package| package["name"] == "rustpython-parser")
        .filter_map(|it| it["manifest_path"].as_str());
    Path::new(manifests.next().expect("it is a dependency")).with_file_name("")
}
