//! A grammar whose names are all that could trouble generated code.

use std::collections::BTreeSet;
use std::fmt::Write;

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro macro_rules match mod move mut override priv pub \
    raw ref return safe self static struct super trait true try type typeof union unsafe unsized use virtual \
    where while yield";

/// Names that become one, and names beyond ASCII: two forms of `é`, and a Cyrillic `а`.
const ODD: &str = "foo_bar FooBar fooBar FOO_BAR foo_bar_ FooBar_ foo__bar x1 x_1 X1 AnyFooBar a A а é e\u{301} \
    größe grosse 表达式 λ ǅ ERROR Syntax Into Iterator Vec String Box Default str u16 core alloc std t view";

/// Methods that the standard traits or `View` have, or about which clippy has an opinion.
const METHODS: &str = "_ __ _1 cast syntax span text position clone eq ne hash fmt into from new next len add \
    is_empty is_x to_x as_x into_x from_x to_x_mut iter drop type_id present";

const LITERALS: &str = r##""\"" "\\" "\\\"" "'" "/*" "*/" "//" "///" "`" "```" "{" "}" "{}" "{0}" "#" "r#\"" "_" "__"
    "1" "1a" "<b>" "[a]" "a\nb" "a\tb" "a\rb" "\0" "a b" "\u{202e}" "\u{301}" "\u{e000}" "→" "->" "😀" "+" "Plus"
    "plus" "end of input" "self" "Self" "None""##;

/// `module` is a generated module. Each of its own capitalised names is tried too.
pub fn grammar(module: &str) -> String {
    let code = module.lines().filter(|line| !line.trim_start().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let mut names: BTreeSet<_> = words.filter(|word| word.starts_with(char::is_uppercase)).collect();
    names.extend(ODD.split_whitespace().chain(["self", "type", "crate"]));

    let (mut text, mut alternatives) = (String::new(), Vec::new());
    for name in &names {
        // Each is a token and a label, and some name a choice and an entry point too.
        writeln!(text, "token {name};").unwrap();
        alternatives.push(format!("{name} -> {name}"));
        if ODD.split_whitespace().any(|odd| odd == *name) || !name.contains(char::is_lowercase) {
            writeln!(text, "start _{name}; _{name} = {name} | \"(\" -> FooBar | \"[\" -> {name};").unwrap();
        }
    }
    let fields = [KEYWORDS, ODD, METHODS].into_iter().flat_map(str::split_whitespace);
    let fields: String = fields.map(|name| format!("{name}:\"(\" ")).collect();
    let literals: Vec<_> = LITERALS.lines().map(|line| line.trim().replace("\" \"", "\" | \"")).collect();
    format!(
        "{text}start file; start _1; _1 = \"(\" \")\";
         file = one:_any maybe:_any? \";\" many:_any* \";\" {fields} literal:({});
         _any = {};",
        literals.join(" | "),
        alternatives.join(" | "),
    )
}
