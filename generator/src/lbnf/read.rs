//! Reads the definitions of a `.cf` file, and expands its macros.

use std::collections::HashMap;

use super::ast::{At, Category, Comment, Grammar, Item, Label, Layout, Rule, Token};
use super::cursor::{Cursor, Read};
use super::define;
use super::lex::{Kind, Remark, lex};
use super::pattern::Pattern;
use crate::diagnostic::{Diagnostic, Span};

const LAYOUT_TERMINALS: [&str; 3] = ["newline", "indent", "dedent"];
const MAX_LEVELS: usize = 1000;

pub(super) fn read(source: &str) -> Read<Grammar> {
    let lexemes = lex(source)?;
    let mut reader = Reader {
        source,
        cursor: Cursor::new(&lexemes),
        grammar: Grammar::default(),
        numbered: HashMap::new(),
        blocks: Vec::new(),
    };
    reader.grammar.header = lines(lexemes[0].comments.iter());
    let mut notes = Vec::new();
    while reader.cursor.peek().kind != Kind::End {
        if !reader.cursor.eat(";") {
            reader.definition_with_notes(&mut notes)?;
        }
        notes.extend(lines(reader.cursor.peek().comments.iter().filter(|it| !it.trailing)));
    }
    reader.grammar.rules.append(&mut reader.blocks);
    alias_level_zero(&mut reader.grammar);
    Ok(reader.grammar)
}

fn lines<'a>(comments: impl Iterator<Item = &'a Remark<'a>>) -> Vec<String> {
    let lines = comments.flat_map(|comment| comment.text.trim().lines());
    lines.map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

/// `Exp0` means `Exp`, unless it has rules of its own.
fn alias_level_zero(grammar: &mut Grammar) {
    let defined: Vec<_> = grammar.rules.iter().map(|rule| rule.category.value.clone()).collect();
    for item in grammar.rules.iter_mut().flat_map(|rule| &mut rule.items) {
        if let Item::Category(category) = &mut item.value {
            let plain = category.unindexed();
            if category.name.strip_prefix(&plain.name) == Some("0") && !defined.contains(category) {
                *category = plain;
            }
        }
    }
}

struct Reader<'a> {
    source: &'a str,
    cursor: Cursor<'a>,
    grammar: Grammar,
    /// How many labels `rules` has had to number, for each category.
    numbered: HashMap<String, usize>,
    /// The rules of `layout block`. They go last, so that a pragma is never the default entry point.
    blocks: Vec<Rule>,
}

