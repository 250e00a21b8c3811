//! Resolves the names in rules, and expands macros, groups and repetitions.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::helpers::{Builder, Draft, same_indentation};
use crate::bnf::{Bnf, NodeKind, Nonterminal, NonterminalId, Origin, ProductionId, Start, Symbol, Use};
use crate::check::Declarations;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::index::Id;
use crate::interval::Interval;
use crate::syntax::{Alternative, Expr, ExprKind, File, Rule, Term, Word};
use crate::{limits, lint, resolver};

/// The written grammar, and whether it says anything about columns.
pub(crate) fn expand(
    file: &File,
    standard: &File,
    declared: &Declarations,
    diagnostics: &mut Diagnostics,
) -> (Bnf, bool) {
    let mut expander = Expander {
        declared,
        standard,
        diagnostics,
        builder: Builder::default(),
        instances: FxHashMap::default(),
        pending: VecDeque::new(),
        has_layout: file.layouts.iter().any(|it| !resolver::SETTINGS.contains(&it.setting.text.as_str()))
            || file.starts.iter().any(|start| start.at.is_some()),
    };
    expander.builder.bnf.terminals = declared.terminals.clone();
    expander.builder.bnf.nodes.push(NodeKind { name: "ERROR".to_owned() });
    for start in &file.starts {
        expander.start(&start.rule, start.at);
    }
    for rule in file.rules.iter().filter(|rule| rule.parameters.is_empty()) {
        expander.named(&rule.name, &[], None, &Scope::default());
    }
    while let Some((head, rule, scope)) = expander.pending.pop_front() {
        expander.define(head, &rule, &scope);
        if let Some(error) = too_large(&expander.builder.bnf, head, &scope) {
            expander.diagnostics.push(error);
            break;
        }
    }
    let Expander { mut builder, has_layout, .. } = expander;
    add_roots(&mut builder);
    if !has_layout {
        let uses = builder.bnf.productions.iter_mut().flat_map(|production| &mut production.body);
        uses.filter(|used| used.symbol.terminal().is_some()).for_each(|used| used.relation = Interval::ALL);
    }
    (builder.bnf, has_layout)
}

/// An expression's meaning. It has no relation until one is written, or until it is put in a body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Operand {
    symbol: Symbol,
    relation: Option<Interval>,
    aligned: bool,
}

#[derive(Clone, Default)]
struct Scope {
    arguments: Vec<(String, Operand)>,
    /// Inside a standard macro, the call in the user's grammar, where all messages must point.
    call: Option<Span>,
    /// The instances of macros that were expanded to get here, from the outside in.
    macros: Vec<NonterminalId>,
    /// A `#[longest]` around the call of a standard macro, in which the user cannot write one.
    longest: Option<Span>,
}

impl Scope {
    fn place(&self, span: Span) -> Span {
        self.call.unwrap_or(span)
    }
}

struct Expander<'a> {
    declared: &'a Declarations,
    standard: &'a File,
    diagnostics: &'a mut Diagnostics,
    builder: Builder,
    instances: FxHashMap<(*const Rule, Vec<Operand>, bool), NonterminalId>,
    pending: VecDeque<(NonterminalId, Arc<Rule>, Scope)>,
    has_layout: bool,
}

