//! Prints a span of a declaration as HTML.

use expressc_resolve::ir::{Item, Span};
use expressc_syntax::{LexemeClass, lexemes, printable};
use maud::{Markup, PreEscaped, Render, html};

use crate::site::{View, outermost};

/// A block of the text of `item`.
pub(crate) fn excerpt(view: View<'_>, item: Item, span: Span) -> Markup {
    html! { pre tabindex="0" { code { (fragment(view, item, span)) } } }
}

pub(crate) fn fragment(view: View<'_>, item: Item, span: Span) -> Markup {
    let library = view.site.library;
    let (text, links) = (
        library.sources.text(span),
        &view.site.links[&outermost(library, item)],
    );
    let margin = margin(view, span);
    let is_algorithm = !matches!(item, Item::Entity(_) | Item::Type(_));
    let (mut out, mut done) = (String::with_capacity(text.len() * 3), 0);
    for lexeme in lexemes(text) {
        let space = &text[done..lexeme.offset];
        done = lexeme.offset + lexeme.text.len();
        // The pages of entities and types show their tagged remarks as prose.
        if !is_algorithm && lexeme.class == LexemeClass::Remark && lexeme.text[2..].starts_with('"')
        {
            continue;
        }
        // Some listings have blank lines in the middle of expressions. One between statements may mean something.
        let most_breaks = if is_algorithm && out.ends_with(';') {
            2
        } else {
            1
        };
        let kept = space
            .rmatch_indices('\n')
            .take(most_breaks)
            .last()
            .map_or(space, |(at, _)| &space[at..]);
        push_text(&mut out, kept, margin);
        let link = links
            .binary_search_by_key(&(span.start + done as u32), |link| link.end)
            .ok();
        let (open, close) = match (link, lexeme.class) {
            (Some(position), class) => {
                out += if class == LexemeClass::String {
                    "<a class=\"s\" href=\""
                } else {
                    "<a href=\""
                };
                view.href(links[position].target).render_to(&mut out);
                ("\">", "</a>")
            }
            (_, LexemeClass::Keyword) => ("<b>", "</b>"),
            (_, LexemeClass::Builtin) => ("<b class=\"f\">", "</b>"),
            (_, LexemeClass::Number) => ("<span class=\"n\">", "</span>"),
            (_, LexemeClass::String) => ("<span class=\"s\">", "</span>"),
            (_, LexemeClass::Remark) => ("<i>", "</i>"),
            _ => ("", ""),
        };
        out += open;
        push_text(
            &mut out,
            lexeme.text,
            if lexeme.class == LexemeClass::String {
                0
            } else {
                margin
            },
        );
        out += close;
    }
    PreEscaped(out)
}

/// The indentation that the first line has lost, and that the others should lose too.
fn margin(view: View<'_>, span: Span) -> usize {
    let sources = &view.site.library.sources;
    let Some(file) = sources.file(span) else {
        return 0;
    };
    let before = &file.text()[..(span.start - file.span().start) as usize];
    let rest = before.trim_end_matches([' ', '\t']);
    if rest.ends_with('\n') {
        before.len() - rest.len()
    } else {
        0
    }
}

fn push_text(out: &mut String, text: &str, margin: usize) {
    for (number, mut line) in text.split('\n').enumerate() {
        if number > 0 {
            out.push('\n');
            line = &line[margin.min(line.len() - line.trim_start_matches([' ', '\t']).len())..];
        }
        if line.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            line.render_to(out);
        } else {
            printable(line).render_to(out);
        }
    }
}