impl Reader<'_> {
    /// Reads a definition, and gives it the comments before it and on its last line.
    fn definition_with_notes(&mut self, notes: &mut Vec<String>) -> Read<()> {
        let (start, is_pragma) = (self.cursor.peek().span, self.cursor.peek().text == "layout");
        let (rules, tokens) = (self.grammar.rules.len(), self.grammar.tokens.len());
        self.definition()?;
        let span = self.cursor.since(start);
        if self.cursor.peek().kind != Kind::End {
            self.cursor.expect(";")?;
        }
        notes.extend(lines(self.cursor.peek().comments.iter().filter(|it| it.trailing)));
        let notes = std::mem::take(notes);
        let added = &mut self.grammar.rules[rules..];
        added.iter_mut().for_each(|rule| rule.span = span);
        if let Some(rule) = added.first_mut() {
            rule.notes = notes;
        } else if let Some(token) = self.grammar.tokens.get_mut(tokens) {
            token.notes = notes;
        }
        if is_pragma {
            self.blocks.extend(self.grammar.rules.drain(rules..));
        }
        Ok(())
    }

    fn definition(&mut self) -> Read<()> {
        let keyword = self.cursor.peek();
        if self.cursor.ahead(1).text == "." {
            return self.rule(false);
        }
        let read: fn(&mut Self, Span) -> Read<()> = match keyword.text {
            "internal" => |reader, _| reader.rule(true),
            "token" => |reader, _| reader.token(false),
            "position" => |reader, _| reader.cursor.expect("token").and_then(|()| reader.token(true)),
            "separator" => |reader, _| reader.list_macro(true),
            "terminator" => |reader, _| reader.list_macro(false),
            "coercions" => |reader, _| reader.coercions(),
            "rules" => |reader, _| reader.rules(),
            "comment" => |reader, _| reader.comment(),
            "entrypoints" => |reader, _| reader.entrypoints(),
            "define" => |reader, _| reader.define(),
            "layout" => Self::layout,
            "delimiters" | "views" => |_, span| {
                Err(Diagnostic::error(span, "this pragma is not supported: BNFC 2.9 has dropped it"))
            },
            _ => return self.rule(false),
        };
        self.cursor.advance();
        read(self, keyword.span)
    }

    fn add(&mut self, label: Label, category: &At<Category>, items: Vec<At<Item>>) -> &mut Rule {
        let index = self.grammar.rules.len();
        self.grammar.rules.push(Rule {
            label: At::new(label, category.span),
            category: category.clone(),
            items,
            internal: false,
            span: category.span,
            notes: Vec::new(),
        });
        &mut self.grammar.rules[index]
    }

    fn rule(&mut self, internal: bool) -> Read<()> {
        let start = self.cursor.peek().span;
        let label = label(&mut self.cursor)?;
        let label_span = self.cursor.since(start);
        if (self.cursor.peek().text, self.cursor.ahead(1).text) == ("(", "[") {
            let message = "profiles are not supported: BNFC 2.9 has dropped them";
            return Err(Diagnostic::error(self.cursor.peek().span, message));
        }
        self.cursor.expect(".")?;
        let category = category(&mut self.cursor)?;
        self.cursor.expect("::=")?;
        let items = items(&mut self.cursor)?;
        let rule = self.add(label, &category, items);
        (rule.label.span, rule.internal) = (label_span, internal);
        Ok(())
    }

    fn token(&mut self, with_position: bool) -> Read<()> {
        let name = self.cursor.word("the name of a token")?;
        let start = self.cursor.peek().span;
        let pattern = At::new(Pattern::read(&mut self.cursor)?, self.cursor.since(start));
        self.grammar.tokens.push(Token { name, pattern, with_position, notes: Vec::new() });
        Ok(())
    }

    fn comment(&mut self) -> Read<()> {
        let open = self.cursor.string()?;
        let close = self.cursor.at_string().then(|| self.cursor.string()).transpose()?;
        self.grammar.comments.push(Comment { open, close });
        Ok(())
    }

    fn entrypoints(&mut self) -> Read<()> {
        self.grammar.entries.extend(self.cursor.separated(",", category)?);
        Ok(())
    }

    fn define(&mut self) -> Read<()> {
        self.grammar.definitions.push(define::read(&mut self.cursor, self.source)?);
        Ok(())
    }

    fn list_macro(&mut self, separates: bool) -> Read<()> {
        let nonempty = self.cursor.eat("nonempty");
        let element = category(&mut self.cursor)?;
        // Burreau writes the word after the category.
        let nonempty = nonempty || self.cursor.eat("nonempty");
        let Some(mark) = terminals(&mut self.cursor)? else {
            return Err(self.cursor.expected("a string in double quotes, or `newline`"));
        };
        self.add_list(&element, &mark, separates && !mark.is_empty(), nonempty);
        Ok(())
    }

    fn add_list(&mut self, of: &At<Category>, mark: &[At<Item>], separates: bool, nonempty: bool) {
        let list = At::new(of.value.list(), of.span);
        let marked = [&[child(of)], mark].concat();
        if !nonempty {
            self.add(Label::Nil, &list, Vec::new());
        }
        if separates {
            self.add(Label::One, &list, vec![child(of)]);
        } else if nonempty {
            self.add(Label::One, &list, marked.clone());
        }
        self.add(Label::Cons, &list, [marked, vec![child(&list)]].concat());
    }

    fn coercions(&mut self) -> Read<()> {
        let At { value: name, span } = self.cursor.word("a category")?;
        let Ok(highest @ 1..=MAX_LEVELS) = self.cursor.peek().text.parse() else {
            return Err(self.cursor.expected(&format!("a level from 1 to {MAX_LEVELS}")));
        };
        self.cursor.advance();
        let level = |n| match n {
            0 => At::new(Category::named(&name), span),
            _ => At::new(Category::named(format!("{name}{n}")), span),
        };
        for n in 0..highest {
            self.add(Label::Dummy, &level(n), vec![child(&level(n + 1))]);
        }
        let terminal = |text: &str| At::new(Item::Terminal(text.to_owned()), span);
        let bracketed = vec![terminal("("), child(&level(0)), terminal(")")];
        self.add(Label::Dummy, &level(highest), bracketed);
        Ok(())
    }

    /// Makes up labels as BNFC 2.9 does.
    fn rules(&mut self) -> Read<()> {
        let category = category(&mut self.cursor)?;
        let name = &category.value.name;
        self.cursor.expect("::=")?;
        for items in self.cursor.separated("|", items)? {
            let is_word = |text: &str| text.chars().all(|c| c.is_alphanumeric() || c == '_');
            let label = match items.iter().map(|item| &item.value).collect::<Vec<_>>()[..] {
                [Item::Terminal(text)] if is_word(text) => format!("{name}_{text}"),
                [Item::Category(only)] if only.lists == 0 => format!("{name}{only}"),
                _ => {
                    let count = self.numbered.entry(name.clone()).or_default();
                    *count += 1;
                    format!("{name}{count}")
                }
            };
            self.add(Label::Named(label), &category, items);
        }
        Ok(())
    }

    fn layout(&mut self, keyword: Span) -> Read<()> {
        let cursor = &mut self.cursor;
        let pair = |cursor: &mut Cursor<'_>| -> Read<_> {
            Ok((cursor.string()?, cursor.eat("stop").then(|| cursor.string()).transpose()?))
        };
        let layout = if cursor.at_string() {
            Layout::Words(cursor.separated(",", Cursor::string)?)
        } else if cursor.eat("stop") {
            Layout::StopWords(cursor.separated(",", Cursor::string)?)
        } else if cursor.eat("toplevel") {
            Layout::Toplevel
        } else if cursor.eat("offside") {
            Layout::Offside
        } else if cursor.eat("linejoin") {
            Layout::LineJoin(cursor.string()?)
        } else if cursor.eat("start") {
            let (start, stop) = pair(cursor)?;
            Layout::Start { start, stop }
        } else if cursor.eat("escape") {
            if cursor.eat("toplevel") {
                Layout::EscapeToplevel
            } else {
                cursor.expect("start")?;
                let (start, stop) = pair(cursor)?;
                Layout::Escape { start, stop }
            }
        } else if cursor.eat("block") {
            return self.block();
        } else {
            return Err(cursor.expected(
                "a string, `stop`, `toplevel`, `offside`, `start`, `escape`, `linejoin` or `block`",
            ));
        };
        self.grammar.layout.push(At::new(layout, self.cursor.since(keyword)));
        Ok(())
    }

    fn block(&mut self) -> Read<()> {
        let (block, element) = (category(&mut self.cursor)?, category(&mut self.cursor)?);
        let nonempty = self.cursor.eat("nonempty");
        let [newline, indent, dedent] = LAYOUT_TERMINALS.map(|it| At::new(Item::Layout(it), block.span));
        let list = At::new(Item::Category(element.value.list()), element.span);
        self.add(Label::Named(block.value.name.clone()), &block, vec![indent, list, dedent]);
        self.add_list(&element, &[newline], false, nonempty);
        Ok(())
    }
}

