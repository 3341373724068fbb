//! Turns the bytes of a schema file, however it was saved, into text whose lines end in `\n`.

use std::ops::RangeInclusive;

/// The text of a file.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    /// The code page that was assumed, if the file is in no Unicode encoding.
    pub guessed: Option<&'static str>,
}

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and else Windows-1252 or Windows-1251.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let mut decoded = characters(bytes);
    let text = &mut decoded.text;
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    remove_padding(text);
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        *text = unix_line_ends(text);
    }
    decoded
}

fn characters(bytes: Vec<u8>) -> Decoded {
    let unicode = match utf16_or_utf32(&bytes) {
        Some(text) => Ok(text),
        None => String::from_utf8(bytes),
    };
    match unicode {
        Ok(text) => Decoded {
            text,
            guessed: None,
        },
        Err(error) => guess_code_page(error.as_bytes()),
    }
}

/// DOS ends a file with Ctrl-Z, and some tools pad it with NULs.
fn remove_padding(text: &mut String) {
    const PADDING: [char; 2] = ['\x1a', '\0'];
    let is_filler = |c: char| PADDING.contains(&c) || c.is_ascii_whitespace();
    let content_length = text.trim_end_matches(is_filler).len();
    if let Some(blanks) = text[content_length..].find(PADDING) {
        text.truncate(content_length + blanks);
    }
}

fn unix_line_ends(text: &str) -> String {
    let bytes = text.as_bytes();
    let mut converted = String::with_capacity(text.len());
    let mut from = 0;
    for carriage_return in memchr::memchr_iter(b'\r', bytes) {
        converted.push_str(&text[from..carriage_return]);
        from = carriage_return + 1;
        // CR CR LF is what a second conversion to CRLF leaves.
        let line_feed_follows = matches!(bytes[from..], [b'\n', ..] | [b'\r', b'\n', ..]);
        if !line_feed_follows {
            converted.push('\n');
        }
    }
    converted.push_str(&text[from..]);
    converted
}

/// Without a byte-order mark, the NULs around the first character tell: a schema file starts in ASCII.
fn utf16_or_utf32(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => return None,
    };
    Some(text)
}

fn utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, _) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(to_unit))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf32(bytes: &[u8], to_unit: fn([u8; 4]) -> u32) -> String {
    let (quads, _) = bytes.as_chunks();
    quads
        .iter()
        .map(|&quad| char::from_u32(to_unit(quad)).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// The characters of the bytes from 0x80 on: first those in no order, and then a range of Unicode.
struct CodePage {
    name: &'static str,
    irregular: &'static str,
    regular: RangeInclusive<char>,
}

const WINDOWS_1252: CodePage = CodePage {
    name: "Windows-1252",
    irregular: "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ",
    regular: '\u{a0}'..='ÿ',
};

const WINDOWS_1251: CodePage = CodePage {
    name: "Windows-1251",
    irregular: "ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\u{fffd}™љ›њќћџ\u{a0}ЎўЈ¤Ґ¦§Ё©Є«¬\u{ad}®Ї°±Ііґµ¶·ё№є»јЅѕї",
    regular: 'А'..='я',
};

fn guess_code_page(bytes: &[u8]) -> Decoded {
    let code_page = if looks_cyrillic(bytes) {
        WINDOWS_1251
    } else {
        WINDOWS_1252
    };
    let characters: Vec<char> = ('\0'..='\x7f')
        .chain(code_page.irregular.chars())
        .chain(code_page.regular)
        .collect();
    let to_character = |&byte: &u8| characters[usize::from(byte)];

    let mut text = String::with_capacity(bytes.len());
    if is_mostly_utf8(bytes) {
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(to_character));
        }
    } else {
        text.extend(bytes.iter().map(to_character));
    }
    Decoded {
        text,
        guessed: Some(code_page.name),
    }
}

/// Cyrillic letters stand next to one another, while accented Latin ones stand next to plain ones.
fn looks_cyrillic(bytes: &[u8]) -> bool {
    /// In both code pages, the bytes from here on are letters.
    const FIRST_LETTER: u8 = 0xc0;
    let mut foreign_pairs = 0;
    let mut mixed_pairs = 0;
    for pair in bytes.windows(2) {
        let lower = pair[0].min(pair[1]);
        let higher = pair[0].max(pair[1]);
        if lower >= FIRST_LETTER {
            foreign_pairs += 1;
        } else if higher >= FIRST_LETTER && lower.is_ascii_alphabetic() {
            mixed_pairs += 1;
        }
    }
    foreign_pairs > mixed_pairs
}

/// A UTF-8 file into which someone pasted a few legacy bytes stays UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let not_ascii = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    not_ascii > 2 * invalid || bytes.starts_with(BYTE_ORDER_MARK.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        decode(bytes.to_vec()).text
    }

    #[test]
    fn unicode_encodings() {
        for source in ["a -- ж\n", "\u{feff}a -- ж\n"] {
            let utf16 = source.encode_utf16();
            let utf32 = source.chars().map(u32::from);
            let saved: [Vec<u8>; 5] = [
                source.into(),
                utf16.clone().flat_map(u16::to_le_bytes).collect(),
                utf16.flat_map(u16::to_be_bytes).collect(),
                utf32.clone().flat_map(u32::to_le_bytes).collect(),
                utf32.flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in saved {
                assert_eq!(text(&bytes), "a -- ж\n");
            }
        }
    }

    #[test]
    fn code_pages() {
        assert_eq!(
            text(b"-- Gr\xf6\xdfe, caf\xe9 \x93\xff"),
            "-- Größe, café “ÿ"
        );
        assert_eq!(
            text(b"-- \xcf\xf0\xe8\xe2\xe5\xf2 \xb8\xff"),
            "-- Привет ёя"
        );
        assert_eq!(text(b"-- \xc3\xa9\xc3\xa9 \xb0"), "-- éé °");
    }

    #[test]
    fn line_ends_and_padding() {
        assert_eq!(text(b"a\r\nb\rc\r\r\nd\n\x1a"), "a\nb\nc\nd\n");
        assert_eq!(text(b"ab\n\x1a\r\n\0\0"), "ab\n");
    }
}
