//! The limits that are cheap to reach. `.ci/checks/limits.sh` reaches all, under a memory cap.

use crate::Folder;

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn check(grammar: &str) -> crate::Outcome {
    let folder = Folder::new();
    folder.write("g.landin", grammar);
    folder.run(&["generate", "g.landin"])
}

#[test]
fn a_grammar_at_a_limit_works_and_one_past_it_is_refused() {
    let groups = |depth: usize| format!("start s; s = {}\"a\"{};", "(".repeat(depth), ")".repeat(depth));
    let offset = |columns: usize| format!("start s; s = \"a\"[=] \"b\"[+{columns}];");
    let modes = |count: usize| {
        let modes = each(count - 1, |n| {
            format!("mode m{n} {{ skip \"x\" -> switch m{}; }}\n", (n + 1) % (count - 1))
        });
        format!("start s; s = \"a\"; skip \"x\" -> push m0;\n{modes}")
    };
    let cases: [(&dyn Fn(usize) -> String, _); 3] = [(&groups, 200), (&offset, 255), (&modes, 64)];
    for (grammar, limit) in cases {
        check(&grammar(limit)).says(0, &[]);
        check(&grammar(limit + 1)).says(1, &["g.landin:", &limit.to_string()]);
    }
}

#[test]
fn nothing_in_a_grammar_nests_without_bound() {
    for (open, close) in [("(", ")"), ("block<", ">"), ("", "?"), ("", "[>]"), ("^(", ")")] {
        let grammar = format!("start s; s = {}\"a\"{};", open.repeat(50_000), close.repeat(50_000));
        check(&grammar).says(1, &["g.landin:1:", "nested more than 200"]);
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge")).unwrap().set_len(4 << 30).unwrap();
    folder.run(&["check", "huge"]).says(1, &["huge:1:1", "16 MiB"]);
    folder.run(&["parse", "g.landin", "huge"]).says(1, &["huge:1:1", "4 GiB"]);
}

#[test]
fn only_the_first_messages_are_shown() {
    let grammar = format!("start s; s = \"a\";\n{}", each(130, |n| format!("r{n} = \"a\";\n")));
    check(&grammar).says(0, &["g.landin:101:1", "and 30 more"]);
}
