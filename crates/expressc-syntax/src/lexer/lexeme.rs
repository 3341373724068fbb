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
    pub kind: Kind,
    pub text: &'s str,
    /// In bytes, from the start of the text.
    pub offset: usize,
}

/// The lexemes of any text, valid or not.
pub fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    Scanner::new(text).map(|(mut kind, range)| {
        let offset = range.start;
        let text = &text[range];
        if kind == Kind::Name {
            kind = Kind::of_word(text);
        }
        Lexeme {
            class: classify(kind),
            kind,
            text,
            offset,
        }
    })
}

fn classify(kind: Kind) -> LexemeClass {
    match kind {
        Kind::Name => LexemeClass::Name,
        Kind::IntegerLiteral | Kind::RealLiteral | Kind::BinaryLiteral => LexemeClass::Number,
        Kind::StringLiteral | Kind::EncodedLiteral => LexemeClass::String,
        Kind::Remark => LexemeClass::Remark,
        Kind::Invalid => LexemeClass::Invalid,
        Kind::Insert | Kind::Remove | Kind::Pi | Kind::ConstE => LexemeClass::Builtin,
        _ if kind.is_built_in_function() => LexemeClass::Builtin,
        _ if kind.is_reserved() => LexemeClass::Keyword,
        _ => LexemeClass::Punctuation,
    }
}

/// The name of every schema that the text declares, and any that a remark or a string only seems to declare.
///
/// Many times faster than parsing, which then settles the few candidates that matter.
pub fn schema_name_candidates(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    // Remarks may precede the name. Skipping each only once keeps the search linear.
    let mut skipped_to = 0;
    // Of the letters of SCHEMA, H is the rarest in schemas.
    for letter_h in memchr::memchr2_iter(b'h', b'H', text.as_bytes()) {
        let Some(keyword_end) = end_of_schema_keyword(text.as_bytes(), letter_h) else {
            continue;
        };
        let rest = text[keyword_end..].trim_start();
        let starts_name = rest.starts_with(|c: char| c.is_ascii_alphabetic());
        let starts_remark = rest.starts_with("(*") || rest.starts_with("--");
        let starts_new_remark = starts_remark && keyword_end >= skipped_to;
        if !starts_name && !starts_new_remark {
            continue;
        }
        let Some((kind, range)) = Scanner::new(rest).find(|(kind, _)| *kind != Kind::Remark) else {
            skipped_to = text.len();
            continue;
        };
        skipped_to = skipped_to.max(text.len() - rest.len() + range.start);
        if kind == Kind::Name {
            names.push(&rest[range]);
        }
    }
    names
}

/// Where the word ends, if the H at `letter_h` is that of the word SCHEMA.
fn end_of_schema_keyword(bytes: &[u8], letter_h: usize) -> Option<usize> {
    let start = letter_h.checked_sub("sc".len())?;
    let end = start + "schema".len();
    if !bytes.get(start..end)?.eq_ignore_ascii_case(b"schema") {
        return None;
    }
    let neighbours = [bytes[..start].last(), bytes.get(end)];
    if neighbours
        .into_iter()
        .flatten()
        .any(|&byte| is_word_byte(byte))
    {
        return None;
    }
    Some(end)
}

#[cfg(test)]
mod tests {
    use super::{LexemeClass::*, *};

    #[test]
    fn classifies() {
        let found: Vec<_> = lexemes("if SizeOf(x)<>1.e3 (* (* *) *) 'it''s' # -- z")
            .map(|lexeme| (lexeme.class, lexeme.text))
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
        assert_eq!(schema_name_candidates(text), ["a", "D"]);
    }
}
