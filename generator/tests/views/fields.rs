use landin_runtime::Entry;
use scratch::fields::view::{Call, CallArguments, Dict, If, List, Name, PairRoot, Slice, Value, ValueRoot};
use scratch::fields::{Flow, Frame, Node, PAIR, Token, Tree, VALUE, View, Visitor, parse};

fn texts<'a>(views: impl IntoIterator<Item: View<'a>>) -> String {
    views.into_iter().map(View::text).collect::<Vec<_>>().join(" ")
}

fn content<'a>(tree: &'a Tree<'a>) -> Node<'a> {
    ValueRoot::cast(tree.root()).unwrap().content().syntax()
}

#[test]
fn lists_have_no_punctuation() {
    let tree = parse("[a, ((b)), [c]]").unwrap();
    let list = List::cast(content(&tree)).unwrap();
    assert_eq!((texts(list.items()), texts(list.items().rev())), ("a b [c]".into(), "[c] b a".into()));
    assert!(matches!(list.items().last(), Some(Value::List(_))));
    assert_eq!(Dict::cast(content(&tree)), None);
}

#[test]
fn fields_of_one_kind_are_told_apart() {
    let tree = parse("{a: (b), **c, d: {e: f}}").unwrap();
    let dict = Dict::cast(content(&tree)).unwrap();
    assert_eq!([texts(dict.keys()), texts(dict.values())], ["a d", "b c {e: f}"]);

    for (text, parts) in [("<a:>", ["a", "", ""]), ("<:b>", ["", "b", ""]), ("<::c>", ["", "", "c"])] {
        let tree = parse(text).unwrap();
        let slice = Slice::cast(content(&tree)).unwrap();
        assert_eq!([slice.lower(), slice.upper(), slice.step()].map(texts), parts);
    }

    let tree = parse("if a then b c else d e end").unwrap();
    let branch = If::cast(content(&tree)).unwrap();
    assert_eq!([branch.test().text(), &texts(branch.body()), &texts(branch.orelse())], ["a", "b c", "d e"]);
}

#[test]
fn the_innermost_field_wins_and_tokens_join_nodes_in_an_enum() {
    let tree = parse("call f a = b 1 = c d end").unwrap();
    let call = Call::cast(content(&tree)).unwrap();
    assert_eq!([call.function().text(), &texts(call.arguments()), &texts(call.named())], ["f", "a 1 d", "b c"]);
    assert!(matches!(call.arguments().nth(1), Some(CallArguments::Number(_))));
}

#[test]
fn a_hidden_entry_point_has_a_view() {
    let tree = PAIR.parse("a [b]").unwrap();
    let pair = PairRoot::cast(tree.root()).unwrap();
    assert_eq!([pair.first().text(), pair.second().text()], ["a", "[b]"]);
}

#[test]
fn five_tokens_and_four_nodes_need_nine_entries() {
    let (mut stack, mut entries) = ([Frame::EMPTY; 8], [Entry::EMPTY; 9]);
    let tree = VALUE.parse_in("{a: b}", &mut stack, &mut entries).unwrap();
    assert_eq!(texts(Dict::cast(content(&tree)).unwrap().values()), "b");
}

#[test]
fn long_tokens_and_long_lists() {
    let name = "n".repeat(5000);
    let text = format!("{{{}{name}: {name}z}}", "k: v, ".repeat(50_000));
    let tree = parse(&text).unwrap();
    let dict = Dict::cast(content(&tree)).unwrap();
    assert_eq!((dict.keys().count(), dict.values().filter(|value| value.text() == "v").count()), (50_001, 50_000));
    assert_eq!([dict.keys().last(), dict.values().last()].map(|it| it.unwrap().span().len()), [5000, 5001]);
}

#[derive(Default)]
struct Log(String);

impl<'a> Visitor<'a> for Log {
    fn enter_list(&mut self, _: List<'a>) -> Flow {
        self.0.push('+');
        Flow::Continue
    }

    fn leave_list(&mut self, _: List<'a>) {
        self.0.push('-');
    }

    fn enter_dict(&mut self, _: Dict<'a>) -> Flow {
        Flow::SkipChildren
    }

    fn leave_dict(&mut self, _: Dict<'a>) {
        self.0.push('D');
    }

    fn enter_name(&mut self, name: Name<'a>) -> Flow {
        if name.text() == "stop" { Flow::Stop } else { Flow::Continue }
    }

    fn token(&mut self, token: Token<'a>) {
        self.0 += token.text();
    }
}

fn log(root: Node<'_>) -> String {
    let mut log = Log::default();
    log.visit(root);
    log.0
}

#[test]
fn a_visitor_can_skip_and_stop() {
    assert_eq!(log(parse("[[a], {b: c}, stop, d]").unwrap().root()), "+[+[a]-,D,");
}

#[test]
fn a_visitor_does_not_recurse() {
    let depth = 200_000;
    let text = "[".repeat(depth) + &"]".repeat(depth);
    assert_eq!(log(parse(&text).unwrap().root()), "+[".repeat(depth) + &"]-".repeat(depth));
}
