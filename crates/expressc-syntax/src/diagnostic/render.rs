//! Shows diagnostics as rustc does: the excerpt, its labels and the help.

use std::collections::BTreeMap;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Code, Diagnostic};
use crate::{Sources, Span};

/// A whole schema may stand on one line, of which this much is kept after the last label.
const SHOWN_AFTER: u32 = 1000;
const SHOWN_ERRORS: usize = 100;
const SHOWN_WARNINGS_OF_A_CODE: usize = 3;

/// Renders diagnostics in the order given. Past the first few of a code, warnings are only counted.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let renderer = if colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let mut text = String::new();
    let mut show = |group: Group| {
        text += &renderer.render(&[group]);
        text += "\n\n";
    };
    let mut errors = 0;
    let mut warnings = BTreeMap::<Code, usize>::new();
    for diagnostic in diagnostics {
        let (seen, shown) = match diagnostic.is_error() {
            true => (&mut errors, SHOWN_ERRORS),
            false => (
                warnings.entry(diagnostic.code).or_default(),
                SHOWN_WARNINGS_OF_A_CODE,
            ),
        };
        *seen += 1;
        if *seen <= shown {
            show(group(diagnostic, sources));
        }
    }
    let omitted =
        |count: usize| format!("{count} more not shown; `expressc check --format json` lists all");
    for (code, count) in warnings
        .into_iter()
        .filter(|&(_, count)| count > SHOWN_WARNINGS_OF_A_CODE)
    {
        let title = Level::WARNING.primary_title(omitted(count - SHOWN_WARNINGS_OF_A_CODE));
        show(Group::with_title(title.id(code.as_str())));
    }
    if errors > SHOWN_ERRORS {
        show(Group::with_title(
            Level::ERROR.primary_title(omitted(errors - SHOWN_ERRORS)),
        ));
    }
    text
}

/// Replaces the characters that could steer a terminal or reorder what it shows.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let shown = |c| match c {
        '\t' => c,
        '\n' | '\x0b' | '\x0c' => ' ',
        _ if steers(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}

fn group(diagnostic: &Diagnostic, sources: &Sources) -> Group<'static> {
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let title = level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code.as_str());
    let primary = (
        diagnostic.span,
        AnnotationKind::Primary,
        diagnostic.label.as_deref(),
    );
    let related = diagnostic
        .related
        .iter()
        .map(|(span, label)| (*span, AnnotationKind::Context, Some(label.as_str())));

    let mut lines: Vec<(u32, Snippet<'static, Annotation<'static>>)> = Vec::new();
    let last = diagnostic
        .related
        .iter()
        .map(|(span, _)| span.end)
        .fold(diagnostic.span.end, u32::max);
    for (span, kind, label) in std::iter::once(primary).chain(related) {
        let Some(line) = Line::of(span, last + SHOWN_AFTER, sources) else {
            continue;
        };
        let annotation = kind.span(line.marked.clone()).label(label.map(printable));
        let snippet = match lines.iter().position(|(start, _)| *start == line.start) {
            Some(shown) => lines.remove(shown).1,
            None => Snippet::source(line.text)
                .path(line.file)
                .line_start(line.number),
        };
        lines.push((line.start, snippet.annotation(annotation)));
    }
    let help = diagnostic
        .help
        .iter()
        .map(|help| Level::HELP.message(printable(help)));
    Group::with_title(title)
        .elements(lines.into_iter().map(|(_, snippet)| snippet))
        .elements(help)
}

/// The line on which a span starts, made printable.
struct Line {
    file: String,
    number: usize,
    start: u32,
    text: String,
    marked: std::ops::Range<usize>,
}

impl Line {
    fn of(span: Span, limit: u32, sources: &Sources) -> Option<Line> {
        let file = sources.file(span)?;
        let (number, offset) = file.line_of(span.start);
        let start = file.span().start + offset as u32;
        let rest = &file.text()[offset..];
        let line = rest[..rest.floor_char_boundary((limit - start) as usize)]
            .split('\n')
            .next()?;
        let column = |position: u32| {
            let before = line.floor_char_boundary(position.saturating_sub(start) as usize);
            printable(&line[..before]).len()
        };
        let marked = column(span.start)..column(span.end.max(span.start));
        Some(Line {
            file: printable(file.name()),
            number: number as usize,
            start,
            text: printable(line),
            marked,
        })
    }
}
