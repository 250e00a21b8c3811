//! Random literals and patterns, against the `regex` crate.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use landin::Grammar;
use regex::Regex;

use crate::batch::{Batch, Case};

fn pick(rng: &mut Rng, options: &[&'static str]) -> &'static str {
    rng.choice(options).unwrap()
}

/// Up to `most` runs of one character. Some are longer than what the scanner passes at once.
fn text(rng: &mut Rng, most: usize) -> String {
    let runs = (0..rng.usize(1..=most)).map(|_| {
        let character = pick(rng, &["a", "a", "b", "b", "c", "é", "日", "-"]);
        character.repeat(if rng.u8(..12) == 0 { 20 } else { 1 })
    });
    runs.collect()
}

fn pattern(rng: &mut Rng, depth: usize) -> String {
    match if depth == 0 { 0 } else { rng.u8(..9) } {
        0 => pick(rng, &["a", "b", "c", "é", "-", "[ab]", "[^a ]", r"\p{L}", r"[a-c\-]", "[é日]"]).into(),
        1..=3 => pattern(rng, depth - 1) + &pattern(rng, depth - 1),
        4 => format!("({}|{})", pattern(rng, depth - 1), pattern(rng, depth - 1)),
        _ => format!("({}){}", pattern(rng, depth - 1), pick(rng, &["*", "+", "+", "?", "{2,3}"])),
    }
}

/// Any number of tokens, each in a node `Tn` with the number of its rule. Literals come first.
fn source(literals: &[String], patterns: &[String]) -> String {
    let names = (0..patterns.len()).map(|index| format!("P{index}"));
    let tokens = literals.iter().map(|text| format!("{text:?}")).chain(names);
    let choices: Vec<_> = tokens.enumerate().map(|(rule, token)| format!("{token} -> T{rule}")).collect();
    let mut source = format!("start file;\nfile = ({})*;\n", choices.join(" | "));
    for (index, pattern) in patterns.iter().enumerate() {
        writeln!(source, "token P{index} = r\"{pattern}\";").unwrap();
    }
    source
}

/// The longest match, by asking the `regex` crate about every prefix. The earliest rule wins a tie.
fn lex_slowly(rules: &[Regex], mut text: &str) -> Option<String> {
    let mut tree = String::from("(file");
    loop {
        text = text.trim_start_matches(' ');
        if text.is_empty() {
            return Some(tree + ")");
        }
        let mut ends = (1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        let (rule, end) =
            ends.find_map(|end| Some((rules.iter().position(|it| it.is_match(&text[..end]))?, end)))?;
        write!(tree, " (T{rule} \"{}\")", &text[..end]).unwrap();
        text = &text[end..];
    }
}

fn add_lexer(batch: &mut Batch, rng: &mut Rng) {
    let literals: BTreeSet<_> = (0..rng.usize(..8)).map(|_| text(rng, 4)).collect();
    let literals = Vec::from_iter(literals);
    let mut patterns: Vec<_> = (0..rng.usize(1..=3)).map(|_| pattern(rng, 4)).collect();
    // Without a rule that matches nearly anything, most inputs are refused.
    patterns.extend((rng.u8(..3) > 0).then(|| pick(rng, &["[^ ]", r"\w+"]).to_owned()));

    let source = source(&literals, &patterns);
    let grammar = Grammar::from_source("lexer.landin", &source).unwrap();
    let rules = literals.iter().map(|text| regex::escape(text)).chain(patterns);
    let rules: Vec<_> = rules.map(|rule| Regex::new(&format!("^(?:{rule})$")).unwrap()).collect();

    let mut word = || literals.get(rng.usize(..16)).cloned().unwrap_or_else(|| text(rng, 6));
    let inputs = (0..40).map(|_| [word(), word(), " ".into(), word()].concat());
    let cases: Vec<_> = inputs.map(|input| Case::interpreted(&grammar, input)).collect();
    for Case { input, tree } in &cases {
        assert_eq!(*tree, lex_slowly(&rules, input), "{source}\n{input}");
    }
    batch.add(&source, &grammar.to_rust(), &cases);
}

#[test]
fn lexers_agree_with_the_regex_crate() {
    for round in crate::rounds() {
        let (mut batch, mut rng) = (Batch::new(), Rng::with_seed(round));
        (0..30).for_each(|_| add_lexer(&mut batch, &mut rng));
        batch.check();
    }
}
