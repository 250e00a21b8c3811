use std::process::{Command, Output};

fn run(files: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_functions")).current_dir("tests").args(files).output().unwrap()
}

const LISTING: &str = "\
sample.py:5: def area(width: float, height=1.0) -> float
sample.py:10: def Shelf.__init__(self, *books, **labels,)
sample.py:15: def Shelf.__init__.by_title(book)
sample.py:20: async def Shelf.check() -> dict[str, int]
sample.py:23: def last()
";

#[test]
fn lists_nested_functions_in_order() {
    let output = run(&["sample.py"]);
    assert_eq!(String::from_utf8_lossy(&output.stdout), LISTING);
    assert!(output.status.success());
}

#[test]
fn reports_a_wrong_file_and_goes_on() {
    let output = run(&["broken.py", "sample.py"]);
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("broken.py:1:12: "));
    assert_eq!(String::from_utf8_lossy(&output.stdout), LISTING);
    assert_eq!(output.status.code(), Some(1));
}
