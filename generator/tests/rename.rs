//! `landin check --rename-safety`

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use landin::Grammar;
use serde_json::Value;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The exit status and the messages.
fn check(files: &[&Path]) -> (i32, Vec<Value>) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_landin"));
    let output = command.args(["check", "--rename-safety", "--format", "json"]).args(files).output().unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

/// The verdict, once the witness of an unsafe grammar has been confirmed.
fn verdict(path: &Path) -> String {
    let (status, messages) = check(&[path]);
    let field =
        |name: &str| messages.last().unwrap()[name].as_str().unwrap_or_else(|| panic!("{messages:#?}"));
    let verdict = field("rename_safety");
    assert_eq!(status, i32::from(verdict == "unsafe"));
    if verdict == "unsafe" {
        let (program, from, to) = (field("example"), field("from"), field("to"));
        assert!(!program.contains(to));
        let rename =
            |word: &str| if word.trim_end() == from { word.replace(from, to) } else { word.to_owned() };
        let renamed: String = program.split_inclusive([' ', '\n']).map(rename).collect();
        assert_eq!(renamed, field("renamed"));

        let grammar = Grammar::from_file(path).unwrap();
        let tree = grammar.parse(program).unwrap().to_string();
        let expected = tree.replace(&format!("{from:?}"), &format!("{to:?}"));
        assert_ne!(grammar.parse(&renamed).map(|tree| tree.to_string()), Ok(expected), "{program}");
    }
    verdict.to_owned()
}

#[test]
fn python_is_safe() {
    assert_eq!(verdict(&in_project("grammars/python.landin")), "safe");
}

#[test]
fn haskell_is_not_safe() {
    assert_eq!(verdict(&in_project("grammars/haskell.landin")), "unsafe");
}

#[test]
fn grammars_of_each_style_get_their_verdicts() {
    let grammars = [
        ("grammars/json.landin", "safe"),
        ("grammars/occam.landin", "safe"),
        ("grammars/yaml-block.landin", "safe"),
        ("grammars/iswim.landin", "unsafe"),
        ("generator/tests/layout_tokens/statements.landin", "safe"),
        ("generator/tests/layout_tokens/joined.cf", "safe"),
        ("generator/tests/layout_tokens/colon.cf", "unsafe"),
        ("generator/tests/layout_tokens/offside.landin", "unsafe"),
        ("generator/tests/layout_tokens/braces.landin", "unsafe"),
    ];
    for (path, expected) in grammars {
        assert_eq!(verdict(&in_project(path)), expected, "{path}");
    }
}

/// The rest of a grammar that has a name `N` and starts with `s`, and its verdict.
const GRAMMARS: &[(&str, &str)] = &[
    // Only what has a fixed width, or is a number, comes before a block.
    (r#"layout line_start after "do"; s = "if" "do" ^N+[>];"#, "safe"),
    (r#"layout line_start after "do"; token I = r"[0-9]+"; s = I "do" ^N+[>];"#, "safe"),
    (r#"layout line_start after "do"; s = N "do" ^N+[>];"#, "unsafe"),
    // The start token must begin a line.
    (r#"layout line_start after "do"; s = N ^"do" ^N+[>];"#, "safe"),
    (r#"layout start "do"; s = N "do" newline indent (N newline)+ dedent;"#, "safe"),
    // A `newline` that a stop token causes ends no physical line.
    (
        r#"layout start "let" stop "in"; s = "let" newline b "in" "let" b; b = indent (N newline)+ dedent;"#,
        "unsafe",
    ),
    // Every token has a column, but one that lines up with an earlier line starts its own.
    (r#"s = ^e; e = "do" ^e+[>] | N+;"#, "safe"),
    (r#"s = ^N "," "!"[+8];"#, "unsafe"),
    (r#"layout braces toplevel; s = (N+ ";")*;"#, "safe"),
    // The block's column depends on the name, but the block can have only one line.
    (r#"layout start ":"; s = N ":" indent "x" newline dedent;"#, "undecided"),
];

#[test]
fn small_grammars_get_their_verdicts() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (rest, expected) in GRAMMARS {
        fs::write(&file, format!("start s; token N = r\"[a-w]+\"; {rest}")).unwrap();
        assert_eq!(verdict(file.path()), *expected, "{rest}");
    }
}

/// A grammar, a program, and the severity, place and name of each block that is reported.
const PROGRAMS: &[(&str, &str, &[&str])] = &[
    ("grammars/haskell.landin", "main = do\n  a\n  b\n", &[]),
    ("grammars/haskell.landin", "main = do { a\n ; b }\n", &[]),
    ("grammars/haskell.landin", "main = do a\n          b\n", &["error 1:11 `main`"]),
    (
        "grammars/haskell.landin",
        "f x =\n  let a = case x of B -> 1\n                    C -> 2\n      b = let c = 1 in c\n  in a\n",
        &["error 2:21 `x`", "warning 4:15 `b`"],
    ),
    ("grammars/python.landin", "if a:\n    b = (c,\n         d)\nif e: f\n", &[]),
    ("generator/tests/layout_tokens/colon.cf", "def f:\n  print a\n  print b\n", &[]),
    ("generator/tests/layout_tokens/colon.cf", "def f: print a\n       print b\n", &["error 1:8 `f`"]),
    ("generator/tests/layout_tokens/offside.landin", "do a = b\n   c = let in d\n", &[]),
    (
        "generator/tests/layout_tokens/braces.landin",
        "a = let\n b = let c = d\n         e = f in g in h",
        &["error 2:10 `b`"],
    ),
];

#[test]
fn a_program_has_each_of_its_fragile_blocks_reported() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (grammar, program, expected) in PROGRAMS {
        fs::write(&file, program).unwrap();
        let (status, messages) = check(&[&in_project(grammar), file.path()]);
        let found = messages
            .iter()
            .filter(|it| it["severity"] != "note" && it["file"] == file.path().to_str().unwrap())
            .map(|it| {
                let name = it["message"].as_str().unwrap().rsplit(' ').next().unwrap();
                format!("{} {}:{} {name}", it["severity"].as_str().unwrap(), it["line"], it["column"])
            });
        assert_eq!(found.collect::<Vec<_>>(), *expected, "{program}");
        assert_eq!(status, i32::from(expected.iter().any(|it| it.starts_with("error"))), "{program}");
    }
}
