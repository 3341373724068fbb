//! The values of literals (7.5).

use super::input::{Input, Parsed};
use crate::ast::ExprKind;
use crate::{Code, Diagnostic, Kind};

fn invalid(i: Input, message: &str, help: Option<&str>) {
    i.report(
        Diagnostic::error(Code::InvalidLiteral, i.token().span, message)
            .maybe_help(help.map(str::to_owned)),
    );
}

/// 251 `literal`, 255 `logical_literal`. `None` if the token is no literal.
pub(super) fn literal<'a>(i: Input<'_, 'a>) -> Option<ExprKind<'a>> {
    let text = || i.text(i.token().span);
    Some(match i.kind() {
        Kind::True => ExprKind::Logical(Some(true)),
        Kind::False => ExprKind::Logical(Some(false)),
        Kind::Unknown => ExprKind::Logical(None),
        Kind::IntegerLiteral => ExprKind::Integer(text().parse().unwrap_or_else(|_| {
            invalid(
                i,
                "this integer does not fit in 64 bits",
                Some("a point after it makes it a real number"),
            );
            0
        })),
        Kind::RealLiteral => ExprKind::Real(
            text()
                .parse()
                .ok()
                .filter(|real: &f64| real.is_finite())
                .unwrap_or_else(|| {
                    invalid(i, "this real number does not fit in 64 bits", None);
                    0.0
                }),
        ),
        Kind::BinaryLiteral => {
            let bits = &text()[1..];
            if bits.is_empty() || bits.contains(|bit| bit != '0' && bit != '1') {
                invalid(
                    i,
                    "a binary literal is `%` and then the digits 0 and 1",
                    None,
                );
            }
            ExprKind::Binary(i.arena().alloc_str(bits))
        }
        Kind::StringLiteral | Kind::EncodedLiteral => ExprKind::String(string_literal(i).ok()?.1),
        _ => return None,
    })
}

/// 310 `string_literal`
pub(super) fn string_literal<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a str> {
    if !matches!(i.kind(), Kind::StringLiteral | Kind::EncodedLiteral) {
        return i.mismatch(Kind::StringLiteral);
    }
    let quoted = i.text(i.token().span);
    let inner = &quoted[1..quoted.len() - 1];
    let value = match i.kind() {
        Kind::StringLiteral if inner.contains('\'') => &inner.replace("''", "'"),
        Kind::StringLiteral => inner,
        _ => &encoded_characters(inner).unwrap_or_else(|| {
            let message =
                "an encoded string has eight hexadecimal digits for each Unicode character";
            invalid(i, message, Some("a plain string stands in single quotes"));
            String::new()
        }),
    };
    Ok((i.next(), i.arena().alloc_str(value)))
}

/// 126 `encoded_character`, once or more.
fn encoded_characters(digits: &str) -> Option<String> {
    let (characters, []) = digits.as_bytes().as_chunks::<8>() else {
        return None;
    };
    let code = |octets: &[u8; 8]| {
        octets.iter().try_fold(0, |code, &digit| {
            Some(code << 4 | char::from(digit).to_digit(16)?)
        })
    };
    characters
        .iter()
        .map(|octets| char::from_u32(code(octets)?))
        .collect::<Option<String>>()
        .filter(|text| !text.is_empty())
}
