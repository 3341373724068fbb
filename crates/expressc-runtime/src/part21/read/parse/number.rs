//! Parses integers, reals, binaries and the digits of instance names.

use super::cursor::{Cursor, leading};
use super::fault::Fault;
use super::parameter::Values;
use crate::part21::read::oddity::Oddity;
use crate::part21::store::Cell;
use crate::part21::word;

/// A number of up to this many digits fits 64 bits.
const SAFE_DIGITS: usize = 19;

/// Steps over digits. Their value is `None` if it needs more than 64 bits.
#[inline(always)]
fn digits(cursor: &mut Cursor) -> Option<u64> {
    if let Some(number) = word::short_number(cursor.rest()) {
        cursor.at += number.length;
        return Some(number.value);
    }
    let start = cursor.at;
    let mut value = 0u64;
    while let digit @ b'0'..=b'9' = cursor.peek() {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        cursor.at += 1;
    }
    if cursor.at - start > SAFE_DIGITS {
        return long_digits(&cursor.bytes[start..cursor.at]);
    }
    Some(value)
}

#[cold]
fn long_digits(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Parses `#123`. On a fault, the cursor stays before it.
#[inline(always)]
pub fn instance_name(cursor: &mut Cursor) -> Result<u64, Fault> {
    let [b'#', b'0'..=b'9', ..] = cursor.rest() else {
        return Err(Fault::Name);
    };
    let start = cursor.at;
    cursor.at += 1;
    let Some(name) = digits(cursor) else {
        cursor.at = start;
        return Err(Fault::LargeName);
    };
    Ok(name)
}

#[inline(always)]
fn signed(sign: u8, magnitude: Option<u64>) -> Option<i64> {
    match sign {
        b'-' => 0i64.checked_sub_unsigned(magnitude?),
        _ => i64::try_from(magnitude?).ok(),
    }
}

/// Whether a real has an exponent that starts with `e`. An exponent has a sign and three digits at most, short of
/// leading zeros.
#[inline(always)]
fn has_lower_case_exponent(real: &[u8]) -> bool {
    (2..=real.len().min(5)).any(|from_end| real[real.len() - from_end] == b'e')
}

impl Values {
    /// Parses an integer or a real. What follows the first digits tells which it is.
    #[inline(always)]
    pub fn number(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let start = cursor.at;
        let sign = cursor.peek();
        cursor.at += usize::from(sign == b'-' || sign == b'+');
        let first_digit = cursor.at;
        let magnitude = digits(cursor);
        let has_digits = cursor.at > first_digit;
        // `1.5` is a real, `.5` and `1E5` are tolerated as reals, and `15` is an integer.
        match cursor.rest() {
            [b'.', ..] if has_digits => {}
            [b'.', b'0'..=b'9', ..] => self.note(Oddity::LooseReal),
            _ if !has_digits => return Err(Fault::Digit),
            [b'E' | b'e', ..] => self.note(Oddity::LooseReal),
            _ => {
                let Some(value) = signed(sign, magnitude) else {
                    cursor.at = start;
                    return Err(Fault::LargeInteger);
                };
                return Ok(self.segment.integer(value));
            }
        }
        cursor.at = start;
        self.real(cursor)
    }

    #[inline(always)]
    fn real(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let text = cursor.rest();
        let (value, length) =
            fast_float2::parse_partial::<f64, _>(text).map_err(|_| Fault::Digit)?;
        if !value.is_finite() {
            return Err(Fault::LargeReal);
        }
        if has_lower_case_exponent(&text[..length]) {
            self.note(Oddity::LowerCase);
        }
        cursor.at += length;
        Ok(Cell::real(value))
    }

    /// Parses `"1A7"`, whose first digit counts the zeros that pad the bits to whole hexadecimal digits.
    pub fn binary(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let after_quote = &cursor.rest()[1..];
        let content = leading(after_quote, |byte| byte.is_ascii_hexdigit());
        if after_quote.get(content.len()) != Some(&b'"') {
            return Err(Fault::Binary);
        }
        let [padding @ b'0'..=b'3', hex @ ..] = content else {
            return Err(Fault::Binary);
        };
        if hex.iter().any(u8::is_ascii_lowercase) {
            self.note(Oddity::LowerCase);
        }

        let padded_bits = &mut self.decoded;
        padded_bits.clear();
        for &digit in hex {
            let value = char::from(digit).to_digit(16).unwrap_or_default();
            for bit in [8, 4, 2, 1] {
                padded_bits.push(if value & bit == 0 { '0' } else { '1' });
            }
        }
        let zeros = &"000"[..usize::from(padding - b'0')];
        let bits = padded_bits
            .strip_prefix(zeros)
            .ok_or(Fault::BinaryPadding)?;
        cursor.at += content.len() + 2;
        Ok(Cell::binary(self.segment.add_text(bits)))
    }
}
