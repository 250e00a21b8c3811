//! Messages about a grammar, as data and as text.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use landin_runtime::LineIndex;

/// Bytes of a grammar's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) span: Span,
    /// Words to put under parts of the text, which may include `span`.
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
    /// For a conflict, a whole input that meets it.
    pub(crate) example: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span,
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            example: None,
        }
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    pub(crate) fn help_if_any(self, text: Option<impl Into<String>>) -> Self {
        text.into_iter().fold(self, Self::help)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// `FILE:LINE:COLUMN: message`, on one line.
    pub(crate) fn headline(&self, name: &str, lines: &LineIndex<'_>) -> String {
        format!("{name}:{}: {}", lines.position(self.span.start), self.message)
    }

    /// The message with the lines that it is about. `text` has LF line ends.
    pub(crate) fn render(&self, name: &str, text: &str, renderer: &Renderer) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let own = self.labels.iter().position(|(span, _)| *span == self.span);
        let primary = AnnotationKind::Primary.span(self.span.range());
        let others = self.labels.iter().enumerate().filter(|&(index, _)| Some(index) != own);
        let snippet = Snippet::source(text)
            .path(name)
            .annotation(primary.label(own.map(|own| self.labels[own].1.as_str())))
            .annotations(
                others.map(|(_, (span, text))| AnnotationKind::Context.span(span.range()).label(text)),
            );
        let group = level
            .primary_title(&self.message)
            .element(snippet)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        renderer.render(&[group])
    }
}

/// What the passes have to say so far.
pub(crate) type Diagnostics = Vec<Diagnostic>;
