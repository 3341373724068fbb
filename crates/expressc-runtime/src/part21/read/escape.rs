//! Decodes the backslash directives of strings.

use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8,
    WINDOWS_1252, WINDOWS_1254,
};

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
    /// `\S\c`: the byte in the current page.
    Upper(u8),
    Page(&'static Encoding),
    /// `\X\`, `\X2\` or `\X4\`: hexadecimal digits, and how many make a code.
    Codes(&'a [u8], usize),
    /// `\N\` or `\F\`, which only steer printing.
    Print,
}

/// The directive that `text` starts with, and its length.
fn directive(text: &[u8]) -> Option<(Directive<'_>, usize)> {
    Some(match text {
        [b'\\', b'\\', ..] => (Directive::Backslash, 2),
        [b'\\', b'S', b'\\', low @ b' '..=b'~', ..] => (Directive::Upper(low + 128), 4),
        [b'\\', b'P', page @ b'A'..=b'I', b'\\', ..] => {
            (Directive::Page(PAGES[usize::from(page - b'A')]), 4)
        }
        [b'\\', b'N' | b'F', b'\\', ..] => (Directive::Print, 3),
        [b'\\', b'X', b'\\', high, low, ..]
            if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
        {
            (Directive::Codes(&text[3..5], 2), 5)
        }
        [b'\\', b'X', bytes @ (b'2' | b'4'), b'\\', rest @ ..] => {
            let width = usize::from(bytes - b'0') * 2;
            let (hex, end) = rest.split_at(
                rest.iter()
                    .take_while(|byte| byte.is_ascii_hexdigit())
                    .count(),
            );
            if !hex.len().is_multiple_of(width) || !end.starts_with(b"\\X0\\") {
                return None;
            }
            (Directive::Codes(hex, width), hex.len() + 8)
        }
        _ => return None,
    })
}

/// Whether `text` ends in a `\S\`, so that an apostrophe after it is its character and not the string's end.
pub fn awaits_character(mut text: &[u8]) -> bool {
    while text.ends_with(b"\\S\\") {
        if text.len() == 3 {
            return true;
        }
        text = &text[directive(text).map_or(1, |(_, length)| length)..];
    }
    false
}

/// Replaces `decoded` with the value of `text`, and says whether it was well formed. What is not stays as written.
pub fn decode(text: &str, decoded: &mut String) -> bool {
    let well_formed = decode_with(text, decoded, true);
    if !well_formed {
        // Among lone backslashes, `\N\` is a folder in a path.
        decode_with(text, decoded, false);
    }
    well_formed
}

fn decode_with(mut text: &str, decoded: &mut String, print_directives: bool) -> bool {
    decoded.clear();
    let (mut page, mut well_formed) = (PAGES[0], true);
    while let Some(backslash) = text.find('\\') {
        decoded.push_str(&text[..backslash]);
        text = &text[backslash..];
        let found = directive(text.as_bytes())
            .filter(|(found, _)| print_directives || !matches!(found, Directive::Print));
        let length = found.as_ref().map_or(1, |(_, length)| *length);
        let start = decoded.len();
        let understood = match found.map(|(directive, _)| directive) {
            Some(Directive::Backslash) => {
                decoded.push('\\');
                Some(())
            }
            Some(Directive::Upper(byte)) => page
                .decode_without_bom_handling_and_without_replacement(&[byte])
                .map(|text| decoded.push_str(&text)),
            Some(Directive::Page(chosen)) => {
                page = chosen;
                Some(())
            }
            Some(Directive::Codes(hex, width)) => {
                well_formed &= !hex.is_empty() && !hex.iter().any(u8::is_ascii_lowercase);
                push_codes(hex, width, decoded)
            }
            Some(Directive::Print) => Some(()),
            None => None,
        };
        if understood.is_none() {
            decoded.truncate(start);
            decoded.push_str(&text[..length]);
            well_formed = false;
        }
        text = &text[length..];
    }
    decoded.push_str(text);
    well_formed
}

fn push_codes(hex: &[u8], width: usize, decoded: &mut String) -> Option<()> {
    let value = |code: &[u8]| {
        code.iter()
            .filter_map(|&digit| char::from(digit).to_digit(16))
            .fold(0, |a, b| a << 4 | b)
    };
    let mut codes = hex.chunks(width).map(value);
    if width == 4 {
        char::decode_utf16(codes.map(|code| code as u16))
            .try_for_each(|c| c.ok().map(|c| decoded.push(c)))
    } else {
        codes.try_for_each(|code| char::from_u32(code).map(|c| decoded.push(c)))
    }
}
