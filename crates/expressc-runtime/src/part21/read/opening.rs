//! Tells from its first bytes what a file is, and where its exchange structure starts.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use memchr::memmem;

use super::conflict;
use super::parse::defined_name;
use crate::part21::archive::Format;

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How many bytes are looked at.
pub const SIZE: usize = 64 << 10;

const START: &str = "ISO-10303-21";

/// So few bytes before the start are stray ones, whatever format they suggest. A page that quotes a file has more.
const FEW_BYTES: usize = 16;

pub enum Content {
    /// Stray bytes stand before it, unless it starts at 0.
    ExchangeFile { start: usize },
    /// With what it is instead.
    Foreign(&'static str),
}

pub fn read(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(SIZE);
    input.take(SIZE as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Which UTF-16 the file is in, if any. Without a byte-order mark, the zeros between its ASCII letters tell.
pub fn utf16(opening: &[u8], chosen: Option<&'static Encoding>) -> Option<&'static Encoding> {
    if start_keyword(opening).is_some_and(|start| start <= FEW_BYTES) {
        return None;
    }
    match opening {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => chosen.filter(|encoding| !encoding.is_ascii_compatible()),
    }
}

pub fn content(opening: &[u8]) -> Content {
    let text = opening.trim_ascii_start();
    // The parser judges a file that starts with a comment or a very long blank, or that lacks only its first lines.
    let is_blank_so_far = opening.len() > SIZE / 2 && text.len() < START.len();
    if is_blank_so_far
        || starts_with(text, START)
        || starts_with(text, "/*")
        || starts_statement(text)
    {
        return Content::ExchangeFile { start: 0 };
    }

    let keyword = start_keyword(opening);
    if let Some(start @ ..=FEW_BYTES) = keyword {
        return Content::ExchangeFile { start };
    }
    let is_conflict = conflict::first_marker(text) == Some(0);
    if !is_conflict && let Some(format) = other_format(text) {
        return Content::Foreign(format);
    }
    let possible_starts = [keyword, first_statement(opening)];
    match possible_starts.into_iter().flatten().min() {
        Some(start) => Content::ExchangeFile { start },
        None if is_conflict => Content::Foreign("it starts with the marker of a merge conflict"),
        None => Content::Foreign("it does not start with `ISO-10303-21;`"),
    }
}

/// The position of the first `ISO-10303-21;` that is not the end of `END-ISO-10303-21;`.
fn start_keyword(opening: &[u8]) -> Option<usize> {
    memmem::find_iter(opening, b"ISO-10303-21;").find(|&at| !opening[..at].ends_with(b"END-"))
}

/// The position of the first line that starts with a section or a record.
fn first_statement(opening: &[u8]) -> Option<usize> {
    let mut line_starts = memchr::memchr2_iter(b'\n', b'\r', opening).map(|line_end| line_end + 1);
    line_starts.find(|&start| starts_statement(&opening[start..]))
}

fn starts_statement(text: &[u8]) -> bool {
    starts_with(text, "HEADER;") || starts_with(text, "DATA;") || defined_name(text).is_some()
}

fn other_format(text: &[u8]) -> Option<&'static str> {
    match Format::of(text) {
        Some(Format::Gzip) => return Some("it is compressed with gzip"),
        Some(Format::Zip) => return Some("it is a zip archive"),
        None => {}
    }
    const HTML: &str = "it is HTML, perhaps the page of a download";
    const JSON: &str = "it is JSON";
    const EXPRESS: &str = "it seems to be an EXPRESS schema";
    let formats = [
        ("<!doctype html", HTML),
        ("<html", HTML),
        ("<", "it is XML, perhaps ifcXML or STEP-XML (ISO 10303-28)"),
        ("{", JSON),
        ("[", JSON),
        ("%PDF", "it is a PDF document"),
        ("SCHEMA", EXPRESS),
        ("(*", EXPRESS),
        (
            "version https://git-lfs",
            "it is a Git LFS pointer, whose content has not been fetched",
        ),
    ];
    let (_, format) = formats
        .into_iter()
        .find(|(start, _)| starts_with(text, start))?;
    Some(format)
}

/// In either case.
fn starts_with(text: &[u8], start: &str) -> bool {
    text.get(..start.len())
        .is_some_and(|found| found.eq_ignore_ascii_case(start.as_bytes()))
}
