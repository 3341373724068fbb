//! Turns the bytes of a schema file, however it was saved, into text whose lines end in `\n`.

/// The text of a file.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    /// The code page that was assumed, if the file is in no Unicode encoding.
    pub guessed: Option<&'static str>,
}

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and else Windows-1252 or Windows-1251.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let mut decoded = match wide(&bytes) {
        Some(text) => Decoded {
            text,
            guessed: None,
        },
        None => match String::from_utf8(bytes) {
            Ok(text) => Decoded {
                text,
                guessed: None,
            },
            Err(error) => code_page(error.as_bytes()),
        },
    };
    let text = &mut decoded.text;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    // DOS ends a file with Ctrl-Z, and some tools pad it with NULs.
    let content = text
        .trim_end_matches(|c: char| matches!(c, '\x1a' | '\0') || c.is_ascii_whitespace())
        .len();
    if let Some(padding) = text[content..].find(['\x1a', '\0']) {
        text.truncate(content + padding);
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        *text = unix_line_ends(text);
    }
    decoded
}

fn unix_line_ends(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut from = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        result.push_str(&text[from..at]);
        from = at + 1;
        // CR CR LF is what a second conversion to CRLF leaves.
        if !matches!(text.as_bytes()[from..], [b'\n', ..] | [b'\r', b'\n', ..]) {
            result.push('\n');
        }
    }
    result + &text[from..]
}

/// Without a byte-order mark, the NULs around the first character tell: a schema file starts in ASCII.
fn wide(bytes: &[u8]) -> Option<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        units
            .map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => Some(utf32(u32::from_be_bytes)),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(utf16(u16::from_le_bytes)),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(utf16(u16::from_be_bytes)),
        _ => None,
    }
}

const WINDOWS_1252_FROM_80: &str =
    "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";
const WINDOWS_1251_FROM_80: &str =
    "ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\u{fffd}™љ›њќћџ\u{a0}ЎўЈ¤Ґ¦§Ё©Є«¬\u{ad}®Ї°±Ііґµ¶·ё№є»јЅѕї";

/// Cyrillic letters stand next to one another, while accented Latin ones stand next to plain ones.
fn code_page(bytes: &[u8]) -> Decoded {
    let pairs = |matches: fn(u8, u8) -> bool| {
        bytes
            .windows(2)
            .filter(|pair| matches(pair[0], pair[1]))
            .count()
    };
    let high_pairs = pairs(|a, b| a.min(b) >= 0xc0);
    let mixed_pairs = pairs(|a, b| a.max(b) >= 0xc0 && a.min(b).is_ascii_alphabetic());
    let (name, high): (_, Vec<char>) = if high_pairs > mixed_pairs {
        (
            "Windows-1251",
            WINDOWS_1251_FROM_80.chars().chain('А'..='я').collect(),
        )
    } else {
        (
            "Windows-1252",
            WINDOWS_1252_FROM_80.chars().chain('\u{a0}'..='ÿ').collect(),
        )
    };
    let character = |&byte: &u8| {
        if byte < 0x80 {
            char::from(byte)
        } else {
            high[usize::from(byte - 0x80)]
        }
    };

    // A UTF-8 file into which someone pasted a few legacy bytes stays UTF-8.
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let mostly_utf8 = bytes.iter().filter(|byte| !byte.is_ascii()).count() > 2 * stray;
    let text = if mostly_utf8 || bytes.starts_with("\u{feff}".as_bytes()) {
        bytes
            .utf8_chunks()
            .flat_map(|chunk| {
                chunk
                    .valid()
                    .chars()
                    .chain(chunk.invalid().iter().map(character))
            })
            .collect()
    } else {
        bytes.iter().map(character).collect()
    };
    Decoded {
        text,
        guessed: Some(name),
    }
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
            let saved: [Vec<u8>; 5] = [
                source.into(),
                source.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                source.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                source
                    .chars()
                    .flat_map(|c| u32::from(c).to_le_bytes())
                    .collect(),
                source
                    .chars()
                    .flat_map(|c| u32::from(c).to_be_bytes())
                    .collect(),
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
