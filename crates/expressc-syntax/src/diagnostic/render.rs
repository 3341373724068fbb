//! Shows diagnostics as rustc does: the excerpt, its labels and the help.

use std::collections::BTreeMap;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Code, Diagnostic};
use crate::{Sources, Span};

/// A whole schema may stand on one line, of which this many bytes are kept after the last label.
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
    let mut warnings: BTreeMap<Code, usize> = BTreeMap::new();
    for diagnostic in diagnostics {
        let is_shown = if diagnostic.is_error() {
            errors += 1;
            errors <= SHOWN_ERRORS
        } else {
            let count = warnings.entry(diagnostic.code).or_default();
            *count += 1;
            *count <= SHOWN_WARNINGS_OF_A_CODE
        };
        if is_shown {
            show(group(diagnostic, sources));
        }
    }

    for (code, count) in warnings {
        if count > SHOWN_WARNINGS_OF_A_CODE {
            let title = Level::WARNING.primary_title(omitted(count - SHOWN_WARNINGS_OF_A_CODE));
            show(Group::with_title(title.id(code.as_str())));
        }
    }
    if errors > SHOWN_ERRORS {
        let title = Level::ERROR.primary_title(omitted(errors - SHOWN_ERRORS));
        show(Group::with_title(title));
    }
    text
}

fn omitted(count: usize) -> String {
    format!("{count} more not shown; `expressc check --format json` lists all")
}

/// Replaces the characters that could steer a terminal or reorder what it shows.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_character).collect()
}

fn printable_character(character: char) -> char {
    match character {
        '\t' => character,
        '\n' | '\x0b' | '\x0c' => ' ',
        // The separators of lines and paragraphs, and the marks that change the direction of writing.
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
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

    let related_ends = diagnostic.related.iter().map(|(span, _)| span.end);
    let mut excerpts = Excerpts {
        sources,
        cut_at: related_ends.fold(diagnostic.span.end, u32::max) + SHOWN_AFTER,
        by_line: Vec::new(),
    };
    excerpts.mark(
        diagnostic.span,
        AnnotationKind::Primary,
        diagnostic.label.as_deref(),
    );
    for (span, label) in &diagnostic.related {
        excerpts.mark(*span, AnnotationKind::Context, Some(label));
    }

    let mut group = Group::with_title(title);
    for (_, excerpt) in excerpts.by_line {
        group = group.element(excerpt);
    }
    for help in &diagnostic.help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    group
}

/// The lines that one diagnostic shows.
struct Excerpts<'s> {
    sources: &'s Sources,
    /// Nothing past this position is shown.
    cut_at: u32,
    /// Each with the position at which it starts.
    by_line: Vec<(u32, Snippet<'static, Annotation<'static>>)>,
}

impl Excerpts<'_> {
    fn mark(&mut self, span: Span, kind: AnnotationKind, label: Option<&str>) {
        let Some(line) = Line::of(span, self.cut_at, self.sources) else {
            return;
        };
        let annotation = kind.span(line.marked).label(label.map(printable));
        let shown = self
            .by_line
            .iter()
            .position(|&(start, _)| start == line.start);
        let excerpt = match shown {
            Some(index) => self.by_line.remove(index).1,
            None => Snippet::source(line.text)
                .path(line.file)
                .line_start(line.number),
        };
        self.by_line
            .push((line.start, excerpt.annotation(annotation)));
    }
}

/// The line on which a span starts, made printable.
struct Line {
    file: String,
    number: usize,
    start: u32,
    text: String,
    /// Where the span is in `text`.
    marked: Range<usize>,
}

impl Line {
    fn of(span: Span, cut_at: u32, sources: &Sources) -> Option<Line> {
        let file = sources.file(span)?;
        let (number, offset) = file.line_of(span.start);
        let start = file.span().start + offset as u32;
        let rest = &file.text()[offset..];
        let kept = &rest[..rest.floor_char_boundary((cut_at - start) as usize)];
        let line = kept.split('\n').next()?;
        // A replacement can be longer than the character that it replaces.
        let printed_offset = |position: u32| {
            let before = line.floor_char_boundary(position.saturating_sub(start) as usize);
            printable(&line[..before]).len()
        };
        Some(Line {
            file: printable(file.name()),
            number: number as usize,
            start,
            text: printable(line),
            marked: printed_offset(span.start)..printed_offset(span.end.max(span.start)),
        })
    }
}
