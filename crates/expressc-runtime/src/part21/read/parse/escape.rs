//! Decodes the backslash directives of strings.
//!
//! | written | value | |
//! |---|---|---|
//! | `\\` | `\` | |
//! | `\S\d` | `ä` | the byte 128 above `d`, in the current part of ISO 8859 |
//! | `\PE\\S\d` | `ф` | `\PE\` makes part 5 the current one |
//! | `\X\E4`, `\X2\00E4\X0\`, `\X4\000000E4\X0\` | `ä` | code points of one, two and four bytes |

use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8,
    WINDOWS_1252, WINDOWS_1254,
};

use super::cursor::leading;

/// `\PA\` to `\PI\`: ISO 8859-1 to 9. The two Windows pages agree with theirs from 0xA0 on, where `\S\` starts.
static PAGES: [&Encoding; 9] = [
    WINDOWS_1252,
    ISO_8859_2,
    ISO_8859_3,
    ISO_8859_4,
    ISO_8859_5,
    ISO_8859_6,
    ISO_8859_7,
    ISO_8859_8,
    WINDOWS_1254,
];

enum Directive<'a> {
    Backslash,
    /// `\S\c`, with the byte that it stands for.
    UpperHalf(u8),
    Page(&'static Encoding),
    /// `\X\`, `\X2\` or `\X4\`.
    Codes {
        hex: &'a [u8],
        digits_per_code: usize,
    },
    /// `\N\` or `\F\`, which only steer printing.
    Print,
}

/// The directive that `text` starts with, and its length.
fn directive(text: &[u8]) -> Option<(Directive<'_>, usize)> {
    match text {
        [b'\\', b'\\', ..] => Some((Directive::Backslash, 2)),
        [b'\\', b'S', b'\\', low @ b' '..=b'~', ..] => Some((Directive::UpperHalf(low + 128), 4)),
        [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            let page = PAGES[usize::from(letter - b'A')];
            Some((Directive::Page(page), 4))
        }
        [b'\\', b'N' | b'F', b'\\', ..] => Some((Directive::Print, 3)),
        [b'\\', b'X', b'\\', high, low, ..]
            if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
        {
            let code = Directive::Codes {
                hex: &text[3..5],
                digits_per_code: 2,
            };
            Some((code, 5))
        }
        [b'\\', b'X', b'2', b'\\', rest @ ..] => run_of_codes(rest, 4),
        [b'\\', b'X', b'4', b'\\', rest @ ..] => run_of_codes(rest, 8),
        _ => None,
    }
}

/// `rest` follows a `\X2\` or a `\X4\`.
fn run_of_codes(rest: &[u8], digits_per_code: usize) -> Option<(Directive<'_>, usize)> {
    let hex = leading(rest, |byte| byte.is_ascii_hexdigit());
    if !hex.len().is_multiple_of(digits_per_code) || !rest[hex.len()..].starts_with(br"\X0\") {
        return None;
    }
    let length = r"\X2\".len() + hex.len() + r"\X0\".len();
    let codes = Directive::Codes {
        hex,
        digits_per_code,
    };
    Some((codes, length))
}

/// Whether `text` ends in a `\S\`, so that an apostrophe after it is its character and not the string's end.
pub fn awaits_character(mut text: &[u8]) -> bool {
    // `\\S\` does not, so the directives have to be followed from the start.
    while text.ends_with(br"\S\") {
        if text == br"\S\" {
            return true;
        }
        let length = directive(text).map_or(1, |(_, length)| length);
        text = &text[length..];
    }
    false
}

/// Replaces `decoded` with the value of `text`, and says whether it was well formed. What is not stays as written.
pub fn decode_escapes(text: &str, decoded: &mut String) -> bool {
    let is_well_formed = Decoder::new(decoded, PrintDirectives::Dropped).decode(text);
    if !is_well_formed {
        // Among lone backslashes, `\N\` is a folder in a path.
        Decoder::new(decoded, PrintDirectives::AreText).decode(text);
    }
    is_well_formed
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum PrintDirectives {
    Dropped,
    AreText,
}

struct Decoder<'d> {
    decoded: &'d mut String,
    print_directives: PrintDirectives,
    page: &'static Encoding,
    is_well_formed: bool,
}

impl<'d> Decoder<'d> {
    fn new(decoded: &'d mut String, print_directives: PrintDirectives) -> Self {
        decoded.clear();
        Self {
            decoded,
            print_directives,
            page: PAGES[0],
            is_well_formed: true,
        }
    }

    fn decode(mut self, mut text: &str) -> bool {
        while let Some(backslash) = text.find('\\') {
            self.decoded.push_str(&text[..backslash]);
            let length = self.take_directive(&text[backslash..]);
            text = &text[backslash + length..];
        }
        self.decoded.push_str(text);
        self.is_well_formed
    }

    /// Returns how much of `text`, which starts with a backslash, it has taken.
    fn take_directive(&mut self, text: &str) -> usize {
        let Some((directive, length)) = directive(text.as_bytes()) else {
            return self.keep_as_written(r"\");
        };
        if matches!(directive, Directive::Print)
            && self.print_directives == PrintDirectives::AreText
        {
            return self.keep_as_written(r"\");
        }
        let start = self.decoded.len();
        if self.apply(directive).is_none() {
            self.decoded.truncate(start);
            return self.keep_as_written(&text[..length]);
        }
        length
    }

    fn keep_as_written(&mut self, text: &str) -> usize {
        self.decoded.push_str(text);
        self.is_well_formed = false;
        text.len()
    }

    /// It gives `None` if the directive names something that is no character.
    fn apply(&mut self, directive: Directive) -> Option<()> {
        match directive {
            Directive::Backslash => self.decoded.push('\\'),
            Directive::UpperHalf(byte) => {
                let bytes = [byte];
                let text = self
                    .page
                    .decode_without_bom_handling_and_without_replacement(&bytes)?;
                self.decoded.push_str(&text);
            }
            Directive::Page(page) => self.page = page,
            Directive::Codes {
                hex,
                digits_per_code,
            } => {
                if hex.is_empty() || hex.iter().any(u8::is_ascii_lowercase) {
                    self.is_well_formed = false;
                }
                self.push_codes(hex, digits_per_code)?;
            }
            Directive::Print => {}
        }
        Some(())
    }

    fn push_codes(&mut self, hex: &[u8], digits_per_code: usize) -> Option<()> {
        let codes = hex.chunks(digits_per_code).map(hex_value);
        // The standard has no surrogate pairs, but exporters write them.
        if digits_per_code == 4 {
            for character in char::decode_utf16(codes.map(|code| code as u16)) {
                self.decoded.push(character.ok()?);
            }
            return Some(());
        }
        for code in codes {
            self.decoded.push(char::from_u32(code)?);
        }
        Some(())
    }
}

fn hex_value(digits: &[u8]) -> u32 {
    let mut value = 0;
    for &digit in digits {
        value = value * 16 + char::from(digit).to_digit(16).unwrap_or_default();
    }
    value
}
