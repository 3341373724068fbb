//! The values of literals (7.5). One that has no value is reported, and parsing goes on with a stand-in.

use super::input::{Input, Parsed};
use crate::ast::ExprKind;
use crate::{Code, Diagnostic, Kind};

fn invalid(input: Input, message: &str) -> Diagnostic {
    Diagnostic::error(Code::InvalidLiteral, input.token().span, message)
}

/// 251 `literal`, 255 `logical_literal`. `None` if the token is no literal.
#[inline]
pub(super) fn literal<'a>(input: Input<'_, 'a>) -> Option<ExprKind<'a>> {
    let value = match input.kind() {
        Kind::True => ExprKind::Logical(Some(true)),
        Kind::False => ExprKind::Logical(Some(false)),
        Kind::Unknown => ExprKind::Logical(None),
        Kind::IntegerLiteral => ExprKind::Integer(integer_literal(input)),
        Kind::RealLiteral => ExprKind::Real(real_literal(input)),
        Kind::BinaryLiteral => ExprKind::Binary(binary_literal(input)),
        Kind::StringLiteral => ExprKind::String(simple_string_literal(input)),
        Kind::EncodedLiteral => ExprKind::String(encoded_string_literal(input)),
        _ => return None,
    };
    Some(value)
}

/// 141 `integer_literal`
fn integer_literal(input: Input) -> i64 {
    if let Ok(integer) = input.token_text().parse() {
        return integer;
    }
    let error = invalid(input, "this integer does not fit in 64 bits");
    input.report(error.help("a point after it makes it a real number"));
    0
}

/// 142 `real_literal`
fn real_literal(input: Input) -> f64 {
    if let Ok(real) = input.token_text().parse::<f64>()
        && real.is_finite()
    {
        return real;
    }
    input.report(invalid(input, "this real number does not fit in 64 bits"));
    0.0
}

/// 139 `binary_literal`, without its `%`.
fn binary_literal<'a>(input: Input<'_, 'a>) -> &'a str {
    let bits = &input.token_text()[1..];
    if bits.is_empty() || bits.contains(|bit| bit != '0' && bit != '1') {
        input.report(invalid(
            input,
            "a binary literal is `%` and then the digits 0 and 1",
        ));
    }
    input.arena().alloc_str(bits)
}

/// 310 `string_literal`
pub(super) fn string_literal<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a str> {
    match input.kind() {
        Kind::StringLiteral => Ok((input.next(), simple_string_literal(input))),
        Kind::EncodedLiteral => Ok((input.next(), encoded_string_literal(input))),
        _ => input.mismatch(Kind::StringLiteral),
    }
}

fn without_quotes(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// 144 `simple_string_literal`
fn simple_string_literal<'a>(input: Input<'_, 'a>) -> &'a str {
    let text = without_quotes(input.token_text());
    if text.contains('\'') {
        return input.arena().alloc_str(&text.replace("''", "'"));
    }
    input.arena().alloc_str(text)
}

/// 140 `encoded_string_literal`
fn encoded_string_literal<'a>(input: Input<'_, 'a>) -> &'a str {
    let digits = without_quotes(input.token_text());
    let (characters, left_over) = digits.as_bytes().as_chunks();
    let text: Option<String> = characters.iter().map(encoded_character).collect();
    if let Some(text) = text
        && !text.is_empty()
        && left_over.is_empty()
    {
        return input.arena().alloc_str(&text);
    }
    let message = "an encoded string has eight hexadecimal digits for each Unicode character";
    input.report(invalid(input, message).help("a plain string stands in single quotes"));
    ""
}

/// 126 `encoded_character`
fn encoded_character(digits: &[u8; 8]) -> Option<char> {
    let mut code = 0;
    for &digit in digits {
        code = code * 16 + char::from(digit).to_digit(16)?;
    }
    char::from_u32(code)
}
