//! Changes to kept text that leave the lines around them as they are.

use std::ops::Range;

use crate::part21::read::locate::{self, Located};
use crate::part21::store::KeptText;

/// New text in the place of a range of the old.
#[derive(Debug)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: Vec<u8>,
}

impl Splice {
    /// Replaces a whole statement. Comments in it that may have swallowed others stay, in front of the new text.
    pub fn of_statement(statement: &Located, new_text: &[u8]) -> Self {
        let mut text = statement.suspect_comments.concat();
        text.extend_from_slice(new_text);
        Self {
            range: statement.range.clone(),
            text,
        }
    }

    /// Puts `lines` before the statement at `position`, or at the end of the text.
    pub fn of_new_lines(text: &KeptText, position: usize, lines: &[Vec<u8>]) -> Self {
        let line_end = line_end_near(text, position);
        let mut new_text = Vec::new();
        let line_start = indented_line_start(text, position);
        if line_start.is_none() {
            new_text.extend_from_slice(line_end);
        }
        for line in lines {
            new_text.extend_from_slice(line);
            new_text.extend_from_slice(line_end);
        }
        let position = line_start.unwrap_or(position);
        Self {
            range: position..position,
            text: new_text,
        }
    }
}

/// Where each parameter of a statement lies, if it has `count` of them and they can be replaced one by one.
pub fn parameter_ranges(
    text: &KeptText,
    statement: &Located,
    count: usize,
) -> Option<Vec<Range<usize>>> {
    if statement.exports.is_some() || !statement.suspect_comments.is_empty() {
        return None;
    }
    let mut ranges = locate::parameters(&text.to_vec(statement.range.clone()))?;
    if ranges.len() != count {
        return None;
    }
    for range in &mut ranges {
        range.start += statement.range.start;
        range.end += statement.range.start;
    }
    Some(ranges)
}

/// Removes statements, which are given in order, and the lines on which nothing else stands.
pub fn removals(text: &KeptText, statements: Vec<Range<usize>>) -> Vec<Splice> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for statement in statements {
        if let Some(last) = stretches.last_mut()
            && text.bytes(last.end..statement.start).all(is_blank)
        {
            last.end = statement.end;
        } else {
            stretches.push(statement);
        }
    }
    let removal = |stretch| Splice {
        range: whole_lines(text, &stretch).unwrap_or(stretch),
        text: Vec::new(),
    };
    stretches.into_iter().map(removal).collect()
}

/// The lines of `range` with the last line end, unless they hold something else.
fn whole_lines(text: &KeptText, range: &Range<usize>) -> Option<Range<usize>> {
    let start = indented_line_start(text, range.start)?;
    let after = text.bytes(range.end..text.end());
    let blanks = after.take_while(|&byte| is_blank(byte)).count();
    let line_end = line_end_at(text, range.end + blanks)?;
    Some(start..range.end + blanks + line_end.len())
}

/// The start of the line, if only blanks lie between there and `position`.
fn indented_line_start(text: &KeptText, position: usize) -> Option<usize> {
    let mut start = position;
    for byte in text.bytes(0..position).rev() {
        if is_line_end(byte) {
            break;
        }
        if !is_blank(byte) {
            return None;
        }
        start -= 1;
    }
    Some(start)
}

/// The last line end before `position`, or else the first after it. A file may have several kinds, or none.
fn line_end_near(text: &KeptText, position: usize) -> &'static [u8] {
    let mut before = text.bytes(0..position).rev();
    match before.find(|&byte| is_line_end(byte)) {
        Some(b'\r') => return b"\r",
        Some(_) if before.next() == Some(b'\r') => return b"\r\n",
        Some(_) => return b"\n",
        None => {}
    }
    let after = text.bytes(position..text.end());
    let distance = after.take_while(|&byte| !is_line_end(byte)).count();
    line_end_at(text, position + distance).unwrap_or(b"\n")
}

fn line_end_at(text: &KeptText, position: usize) -> Option<&'static [u8]> {
    let mut bytes = text.bytes(position..text.end());
    match bytes.next()? {
        b'\n' => Some(b"\n"),
        b'\r' if bytes.next() == Some(b'\n') => Some(b"\r\n"),
        b'\r' => Some(b"\r"),
        _ => None,
    }
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
