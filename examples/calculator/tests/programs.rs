//! The calculator as its user runs it.

use std::path::Path;
use std::process::Command;

/// What it prints, errors included, on one line.
fn calculator(arguments: &[&str], folder: &str) -> String {
    let output =
        Command::new(env!("CARGO_BIN_EXE_calculator")).args(arguments).current_dir(folder).output().unwrap();
    assert_eq!(output.status.success(), output.stderr.is_empty());
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap().trim().replace('\n', " ")
}

fn program(name: &str, text: &str) -> String {
    let folder = env!("CARGO_TARGET_TMPDIR");
    std::fs::write(Path::new(folder).join(name), text).unwrap();
    calculator(&[name], folder)
}

#[test]
fn the_sample_prints_primes() {
    assert_eq!(calculator(&["primes.calc"], "."), "2 3 5 7 11 13 17 19 23 29");
}

#[test]
fn operators_have_their_precedence() {
    for (formula, expected) in [
        ("1 + 2 * 3", "7"),
        ("(1 + 2) * 3", "9"),
        ("10 - 3 - 2", "5"),
        ("2 ** 3 ** 2", "512"),
        ("-2 ** 2", "-4"),
        ("2 - -2 * 3", "8"),
        ("1 < 2 and 3 >= 4 or 5 % 3 == 2", "1"),
        ("0 and 1 / 0", "0"),
    ] {
        assert_eq!(calculator(&["-e", formula], "."), expected, "{formula}");
    }
}

#[test]
fn an_else_belongs_to_the_if_in_its_column() {
    let text = "if 0:\n  if 1:\n    print 1\n  else:\n    print 2\nprint 3, 4\n";
    assert_eq!(program("inner", text), "3 4");
    let text = "if 0:\n  if 1:\n    print 1\nelif 0:\n  print 2\nelse:\n    print 3\n";
    assert_eq!(program("outer", text), "3");
}

#[test]
fn errors_have_their_places() {
    for (text, expected) in [
        ("if 1:\nprint 1\n", "wrong:2:1: "),
        ("if 1:\n    print 1\n  print 2\n", "wrong:3:3: "),
        ("print 1 < 2 < 3\n", "wrong:1:13: "),
        ("x = 1\nx = 99999999999999999999\n", "wrong:2:5: 99999999999999999999 is too large"),
        ("print 1\nprint 1 / 0\n", "1 wrong:2:9: this has no result"),
        ("print 1 + y\n", "wrong:1:11: this name has no value"),
    ] {
        let found = program("wrong", text);
        assert!(found.starts_with(expected), "{text}: {found}");
    }
}

#[test]
fn deep_nesting_needs_no_call_stack() {
    let text = format!("print {}1{}", "-(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(program("deep", &text), "1");
}
