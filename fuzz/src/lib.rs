//! What must hold of a generated parser, whatever its input.

use landin::Grammar;
use landin_runtime::Parser;
use landin_runtime::v1::Compiled;

/// It agrees with the interpreter on the tree or the error, and recovery loses no byte.
pub fn compare<L: Compiled>(parser: Parser<L>, grammar: &Grammar, text: &str) {
    let generated = parser.parse(text).map(|tree| tree.to_string());
    assert_eq!(generated, grammar.parse(text).map(|tree| tree.to_string()));

    let (tree, errors) = parser.recover(text);
    assert_eq!(errors.is_empty(), generated.is_ok());
    assert!(errors.iter().all(|error| text.get(error.span()).is_some()));
    let pieces = tree.tokens().flat_map(|token| [token.skipped(), token.text()]);
    assert_eq!(pieces.chain([tree.trailing()]).collect::<String>(), text);
    assert!(tree.root().descendants().all(|node| text.get(node.span()).is_some()));
}
