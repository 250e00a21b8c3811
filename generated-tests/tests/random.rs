//! Generated code against the oracles, on seeded random grammars and lexers.
//!
//! `LANDIN_ROUNDS` sets how many batches are drawn, and `LANDIN_SEED` the first one's number.

mod scratch;

use std::fmt::Write;

use landin::{FastPaths, Grammar};
use landin_oracle::{Family, Judge, Recogniser, Verdict};
use scratch::Scratch;

/// Parsers with inputs and their right answers, to be compiled as one crate.
struct Batch {
    scratch: Scratch,
    modules: String,
    calls: String,
    /// For each line of output: the grammar, the input, and the tree or `error`.
    expected: Vec<(String, String, String)>,
    parsers: usize,
}

impl Batch {
    fn new() -> Self {
        let (modules, calls, expected) = Default::default();
        Self { scratch: Scratch::new(), modules, calls, expected, parsers: 0 }
    }

    fn add(&mut self, source: &str, parser: &str, cases: &[(String, Option<String>)]) {
        let name = format!("p{}", self.parsers);
        self.parsers += 1;
        self.scratch.write(&format!("src/{name}.rs"), parser);
        writeln!(self.modules, "mod {name};").unwrap();
        let inputs: Vec<_> = cases.iter().map(|case| &case.0).collect();
        writeln!(
            self.calls,
            "show(&{inputs:?}, |text| {name}::parse(text).ok().map(|tree| tree.to_string()));"
        )
        .unwrap();
        let answer = |tree: &Option<String>| tree.clone().unwrap_or("error".into());
        self.expected.extend(cases.iter().map(|(input, tree)| (source.into(), input.clone(), answer(tree))));
    }

    fn check(self) {
        let show = "fn show(inputs: &[&str], parse: fn(&str) -> Option<String>) {
            inputs.iter().for_each(|text| println!(\"{}\", parse(text).unwrap_or(\"error\".into())));
        }";
        let Self { modules, calls, .. } = &self;
        self.scratch
            .write("src/main.rs", &format!("#![deny(warnings)]\n{modules}{show}\nfn main() {{\n{calls}}}\n"));
        let output = self.scratch.cargo(&["run", "--quiet"]);
        assert_eq!(output.lines().count(), self.expected.len());
        for (line, (source, input, tree)) in output.lines().zip(&self.expected) {
            assert_eq!(line, tree, "\n{source}\n{input:?}");
        }
        let accepted = self.expected.iter().filter(|case| case.2 != "error").count();
        assert!(accepted * 10 > self.expected.len() && accepted < self.expected.len());
    }
}

fn rounds() -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = number("LANDIN_SEED").unwrap_or(0);
    first..first + number("LANDIN_ROUNDS").unwrap_or(1)
}

/// Explaining conflicts is slow, and has tests of its own.
fn usable(grammar: &landin_oracle::Grammar) -> Option<Verdict> {
    Judge::new(grammar).map(|judge| judge.verdict()).filter(|&verdict| verdict != Verdict::Conflict)
}

const SWITCHED_OFF: [FastPaths; 4] = [
    FastPaths { singleton: false, ..FastPaths::ALL },
    FastPaths { natural: false, ..FastPaths::ALL },
    FastPaths { infinity: false, ..FastPaths::ALL },
    FastPaths { singleton: false, natural: false, infinity: false },
];

#[test]
fn parsers_agree_with_the_oracles_with_and_without_fast_paths() {
    let families = [
        Family::Layout,
        Family::LayoutResolved,
        Family::Layout,
        Family::Plain,
        Family::Layout,
        Family::PlainResolved,
    ];
    for round in rounds() {
        let mut batch = Batch::new();
        for seed in round << 20.. {
            let random = landin_oracle::Grammar::random(families[seed as usize % families.len()], seed);
            let source = random.to_string();
            let Some(verdict) = usable(&random) else { continue };
            let grammar = match Grammar::from_source("random.landin", &source) {
                Ok(grammar) => grammar,
                Err(error) => {
                    assert!(
                        verdict != Verdict::Lr1 || !error.to_string().contains("conflict"),
                        "{source}\n{error}"
                    );
                    continue;
                }
            };
            let recogniser = Recogniser::new(&random);
            let cases = random.inputs(seed, 60).into_iter().map(|input| {
                let tree = grammar.parse(&input).ok().map(|tree| tree.to_string());
                match &tree {
                    Some(tree) if random.has_resolutions() => {
                        assert!(recogniser.trees(&input).contains(tree), "{source}\n{input:?}")
                    }
                    None if random.has_resolutions() => {}
                    _ => assert_eq!(tree, recogniser.trees(&input).pop_first(), "{source}\n{input:?}"),
                }
                (input, tree)
            });
            let cases: Vec<_> = cases.collect();
            let parser = grammar.to_rust();
            batch.add(&source, &parser, &cases);
            let slower = grammar.to_rust_with(SWITCHED_OFF[batch.parsers % SWITCHED_OFF.len()]);
            if slower != parser && seed % 4 == 0 {
                batch.add(&source, &slower, &cases);
            }
            if batch.parsers >= 80 {
                break;
            }
        }
        batch.check();
    }
}

