//! Every comparison of `docs/speed.md` in one run. It prints the tables, and draws the chart.

mod building;
mod chart;
mod heap;
mod timing;

use landin_benches::{
    HASKELL, HASKELL_BRACES, HASKELL_WITHOUT, JSON, PYTHON, PYTHON_WITHOUT, Parser, corpus,
};
use timing::{megabytes_a_second, race};

fn main() {
    python();
    haskell();
    json();
    fast_paths();
    scaling();
    building::report();
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn on(parsers: &[Parser], files: &'static [String]) -> Vec<(Parser, &'static [String])> {
    parsers.iter().map(|&parser| (parser, files)).collect()
}

fn python() {
    let (files, bytes) = (&*corpus::PYTHON, corpus::bytes(&corpus::PYTHON));
    let title = format!("Python: {} files, {bytes} bytes", files.len());
    heading(&title, &["Parser", "MB/s", "Time against Landin", "Peak heap a source byte"]);
    let times = race(&on(&PYTHON, files), 9);
    let mut bars = Vec::new();
    for (parser, time) in PYTHON.iter().zip(&times) {
        let peak: usize = files.iter().map(|text| heap::peak(|| (parser.parse)(text))).sum();
        // tree-sitter allocates in C, out of this program's sight.
        let peak =
            if peak == 0 { "not measured".to_owned() } else { format!("{:.1}", peak as f64 / bytes as f64) };
        let speed = megabytes_a_second(bytes, *time);
        println!("| {parser} | {speed:.1} | {:.2} | {peak} |", time / times[0]);
        bars.push((parser.name, speed));
    }
    let chart = chart::bars("CPython's standard library, text to tree and drop (MB/s)", &bars);
    std::fs::write(corpus::repository().join("docs/speed.svg"), chart).expect("the docs can be written");
}

fn haskell() {
    let (layout, braces) = (&*corpus::HASKELL, &*corpus::HASKELL_BRACES);
    let title = format!("Haskell: {} modules, {} bytes", layout.len(), corpus::bytes(layout));
    heading(&title, &["Parser", "MB/s", "Time against Landin with layout"]);
    let times = race(&[(HASKELL, layout), (HASKELL_BRACES, braces)], 101);
    let speed = megabytes_a_second(corpus::bytes(layout), times[0]);
    println!("| Landin, with layout | {speed:.1} | 1.00 |");
    println!(
        "| Landin, braces only | {:.1} | {:.3} |",
        megabytes_a_second(corpus::bytes(braces), times[1]),
        times[1] / times[0]
    );

    let folder = corpus::haskell_folder("layout");
    let report = corpus::haskell_script(&["time-haskell-src", &folder.to_string_lossy()]);
    let numbers: Vec<f64> = report.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let peer = megabytes_a_second(numbers[0] as usize, numbers[1]);
    println!(
        "| haskell-src, on the {} modules that it accepts | {peer:.1} | {:.1} |",
        numbers[2],
        speed / peer
    );
    println!("\nLayout takes {:.3} times the time of braces.", times[0] / times[1]);
}

fn json() {
    let bytes = corpus::bytes(&corpus::JSON);
    heading(&format!("JSON validation: {bytes} bytes"), &["Parser", "MB/s", "Time against Landin"]);
    let times = race(&on(&JSON, &corpus::JSON), 31);
    for (parser, time) in JSON.iter().zip(&times) {
        println!("| {parser} | {:.1} | {:.2} |", megabytes_a_second(bytes, *time), time / times[0]);
    }
}

fn fast_paths() {
    heading("Time with one fast path off", &["Fast path", "Python", "Haskell"]);
    let python = race(&on(&[&PYTHON[..1], &PYTHON_WITHOUT].concat(), &corpus::PYTHON), 21);
    let haskell = race(&on(&[&[HASKELL][..], &HASKELL_WITHOUT].concat(), &corpus::HASKELL), 101);
    for (index, path) in (1..).zip(PYTHON_WITHOUT) {
        println!("| {path} | {:.3} | {:.3} |", python[index] / python[0], haskell[index] / haskell[0]);
    }
}

/// The library is made one file, and then that file ten times over. Its modules do not repeat
/// within the smaller input, so the branch predictor learns neither.
fn scaling() {
    heading("One large Python file", &["Bytes", "Milliseconds", "Time against the first"]);
    let modules = corpus::PYTHON.iter().map(|text| format!("{}\n", text.trim_start_matches('\u{feff}')));
    let once = [modules.collect::<String>()];
    let ten_times = [once[0].repeat(10)];
    let times = race(&[(PYTHON[0], &once), (PYTHON[0], &ten_times)], 7);
    for (text, time) in [&once, &ten_times].iter().zip(&times) {
        println!("| {} | {:.0} | {:.2} |", text[0].len(), time * 1e3, time / times[0]);
    }
}
