//! FORMAT (15.9).

use super::context::Context;
use super::value::{Kind, Value};

impl Context<'_> {
    pub fn format(&self, number: Value, format: Value) -> Value {
        let (Some(real), Kind::String) = (number.as_number(), format.kind()) else {
            return self.unusable("FORMAT", &[number, format], Value::UNSET);
        };
        let number = Number {
            real,
            integer: number.as_integer(),
        };
        // A picture is laid out in characters of four bytes.
        if !self.afford_text(4 * self.byte_length(format)) {
            return self.stopped();
        }
        match self.with_text(format, |format| formatted(number, format)) {
            Some(text) if self.afford_text(text.len()) => self.string(&text),
            Some(_) => self.stopped(),
            None => self.fail(&format!("{} is no format for a number", self.show(format))),
        }
    }
}

fn formatted(number: Number, format: &str) -> Option<String> {
    match format {
        "" if number.integer.is_some() => symbolic(number, "7I"),
        "" => symbolic(number, "10.1E"),
        _ => symbolic(number, format).or_else(|| picture(number, format)),
    }
}

#[derive(Clone, Copy)]
struct Number {
    real: f64,
    integer: Option<i64>,
}

impl Number {
    /// Without the sign, with halves rounded away from zero.
    fn digits(self, decimals: usize) -> String {
        match self.integer {
            Some(integer) if decimals == 0 => integer.unsigned_abs().to_string(),
            Some(integer) => format!("{}.{}", integer.unsigned_abs(), "0".repeat(decimals)),
            None => {
                let mut magnitude = self.real.abs();
                // Rust would round a half to the even digit.
                let is_half = (magnitude * 10f64.powi(decimals as i32)).fract() == 0.5;
                if is_half {
                    magnitude = magnitude.next_up();
                }
                format!("{magnitude:.decimals$}")
            }
        }
    }
}

/// `[sign]width[.decimals]type`, such as `+08.2F`.
fn symbolic(number: Number, format: &str) -> Option<String> {
    let unsigned = format.strip_prefix(['+', '-']).unwrap_or(format);
    let sizes = unsigned.strip_suffix(['I', 'F', 'E'])?;
    let (width, decimals) = match sizes.split_once('.') {
        Some((width, decimals)) => (width, Some(usize::from(decimals.parse::<u8>().ok()?))),
        None => (sizes, None),
    };
    let has_leading_zero = width.starts_with('0');
    let width = usize::from(width.parse::<u16>().ok()?);

    let magnitude = number.real.abs();
    let digits = match format.chars().next_back()? {
        'I' => number.digits(0),
        'F' => number.digits(decimals.unwrap_or(2)),
        _ if has_leading_zero => exponential_below_one(magnitude, decimals?)?,
        _ => exponential(magnitude, decimals?)?,
    };
    let sign = if number.real < 0.0 {
        "-"
    } else if number.real > 0.0 && format.starts_with('+') {
        "+"
    } else if digits.len() < width {
        " "
    } else {
        ""
    };
    if has_leading_zero && !format.ends_with('E') {
        let width = width.saturating_sub(sign.len());
        return Some(format!("{sign}{digits:0>width$}"));
    }
    let signed = format!("{sign}{digits}");
    Some(format!("{signed:>width$}"))
}

/// `1.23E+02`
fn exponential(magnitude: f64, decimals: usize) -> Option<String> {
    let (mantissa, exponent) = mantissa_and_exponent(magnitude, decimals)?;
    Some(format!("{mantissa}E{exponent:+03}"))
}

/// `0.12E+03`
fn exponential_below_one(magnitude: f64, decimals: usize) -> Option<String> {
    let (mantissa, mut exponent) = mantissa_and_exponent(magnitude, decimals.checked_sub(1)?)?;
    if magnitude != 0.0 {
        exponent += 1;
    }
    let digits = mantissa.replace('.', "");
    Some(format!("0.{digits}E{exponent:+03}"))
}

