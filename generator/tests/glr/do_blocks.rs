//! The situations that Erdweg et al. discuss.

use crate::{grammar, outcome};

const SOURCE: &str = include_str!("../../../grammars/do-constraints.landin");

/// Each text, and the same program with braces and semicolons.
const PROGRAMS: &[(&str, &str)] = &[
    ("do print 16\n   print (11 + 12)\n   print 42", "do { print 16; print (11 + 12); print 42 }"),
    // A line that is further indented goes on with the statement.
    ("do print 16\n   print (11 + 12)\n     print 42", "do { print 16; print (11 + 12) print 42 }"),
    ("do print (11 + 12)\n    * 13", "do { print (11 + 12) * 13 }"),
    ("do print 1", "do { print 1 }"),
    (
        "do input <- readInput\n   case input of\n     Just txt -> do thank you\n                    send txt\n     Nothing -> fail\n   end",
        "do { input <- readInput; case input of Just txt -> do { thank you; send txt }\n                                       Nothing -> fail; end }",
    ),
    // A block ends at a token that it cannot use.
    (
        "catch (do print 16\n          print (11 +\n                 12))\n      (\\e -> do putStr \"error\"\n                print e)",
        "catch (do { print 16; print (11 + 12) }) (\\e -> do { putStr \"error\"; print e })",
    ),
    // Statements of two blocks may line up.
    (
        "catch (do print 16\n          print (11 +\n           12)) (\\e -> do\n          putStr \"error\"\n          print e)",
        "catch (do { print 16; print (11 + 12) }) (\\e -> do { putStr \"error\"; print e })",
    ),
    // Braces are free of the layout around them.
    (
        "do print 13\n   do { print 14;\n print 15 }\n   print 16",
        "do { print 13; do { print 14; print 15 }; print 16 }",
    ),
    // The longest match: the operator belongs to the innermost block that its column allows.
    ("do do a + b", "do { do { a + b } }"),
    ("do do a\n    + b", "do { do { a } + b }"),
    ("do do a\n+ b", "do { do { a } } + b"),
];

#[test]
fn layout_means_what_braces_do() {
    let grammar = grammar(SOURCE);
    let bare = |text| {
        let tree = grammar.parse(text).unwrap_or_else(|error| panic!("{text}\n{error}")).to_string();
        assert_eq!(grammar.parse_all(text, 5), Ok(vec![tree.clone()]));
        [r#" "{""#, r#" ";""#, r#" "}""#].iter().fold(tree, |tree, mark| tree.replace(mark, ""))
    };
    for (implicit, explicit) in PROGRAMS {
        assert_eq!(bare(implicit), bare(explicit), "{implicit}");
    }
}

#[test]
fn a_line_that_fits_nowhere_names_the_constraints() {
    let grammar = grammar(SOURCE);
    assert_eq!(
        outcome(&grammar, "do print 1\n  print 2"),
        "2:3: this breaks the layout constraint `body.first.col < body.left.col` of `_implicit`, \
         or else `head.first.col == tail.first.col` of `_implicits`"
    );
    assert_eq!(
        outcome(&grammar, "do print (11\n   + 12)"),
        "2:4: this breaks the layout constraint `body.first.col < body.left.col` of `_implicit`"
    );
}

/// Quadratic work would take minutes here.
#[test]
fn a_long_block_is_one_statement_a_line() {
    let text = format!("do\n{}", "  print 1 2 3 4 5 6 7 8 9\n".repeat(1000));
    assert_eq!(outcome(&grammar(SOURCE), &text).matches("(statement").count(), 1000);
}

/// Here the block could end after every token, and only the longest match says that it does not.
#[test]
fn so_is_one_that_may_take_arguments() {
    let source =
        SOURCE.replace("_operand = _application\n    |", "_operand = _application;\n_head = _atom |");
    let grammar = grammar(&source.replace("_application = _atom", "_application = _head"));
    let text = format!("do\n{}", "  print 1 2 3 4 5 6 7 8 9\n".repeat(300));
    assert_eq!(outcome(&grammar, &text).matches("(statement").count(), 300);
}
