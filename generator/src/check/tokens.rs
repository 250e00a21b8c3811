//! Tokens, modes and soft keywords.

use std::sync::Arc;

use landin_runtime::tooling::ModeChange;

use super::{Declarations, LookAhead, Makes, Mode, TokenRule, TokenRuleId, twice};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{self, Alternative, Expr, ExprKind, File, Pattern, Word};
use crate::{limits, lint};

/// Declares every terminal, and the token rules of `main`, which come first.
pub(super) fn declare(
    file: &File,
    standard: &File,
    declared: &mut Declarations,
    diagnostics: &mut Diagnostics,
) {
    let all = || file.tokens.iter().chain(file.modes.iter().flat_map(|mode| &mode.tokens));
    for rule in all() {
        let Some(word) = &rule.token else { continue };
        let id = declared.declare(word);
        declared.terminals[id].docs.push_str(&rule.docs);
        if let Some(display) = &rule.display {
            declared.terminals[id].display = display.text.replace(['\n', '\r'], " ");
        }
    }
    for rule in &file.tokens {
        // A literal in a rule may stand for the named token that is nothing but this text.
        if let (Some(name), Some(Pattern { text, fixed: true, .. })) = (&rule.token, &rule.pattern)
            && all().filter(|other| other.token.as_ref().is_some_and(|other| other.text == name.text)).count()
                == 1
        {
            let id = declared.declare(name);
            declared.by_word.entry((text.clone(), true)).or_insert(id);
        }
        add_rule(rule, file, declared, diagnostics);
    }
    for word in literals(file, standard) {
        let makes = Makes::Token(declared.declare(&word));
        if !declared.token_rules.iter().any(|rule| rule.makes == makes) {
            let pattern = Pattern { text: word.text, fixed: true, span: word.span };
            declared.token_rules.push(TokenRule { pattern, makes, change: None, span: word.span });
        }
        if declared.terminals.len() > limits::KINDS {
            return;
        }
    }
}

fn add_rule(
    rule: &syntax::TokenRule,
    file: &File,
    declared: &mut Declarations,
    diagnostics: &mut Diagnostics,
) -> Option<TokenRuleId> {
    let pattern = rule.pattern.clone()?;
    let makes = rule.token.as_ref().map_or(Makes::Skip, |word| Makes::Token(declared.declare(word)));
    let change = match &rule.change {
        None => None,
        Some(syntax::ModeChange::Pop) => Some(ModeChange::Pop),
        Some(syntax::ModeChange::Push(name)) => {
            Some(ModeChange::Push(mode_index(name, file, diagnostics)? as u8))
        }
        Some(syntax::ModeChange::Switch(name)) => {
            Some(ModeChange::Switch(mode_index(name, file, diagnostics)? as u8))
        }
    };
    Some(declared.token_rules.push(TokenRule { pattern, makes, change, span: rule.span }))
}

fn mode_index(name: &Word, file: &File, diagnostics: &mut Diagnostics) -> Option<usize> {
    let names = || std::iter::once("main").chain(file.modes.iter().map(|mode| mode.name.text.as_str()));
    let index = names().position(|other| other == name.text);
    if index.is_none() {
        diagnostics.push(lint::unknown("mode", name, names()));
    }
    index
}

/// The literals of the rules, and of the standard macros that they call, in order.
fn literals(file: &File, standard: &File) -> Vec<Word> {
    let (mut literals, mut calls) = (Vec::new(), Vec::new());
    for rule in &file.rules {
        collect(&rule.alternatives, &mut literals, &mut calls);
    }
    calls.retain(|call| file.rules.iter().all(|rule| rule.name.text != call.text));
    let mut unseen: Vec<_> = standard.rules.iter().collect();
    while let Some(call) = calls.pop() {
        let Some(index) = unseen.iter().position(|rule| rule.name.text == call.text) else { continue };
        let (old_literals, old_calls) = (literals.len(), calls.len());
        collect(&unseen.remove(index).alternatives, &mut literals, &mut calls);
        for word in literals[old_literals..].iter_mut().chain(&mut calls[old_calls..]) {
            word.span = call.span;
        }
    }
    literals
}

