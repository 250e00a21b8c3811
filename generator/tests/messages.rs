//! A snapshot of each kind of message about a grammar: `messages/NAME.landin` gives `messages/NAME.txt`.
//!
//! `UPDATE_EXPECT=1 cargo test -p landin --test messages` writes the snapshots anew.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn grammars() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/messages");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let grammars: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == "landin")).collect();
    assert!(!grammars.is_empty());
    grammars
}

#[test]
fn messages_match_their_snapshots() {
    for path in grammars() {
        let name = path.file_name().unwrap().to_str().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_landin"));
        let output = command.args(["check", name]).current_dir(path.parent().unwrap()).output().unwrap();
        let shown = String::from_utf8(output.stderr).unwrap();
        expect_test::expect_file![path.with_extension("txt")].assert_eq(&shown);
        assert_eq!(output.status.code(), Some(i32::from(shown.starts_with("error"))), "{name}");

        // A build script shows the same errors, and gets each warning on one line.
        match landin::Grammar::from_source(name, &fs::read_to_string(&path).unwrap()) {
            Err(error) => assert_eq!(format!("{error:?}").trim(), shown.trim()),
            Ok(grammar) => {
                let headlines = shown.lines().filter_map(|line| line.strip_prefix("warning: "));
                let warnings: Vec<_> = grammar.warnings().collect();
                assert!(!warnings.is_empty() && warnings.len() == headlines.clone().count(), "{name}");
                for (warning, headline) in warnings.iter().zip(headlines) {
                    assert!(warning.starts_with(name) && warning.ends_with(headline), "{warning}");
                }
            }
        }
    }
}
