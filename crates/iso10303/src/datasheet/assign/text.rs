//! Edits an exchange file as bytes, so that all else in it stays as it is, whatever its encoding.

use std::collections::BTreeSet;
use std::ops::Range;

use expressc_runtime::Untyped;

use crate::Error;
use crate::mim::Model;
use crate::record::Record;

fn find(bytes: &[u8], wanted: &str) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .position(|window| window == wanted.as_bytes())
}

fn find_last(bytes: &[u8], wanted: &str) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .rposition(|window| window.eq_ignore_ascii_case(wanted.as_bytes()))
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Where the `ENDSEC` of the last DATA section is.
pub(super) fn end_of_data(file: &[u8]) -> Result<usize, Error> {
    let is_packed = file.starts_with(b"PK") || file.starts_with(b"\x1f\x8b");
    if is_packed {
        return Err(Error::invalid("file", "it is packed; unpack it first"));
    }
    let end_of_file = find_last(file, "END-ISO-10303-21");
    let end_of_data = end_of_file.and_then(|end| find_last(&file[..end], "ENDSEC"));
    end_of_data.ok_or_else(|| Error::invalid("file", "it is no STEP file, or is cut short"))
}

/// The highest name that an instance has, or that a record refers to in vain.
pub(super) fn highest_name(model: &Model) -> u64 {
    let mut highest = 0;
    for id in model.instances() {
        let record = Record::of(model, id);
        highest = highest.max(record.name);
        for leaf in record.leaves() {
            if let Untyped::Dangling(name) = leaf {
                highest = highest.max(*name);
            }
        }
    }
    highest
}

fn opening(definition: u64) -> String {
    format!("/* step-materials: the material of #{definition} */")
}

fn closing(definition: u64) -> String {
    format!("/* step-materials: end of the material of #{definition} */")
}

pub(super) fn insert_block(
    file: &mut Vec<u8>,
    definition: u64,
    lines: &[String],
) -> Result<(), Error> {
    let end = end_of_data(file)?;
    let line_start = file[..end]
        .iter()
        .rposition(is_line_end)
        .map_or(0, |position| position + 1);
    let line_end = match file[..line_start] {
        [.., b'\r', b'\n'] => "\r\n",
        [.., b'\r'] => "\r",
        _ => "\n",
    };
    let mut block = opening(definition) + line_end;
    for line in lines {
        block.push_str(line);
        block.push_str(line_end);
    }
    block.push_str(&closing(definition));
    block.push_str(line_end);

    // The line of the `ENDSEC` is split only if no record can go before it.
    let before_on_line = file[line_start..end].trim_ascii();
    let follows_record = file[..line_start].trim_ascii_end().ends_with(b";");
    let is_whole_records = before_on_line.starts_with(b"#") && follows_record;
    let position = if before_on_line.is_empty() || is_whole_records {
        line_start
    } else {
        end
    };
    file.splice(position..position, block.into_bytes());
    Ok(())
}

/// Takes out the block of an earlier assignment, if there is one.
pub(super) fn remove_block(file: &mut Vec<u8>, definition: u64) {
    let closing = closing(definition);
    if let Some(start) = find(file, &opening(definition))
        && let Some(length) = find(&file[start..], &closing)
    {
        let end = past_line_end(file, start + length + closing.len());
        file.drain(start..end);
    }
}

/// The position after the line end that is at this one, if there is one.
fn past_line_end(file: &[u8], position: usize) -> usize {
    match file[position..] {
        [b'\r', b'\n', ..] => position + 2,
        [b'\r' | b'\n', ..] => position + 1,
        _ => position,
    }
}

pub(super) fn remove_records(file: &mut Vec<u8>, names: &BTreeSet<u64>) {
    let mut kept = Vec::with_capacity(file.len());
    let mut copied = 0;
    for statement in statements(file) {
        if name_of(&file[statement.clone()]).is_some_and(|name| names.contains(&name)) {
            kept.extend_from_slice(&file[copied..statement.start]);
            let has_own_lines = kept.last().is_some_and(is_line_end);
            copied = if has_own_lines {
                past_line_end(file, statement.end)
            } else {
                statement.end
            };
        }
    }
    kept.extend_from_slice(&file[copied..]);
    *file = kept;
}

/// 26 for `#26=…;`.
fn name_of(statement: &[u8]) -> Option<u64> {
    let digits = statement.strip_prefix(b"#")?;
    let count = digits
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    str::from_utf8(&digits[..count]).ok()?.parse().ok()
}

/// Each stretch up to a `;` that is in no string and no comment, without the space and the comments before it.
fn statements(file: &[u8]) -> Vec<Range<usize>> {
    let mut statements = Vec::new();
    let mut start = None;
    let mut position = 0;
    while position < file.len() {
        let rest = &file[position..];
        let past = |skipped: usize, end: &str| {
            find(&rest[skipped..], end).map_or(rest.len(), |at| skipped + at + end.len())
        };
        position += match rest {
            [b'/', b'*', ..] => past(2, "*/"),
            [b'\'', ..] => past(1, "'"),
            [b';', ..] => {
                statements.push(start.take().unwrap_or(position)..position + 1);
                1
            }
            _ if rest[0].is_ascii_whitespace() => 1,
            _ => {
                start.get_or_insert(position);
                1
            }
        };
    }
    statements
}
