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

/// Reserved words come out as `Kind::Name`.
#[derive(Debug)]
pub(super) struct Scanner<'s> {
    text: &'s str,
    at: usize,
    /// Of the token last returned.
    pub flaw: Option<Flaw>,
}

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr(b'\n', bytes).unwrap_or(bytes.len())
}

impl Iterator for Scanner<'_> {
    type Item = (Kind, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.as_bytes();
        loop {
            self.at += space_length(&bytes[self.at..]);
            let rest = &bytes[self.at..];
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
            self.at += length;
            return Some((kind, self.at - length..self.at));
        }
    }
}

/// 141 `integer_literal`, 142 `real_literal`
fn number(rest: &[u8]) -> (Kind, usize) {
    let digits = |from: usize| {
        from + rest[from..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let whole = digits(0);
    if rest.get(whole) != Some(&b'.') {
        return (Kind::IntegerLiteral, whole);
    }
    let mantissa = digits(whole + 1);
    match rest[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            (Kind::RealLiteral, digits(mantissa + 2))
        }
        _ => (Kind::RealLiteral, mantissa),
    }
}

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str) -> Self {
        Scanner {
            text,
            at: 0,
            flaw: None,
        }
    }

    fn flawed(&mut self, flaw: Flaw, kind: Kind, length: usize) -> (Kind, usize) {
        self.flaw = Some(flaw);
        (kind, length)
    }

    /// 143 `simple_id`
    #[inline]
    fn word(&mut self, rest: &[u8]) -> (Kind, usize) {
        let length = word_length(rest);
        match rest.get(length) {
            Some(0x80..) => self.foreign_word(),
            _ => (Kind::Name, length),
        }
    }

    #[cold]
    fn foreign_word(&mut self) -> (Kind, usize) {
        let rest = &self.text[self.at..];
        let word = rest
            .split(|c| !lookalike::continues_word(c))
            .next()
            .unwrap_or(rest);
        if !word.is_ascii() || word.starts_with('_') {
            self.flaw = Some(Flaw::Foreign);
        }
        (Kind::Name, word.len())
    }

    /// 145 `embedded_remark`
    fn embedded_remark(&mut self, rest: &[u8]) -> (Kind, usize) {
        let (mut depth, mut free) = (0, 0);
        for star in memchr::memchr_iter(b'*', rest) {
            if star > free && rest[star - 1] == b'(' {
                (depth, free) = (depth + 1, star + 1);
                if depth > limits::REMARK_NESTING {
                    return self.flawed(Flaw::DeepRemark, Kind::Remark, rest.len());
                }
            } else if rest.get(star + 1) == Some(&b')') {
                (depth, free) = (depth - 1, star + 2);
                if depth == 0 {
                    return (Kind::Remark, free);
                }
            }
        }
        self.flawed(Flaw::UnterminatedRemark, Kind::Remark, rest.len())
    }

    /// 144 `simple_string_literal`
    fn string(&mut self, rest: &[u8]) -> (Kind, usize) {
        let mut end = 1;
        loop {
            let Some(quote) = memchr::memchr(b'\'', &rest[end..]) else {
                return self.unterminated_string(rest);
            };
            end += quote + 1;
            if rest.get(end) != Some(&b'\'') {
                break;
            }
            end += 1;
        }
        // A string may span lines. But if a name follows at once, that quote opens the next string.
        let after = &self.text[self.at + end..][..word_length(&rest[end..])];
        if !after.is_empty() && rest[..end].contains(&b'\n') && Kind::of_word(after) == Kind::Name {
            return self.unterminated_string(rest);
        }
        (Kind::StringLiteral, end)
    }

    /// 140 `encoded_string_literal`
    fn encoded_string(&mut self, rest: &[u8]) -> (Kind, usize) {
        match memchr::memchr2(b'"', b'\n', &rest[1..]) {
            Some(inner) if rest[inner + 1] == b'"' => (Kind::EncodedLiteral, inner + 2),
            _ => self.unterminated_string(rest),
        }
    }

    /// Leaves a semicolon of the line, so that the parser can resume there.
    #[cold]
    fn unterminated_string(&mut self, rest: &[u8]) -> (Kind, usize) {
        let length = memchr::memchr2(b';', b'\n', rest).unwrap_or(rest.len());
        self.flawed(Flaw::UnterminatedString, Kind::Invalid, length)
    }

    /// Reads what starts with a character that starts no token. `None` if that is a space, which is skipped.
    #[cold]
    fn foreign(&mut self) -> Option<(Kind, usize)> {
        let rest = &self.text[self.at..];
        let first = rest.chars().next()?;
        if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') {
            self.at += first.len_utf8();
            return None;
        }
        if first.is_alphabetic() || first == '_' {
            return Some(self.foreign_word());
        }
        let before = self.text[..self.at].trim_end_matches([' ', '\t']);
        let follows_clause = before.is_empty() || before.ends_with([';', '\n']);
        let (kind, length) = match lookalike::replacement(first, follows_clause) {
            Some("--") => (Kind::Remark, line_length(rest.as_bytes())),
            Some("'") => {
                let is_quote = |c| lookalike::replacement(c, false) == Some("'") || c == '\'';
                match rest
                    .char_indices()
                    .skip(1)
                    .find(|&(_, c)| is_quote(c) || c == '\n')
                {
                    Some((at, quote)) if quote != '\n' => (Kind::Invalid, at + quote.len_utf8()),
                    _ => (Kind::Invalid, first.len_utf8()),
                }
            }
            _ => (
                Kind::Invalid,
                rest.find(|c| c != first).unwrap_or(rest.len()),
            ),
        };
        Some(self.flawed(Flaw::Foreign, kind, length))
    }
}
