//! Tagged remarks as prose. A blank line starts a paragraph, a cross-reference is a link, and other markup is text.

use expressc_resolve::ir::{Piece, Remark};
use expressc_syntax::printable;
use maud::{Markup, html};

use crate::site::View;
use crate::source::page_target;

const LONGEST_SUMMARY: usize = 200;

/// All of it but the informal propositions.
pub(super) fn remark(view: View<'_>, remark: Option<&Remark>) -> Markup {
    html! {
        @for (heading, prose) in remark.into_iter().flat_map(Remark::passages) {
            @for (number, pieces) in prose.paragraphs().into_iter().enumerate() {
                p.remark.aside[heading.is_some()] {
                    @if let (Some(heading), 0) = (heading, number) {
                        strong { (heading) ":" } " "
                    }
                    @for each in pieces { (piece(view, each)) }
                }
            }
        }
    }
}

fn piece(view: View<'_>, piece: Piece<'_>) -> Markup {
    let text = printable(piece.text);
    match piece.link.and_then(page_target) {
        Some(target) => html! { a href=(view.href(target)) { (text) } },
        None => html! { (text) },
    }
}

pub(crate) fn summary(remark: Option<&Remark>) -> String {
    first_sentence(remark.and_then(Remark::gist).unwrap_or_default())
}

fn first_sentence(text: &str) -> String {
    let mut sentence = String::new();
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        if !sentence.is_empty() {
            sentence.push(' ');
        }
        sentence += word;
        if sentence.len() > LONGEST_SUMMARY {
            sentence.truncate(sentence.floor_char_boundary(LONGEST_SUMMARY));
            sentence.push('…');
            break;
        }
        // A full stop alone may belong to an abbreviation.
        let next_word = words.peek().unwrap_or(&"");
        if word.ends_with('.') && next_word.starts_with(char::is_uppercase) {
            break;
        }
    }
    printable(&sentence)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_summary_is_one_short_sentence() {
        assert_eq!(
            first_sentence("A grade, e.g. 3105,\n  of 1.5 mm. More."),
            "A grade, e.g. 3105, of 1.5 mm."
        );
        assert_eq!(first_sentence(&"€".repeat(99)), "€".repeat(66) + "…");
    }
}
