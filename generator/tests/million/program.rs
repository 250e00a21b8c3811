mod json;
mod late;
mod relations;

use landin_runtime::{ErrorKind, Language, Step, Tree};

const MILLION: usize = 1_000_000;

/// Walks, prints and drops a tree, and gives its depth.
fn depth<L: Language>(tree: Tree<'_, L>) -> usize {
    let (mut depth, mut deepest, mut bytes) = (0, 0, 0);
    for step in tree.root().walk() {
        match step {
            Step::Enter(_) => depth += 1,
            Step::Leave(_) => depth -= 1,
            Step::Token(token) => bytes += token.text().len(),
        }
        deepest = deepest.max(depth);
    }
    assert!(tree.to_string().len() > bytes);
    deepest
}

fn brackets() {
    let text = "[".repeat(MILLION) + &"]".repeat(MILLION);
    assert_eq!(depth(json::parse(&text).unwrap()), MILLION);
    let (tree, errors) = json::recover(&text[..MILLION / 10]);
    assert!(!errors.is_empty() && tree.tokens().count() == MILLION / 10);
}

fn sum() {
    let text = format!("x = a{}", " + a".repeat(MILLION));
    assert_eq!(depth(relations::parse(&text).unwrap()), MILLION + 3);
}

fn columns() {
    let text = "do ".repeat(MILLION) + "x = a";
    assert_eq!(relations::parse(&text).unwrap().root().descendants().count(), MILLION + 3);
}

fn soft_keywords() {
    let text = format!("x = case{}", " + case".repeat(MILLION));
    assert_eq!(relations::FILE.validate(&text), Ok(()));
}

fn modes() {
    let nested = |depth| format!("x = {}a{}", "\"{".repeat(depth), "}\"".repeat(depth));
    assert_eq!(relations::FILE.validate(&nested(256)), Ok(()));
    assert_eq!(relations::FILE.validate(&nested(MILLION)).unwrap_err().kind(), ErrorKind::TooDeep);
}

fn late_failures() {
    assert_eq!(late::parse(&"a".repeat(MILLION)).unwrap().tokens().count(), MILLION);
    assert_eq!(late::parse(&"/* ".repeat(MILLION)).unwrap().tokens().count(), 2 * MILLION);
}

/// Unoptimised, a million take too long. `.ci/checks/limits.sh` has them.
fn errors() {
    const LINES: usize = 20_000;
    let text = format!("[{}1]", "1 1, 2, 3,\n".repeat(LINES));
    let (tree, errors) = json::recover(&text);
    assert_eq!((errors.len(), errors[LINES - 1].position().line), (LINES, LINES));
    assert!(depth(tree) < 5);
}

fn main() {
    let cases: [fn(); 7] = [brackets, sum, columns, soft_keywords, modes, late_failures, errors];
    let threads = cases.map(|case| std::thread::Builder::new().stack_size(128 << 10).spawn(case).unwrap());
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}