/// The oracles know no line ends as tokens and no soft keywords, so here the interpreter is the judge.
#[test]
fn parsers_with_line_ends_and_soft_keywords_agree_with_the_interpreter() {
    for round in rounds() {
        let mut batch = Batch::new();
        for seed in round << 20.. {
            let mut random = landin_oracle::Grammar::random(Family::LayoutResolved, seed);
            if usable(&random).is_none() {
                continue;
            }
            let mut inputs = random.inputs(seed, 80);
            let source = if seed % 2 == 0 {
                random.line_start = None;
                let one_line = |input: &String| input.trim_end().replace('\n', " ");
                inputs = inputs
                    .iter()
                    .map(|input| one_line(input).replace('b', &format!("\n{}", " ".repeat(input.len() % 4))))
                    .collect();
                let rules = random.to_string().replace("\"b\"", "END");
                rules + "layout newline END; layout line_start;"
            } else {
                inputs.extend(inputs.clone().iter().map(|input| input.replacen('a', "b", 1)));
                random.to_string().replace("\"a\"", "NAME") + "token NAME = r\"[ab]\"; soft \"b\" as NAME;"
            };
            let Ok(grammar) = Grammar::from_source("random.landin", &source) else { continue };
            let tree = |input: &str| grammar.parse(input).ok().map(|tree| tree.to_string());
            let cases: Vec<_> = inputs.iter().map(|input| (input.clone(), tree(input))).collect();
            if cases.iter().any(|(input, tree)| tree.is_some() && input.contains(['b', '\n'])) {
                batch.add(&source, &grammar.to_rust(), &cases);
            }
            if batch.parsers >= 30 {
                break;
            }
        }
        batch.check();
    }
}

/// A linear congruential generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn text(&mut self, most: usize) -> String {
        let runs = (0..=self.below(most)).map(|_| {
            let char = ["a", "a", "b", "b", "c", "é", "日", "-"][self.below(8)];
            char.repeat(if self.below(12) == 0 { 20 } else { 1 })
        });
        runs.collect()
    }

    fn pattern(&mut self, depth: usize) -> String {
        let atoms = ["a", "b", "c", "é", "-", "[ab]", "[^a ]", r"\p{L}", r"[a-c\-]", "[é日]"];
        match if depth == 0 { 0 } else { self.below(9) } {
            0 => atoms[self.below(atoms.len())].into(),
            1..=3 => self.pattern(depth - 1) + &self.pattern(depth - 1),
            4 => format!("({}|{})", self.pattern(depth - 1), self.pattern(depth - 1)),
            _ => format!("({}){}", self.pattern(depth - 1), ["*", "+", "+", "?", "{2,3}"][self.below(5)]),
        }
    }
}

/// The longest match, by asking the `regex` crate about every prefix. The earliest rule wins a tie.
fn lex_slowly(rules: &[regex::Regex], mut text: &str) -> Option<String> {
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

#[test]
fn lexers_agree_with_the_regex_crate() {
    for round in rounds() {
        let (mut batch, mut dice) = (Batch::new(), Dice(round));
        while batch.parsers < 30 {
            let mut literals: Vec<_> = (0..dice.below(8)).map(|_| dice.text(4)).collect();
            literals.sort();
            literals.dedup();
            let mut patterns: Vec<_> = (0..=dice.below(3)).map(|_| dice.pattern(4)).collect();
            patterns.extend((dice.below(3) > 0).then(|| ["[^ ]", r"\w+"][dice.below(2)].to_owned()));
            let uses = literals
                .iter()
                .map(|text| format!("{text:?}"))
                .chain((0..patterns.len()).map(|n| format!("P{n}")));
            let uses: Vec<_> = uses.enumerate().map(|(rule, token)| format!("{token} -> T{rule}")).collect();
            let mut source = format!("start file;\nfile = ({})*;\n", uses.join(" | "));
            patterns
                .iter()
                .enumerate()
                .for_each(|(n, text)| writeln!(source, "token P{n} = r\"{text}\";").unwrap());
            let grammar = Grammar::from_source("lexer.landin", &source).unwrap();
            let rules = literals.iter().map(|text| regex::escape(text)).chain(patterns);
            let rules: Vec<_> =
                rules.map(|rule| regex::Regex::new(&format!("^(?:{rule})$")).unwrap()).collect();
            let cases = (0..40).map(|_| {
                let mut word = || match literals.get(dice.below(16)) {
                    Some(literal) => literal.clone(),
                    None => dice.text(6),
                };
                let input = [word(), word(), " ".into(), word()].concat();
                let tree = lex_slowly(&rules, &input);
                assert_eq!(
                    grammar.parse(&input).ok().map(|tree| tree.to_string()),
                    tree,
                    "{source}\n{input}"
                );
                (input, tree)
            });
            let cases: Vec<_> = cases.collect();
            batch.add(&source, &grammar.to_rust(), &cases);
        }
        batch.check();
    }
}

/// A large parser calls its states through a table, and a long chain of lexer states becomes a loop.
#[test]
fn large_automata_agree_with_the_interpreter() {
    let mut dice = Dice(1);
    let mut phrase = || (0..30).map(|_| ["a", "b", "c"][dice.below(3)]).collect::<Vec<_>>();
    let phrases: Vec<_> = (0..60).map(|_| phrase()).collect();
    let rules = phrases.iter().enumerate().map(|(n, words)| format!("\"{}\" -> P{n}", words.join("\" \"")));
    let rules = rules.collect::<Vec<_>>().join(" | ");
    let source = format!("start s; s = {rules} | LONG; token LONG = r\"(xy){{60}}z*\";");
    let grammar = Grammar::from_source("large.landin", &source).unwrap();
    let inputs = phrases.iter().flat_map(|words| [words.join(" "), words[1..].join(" ")]);
    let inputs = inputs.chain([59, 60, 61].map(|count| "xy".repeat(count) + "zz"));
    let cases = inputs.map(|input| (input.clone(), grammar.parse(&input).ok().map(|tree| tree.to_string())));
    let (mut batch, parser) = (Batch::new(), grammar.to_rust());
    assert!(parser.contains("states[state as usize]"));
    batch.add(&source, &parser, &cases.collect::<Vec<_>>());
    batch.check();
}