fn collect(alternatives: &[Arc<Alternative>], literals: &mut Vec<Word>, calls: &mut Vec<Word>) {
    for term in alternatives.iter().flat_map(|alternative| &alternative.terms) {
        let mut expr: &Expr = &term.expr;
        while let ExprKind::Aligned(inner) | ExprKind::Related(inner, _) | ExprKind::Repeated(inner, _) =
            &expr.kind
        {
            expr = inner;
        }
        match &expr.kind {
            ExprKind::Word(word) if word.quoted => literals.push(word.clone()),
            ExprKind::Group(alternatives) => collect(alternatives, literals, calls),
            ExprKind::Call(name, arguments) => {
                calls.push(name.clone());
                collect(arguments, literals, calls);
            }
            _ => {}
        }
    }
}

/// Afterwards each mode lists all its rules, the fixed texts first.
pub(super) fn declare_modes(file: &File, declared: &mut Declarations, diagnostics: &mut Diagnostics) {
    if let Some(extra) = file.modes.get(limits::MODES - 1) {
        let message = format!("a grammar can have at most {} modes", limits::MODES);
        return diagnostics.push(Diagnostic::error(extra.name.span, message));
    }
    let mut own: Vec<Vec<TokenRuleId>> = vec![declared.token_rules.ids().collect()];
    let mut parents = vec![None];
    for (index, mode) in file.modes.iter().enumerate() {
        if mode.name.text == "main" {
            let error = Diagnostic::error(mode.name.span, "the mode `main` is declared already");
            diagnostics.push(error.help("its rules stand outside any `mode`"));
        } else if let Some(first) = file.modes[..index].iter().find(|first| first.name.text == mode.name.text)
        {
            diagnostics.push(twice("the mode", &mode.name, first.name.span));
        }
        own.push(mode.tokens.iter().filter_map(|rule| add_rule(rule, file, declared, diagnostics)).collect());
        let except: Vec<_> =
            mode.except.iter().filter_map(|word| declared.known(word, diagnostics)).collect();
        let parent = mode.extends.as_ref().and_then(|name| mode_index(name, file, diagnostics));
        parents.push(parent.map(|parent| (parent, except)));
    }
    for index in 0..own.len() {
        let (mut rules, mut left_out, mut line) = (own[index].clone(), Vec::new(), vec![index]);
        while let Some((parent, except)) = &parents[line[line.len() - 1]] {
            if line.contains(parent) {
                let name = &file.modes[parent - 1].name;
                diagnostics.push(Diagnostic::error(name.span, format!("the mode {name} extends itself")));
                break;
            }
            line.push(*parent);
            left_out.extend(except.iter().copied().map(Makes::Token));
            rules.extend(
                own[*parent].iter().filter(|&&rule| !left_out.contains(&declared.token_rules[rule].makes)),
            );
        }
        rules.sort_by_key(|&rule| !declared.token_rules[rule].pattern.fixed);
        let name = index.checked_sub(1).map_or("main", |index| &file.modes[index].name.text);
        declared.modes.push(Mode { name: name.to_owned(), skips_blanks: line.contains(&0), rules });
    }
}

pub(super) fn declare_softs(file: &File, declared: &mut Declarations, diagnostics: &mut Diagnostics) {
    for (index, soft) in file.softs.iter().enumerate() {
        if let Some(first) = file.softs[..index].iter().find(|first| first.keyword.text == soft.keyword.text)
        {
            diagnostics.push(twice("the soft keyword", &soft.keyword, first.keyword.span));
        }
        let keyword = declared.known(&soft.keyword, diagnostics);
        let (Some(keyword), Some(otherwise)) = (keyword, declared.known(&soft.otherwise, diagnostics)) else {
            continue;
        };
        if keyword == otherwise || declared.terminals[otherwise].made_up {
            let message = format!("{} cannot stand for {}", soft.keyword, soft.otherwise);
            diagnostics.push(Diagnostic::error(soft.otherwise.span, message));
            continue;
        }
        declared.terminals[keyword].otherwise = Some(otherwise);
        if !soft.tokens.is_empty() {
            let tokens = soft.tokens.iter().filter_map(|word| declared.known(word, diagnostics)).collect();
            declared.look_aheads.push(LookAhead {
                keyword,
                otherwise,
                at_line_end: soft.at_line_end,
                tokens,
            });
        }
    }
    // A look-ahead does not settle other soft keywords, so each of them may be its other token.
    for look_ahead in &mut declared.look_aheads {
        let softs = declared.terminals.entries();
        let softs =
            softs.filter(|(_, soft)| soft.otherwise.is_some_and(|other| look_ahead.tokens.contains(&other)));
        let softs: Vec<_> = softs.map(|(id, _)| id).collect();
        look_ahead.tokens.extend(softs);
    }
}
