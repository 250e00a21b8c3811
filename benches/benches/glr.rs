//! The generalized parser: on Python beside the LR parser and tree-sitter, and on long `do` blocks.

use std::hint::black_box;

use divan::Bencher;
use divan::counter::BytesCount;
use landin_benches::{PYTHON, Parser, corpus};

/// Python under `parser glr;`, with a conflict at every argument that starts with a name.
mod python_conflict {
    include!(concat!(env!("OUT_DIR"), "/python_conflict.rs"));
}

mod do_constraints {
    include!(concat!(env!("OUT_DIR"), "/do-constraints.rs"));
}

fn main() {
    for text in corpus::PYTHON.iter() {
        let (lr, glr) = (landin_benches::python::parse(text), python_conflict::parse(text));
        assert!(lr.map(|tree| tree.to_string()) == glr.map(|tree| tree.to_string()), "the trees differ");
    }
    divan::main();
}

/// With no conflict added, `parser glr;` gives the first of these: the build script checks that.
const PARSERS: [Parser; 3] = [
    PYTHON[0],
    Parser { name: "Landin with a conflict", parse: |text| black_box(python_conflict::parse(text)).is_ok() },
    PYTHON[3],
];

#[divan::bench(args = PARSERS, sample_count = 9, max_time = 10)]
fn python(bencher: Bencher, parser: Parser) {
    bencher.counter(BytesCount::new(corpus::bytes(&corpus::PYTHON))).bench(|| parser.run(&corpus::PYTHON));
}

#[divan::bench(args = [30, 300, 3000], max_time = 3)]
fn aligned_lines(bencher: Bencher, lines: usize) {
    let text = format!("do\n{}", "  print 1 2 3 4 5 6 7 8 9\n".repeat(lines));
    bencher.bench(|| do_constraints::parse(black_box(&text)).expect("it is a block"));
}
