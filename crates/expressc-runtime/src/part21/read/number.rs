//! Parses integers, reals, binaries and the digits of instance names.

use super::cursor::Cursor;
use super::fault::Fault;
use super::oddity::Oddity;
use super::parameter::Values;
use crate::part21::store::Cell;
use crate::part21::word;

/// Steps over digits. Their value is `None` if it needs more than 64 bits.
#[inline(always)]
fn digits(cursor: &mut Cursor) -> Option<u64> {
    if let Some((value, count)) = word::short_number(cursor.rest()) {
        cursor.at += count;
        return Some(value);
    }
    let (start, mut value) = (cursor.at, 0u64);
    while let digit @ b'0'..=b'9' = cursor.peek() {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        cursor.at += 1;
    }
    if cursor.at - start < 20 {
        Some(value)
    } else {
        long_digits(&cursor.bytes[start..cursor.at])
    }
}

#[cold]
fn long_digits(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Parses `#123`.
#[inline(always)]
pub fn instance_name(cursor: &mut Cursor) -> Result<u64, Fault> {
    let start = cursor.at;
    let fault = if let [b'#', b'0'..=b'9', ..] = cursor.rest() {
        cursor.at += 1;
        match digits(cursor) {
            Some(name) => return Ok(name),
            None => Fault::LargeName,
        }
    } else {
        Fault::Name
    };
    cursor.at = start;
    Err(fault)
}

impl Values {
    #[inline(always)]
    pub fn number(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let (start, sign) = (cursor.at, cursor.peek());
        cursor.at += usize::from(sign == b'-' || sign == b'+');
        let first_digit = cursor.at;
        let magnitude = digits(cursor);
        let has_digits = cursor.at > first_digit;
        match cursor.rest() {
            [b'.', ..] if has_digits => {}
            [b'.', b'0'..=b'9', ..] => self.odd.push(Oddity::LooseReal),
            _ if !has_digits => return Err(Fault::Digit),
            [b'E' | b'e', ..] => self.odd.push(Oddity::LooseReal),
            _ => {
                let signed = magnitude.map(|value| {
                    if sign == b'-' {
                        -i128::from(value)
                    } else {
                        i128::from(value)
                    }
                });
                if let Some(value) = signed.and_then(|value| i64::try_from(value).ok()) {
                    return Ok(self.segment.integer(value));
                }
                cursor.at = start;
                return Err(Fault::LargeInteger);
            }
        }
        cursor.at = start;
        let (value, length) =
            fast_float2::parse_partial::<f64, _>(cursor.rest()).map_err(|_| Fault::Digit)?;
        if !value.is_finite() {
            return Err(Fault::LargeReal);
        }
        // An exponent has a sign and three digits at most, short of leading zeros.
        if (2..=length.min(5)).any(|back| cursor.bytes[start + length - back] == b'e') {
            self.odd.push(Oddity::LowerCase);
        }
        cursor.at += length;
        Ok(Cell::real(value))
    }

    /// Parses `"1A7"`, whose first digit counts the zeros that pad the bits to whole hexadecimal digits.
    pub fn binary(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let mut ahead = Cursor {
            at: cursor.at + 1,
            ..*cursor
        };
        let ([padding @ b'0'..=b'3', hex @ ..], b'"') = (
            ahead.take_while(|byte| byte.is_ascii_hexdigit()),
            ahead.peek(),
        ) else {
            return Err(Fault::Binary);
        };
        self.decoded.clear();
        for value in hex
            .iter()
            .filter_map(|&digit| char::from(digit).to_digit(16))
        {
            self.decoded
                .extend([8, 4, 2, 1].map(|bit| if value & bit == 0 { '0' } else { '1' }));
        }
        let bits = self
            .decoded
            .strip_prefix(&"000"[..usize::from(padding - b'0')])
            .ok_or(Fault::BinaryPadding)?;
        if hex.iter().any(u8::is_ascii_lowercase) {
            self.odd.push(Oddity::LowerCase);
        }
        cursor.at = ahead.at + 1;
        Ok(Cell::binary(self.segment.add_text(bits)))
    }
}
