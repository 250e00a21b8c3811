use scratch::renamed::view::{AnyExpr, File, File_, Grosse, Self_};
use scratch::renamed::{FILE, FILE_, NodeKind, TokenKind, View};

#[test]
fn names_are_those_of_the_manual() {
    let tree = FILE.parse("self name X → + ++ \" !").unwrap();
    let file = File_::cast(tree.root()).unwrap();
    let (_, _): (Self_<'_>, Grosse<'_>) = (file.type_(), file.grosse());
    assert_eq!(file.self_().kind(), TokenKind::Name_);
    assert_eq!([file.foo_bar().kind(), file.foo_bar_().kind()], [TokenKind::Plus, TokenKind::Plus_]);
    assert_eq!((file.text().kind(), View::text(file)), (TokenKind::Quote, tree.source()));
    assert!(matches!(file.expr(), AnyExpr::Error_(error) if error.syntax().kind() == NodeKind::Error_));
    assert_eq!(tree.root().name(), "file");
    assert!(File::cast(FILE_.parse("file").unwrap().root()).is_some());
}

#[test]
fn a_token_gives_way_to_a_node_in_an_enum() {
    let tree = FILE.parse("self name X → + ++ \" 1").unwrap();
    assert!(matches!(File_::cast(tree.root()).unwrap().expr(), AnyExpr::Expr_(token) if token.text() == "1"));
}