fn child(category: &At<Category>) -> At<Item> {
    At::new(Item::Category(category.value.clone()), category.span)
}

fn label(cursor: &mut Cursor<'_>) -> Read<Label> {
    if cursor.eat("_") {
        Ok(Label::Dummy)
    } else if cursor.eat("[") {
        cursor.expect("]").map(|()| Label::Nil)
    } else if cursor.eat("(") {
        cursor.expect(":")?;
        let label = if cursor.eat("[") { cursor.expect("]").map(|()| Label::One)? } else { Label::Cons };
        cursor.expect(")").map(|()| label)
    } else {
        Ok(Label::Named(cursor.word("a label or a pragma")?.value))
    }
}

fn category(cursor: &mut Cursor<'_>) -> Read<At<Category>> {
    let start = cursor.peek().span;
    if cursor.eat("[") {
        let element = cursor.nested(category)?;
        cursor.expect("]")?;
        return Ok(At::new(element.value.list(), cursor.since(start)));
    }
    if !cursor.peek().text.starts_with(char::is_uppercase) {
        return Err(cursor.expected("a category, which starts with a capital letter"));
    }
    let written = cursor.advance().text;
    // `Exp01` is `Exp1`.
    let plain = Category::named(written).unindexed().name;
    let name = match written[plain.len()..].parse::<u64>() {
        Ok(level) => format!("{plain}{level}"),
        Err(_) => written.to_owned(),
    };
    Ok(At::new(Category::named(name), start))
}

/// One string, which is a terminal for each of its words, or one layout terminal.
fn terminals(cursor: &mut Cursor<'_>) -> Read<Option<Vec<At<Item>>>> {
    if let Some(name) = LAYOUT_TERMINALS.into_iter().find(|name| cursor.peek().text == *name) {
        return Ok(Some(vec![At::new(Item::Layout(name), cursor.advance().span)]));
    }
    if !cursor.at_string() {
        return Ok(None);
    }
    let At { value, span } = cursor.string()?;
    let words = value.split_whitespace();
    Ok(Some(words.map(|word| At::new(Item::Terminal(word.to_owned()), span)).collect()))
}

fn items(cursor: &mut Cursor<'_>) -> Read<Vec<At<Item>>> {
    let mut items = Vec::new();
    loop {
        let next = cursor.peek();
        // A word before a dot is the next rule's label, so the `;` is what is missing.
        let is_category = next.kind == Kind::Word && cursor.ahead(1).text != ".";
        if let Some(terminals) = terminals(cursor)? {
            items.extend(terminals);
        } else if is_category || next.text == "[" {
            items.push(child(&category(cursor)?));
        } else {
            return Ok(items);
        }
    }
}
