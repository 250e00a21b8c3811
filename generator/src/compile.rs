//! The pipeline from a grammar's text to its automata.

use landin_runtime::tooling::Keep;

use crate::actions::{self, Actions};
use crate::bnf::Bnf;
use crate::check::{self, Declarations};
use crate::constraints::{self, Constraints};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lexer::{self, Lexer};
use crate::lr::{self, Automaton, Policy};
use crate::syntax::File;
use crate::{explain, glr, lbnf, lint, lower, read, resolver, views};

/// What the passes make of a grammar. Its automaton may still have conflicts.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub(crate) file: File,
    pub(crate) declared: Declarations,
    pub(crate) written: Bnf,
    pub(crate) fields: views::Fields,
    /// The aligned grammar.
    pub(crate) bnf: Bnf,
    pub(crate) constraints: Constraints,
    pub(crate) lexer: Lexer,
    pub(crate) automaton: Automaton,
    pub(crate) policy: Policy,
    /// `None` if generated code builds a tree.
    pub(crate) actions: Option<Actions>,
    /// The LBNF grammar that `file` is a translation of.
    pub(crate) import: Option<lbnf::Import>,
}

/// Gives `None` only after an error, but may give a result after one too.
pub(crate) fn compile(text: &str, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    let compiled = keep(read::read(text), diagnostics).and_then(|file| passes(file, Some(text), diagnostics));
    if let Some(cause) = read::missing_semicolon(text, diagnostics) {
        *diagnostics = vec![cause];
        return None;
    }
    compiled
}

/// For a translation, whose spans point into text of another language.
pub(crate) fn compile_file(file: File, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    passes(file, None, diagnostics)
}

fn passes(mut file: File, text: Option<&str>, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    resolver::expand_blocks(&mut file);
    let standard = read::read(landin_templates::STANDARD).expect("the standard macros are well formed");
    let mut declared = check::check(&file, &standard, diagnostics);
    let policy = check::policy(&file, diagnostics);
    let (mut written, has_layout) = lower::expand(&file, &standard, &declared, diagnostics);
    let constraints = constraints::declare(&mut written, diagnostics);
    if !has_layout {
        declared.settings.keep = declared.resolver.as_ref().map_or(Keep::Nothing, |it| it.keep());
    }
    let lexer = lexer::build(&declared, diagnostics)?;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let actions = actions::actions(&file, &standard, &mut written, diagnostics);
    constraints.announce(&mut written);
    let fields = match actions {
        Some(_) => written.nodes.map(|_| Vec::new()),
        None => keep(views::plan(&mut written, &declared), diagnostics)?,
    };
    let mut bnf = keep(lower::align(&written), diagnostics)?;
    resolver::complete(&mut declared, &bnf, &lexer, diagnostics);
    let automaton = match policy {
        Policy::Fork => glr::automaton(&mut bnf, &constraints),
        Policy::Refuse | Policy::Yacc => lr::build(&bnf, policy),
    };
    let automaton = keep(automaton, diagnostics)?;
    let compiled = Compiled {
        file,
        declared,
        written,
        fields,
        bnf,
        constraints,
        lexer,
        automaton,
        policy,
        actions,
        import: None,
    };
    lint::lint(&compiled, diagnostics);
    explain::conflicts(&compiled, text, diagnostics);
    Some(compiled)
}

/// Moves an error to the diagnostics.
fn keep<T>(result: Result<T, Diagnostic>, diagnostics: &mut Diagnostics) -> Option<T> {
    result.map_err(|error| diagnostics.push(error)).ok()
}
