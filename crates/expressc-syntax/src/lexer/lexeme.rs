//! Splits text into tokens and remarks without parsing it, for highlighting, comparing and searching.

use super::run::is_word_byte;
use super::scanner::Scanner;
use crate::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexemeClass {
    Keyword,
    /// A built-in function, procedure or constant.
    Builtin,
    Name,
    /// An integer, real or binary literal.
    Number,
    /// With its quotes.
    String,
    Remark,
    Punctuation,
    Invalid,
}

/// A token or a remark. Only white space lies between one and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'s> {
    pub class: LexemeClass,
    pub text: &'s str,
    /// In bytes, from the start of the text.
    pub offset: usize,
}

/// The lexemes of any text, valid or not.
pub fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    Scanner::new(text).map(|(kind, range)| {
        let (offset, text) = (range.start, &text[range]);
        let class = match if kind == Kind::Name {
            Kind::of_word(text)
        } else {
            kind
        } {
            Kind::Name => LexemeClass::Name,
            Kind::IntegerLiteral | Kind::RealLiteral | Kind::BinaryLiteral => LexemeClass::Number,
            Kind::StringLiteral | Kind::EncodedLiteral => LexemeClass::String,
            Kind::Remark => LexemeClass::Remark,
            Kind::Invalid => LexemeClass::Invalid,
            Kind::Insert | Kind::Remove | Kind::Pi | Kind::ConstE => LexemeClass::Builtin,
            kind if kind.is_built_in_function() => LexemeClass::Builtin,
            kind if kind.is_reserved() => LexemeClass::Keyword,
            _ => LexemeClass::Punctuation,
        };
        Lexeme {
            class,
            text,
            offset,
        }
    })
}

/// The name of every schema that the text declares, and any that a remark or a string only seems to declare.
///
/// Many times faster than parsing, which then settles the few candidates that matter.
pub fn schema_name_candidates(text: &str) -> impl Iterator<Item = &str> {
    let bytes = text.as_bytes();
    let is_word_at = |at: usize| bytes.get(at).copied().is_some_and(is_word_byte);
    // Of the letters of SCHEMA, H is the rarest in schemas.
    let mut scanned = 0;
    memchr::memchr2_iter(b'h', b'H', bytes).filter_map(move |h| {
        let (start, end) = (h.checked_sub(2)?, h + 4);
        if !bytes.get(start..end)?.eq_ignore_ascii_case(b"schema")
            || is_word_at(end)
            || is_word_at(start.wrapping_sub(1))
        {
            return None;
        }
        // Remarks may precede the name. Skipping each only once keeps the search linear.
        let rest = text[end..].trim_start();
        let starts_remark = rest.starts_with("(*") || rest.starts_with("--");
        if !(rest.starts_with(|c: char| c.is_ascii_alphabetic()) || starts_remark && end >= scanned)
        {
            return None;
        }
        let name = Scanner::new(rest).find(|(kind, _)| *kind != Kind::Remark);
        scanned = scanned.max(name.as_ref().map_or(text.len(), |(_, range)| {
            text.len() - rest.len() + range.start
        }));
        name.filter(|(kind, _)| *kind == Kind::Name)
            .map(|(_, range)| &rest[range])
    })
}

#[cfg(test)]
mod tests {
    use super::{LexemeClass::*, *};

    #[test]
    fn classifies() {
        let found: Vec<_> = lexemes("if SizeOf(x)<>1.e3 (* (* *) *) 'it''s' # -- z")
            .map(|l| (l.class, l.text))
            .collect();
        let expected = [
            (Keyword, "if"),
            (Builtin, "SizeOf"),
            (Punctuation, "("),
            (Name, "x"),
            (Punctuation, ")"),
            (Punctuation, "<>"),
            (Number, "1.e3"),
            (Remark, "(* (* *) *)"),
            (String, "'it''s'"),
            (Invalid, "#"),
            (Remark, "-- z"),
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn finds_schema_names() {
        let text = "Schema a; USE FROM b_schema c; END_SCHEMA; SCHEMA (* x *)\n-- y\n D; schemas e";
        assert_eq!(schema_name_candidates(text).collect::<Vec<_>>(), ["a", "D"]);
    }
}
