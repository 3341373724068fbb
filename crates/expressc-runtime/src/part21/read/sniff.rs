//! Tells from its first bytes what a file is.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::recover::instance_name;

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const OPENING_SIZE: usize = 1024;

pub fn opening(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(OPENING_SIZE);
    input.take(OPENING_SIZE as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn utf16(opening: &[u8], chosen: Option<&'static Encoding>) -> Option<&'static Encoding> {
    match opening {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => chosen.filter(|encoding| !encoding.is_ascii_compatible()),
    }
}

/// Says why the file is no exchange file, if it is none.
pub fn foreign(opening: &[u8]) -> Option<String> {
    let text = opening.trim_ascii_start();
    let starts = |word: &str| {
        text.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
    };
    // The parser judges a file that starts with a long blank, or that lacks only its first lines.
    let undecided = opening.len() > OPENING_SIZE / 2 && text.len() < "ISO-10303-21".len();
    if undecided
        || ["ISO-10303-21", "/*", "HEADER;", "DATA;"]
            .into_iter()
            .any(starts)
        || instance_name(text).is_some()
    {
        return None;
    }
    let instead = match text {
        [] => "it is empty",
        [b'<', ..] if starts("<!doctype html") || starts("<html") => {
            "it is HTML, perhaps the page of a download"
        }
        [b'<', ..] => "it is XML, perhaps ifcXML or STEP-XML (ISO 10303-28)",
        [b'{' | b'[', ..] => "it is JSON",
        [0x1F, 0x8B, ..] => "it is compressed with gzip",
        [b'P', b'K', 3 | 5, ..] => "it is a zip archive",
        [b'%', b'P', b'D', b'F', ..] => "it is a PDF document",
        _ if starts("SCHEMA") || starts("(*") => "it seems to be an EXPRESS schema",
        _ if starts("version https://git-lfs") => {
            "it is a Git LFS pointer, whose content has not been fetched"
        }
        _ => "it does not start with `ISO-10303-21;`",
    };
    Some(format!("not an ISO 10303-21 file: {instead}"))
}
