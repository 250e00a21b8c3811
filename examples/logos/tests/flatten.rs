use std::io::Write;
use std::process::{Command, Stdio};

fn flatten(input: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_settings"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn sections_nest_by_indentation() {
    let flat = "name = \"demo\"\nserver.ports = [80,443,]\nserver.limits.requests = 100\nserver.workers = 4\ndebug = 0\n";
    assert_eq!(flatten(include_str!("sample.txt")).as_deref(), Ok(flat));
}

#[test]
fn errors_have_their_places() {
    for (input, place) in
        [("a:\n    b = 1\n  c = 2\n", "3:3: "), ("a = $\n", "1:5: "), ("a = = 1\n", "1:5: ")]
    {
        let error = flatten(input).unwrap_err();
        assert!(error.starts_with(place), "{error}");
    }
}
