//! Tagged remarks as prose. Only a blank line means something: it starts a paragraph.

use expressc_syntax::printable;
use maud::{Markup, html};

const LONGEST_SUMMARY: usize = 200;

pub(super) fn remark(remark: Option<&str>) -> Markup {
    let lines: Vec<_> = remark.unwrap_or_default().lines().map(str::trim).collect();
    let paragraphs = lines.split(|line| line.is_empty());
    html! {
        @for paragraph in paragraphs.filter(|lines| !lines.is_empty()) {
            p.remark { (printable(&paragraph.join(" "))) }
        }
    }
}

/// The first sentence.
pub(crate) fn summary(remark: Option<&str>) -> String {
    let mut sentence = String::new();
    let mut words = remark.unwrap_or_default().split_whitespace().peekable();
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
            summary(Some("A grade, e.g. 3105,\n  of 1.5 mm. More.")),
            "A grade, e.g. 3105, of 1.5 mm."
        );
        assert_eq!(summary(Some(&"€".repeat(99))), "€".repeat(66) + "…");
    }
}
