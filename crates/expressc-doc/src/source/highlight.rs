//! Prints a span of a declaration as HTML.

use expressc_resolve::ir::{Item, Span};
use expressc_syntax::{Lexeme, LexemeClass, lexemes, printable};
use maud::{Markup, PreEscaped, Render, html};

use crate::site::{View, outermost};

const INDENTATION: [char; 2] = [' ', '\t'];

/// A block of the text of `item`.
pub(crate) fn excerpt(view: View<'_>, item: Item, span: Span) -> Markup {
    html! {
        pre tabindex="0" {
            code { (fragment(view, item, span)) }
        }
    }
}

/// The same text, without the block round it.
pub(crate) fn fragment(view: View<'_>, item: Item, span: Span) -> Markup {
    let library = view.site.library;
    let text = library.sources.text(span);
    let links = &view.site.links[&outermost(library, item)];
    let is_algorithm = !matches!(item, Item::Entity(_) | Item::Type(_));

    let mut printer = Printer {
        html: String::with_capacity(text.len() * 3),
        margin: margin(view, span),
    };
    let mut end = 0;
    for lexeme in lexemes(text) {
        let space = &text[end..lexeme.offset];
        end = lexeme.offset + lexeme.text.len();
        // The pages of entities and types show their tagged remarks as prose.
        if !is_algorithm && is_tagged_remark(&lexeme) {
            continue;
        }
        // Some listings have blank lines in the middle of expressions. One between statements may
        // mean something.
        let follows_statement = is_algorithm && printer.html.ends_with(';');
        let most_breaks = if follows_statement { 2 } else { 1 };
        printer.push_lines(last_lines(space, most_breaks), printer.margin);

        match links.binary_search_by_key(&(span.start + end as u32), |link| link.end) {
            Ok(position) => printer.push_link(&lexeme, &view.href(links[position].target)),
            Err(_) => printer.push_highlighted(&lexeme),
        }
    }
    PreEscaped(printer.html)
}

/// The tag is a name in quotation marks, straight after `(*` or `--` (7.1.6.3).
fn is_tagged_remark(lexeme: &Lexeme<'_>) -> bool {
    lexeme.class == LexemeClass::Remark && lexeme.text[2..].starts_with('"')
}

/// The end of some white space, with at most that many line breaks.
fn last_lines(space: &str, most_breaks: usize) -> &str {
    match space.rmatch_indices('\n').take(most_breaks).last() {
        Some((start, _)) => &space[start..],
        None => space,
    }
}

/// The indentation that the first line has lost, and that the others should lose too.
fn margin(view: View<'_>, span: Span) -> usize {
    let Some(file) = view.site.library.sources.file(span) else {
        return 0;
    };
    let before = &file.text()[..(span.start - file.span().start) as usize];
    let unindented = before.trim_end_matches(INDENTATION);
    if !unindented.ends_with('\n') {
        return 0;
    }
    before.len() - unindented.len()
}

struct Printer {
    html: String,
    margin: usize,
}

impl Printer {
    fn push_link(&mut self, lexeme: &Lexeme<'_>, href: &str) {
        self.html += match lexeme.class {
            LexemeClass::String => "<a class=\"s\" href=\"",
            _ => "<a href=\"",
        };
        href.render_to(&mut self.html);
        self.html += "\">";
        self.push_lexeme(lexeme);
        self.html += "</a>";
    }

    fn push_highlighted(&mut self, lexeme: &Lexeme<'_>) {
        let (open, close) = match lexeme.class {
            LexemeClass::Keyword => ("<b>", "</b>"),
            LexemeClass::Builtin => ("<b class=\"f\">", "</b>"),
            LexemeClass::Number => ("<span class=\"n\">", "</span>"),
            LexemeClass::String => ("<span class=\"s\">", "</span>"),
            LexemeClass::Remark => ("<i>", "</i>"),
            _ => ("", ""),
        };
        self.html += open;
        self.push_lexeme(lexeme);
        self.html += close;
    }

    fn push_lexeme(&mut self, lexeme: &Lexeme<'_>) {
        match lexeme.class {
            // Its spaces are part of its value.
            LexemeClass::String => self.push_lines(lexeme.text, 0),
            _ => self.push_lines(lexeme.text, self.margin),
        }
    }

    /// Escapes the text, and takes up to `margin` of indentation from each line after the first.
    fn push_lines(&mut self, text: &str, margin: usize) {
        for (number, mut line) in text.split('\n').enumerate() {
            if number > 0 {
                self.html.push('\n');
                let indentation = line.len() - line.trim_start_matches(INDENTATION).len();
                line = &line[margin.min(indentation)..];
            }
            // Nearly all text is plain ASCII, which needs no copy.
            if line.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
                line.render_to(&mut self.html);
            } else {
                printable(line).render_to(&mut self.html);
            }
        }
    }
}
