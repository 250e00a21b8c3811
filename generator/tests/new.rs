//! `landin new`. `docs.rs` runs the new crate's test, and `.ci/checks/new.sh` its build script too.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn new(folder: &Path, options: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_landin")).arg("new").arg(folder).args(options).output().unwrap()
}

/// The new package, as Cargo reads it.
fn package(folder: &Path) -> Value {
    assert!(new(folder, &[]).status.success());
    let mut cargo = Command::new(env!("CARGO"));
    let output =
        cargo.args(["metadata", "--no-deps", "--format-version=1"]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["packages"][0].take()
}

#[test]
fn the_manifest_finds_this_checkout() {
    let root = tempfile::tempdir().unwrap();
    let package = package(&root.path().join("a/demo"));
    let dependencies = package["dependencies"].as_array().unwrap();
    assert_eq!(dependencies.len(), 2);
    for dependency in dependencies {
        let manifest = fs::read_to_string(Path::new(dependency["path"].as_str().unwrap()).join("Cargo.toml"));
        assert!(manifest.unwrap().contains(&format!("name = {}", dependency["name"])));
    }
}

#[test]
fn any_folder_gives_a_name_that_cargo_takes_even_in_a_workspace() {
    let root = tempfile::tempdir().unwrap();
    fs::write(root.path().join("Cargo.toml"), "[workspace]\n").unwrap();
    for (folder, name) in [
        ("my_lang2", "my_lang2"),
        ("My Lang.v2", "my-lang-v2"),
        ("3d", "lang-3d"),
        ("één", "een"),
        ("$", "unnamed"),
        ("fn", "fn-lang"),
        ("build", "build-lang"),
        ("landin", "landin-lang"),
    ] {
        assert_eq!(package(&root.path().join(folder))["name"], name);
    }
}

#[test]
fn nothing_is_written_after_a_refusal() {
    let root = tempfile::tempdir().unwrap();
    let refusal = |options: &[&str]| {
        let output = new(root.path(), options);
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(refusal(&["--source", "tests"]).contains("tests is no checkout of Landin"));
    fs::write(root.path().join("build.rs"), "mine").unwrap();
    assert!(refusal(&[]).contains("build.rs exists already"));
    assert_eq!(fs::read_to_string(root.path().join("build.rs")).unwrap(), "mine");
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
}