impl Expander<'_> {
    fn start(&mut self, name: &Word, at: Option<u32>) {
        match self.named(name, &[], None, &Scope::default()).map(|operand| operand.symbol) {
            Some(Symbol::Nonterminal(rule)) => {
                let head = self.builder.nonterminal(format!("start {}", name.text), name.span, Origin::Start);
                let body = vec![same_indentation(rule, name.span)];
                self.builder.production(head, Draft { body, span: name.span, ..Draft::default() });
                self.builder.bnf.starts.push(Start { rule: name.clone(), at });
            }
            Some(Symbol::Terminal(_)) => {
                self.error(name.span, format!("an entry point is a rule, but {name} is a token"))
            }
            None => {}
        }
    }

    fn error(&mut self, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    fn define(&mut self, head: NonterminalId, rule: &Rule, scope: &Scope) {
        let makes_nodes = rule.parameters.is_empty() && !rule.name.text.starts_with('_');
        for alternative in &rule.alternatives {
            for mut draft in self.alternative(alternative, scope.longest, scope) {
                if makes_nodes && draft.node.is_none() {
                    draft.node = Some(self.builder.node(&rule.name.text));
                }
                self.builder.production(head, draft);
            }
        }
    }

    /// One production, or one for each operator if the alternative's last token is a choice.
    fn alternative(
        &mut self,
        alternative: &Arc<Alternative>,
        longest: Option<Span>,
        scope: &Scope,
    ) -> Vec<Draft> {
        let longest = alternative.longest.map(|span| scope.place(span)).or(longest);
        let body: Vec<_> =
            alternative.terms.iter().filter_map(|term| self.term(term, longest, scope)).collect();
        let node = alternative.label.as_ref().map(|label| {
            if label.text.starts_with('_') {
                self.error(
                    label.span,
                    format!("the label {label} cannot start with `_`, which marks what makes no node"),
                );
            }
            self.builder.node(&label.text)
        });
        let (span, source) = (scope.place(alternative.span), Some(Arc::clone(alternative)));
        let mut draft = Draft { body, node, longest, level: None, alternative: source, span };
        if let Some(word) = &alternative.precedence {
            draft.level = self.declared.level(word);
            if draft.level.is_none() {
                let error = Diagnostic::error(word.span, format!("{word} has no precedence"));
                self.diagnostics.push(error.help("list it after `left`, `right` or `nonassoc`"));
            }
            return vec![draft];
        }
        let last =
            draft.body.iter().enumerate().rev().find_map(|(at, used)| Some((at, self.operators(used)?)));
        let Some((at, operators)) = last else {
            return vec![draft];
        };
        let with_operator = |operator: Use| {
            let mut draft = draft.clone();
            draft.level = operator.symbol.terminal().and_then(|id| self.declared.terminals[id].level);
            draft.body[at] = Use { field: draft.body[at].field.clone().or(operator.field), ..operator };
            draft
        };
        operators.into_iter().map(with_operator).collect()
    }

    /// The use itself if it is a token, or its tokens if it is a choice of tokens with precedence.
    fn operators(&self, used: &Use) -> Option<Vec<Use>> {
        let bnf = &self.builder.bnf;
        let Some(group) = used.symbol.nonterminal().map(|id| &bnf.nonterminals[id]) else {
            return Some(vec![used.clone()]);
        };
        if !matches!(group.origin, Origin::Group) || used.aligned || used.relation != Interval::ZERO {
            return None;
        }
        let operator = |&id: &ProductionId| {
            let production = &bnf.productions[id];
            let [operator] = &production.body[..] else { return None };
            let has_more = production
                .alternative
                .as_ref()
                .is_some_and(|it| it.action.is_some() || !it.attributes.is_empty());
            bnf.terminals[operator.symbol.terminal()?]
                .level
                .filter(|_| production.node.is_none() && !has_more)?;
            Some(operator.clone())
        };
        group.productions.iter().map(operator).collect()
    }

    fn term(&mut self, term: &Term, longest: Option<Span>, scope: &Scope) -> Option<Use> {
        let operand = self.expr(&term.expr, longest, scope)?;
        // The fields of a standard macro are for its own actions alone.
        let field = term.field.clone().filter(|_| scope.call.is_none());
        Some(Use { field, ..self.use_of(operand, longest, scope.place(term.expr.span)) })
    }

    fn use_of(&mut self, operand: Operand, longest: Option<Span>, span: Span) -> Use {
        let Operand { symbol, relation, aligned } = operand;
        let is_token = symbol.terminal().is_some();
        let relation = relation.unwrap_or(if is_token && !aligned {
            self.declared.token_relation
        } else {
            Interval::ZERO
        });
        if is_token && aligned && !relation.has_ceiling() {
            // An aligned token has a column, which this relation alone would not demand.
            let token = Operand { symbol, relation: Some(Interval::ZERO), aligned: false };
            return Use { relation, ..same_indentation(self.wrap(token, longest, span), span) };
        }
        Use { symbol, relation, aligned: aligned && !is_token, field: None, span }
    }

    fn wrap(&mut self, operand: Operand, longest: Option<Span>, span: Span) -> NonterminalId {
        let body = vec![self.use_of(operand, longest, span)];
        self.builder.group(vec![Draft { body, longest, span, ..Draft::default() }], span)
    }

    fn expr(&mut self, expr: &Expr, longest: Option<Span>, scope: &Scope) -> Option<Operand> {
        let span = scope.place(expr.span);
        Some(match &expr.kind {
            ExprKind::Word(word) => self.named(word, &[], longest, scope)?,
            ExprKind::Call(name, arguments) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|argument| self.argument(argument, longest, scope)).collect();
                self.named(name, &arguments.into_iter().collect::<Option<Vec<_>>>()?, longest, scope)?
            }
            ExprKind::Group(alternatives) => self.group(alternatives, longest, span, scope),
            ExprKind::Repeated(item, repeat) => {
                let operand = self.expr(item, longest, scope)?;
                let item = self.use_of(operand, longest, scope.place(item.span));
                plain(self.builder.repeat(item, *repeat, longest, span))
            }
            ExprKind::Aligned(inner) => Operand { aligned: true, ..self.unrelated(inner, longest, scope)? },
            ExprKind::Related(inner, relation) => {
                Operand { relation: Some(*relation), ..self.unrelated(inner, longest, scope)? }
            }
        })
    }

    /// The operand of `^` or of a relation, in a rule of its own if it has a relation already.
    fn unrelated(&mut self, expr: &Expr, longest: Option<Span>, scope: &Scope) -> Option<Operand> {
        self.has_layout = true;
        let operand = self.expr(expr, longest, scope)?;
        Some(if operand.relation.is_some() {
            plain(self.wrap(operand, longest, scope.place(expr.span)))
        } else {
            operand
        })
    }

    fn group(
        &mut self,
        alternatives: &[Arc<Alternative>],
        longest: Option<Span>,
        span: Span,
        scope: &Scope,
    ) -> Operand {
        let drafts = alternatives
            .iter()
            .flat_map(|alternative| self.alternative(alternative, longest, scope))
            .collect();
        plain(self.builder.group(drafts, span))
    }

    fn argument(
        &mut self,
        argument: &Arc<Alternative>,
        longest: Option<Span>,
        scope: &Scope,
    ) -> Option<Operand> {
        match &**argument {
            Alternative {
                terms,
                longest: None,
                precedence: None,
                label: None,
                action: None,
                attributes,
                ..
            } if terms.len() == 1 && terms[0].field.is_none() && attributes.is_empty() => {
                self.expr(&terms[0].expr, longest, scope)
            }
            _ => Some(self.group(std::slice::from_ref(argument), longest, scope.place(argument.span), scope)),
        }
    }

    fn named(
        &mut self,
        word: &Word,
        arguments: &[Operand],
        longest: Option<Span>,
        scope: &Scope,
    ) -> Option<Operand> {
        let span = scope.place(word.span);
        let parameter =
            scope.arguments.iter().find(|(name, _)| !word.quoted && *name == word.text).map(|it| it.1);
        // A standard macro means the other standard macros, whatever the grammar defines.
        let own = self.declared.rules.get(&word.text).filter(|_| !word.quoted);
        let standard = self.standard.rules.iter().find(|rule| !word.quoted && rule.name.text == word.text);
        let standard = standard
            .filter(|_| scope.call.is_some() || (own.is_none() && self.declared.terminal(word).is_none()));
        let Some(rule) = standard.or(own).filter(|_| parameter.is_none()) else {
            let token = self.declared.terminal(word).map(Symbol::Terminal);
            let operand =
                parameter.or(token.map(|symbol| Operand { symbol, relation: None, aligned: false }));
            if operand.is_none() {
                let rules = self
                    .declared
                    .rules
                    .values()
                    .chain(&self.standard.rules)
                    .map(|rule| rule.name.text.as_str());
                let parameters = scope.arguments.iter().map(|(name, _)| name.as_str());
                let names = rules.chain(parameters).chain(self.declared.token_names());
                // Looking for a similar name reads them all, which only the first messages are worth.
                let names =
                    names.take(if self.diagnostics.len() < limits::MESSAGES { usize::MAX } else { 0 });
                self.diagnostics.push(lint::unknown("rule or token", &Word { span, ..word.clone() }, names));
            } else if !arguments.is_empty() {
                self.error(span, format!("{word} is not a macro, so it takes no arguments"));
            }
            return operand;
        };
        if rule.parameters.len() != arguments.len() {
            let (wanted, given) = (rule.parameters.len(), arguments.len());
            let plural = if wanted == 1 { "" } else { "s" };
            self.error(span, format!("{word} takes {wanted} argument{plural}, but is given {given}"));
            return None;
        }
        let macros = if arguments.is_empty() { Vec::new() } else { scope.macros.clone() };
        let names = rule.parameters.iter().map(|name| name.text.clone());
        let arguments = names.zip(arguments.iter().copied()).collect();
        let scope = Scope { arguments, call: standard.map(|_| span), macros, longest: standard.and(longest) };
        Some(plain(self.instance(rule, scope)))
    }

    fn instance(&mut self, rule: &Arc<Rule>, mut scope: Scope) -> NonterminalId {
        let arguments: Vec<_> = scope.arguments.iter().map(|argument| argument.1).collect();
        let key = (Arc::as_ptr(rule), arguments.clone(), scope.longest.is_some());
        if let Some(&id) = self.instances.get(&key) {
            return id;
        }
        let symbols: Vec<_> = arguments.iter().map(|argument| argument.symbol).collect();
        let names: Vec<_> = symbols.iter().map(|&symbol| self.builder.bnf.name(symbol)).collect();
        let name = if names.is_empty() {
            rule.name.text.clone()
        } else {
            format!("{}<{}>", rule.name.text, names.join(", "))
        };
        let id = self.builder.nonterminal(
            name,
            scope.place(rule.name.span),
            Origin::Rule(Arc::clone(rule), symbols),
        );
        self.instances.insert(key, id);
        scope.macros.extend((!arguments.is_empty()).then_some(id));
        self.pending.push_back((id, Arc::clone(rule), scope));
        id
    }
}

