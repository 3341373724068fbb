//! Finds where each token and remark ends (7.1, A.1).

use std::ops::Range;

use super::lookalike;
use super::run::{space_length, word_length};
use crate::{Kind, limits};

/// What is wrong with the text of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    /// It has a character that EXPRESS lacks. The token's kind is what the author probably meant.
    Foreign,
    UnterminatedRemark,
    UnterminatedString,
    DeepRemark,
}

/// Yields the kind and the range of each token and remark. Reserved words come out as `Kind::Name`.
#[derive(Debug)]
pub(super) struct Scanner<'s> {
    text: &'s str,
    /// Where the next token is sought. While one is being measured, where it starts.
    offset: usize,
    /// Of the token last returned.
    pub flaw: Option<Flaw>,
}

/// The kind of a token, and its length in bytes.
type Measured = (Kind, usize);

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr(b'\n', bytes).unwrap_or(bytes.len())
}

impl Iterator for Scanner<'_> {
    type Item = (Kind, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.as_bytes();
        loop {
            self.offset += space_length(&bytes[self.offset..]);
            let rest = &bytes[self.offset..];
            let (kind, length) = match *rest {
                [] => return None,
                [b'a'..=b'z' | b'A'..=b'Z', ..] => self.word(rest),
                [b';', ..] => (Kind::Semicolon, 1),
                [b',', ..] => (Kind::Comma, 1),
                [b'(', b'*', ..] => self.embedded_remark(rest),
                [b'(', ..] => (Kind::LeftParen, 1),
                [b')', ..] => (Kind::RightParen, 1),
                [b':', b'=', b':', ..] => (Kind::Same, 3),
                [b':', b'=', ..] => (Kind::Assign, 2),
                [b':', b'<', b'>', b':', ..] => (Kind::NotSame, 4),
                [b':', ..] => (Kind::Colon, 1),
                [b'.', ..] => (Kind::Dot, 1),
                [b'\\', ..] => (Kind::Backslash, 1),
                [b'[', ..] => (Kind::LeftBracket, 1),
                [b']', ..] => (Kind::RightBracket, 1),
                [b'{', ..] => (Kind::LeftBrace, 1),
                [b'}', ..] => (Kind::RightBrace, 1),
                [b'?', ..] => (Kind::Question, 1),
                [b'|', b'|', ..] => (Kind::Combine, 2),
                [b'|', ..] => (Kind::Bar, 1),
                [b'<', b'*', ..] => (Kind::AllIn, 2),
                [b'<', b'=', ..] => (Kind::LessEqual, 2),
                [b'<', b'>', ..] => (Kind::NotEqual, 2),
                [b'<', ..] => (Kind::Less, 1),
                [b'>', b'=', ..] => (Kind::GreaterEqual, 2),
                [b'>', ..] => (Kind::Greater, 1),
                [b'=', ..] => (Kind::Equal, 1),
                [b'+', ..] => (Kind::Plus, 1),
                [b'-', b'-', ..] => (Kind::Remark, line_length(rest)),
                [b'-', ..] => (Kind::Minus, 1),
                [b'*', b'*', ..] => (Kind::Power, 2),
                [b'*', ..] => (Kind::Star, 1),
                [b'/', ..] => (Kind::Slash, 1),
                [b'0'..=b'9', ..] => number(rest),
                [b'\'', ..] => self.string(rest),
                [b'"', ..] => self.encoded_string(rest),
                [b'%', ..] => (Kind::BinaryLiteral, 1 + word_length(&rest[1..])),
                _ => match self.foreign() {
                    Some(token) => token,
                    None => continue,
                },
            };
            let start = self.offset;
            self.offset += length;
            return Some((kind, start..self.offset));
        }
    }
}

