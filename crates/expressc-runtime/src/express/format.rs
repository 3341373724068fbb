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
        let text = self.with_text(format, |format| match format {
            "" => symbolic(
                number,
                if number.integer.is_some() {
                    "7I"
                } else {
                    "10.1E"
                },
            ),
            _ => symbolic(number, format).or_else(|| picture(number, format)),
        });
        match text {
            Some(text) if self.afford(text.len() / size_of::<Value>()) => self.string(&text),
            Some(_) => self.stopped(),
            None => self.fail(&format!("{} is no format for a number", self.show(format))),
        }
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
                let magnitude = self.real.abs();
                let is_half = (magnitude * 10f64.powi(decimals as i32)).fract() == 0.5;
                format!(
                    "{:.decimals$}",
                    if is_half {
                        magnitude.next_up()
                    } else {
                        magnitude
                    }
                )
            }
        }
    }
}

/// `[sign]width[.decimals]type`
fn symbolic(number: Number, format: &str) -> Option<String> {
    let body = format
        .strip_prefix(['+', '-'])
        .unwrap_or(format)
        .strip_suffix(['I', 'F', 'E'])?;
    let (width, decimals) = body
        .split_once('.')
        .map_or((body, None), |(width, decimals)| (width, Some(decimals)));
    let zeros = width.starts_with('0');
    let width = usize::from(width.parse::<u16>().ok()?);
    let decimals = decimals
        .map(str::parse::<u8>)
        .transpose()
        .ok()?
        .map(usize::from);
    let digits = match format.chars().next_back()? {
        'I' => number.digits(0),
        'F' => number.digits(decimals.unwrap_or(2)),
        _ => exponential(number.real.abs(), decimals?, zeros)?,
    };
    let sign = match (number.real, format.starts_with('+')) {
        (..0.0, _) => "-",
        (real, true) if real > 0.0 => "+",
        _ if digits.len() < width => " ",
        _ => "",
    };
    Some(if zeros && !format.ends_with('E') {
        format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len()))
    } else {
        format!("{:>width$}", [sign, &digits].concat())
    })
}

fn exponential(magnitude: f64, decimals: usize, below_one: bool) -> Option<String> {
    let text = format!(
        "{magnitude:.0$e}",
        decimals.checked_sub(usize::from(below_one))?
    );
    let (mantissa, exponent) = text.split_once('e')?;
    let exponent: i32 = exponent.parse().ok()?;
    Some(if below_one {
        format!(
            "0.{}E{:+03}",
            mantissa.replace('.', ""),
            exponent + i32::from(magnitude != 0.0)
        )
    } else {
        format!("{mantissa}E{exponent:+03}")
    })
}

/// `###,###.##`
fn picture(number: Number, picture: &str) -> Option<String> {
    picture.find('#')?;
    let point = picture
        .rfind(['.', ','])
        .filter(|&at| !picture[..at].contains(&picture[at..=at]));
    let (whole_picture, rest) = picture.split_at(point.unwrap_or(picture.len()));
    let digits = number.digits(rest.matches('#').count().min(u8::MAX.into()));
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let literal = |symbol| match (symbol, number.real < 0.0) {
        ('(' | ')' | '-', false) => ' ',
        ('+', true) => '-',
        _ => symbol,
    };

    let (mut whole, mut places) = (
        whole.chars().rev().peekable(),
        whole_picture.matches('#').count(),
    );
    let mut needs_sign = number.real < 0.0 && !picture.contains(['(', '+', '-']);
    let mut reversed = Vec::new();
    for symbol in whole_picture.chars().rev() {
        let filler = |needs_sign: &mut bool| if std::mem::take(needs_sign) { '-' } else { ' ' };
        match symbol {
            '#' => {
                reversed.push(whole.next().unwrap_or_else(|| filler(&mut needs_sign)));
                places -= 1;
                if places == 0 {
                    reversed.extend(whole.by_ref());
                }
            }
            '.' | ',' if whole.peek().is_none() => reversed.push(filler(&mut needs_sign)),
            _ => reversed.push(literal(symbol)),
        }
    }
    reversed.extend(
        whole
            .filter(|_| digits.as_bytes()[0] != b'0')
            .chain(needs_sign.then_some('-')),
    );
    let mut fraction = fraction.chars();
    let tail = rest.chars().map(|symbol| {
        if symbol == '#' {
            fraction.next().unwrap_or('0')
        } else {
            literal(symbol)
        }
    });
    Some(reversed.into_iter().rev().chain(tail).collect())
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
