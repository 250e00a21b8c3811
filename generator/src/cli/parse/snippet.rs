//! An input's errors, with the lines that they are about.

use std::fmt::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use landin_runtime::{Error, Position};

/// How many bytes of a line are shown on either side of a span's start. A file may have very many
/// errors on one line, so the renderer never gets more than this.
const MARGIN: usize = 120;
/// Places that are at most so many bytes apart are shown in one piece.
const NEAR: usize = 600;

struct Place<'a> {
    span: Range<usize>,
    position: Position,
    label: Option<&'a str>,
}

pub(super) fn render(name: &str, text: &str, error: &Error, renderer: &Renderer) -> String {
    let related = error.related().iter();
    let mut places: Vec<_> = related
        .map(|it| Place { span: it.span(), position: it.position(), label: Some(it.message()) })
        .collect();
    places.push(Place { span: error.span(), position: error.position(), label: None });
    places.sort_by_key(|place| place.span.start);

    let pieces = places.chunk_by(|a, b| b.span.start - a.span.start <= NEAR).map(|places| {
        let shown =
            line(text, places[0].span.start).start..line(text, places[places.len() - 1].span.start).end;
        let annotations = places.iter().map(|place| {
            let kind = if place.label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            let end = place.span.end.min(line(text, place.span.start).end);
            let [start, end] = [place.span.start, end].map(|at| at.saturating_sub(shown.start));
            kind.span(start..end).label(place.label)
        });
        let source = with_line_feeds(&text[shown.clone()]);
        Snippet::source(source).line_start(places[0].position.line).annotations(annotations)
    });
    let snippet = renderer.render(&[Group::with_level(Level::ERROR).elements(pieces)]);

    let message = error.message().to_string();
    let mut out = format!("{name}:{}: error: {message}\n{snippet}\n", error.position());
    if message.ends_with(" other tokens") {
        let _ = writeln!(out, "  = expected: {}", error.expected().collect::<Vec<_>>().join(", "));
    }
    out
}

/// The part of an offset's line that is near it, without a byte-order mark.
fn line(text: &str, at: usize) -> Range<usize> {
    let boundary =
        |near: usize| (near..text.len()).find(|&it| text.is_char_boundary(it)).unwrap_or(text.len());
    let (from, to) = (boundary(at.saturating_sub(MARGIN)), boundary(at + MARGIN));
    let start = text[from..at].rfind(['\n', '\r']).map_or(from, |before| from + before + 1);
    let mark = if start == 0 && at > 0 && text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    start + mark..text[at..to].find(['\n', '\r']).map_or(to, |after| at + after)
}

/// The renderer does not know that a lone CR ends a line. The offsets stay the same.
fn with_line_feeds(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}
