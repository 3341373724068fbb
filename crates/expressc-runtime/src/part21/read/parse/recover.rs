//! Finds where a faulty statement ends, so that its text is kept and the next one is read.
//!
//! ```text
//! #1=A('it's');    ends at its `;`: the second apostrophe is followed by a letter, so it ends no string
//! #2=B('a;b',      ends before `#3=`: its `;` is inside a string
//! #3=C();
//! ```

use super::cursor::Cursor;
use super::statement::{Keyword, starts_with_word};
use super::{NeedsMoreInput, number};

/// Words that start a statement, besides the keywords of sections.
const STATEMENT_WORDS: [&str; 4] = ["ENDSCOPE", "FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];

/// The name in the `#1=` that `text` starts with.
pub fn defined_name(text: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(text, 0);
    let name = number::instance_name(&mut cursor).ok()?;
    if !cursor.rest().trim_ascii_start().starts_with(b"=") {
        return None;
    }
    Some(name)
}

/// The name in each `#1=` that `text` holds.
pub fn defined_names(text: &[u8]) -> impl Iterator<Item = u64> {
    memchr::memchr_iter(b'#', text).filter_map(|hash| defined_name(&text[hash..]))
}

/// The end of the statement that is under way at `from`: after its `;`, or before the next statement if it lacks one.
pub(super) fn statement_end(
    cursor: &mut Cursor,
    from: usize,
    is_last: bool,
) -> Result<usize, NeedsMoreInput> {
    let bytes = cursor.bytes;
    let mut at = from;
    while at < bytes.len() {
        if at > from && starts_statement(bytes, at) {
            return Ok(at);
        }
        at = match bytes[at..] {
            [b';', ..] => return Ok(at + 1),
            [b'/', b'*', ..] => match cursor.comment_end(at) {
                Some(end) => end,
                None if is_last => at + 2,
                None => return Err(NeedsMoreInput),
            },
            [b'\'', ..] => skip_string(bytes, at, is_last)?,
            _ => at + 1,
        };
    }
    if is_last {
        Ok(bytes.len())
    } else {
        Err(NeedsMoreInput)
    }
}

/// The position after the string that opens at `start`. If it has no plausible end, the apostrophe itself may be the
/// fault, and only that is skipped.
fn skip_string(bytes: &[u8], start: usize, is_last: bool) -> Result<usize, NeedsMoreInput> {
    for at in start + 1..bytes.len() {
        if bytes[at] == b'\'' {
            let is_plausible = matches!(
                bytes[at + 1..].trim_ascii_start(),
                [b',' | b')' | b'\'', ..]
            );
            return Ok(if is_plausible { at + 1 } else { start + 1 });
        }
        if starts_line(bytes, at) && starts_statement(bytes, at) {
            return Ok(start + 1);
        }
    }
    if is_last {
        Ok(start + 1)
    } else {
        Err(NeedsMoreInput)
    }
}

/// A record may start anywhere. Other statements are believed only at the start of a line.
fn starts_statement(bytes: &[u8], at: usize) -> bool {
    let text = &bytes[at..];
    if text[0] == b'#' {
        return defined_name(text).is_some();
    }
    if !starts_line(bytes, at) {
        return false;
    }
    let is_keyword = |keyword: Keyword| {
        let word = keyword.text();
        starts_with_word(text, word) && text[word.len()..].trim_ascii_start().starts_with(b";")
    };
    Keyword::ALL.into_iter().any(is_keyword)
        || STATEMENT_WORDS
            .iter()
            .any(|word| starts_with_word(text, word))
}

fn starts_line(bytes: &[u8], at: usize) -> bool {
    matches!(bytes[at - 1], b'\n' | b'\r')
}
