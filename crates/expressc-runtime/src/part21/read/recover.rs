//! Finds where a faulty statement ends, so that its text is kept and the next one is read.

use super::cursor::Cursor;
use super::number;
use super::statement::{Keyword, starts_with_word};

/// The name in the `#1=` that `text` starts with.
pub fn instance_name(text: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(text, 0);
    let name = number::instance_name(&mut cursor).ok()?;
    cursor
        .rest()
        .trim_ascii_start()
        .starts_with(b"=")
        .then_some(name)
}

/// The end of the statement that is under way at `from`: after its `;`, or before the next statement if it lacks one.
/// It is `None` if only further input can tell.
pub fn statement_end(cursor: &mut Cursor, from: usize, last: bool) -> Option<usize> {
    let bytes = cursor.bytes;
    let mut at = from;
    while at < bytes.len() {
        if at > from && starts_statement(bytes, at, false) {
            return Some(at);
        }
        at = match bytes[at..] {
            [b';', ..] => return Some(at + 1),
            [b'/', b'*', ..] => cursor.comment_end(at).or(last.then_some(at + 2))?,
            [b'\'', ..] => {
                let stop = (at + 1..bytes.len())
                    .find(|&at| bytes[at] == b'\'' || starts_statement(bytes, at, true));
                match stop {
                    Some(quote) if closes_string(&bytes[quote..]) => quote + 1,
                    None if !last => return None,
                    // The apostrophe itself may be the fault, so it opens nothing.
                    _ => at + 1,
                }
            }
            _ => at + 1,
        };
    }
    last.then_some(bytes.len())
}

fn closes_string(text: &[u8]) -> bool {
    text.strip_prefix(b"'")
        .is_some_and(|rest| matches!(rest.trim_ascii_start(), [b',' | b')' | b'\'', ..]))
}

fn starts_statement(bytes: &[u8], at: usize, in_string: bool) -> bool {
    let text = &bytes[at..];
    let starts_line = matches!(bytes[at - 1], b'\n' | b'\r');
    if text[0] == b'#' {
        return (starts_line || !in_string) && instance_name(text).is_some();
    }
    let is_keyword = |keyword: Keyword| {
        starts_with_word(text, keyword.text())
            && text[keyword.text().len()..]
                .trim_ascii_start()
                .starts_with(b";")
    };
    starts_line
        && (Keyword::ALL.into_iter().any(is_keyword)
            || ["ENDSCOPE", "FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"]
                .iter()
                .any(|word| starts_with_word(text, word)))
}
