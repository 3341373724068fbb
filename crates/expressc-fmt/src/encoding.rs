//! Saves formatted text as its input was saved: the reverse of [`expressc_syntax::decode`].

use expressc_syntax::Decoded;

const BYTE_ORDER_MARK: char = '\u{feff}';

pub struct Encoding<'b> {
    characters: Characters<'b>,
    has_byte_order_mark: bool,
    line_end: &'static str,
}

enum Characters<'b> {
    Utf8,
    Wide(Wide),
    /// A code page, perhaps mixed with UTF-8: each character outside ASCII, in order, and the bytes that it came from.
    ///
    /// Which code page it is was only guessed, so these bytes are copied rather than worked out.
    Legacy(Vec<(char, &'b [u8])>),
}

/// UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct Wide {
    unit_size: usize,
    is_big_endian: bool,
}

impl<'b> Encoding<'b> {
    /// `None` if decoding has lost something.
    pub fn of(bytes: &'b [u8], decoded: &Decoded) -> Option<Self> {
        if let Some(wide) = Wide::of(bytes) {
            let text = wide.decode(bytes)?;
            return Some(Encoding {
                characters: Characters::Wide(wide),
                has_byte_order_mark: text.starts_with(BYTE_ORDER_MARK),
                line_end: line_end(text.as_bytes()),
            });
        }
        let after_mark = bytes.strip_prefix(b"\xef\xbb\xbf");
        let characters = match decoded.guessed {
            Some(_) => Characters::Legacy(origins(after_mark.unwrap_or(bytes), &decoded.text)),
            None => Characters::Utf8,
        };
        Some(Encoding {
            characters,
            has_byte_order_mark: after_mark.is_some(),
            line_end: line_end(bytes),
        })
    }

    pub fn encode(&self, mut text: String) -> Vec<u8> {
        if self.line_end != "\n" {
            text = text.replace('\n', self.line_end);
        }
        let mut bytes = Vec::new();
        let mark = BYTE_ORDER_MARK.to_string();
        let mark = if self.has_byte_order_mark { &mark } else { "" };
        match &self.characters {
            Characters::Utf8 => {
                text.insert_str(0, mark);
                return text.into_bytes();
            }
            Characters::Wide(wide) => {
                wide.encode(mark, &mut bytes);
                wide.encode(&text, &mut bytes);
            }
            Characters::Legacy(origins) => {
                bytes.extend(mark.as_bytes());
                restore(&text, origins, &mut bytes);
            }
        }
        bytes
    }
}

/// A file that has several kinds gets CR LF, if that is among them.
fn line_end(bytes: &[u8]) -> &'static str {
    if !bytes.contains(&b'\r') {
        "\n"
    } else if bytes.windows(2).any(|pair| pair == b"\r\n") {
        "\r\n"
    } else if bytes.contains(&b'\n') {
        "\n"
    } else {
        "\r"
    }
}

/// Pairs the characters of `text` that are outside ASCII with the bytes that they were decoded from.
fn origins<'b>(bytes: &'b [u8], text: &str) -> Vec<(char, &'b [u8])> {
    let characters: Vec<char> = text.chars().filter(|each| !each.is_ascii()).collect();
    let is_foreign = |piece: &&[u8]| !piece.is_ascii();
    let mut pieces: Vec<&[u8]> = bytes.chunks(1).filter(is_foreign).collect();
    if pieces.len() != characters.len() {
        pieces.clear();
        for chunk in bytes.utf8_chunks() {
            let valid = chunk.valid().matches(|each: char| !each.is_ascii());
            pieces.extend(valid.map(str::as_bytes));
            pieces.extend(chunk.invalid().chunks(1));
        }
    }
    characters.into_iter().zip(pieces).collect()
}

/// Formatting keeps the characters in their order, but for white space, which is why some origins are passed over.
fn restore(text: &str, origins: &[(char, &[u8])], bytes: &mut Vec<u8>) {
    let mut origins = origins.iter();
    for character in text.chars() {
        if character.is_ascii() {
            bytes.push(character as u8);
            continue;
        }
        let origin = origins.find(|(decoded, _)| *decoded == character);
        let (_, saved) = origin.expect("the formatter adds only ASCII");
        bytes.extend(*saved);
    }
}

impl Wide {
    /// A schema file starts with a byte-order mark or in ASCII, so the NULs around its first character tell.
    fn of(bytes: &[u8]) -> Option<Wide> {
        let (unit_size, is_big_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (2, true),
            _ => return None,
        };
        Some(Wide {
            unit_size,
            is_big_endian,
        })
    }

    /// `None` unless every byte belongs to a character.
    fn decode(self, bytes: &[u8]) -> Option<String> {
        if !bytes.len().is_multiple_of(self.unit_size) {
            return None;
        }
        let units = bytes.chunks(self.unit_size).map(|unit| self.read(unit));
        if self.unit_size == 4 {
            return units.map(char::from_u32).collect();
        }
        let characters = char::decode_utf16(units.map(|unit| unit as u16));
        characters.map(Result::ok).collect()
    }

    fn read(self, unit: &[u8]) -> u32 {
        let append = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        if self.is_big_endian {
            unit.iter().fold(0, append)
        } else {
            unit.iter().rev().fold(0, append)
        }
    }

    fn encode(self, text: &str, bytes: &mut Vec<u8>) {
        let units: Vec<u32> = match self.unit_size {
            4 => text.chars().map(u32::from).collect(),
            _ => text.encode_utf16().map(u32::from).collect(),
        };
        for unit in units {
            if self.is_big_endian {
                bytes.extend(&unit.to_be_bytes()[4 - self.unit_size..]);
            } else {
                bytes.extend(&unit.to_le_bytes()[..self.unit_size]);
            }
        }
    }
}
