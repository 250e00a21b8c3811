//! `landin parse --all`

use std::process::Command;

/// The status, the output and the messages.
fn parse(grammar: &str, text: &str, options: &[&str]) -> (Option<i32>, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.landin"), grammar).unwrap();
    std::fs::write(folder.path().join("input"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_landin"));
    let output =
        command.current_dir(&folder).args(["parse", "g.landin", "input"]).args(options).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().replace('"', "");
    (output.status.code(), text(output.stdout), text(output.stderr))
}

const PAIRS: &str = r#"parser glr; start s; s = "a" | s s;"#;

#[test]
fn prints_every_tree_on_one_line() {
    let trees = "(s (s a) (s (s a) (s a)))\t(s (s (s a) (s a)) (s a))\n";
    assert_eq!(parse(PAIRS, "a a a", &["--all"]), (Some(0), trees.to_owned(), String::new()));
    assert_eq!(parse(PAIRS, "a a a", &["--all", "--limit", "2"]), (Some(0), trees.to_owned(), String::new()));
    assert_eq!(parse(r#"start s; s = "a";"#, "a", &["--all"]).1, "(s a)\n");
}

#[test]
fn says_where_it_stops() {
    let (status, trees, messages) = parse(PAIRS, &"a ".repeat(40), &["--all", "--limit", "7"]);
    assert_eq!((status, trees.split('\t').count()), (Some(0), 7));
    assert!(messages.contains("stopped after 7 trees"), "{messages}");
}

#[test]
fn an_ambiguity_is_otherwise_an_error() {
    let (status, output, messages) = parse(PAIRS, "a a a", &[]);
    assert_eq!((status, output.as_str()), (Some(1), "error\n"));
    assert!(messages.contains("input:1:1") && messages.contains("is ambiguous"), "{messages}");
}
