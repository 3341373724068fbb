//! Reads the tag and the text of a tagged remark (7.1.6.3).

use super::run::is_word_byte;
use super::scanner::Scanner;
use crate::ast::TaggedRemark;
use crate::{Arena, Span, limits};

/// Of `(*` and of `--`.
const OPENER_LENGTH: usize = 2;

/// Adds the remark that starts at `start` if it has a tag, and then the tagged remarks inside it (7.1.6.3 d).
pub(super) fn collect<'a>(
    remark: &str,
    start: u32,
    arena: &'a Arena,
    found: &mut Vec<TaggedRemark<'a>>,
) {
    collect_to_depth(remark, start, limits::TAG_NESTING, arena, found);
}

fn collect_to_depth<'a>(
    remark: &str,
    start: u32,
    depth: u32,
    arena: &'a Arena,
    found: &mut Vec<TaggedRemark<'a>>,
) {
    let Some(outer) = tagged(remark, start, arena) else {
        return;
    };
    found.push(outer);
    if outer.is_tail || depth == 1 {
        return;
    }
    let mut from = OPENER_LENGTH;
    while let Some(distance) = remark[from..].find("(*")
        && found.len() <= limits::TOKENS
    {
        let offset = from + distance;
        let Some((_, range)) = Scanner::new(&remark[offset..]).next() else {
            return;
        };
        from = offset + range.end;
        let inner = &remark[offset..from];
        collect_to_depth(inner, start + offset as u32, depth - 1, arena, found);
    }
}

/// 147 `remark_tag`. `None` for a remark without one.
fn tagged<'a>(remark: &str, start: u32, arena: &'a Arena) -> Option<TaggedRemark<'a>> {
    let content = match remark.strip_prefix("(*") {
        Some(embedded) => embedded.strip_suffix("*)")?,
        None => remark.strip_prefix("--")?,
    };
    let (tag, text) = content.strip_prefix('"')?.split_once('"')?;
    if !tag.split('.').all(is_part_of_tag) {
        return None;
    }
    let tag_start = OPENER_LENGTH + 1;
    let text_start = tag_start + tag.len() + 1;
    Some(TaggedRemark {
        tag: arena.alloc_str(&tag.to_ascii_lowercase()),
        tag_span: Span::of_range(start, tag_start..tag_start + tag.len()),
        text: arena.alloc_str(dedent(text).trim()),
        text_span: Span::of_range(start, text_start..text_start + text.len()),
        is_tail: remark.starts_with("--"),
    })
}

/// The standard has only names. ISO's module library adds `__note`, `wr:WR1` and `SELF\entity`.
fn is_part_of_tag(part: &str) -> bool {
    if let Some(role) = part.strip_prefix("__") {
        return role.bytes().all(|byte| is_word_byte(byte) || byte == b'-');
    }
    match part.split_once([':', '\\']) {
        Some((prefix, name)) => is_name(prefix) && is_name(name),
        None => is_name(part),
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic()) && word.bytes().all(is_word_byte)
}

/// Removes the indentation that the lines after the first share, and the blanks at the end of each line.
fn dedent(text: &str) -> String {
    let later_lines = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let shared = later_lines.map(indentation).min().unwrap_or(0);
    let mut dedented = String::with_capacity(text.len() + 1);
    for line in text.lines() {
        let removed = indentation(line).min(shared);
        dedented.push_str(line[removed..].trim_end());
        dedented.push('\n');
    }
    dedented
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