fn plain(id: NonterminalId) -> Operand {
    Operand { symbol: Symbol::Nonterminal(id), relation: None, aligned: false }
}

/// The latest instance of a macro that is being expanded inside itself. The last of all may be no more
/// than one of its growing arguments.
fn recurring<'a>(bnf: &'a Bnf, macros: &[NonterminalId]) -> Option<(&'a Nonterminal, &'a Arc<Rule>)> {
    let instances = macros.iter().filter_map(|&id| match &bnf.nonterminals[id].origin {
        Origin::Rule(rule, _) => Some((&bnf.nonterminals[id], rule)),
        _ => None,
    });
    instances
        .clone()
        .rfind(|(_, rule)| instances.clone().filter(|other| Arc::ptr_eq(other.1, rule)).count() > 2)
}

fn too_large(bnf: &Bnf, head: NonterminalId, scope: &Scope) -> Option<Diagnostic> {
    let head = &bnf.nonterminals[head];
    let too_many = bnf.productions.len() > limits::PRODUCTIONS;
    let too_deep = scope.macros.len() > limits::NESTING;
    if (too_many || too_deep)
        && let Some((instance, rule)) = recurring(bnf, &scope.macros)
    {
        let error = Diagnostic::error(instance.span, format!("the macro {} expands without end", rule.name));
        return Some(error.note(format!("its arguments grow with each use, as in `{}`", instance.name)));
    }
    let message = if too_many {
        format!("the grammar expands to more than {} alternatives", limits::PRODUCTIONS)
    } else if too_deep {
        format!("macros are nested more than {} deep", limits::NESTING)
    } else if head.productions.iter().any(|&id| bnf.productions[id].body.len() > limits::SYMBOLS) {
        format!("an alternative can have at most {} symbols", limits::SYMBOLS)
    } else if bnf.nodes.len() > limits::KINDS {
        format!("a grammar can have at most {} kinds of node", limits::KINDS)
    } else {
        return None;
    };
    Some(Diagnostic::error(head.span, message))
}

/// Afterwards every entry point gives exactly one node.
fn add_roots(builder: &mut Builder) {
    let irregular = builder.bnf.least_set(|production, found| match &production.body[..] {
        _ if production.node.is_some() => false,
        [Use { symbol: Symbol::Nonterminal(only), .. }] => found[*only],
        _ => true,
    });
    for (index, start) in builder.bnf.starts.clone().iter().enumerate() {
        let id = ProductionId::new(index);
        if irregular[builder.bnf.productions[id].head] {
            builder.bnf.productions[id].node = Some(builder.node(&start.rule.text));
        }
    }
}
