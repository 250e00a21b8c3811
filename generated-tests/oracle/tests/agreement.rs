//! The two reference parsers check each other, and known cases anchor both.

use landin_oracle::{Atom, Family, Grammar, Judge, Recogniser, Relation, Rule, Start, Suffix, Term, Verdict};

#[test]
fn the_judge_builds_the_trees_of_the_definition() {
    let (mut need_columns, mut need_splitting, mut resolved) = (0, 0, 0);
    let (mut accepted, mut rejected) = (0, 0);
    for (family, seed) in (0..250).flat_map(|seed| Family::ALL.map(|family| (family, seed))) {
        let grammar = Grammar::random(family, seed);
        let Some(judge) = Judge::new(&grammar) else {
            continue;
        };
        let verdict = judge.verdict();
        if verdict == Verdict::Conflict {
            continue;
        }
        need_columns += usize::from(judge.needs_columns());
        need_splitting += usize::from(judge.needs_splitting());
        resolved += usize::from(verdict == Verdict::Resolved);
        let recogniser = Recogniser::new(&grammar);
        for text in grammar.inputs(seed, 20) {
            let (tree, trees) = (judge.parse(&text), recogniser.trees_up_to(&text, 200));
            *(if tree.is_some() { &mut accepted } else { &mut rejected }) += 1;
            if verdict == Verdict::Lr1 {
                assert_eq!(Vec::from_iter(tree), Vec::from_iter(trees), "{grammar}\n{text}");
            } else if trees.len() < 200 {
                assert!(tree.is_none_or(|tree| trees.contains(&tree)), "{grammar}\n{text}");
            }
        }
    }
    println!("{need_columns} need columns, {need_splitting} need splitting, {resolved} resolved");
    println!("{accepted} inputs accepted, {rejected} rejected");
    assert!(need_columns >= 30 && need_splitting >= 10 && resolved >= 30);
    assert!(accepted >= 1000 && rejected >= 1000);
}

fn token(token: char) -> Term {
    Atom::Token(token).into()
}

fn rule(index: usize) -> Term {
    Atom::Rule(index).into()
}

fn grammar<const N: usize>(rules: [(&str, Vec<landin_oracle::Alternative>); N]) -> Grammar {
    Grammar {
        rules: rules.map(|(name, alternatives)| Rule { name: name.into(), alternatives }).into(),
        starts: vec![Start { rule: 0, at: None }],
        ..Grammar::default()
    }
}

#[test]
fn columns_close_a_block() {
    let block = rule(0).align().then(Suffix::Plus).at(Relation::Greater).then(Suffix::Optional);
    let grammar = grammar([("s", vec![[token('a').at(Relation::Equal), block].into()])]);
    assert_eq!(grammar.to_string(), "start s;\ns = \"a\"[=] ^s+[>]?;\n");
    let judge = Judge::new(&grammar).unwrap();
    assert_eq!(judge.verdict(), Verdict::Lr1);
    for (text, tree) in [
        ("a\n  a\n  a", Some(r#"(s "a" (s "a") (s "a"))"#)),
        ("a\n  a\n   a", Some(r#"(s "a" (s "a" (s "a")))"#)),
        ("a\n  a\n a", None),
    ] {
        assert_eq!(judge.parse(text).as_deref(), tree);
        assert_eq!(Recogniser::new(&grammar).trees(text).pop_first().as_deref(), tree);
    }
}

#[test]
fn disjoint_relations_do_not_exclude_each_other() {
    let alternatives = vec![
        [rule(1).align(), token('c').at(Relation::Equal)].into(),
        [rule(2), token('c').at(Relation::Greater)].into(),
    ];
    let pair = || vec![[token('a'), token('b')].into()];
    let grammar = grammar([("s", alternatives), ("p", pair()), ("q", pair())]);
    assert_eq!(Judge::new(&grammar).unwrap().verdict(), Verdict::Conflict);
    assert_eq!(Recogniser::new(&grammar).trees(" a b\n c").len(), 2);

    let is_ambiguous = |it: &Grammar| Judge::new(it).unwrap().verdict() == Verdict::Conflict;
    let small = grammar.clone().shrink(is_ambiguous);
    assert!(is_ambiguous(&small) && small.to_string().len() < grammar.to_string().len());
}