/// 141 `integer_literal`, 142 `real_literal`
fn number(rest: &[u8]) -> Measured {
    let whole_end = end_of_digits(rest, 0);
    if rest.get(whole_end) != Some(&b'.') {
        return (Kind::IntegerLiteral, whole_end);
    }
    let fraction_end = end_of_digits(rest, whole_end + 1);
    let end = match rest[fraction_end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => end_of_digits(rest, fraction_end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end_of_digits(rest, fraction_end + 2),
        _ => fraction_end,
    };
    (Kind::RealLiteral, end)
}

fn end_of_digits(bytes: &[u8], from: usize) -> usize {
    let digits = bytes[from..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit());
    from + digits.count()
}

/// Of a string in curly quotes, or of just the first if its line has no second.
fn curly_string_length(rest: &str, opening: char) -> usize {
    for (offset, character) in rest.char_indices().skip(1) {
        if character == '\n' {
            break;
        }
        if character == '\'' || lookalike::replacement(character, false) == Some("'") {
            return offset + character.len_utf8();
        }
    }
    opening.len_utf8()
}

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str) -> Self {
        Scanner {
            text,
            offset: 0,
            flaw: None,
        }
    }

    fn flawed(&mut self, flaw: Flaw, kind: Kind, length: usize) -> Measured {
        self.flaw = Some(flaw);
        (kind, length)
    }

    /// 143 `simple_id`
    #[inline]
    fn word(&mut self, rest: &[u8]) -> Measured {
        let length = word_length(rest);
        match rest.get(length) {
            Some(byte) if !byte.is_ascii() => self.foreign_word(),
            _ => (Kind::Name, length),
        }
    }

    #[cold]
    fn foreign_word(&mut self) -> Measured {
        let rest = &self.text[self.offset..];
        let end = rest.find(|character| !lookalike::continues_word(character));
        let word = &rest[..end.unwrap_or(rest.len())];
        if !word.is_ascii() || word.starts_with('_') {
            self.flaw = Some(Flaw::Foreign);
        }
        (Kind::Name, word.len())
    }

    /// 145 `embedded_remark`
    fn embedded_remark(&mut self, rest: &[u8]) -> Measured {
        let mut depth = 0;
        // The end of the last `(*` or `*)`. No character belongs to two, so `(*)` only opens.
        let mut consumed = 0;
        for star in memchr::memchr_iter(b'*', rest) {
            if star > consumed && rest[star - 1] == b'(' {
                depth += 1;
                consumed = star + 1;
                if depth > limits::REMARK_NESTING {
                    return self.flawed(Flaw::DeepRemark, Kind::Remark, rest.len());
                }
            } else if rest.get(star + 1) == Some(&b')') {
                depth -= 1;
                consumed = star + 2;
                if depth == 0 {
                    return (Kind::Remark, consumed);
                }
            }
        }
        self.flawed(Flaw::UnterminatedRemark, Kind::Remark, rest.len())
    }

    /// 144 `simple_string_literal`
    fn string(&mut self, rest: &[u8]) -> Measured {
        let mut end = 1;
        loop {
            let Some(quote) = memchr::memchr(b'\'', &rest[end..]) else {
                return self.unterminated_string(rest);
            };
            end += quote + 1;
            // A doubled quote stands for one, and the string goes on.
            if rest.get(end) != Some(&b'\'') {
                break;
            }
            end += 1;
        }
        // A string may span lines. But if a name follows at once, that quote opens the next string.
        let after = &self.text[self.offset + end..][..word_length(&rest[end..])];
        if !after.is_empty() && rest[..end].contains(&b'\n') && Kind::of_word(after) == Kind::Name {
            return self.unterminated_string(rest);
        }
        (Kind::StringLiteral, end)
    }

    /// 140 `encoded_string_literal`
    fn encoded_string(&mut self, rest: &[u8]) -> Measured {
        match memchr::memchr2(b'"', b'\n', &rest[1..]) {
            Some(inner) if rest[inner + 1] == b'"' => (Kind::EncodedLiteral, inner + 2),
            _ => self.unterminated_string(rest),
        }
    }

    /// Leaves a semicolon of the line, so that the parser can resume there.
    #[cold]
    fn unterminated_string(&mut self, rest: &[u8]) -> Measured {
        let length = memchr::memchr2(b';', b'\n', rest).unwrap_or(rest.len());
        self.flawed(Flaw::UnterminatedString, Kind::Invalid, length)
    }

    /// Reads what starts with a character that starts no token. `None` if that is a space, which is skipped.
    #[cold]
    fn foreign(&mut self) -> Option<Measured> {
        let rest = &self.text[self.offset..];
        let first = rest.chars().next()?;
        if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') {
            self.offset += first.len_utf8();
            return None;
        }
        if first.is_alphabetic() || first == '_' {
            return Some(self.foreign_word());
        }
        let before = self.text[..self.offset].trim_end_matches([' ', '\t']);
        let follows_clause = before.is_empty() || before.ends_with([';', '\n']);
        let (kind, length) = match lookalike::replacement(first, follows_clause) {
            Some("--") => (Kind::Remark, line_length(rest.as_bytes())),
            Some("'") => (Kind::Invalid, curly_string_length(rest, first)),
            _ => {
                // A row of one character, such as a ruled line, is one fault.
                let after_row = rest.trim_start_matches(first);
                (Kind::Invalid, rest.len() - after_row.len())
            }
        };
        Some(self.flawed(Flaw::Foreign, kind, length))
    }
}