fn mantissa_and_exponent(magnitude: f64, decimals: usize) -> Option<(String, i32)> {
    let text = format!("{magnitude:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e')?;
    Some((mantissa.to_owned(), exponent.parse().ok()?))
}

/// `###,###.##`
fn picture(number: Number, picture: &str) -> Option<String> {
    if !picture.contains('#') {
        return None;
    }
    let (whole_picture, fraction_picture) = picture.split_at(decimal_separator(picture));
    let decimals = fraction_picture.matches('#').count().min(u8::MAX.into());
    let digits = number.digits(decimals);
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let is_negative = number.real < 0.0;
    let needs_minus = is_negative && !picture.contains(['(', '+', '-']);

    let mut text = fill_whole_part(whole_picture, whole, is_negative, needs_minus);
    let mut fraction = fraction.chars();
    for symbol in fraction_picture.chars() {
        text.push(match symbol {
            '#' => fraction.next().unwrap_or('0'),
            _ => literal(symbol, is_negative),
        });
    }
    Some(text)
}

/// The position of the last `.` or `,`, or the end. One that occurs twice separates groups instead.
fn decimal_separator(picture: &str) -> usize {
    match picture.rfind(['.', ',']) {
        Some(last) if !picture[..last].contains(&picture[last..=last]) => last,
        _ => picture.len(),
    }
}

/// Fills the picture from the right. A minus that the picture has no symbol for takes the first
/// free place, and digits for which there is no place stand at the leftmost `#`.
fn fill_whole_part(picture: &str, whole: &str, is_negative: bool, needs_minus: bool) -> String {
    let mut digits = whole.chars().rev().peekable();
    let mut minus = needs_minus.then_some('-');
    let mut places_left = picture.matches('#').count();
    let mut reversed = Vec::new();
    for symbol in picture.chars().rev() {
        match symbol {
            '#' => {
                let next = digits.next().or_else(|| minus.take());
                reversed.push(next.unwrap_or(' '));
                places_left -= 1;
                if places_left == 0 {
                    reversed.extend(digits.by_ref());
                }
            }
            '.' | ',' if digits.peek().is_none() => reversed.push(minus.take().unwrap_or(' ')),
            _ => reversed.push(literal(symbol, is_negative)),
        }
    }
    // A picture such as `.##` has no place for the whole part, and leaves out only a zero.
    if whole != "0" {
        reversed.extend(digits);
    }
    reversed.extend(minus);
    reversed.into_iter().rev().collect()
}

/// What a symbol other than `#` prints.
fn literal(symbol: char, is_negative: bool) -> char {
    match symbol {
        '(' | ')' | '-' if !is_negative => ' ',
        '+' if is_negative => '-',
        _ => symbol,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn real(real: f64) -> Number {
        Number {
            real,
            integer: None,
        }
    }

    #[test]
    fn symbolic_formats() {
        for (number, format, text) in [
            (10.0, "+7I", "    +10"),
            (10.0, "+07I", "+000010"),
            (10.0, "10.3E", " 1.000E+01"),
            (123.456_789, "8.2F", "  123.46"),
            (123.456_789, "8.2E", "1.23E+02"),
            (123.456_789, "08.2E", "0.12E+03"),
            (9.876e123, "8.2E", "9.88E+123"),
            (32.777, "6I", "    33"),
            (-2.5, "2I", "-3"),
        ] {
            assert_eq!(symbolic(real(number), format).as_deref(), Some(text));
        }
    }

    #[test]
    fn pictures() {
        for (number, format, text) in [
            (10.0, "###", " 10"),
            (10.0, "(###)", "  10 "),
            (-10.0, "(###)", "( 10)"),
            (-10.0, "###", "-10"),
            (12345.0, "##", "12345"),
            (7123.456, "###,###.##", "  7,123.46"),
            (7123.456, "###.###,##", "  7.123,46"),
        ] {
            assert_eq!(picture(real(number), format).as_deref(), Some(text));
        }
    }
}
