//! The standard macros, each at work in a small grammar under `macros/`.
//!
//! A grammar `NAME.landin` has its cases in `NAME.txt`. A case is a line `--- title`, the input,
//! and a line `==> tree` or `==> error`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Case<'a> {
    title: &'a str,
    input: &'a str,
    expected: &'a str,
}

fn cases(text: &str) -> impl Iterator<Item = Case<'_>> {
    text.split("--- ").skip(1).map(|case| {
        let (title, rest) = case.split_once('\n').expect("a case has a title");
        let (input, expected) = rest.split_once("==> ").expect("a case has a result");
        Case { title, input, expected: expected.trim_end() }
    })
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn grammars() -> Vec<PathBuf> {
    let entries = fs::read_dir(in_crate("tests/macros")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "landin")).collect()
}

/// What `landin parse` prints for each case.
fn results(grammar: &Path, cases: &[Case]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_landin"));
    command.arg("parse").arg(grammar).args(["--format", "sexpr"]);
    for (number, case) in cases.iter().enumerate() {
        let path = folder.path().join(number.to_string());
        fs::write(&path, case.input).unwrap();
        command.arg(path);
    }
    let output = command.output().unwrap();
    let lines: Vec<_> = String::from_utf8_lossy(&output.stdout).lines().map(String::from).collect();
    assert_eq!(lines.len(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    lines
}

#[test]
fn every_case_has_its_result() {
    let mut failures = Vec::new();
    for grammar in grammars() {
        let text = read(&grammar.with_extension("txt"));
        let cases: Vec<_> = cases(&text).collect();
        assert!(!cases.is_empty(), "{} has no cases", grammar.display());
        for (Case { title, expected, .. }, found) in cases.iter().zip(results(&grammar, &cases)) {
            if found != *expected {
                let name = grammar.display();
                failures.push(format!("{name}: {title}\n  expected {expected}\n  found    {found}"));
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn every_macro_is_tested_and_documented() {
    let standard = read(&in_crate("../templates/src/standard.landin"));
    let manual = read(&in_crate("../docs/macros.md"));
    let tested: String = grammars().iter().map(|path| read(path)).collect();

    let words: Vec<_> = tested.split(|c: char| !c.is_alphanumeric() && c != '_').collect();

    // A helper has no doc comment.
    let lines: Vec<_> = standard.lines().collect();
    let definitions = lines.windows(2).filter(|w| w[0].starts_with("///") && !w[1].starts_with('/'));
    let names: Vec<_> = definitions.filter_map(|w| Some(w[1].split_once('<')?.0)).collect();
    assert!(names.contains(&"block"));
    for name in names {
        assert!(words.contains(&name), "no grammar uses `{name}`");
        assert!(manual.contains(&format!("`{name}<")), "docs/macros.md lacks `{name}`");
    }
}
