//! Text to tree and drop, with the input in memory.

use divan::Bencher;
use divan::counter::BytesCount;
use landin_benches::{HASKELL, HASKELL_BRACES, JSON, PYTHON, Parser, corpus};

fn main() {
    divan::main();
}

fn bench(bencher: Bencher, parser: Parser, files: &[String]) {
    bencher.counter(BytesCount::new(corpus::bytes(files))).bench(|| parser.run(files));
}

#[divan::bench(args = PYTHON, sample_count = 9, max_time = 10)]
fn python(bencher: Bencher, parser: Parser) {
    bench(bencher, parser, &corpus::PYTHON);
}

#[divan::bench]
fn haskell_with_layout(bencher: Bencher) {
    bench(bencher, HASKELL, &corpus::HASKELL);
}

#[divan::bench]
fn haskell_with_braces(bencher: Bencher) {
    bench(bencher, HASKELL_BRACES, &corpus::HASKELL_BRACES);
}

#[divan::bench(args = JSON, sample_count = 30)]
fn json_validation(bencher: Bencher, parser: Parser) {
    bench(bencher, parser, &corpus::JSON);
}
