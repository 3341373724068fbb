//! Reads the tag and the text of a tagged remark (7.1.6.3).

use super::run::is_word_byte;
use crate::ast::TaggedRemark;
use crate::{Arena, Span};

/// 147 `remark_tag`. `None` for a remark without one.
pub(super) fn tagged<'a>(remark: &str, start: u32, arena: &'a Arena) -> Option<TaggedRemark<'a>> {
    let inner = match remark.strip_prefix("(*") {
        Some(embedded) => embedded.strip_suffix("*)")?,
        None => remark.strip_prefix("--")?,
    };
    let (tag, text) = inner.strip_prefix('"')?.split_once('"')?;
    let is_name = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_alphabetic()) && part.bytes().all(is_word_byte)
    };
    tag.split('.').all(is_name).then(|| TaggedRemark {
        tag: arena.alloc_str(&tag.to_ascii_lowercase()),
        tag_span: Span {
            start: start + 3,
            end: start + 3 + tag.len() as u32,
        },
        text: arena.alloc_str(&dedent(text)),
        is_tail: remark.starts_with('-'),
    })
}

/// Removes the indentation that the lines after the first share.
fn dedent(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty())
        .map(indent)
        .min()
        .unwrap_or(0);
    let lines: Vec<_> = text
        .lines()
        .map(|line| line[indent(line).min(shared)..].trim_end())
        .collect();
    lines.join("\n").trim().to_owned()
}
