//! Reads numbers as people write them: `7.85`, `7,85`, `210 000`, `1.2×10⁻⁵`, `<0.005`, `470–630`.
//!
//! A point or a comma before exactly three digits may be a decimal mark or may group thousands. `1,250` is read only if
//! the table shows which: it is 1.25 beside `7,85`, and 1250 beside `1,250,000`. Beside `7.85` it stays in doubt, since
//! one table may have several authors.

use crate::unit::{plain_character, with_carets};

/// The sign between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1.25`, where a comma groups thousands.
    Point,
    /// `1,25`, where a point groups thousands.
    Comma,
}

/// How a table has been seen to use the point or the comma.
#[derive(Clone, Copy, Default)]
struct Usage {
    as_decimal_mark: bool,
    in_thousands: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    point: Usage,
    comma: Usage,
}

/// What the marks in one number are.
#[derive(Clone, Copy, Default)]
struct Marks {
    decimal: Option<char>,
    thousands: Option<char>,
    /// The only mark of a number such as `1,250`.
    in_doubt: Option<char>,
}

/// A number as it is written.
struct Numeral<'t> {
    /// With its sign and its marks.
    digits: &'t str,
    exponent: &'t str,
    marks: Marks,
}

/// What a cell says in numbers.
#[derive(Clone, Copy)]
pub(super) enum Figure {
    Exact(f64),
    Below(f64),
    Above(f64),
    Between(f64, f64),
}

/// A figure, and the text after it.
pub(super) struct Stated {
    pub figure: Figure,
    pub rest: String,
}

const BELOW_SIGNS: [&str; 8] = ["<=", "=<", "<", "≤", "⩽", "≦", "max.", "max"];
const ABOVE_SIGNS: [&str; 8] = [">=", "=>", ">", "≥", "⩾", "≧", "min.", "min"];
const RANGE_SIGNS: [&str; 6] = ["...", "..", "…", "-", "to ", "~"];

impl Habits {
    pub fn stated(mark: DecimalMark) -> Self {
        let decimal = Usage {
            as_decimal_mark: true,
            in_thousands: false,
        };
        let thousands = Usage {
            as_decimal_mark: false,
            in_thousands: true,
        };
        match mark {
            DecimalMark::Point => Self {
                point: decimal,
                comma: thousands,
            },
            DecimalMark::Comma => Self {
                point: thousands,
                comma: decimal,
            },
        }
    }

    pub fn of<'c>(cells: impl Iterator<Item = &'c str>, is_semicolon_separated: bool) -> Self {
        let mut habits = Self::default();
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let text = normalise(cell);
            let from_digit = text.trim_start_matches(|c: char| !c.is_ascii_digit());
            let Some((numeral, _)) = Numeral::leading(from_digit) else {
                continue;
            };
            if let Some(mark) = numeral.marks.decimal {
                habits.usage(mark).as_decimal_mark = true;
            }
            if let Some(mark) = numeral.marks.thousands {
                habits.usage(mark).in_thousands = true;
            }
        }
        // Where nothing speaks for commas, `1.250` is what it is to any program.
        if !is_semicolon_separated && !habits.comma.as_decimal_mark && !habits.point.in_thousands {
            habits.point.as_decimal_mark = true;
        }
        habits
    }

    fn usage(&mut self, mark: char) -> &mut Usage {
        if mark == '.' {
            &mut self.point
        } else {
            &mut self.comma
        }
    }

    pub fn has_decimal_commas(self) -> bool {
        self.comma.as_decimal_mark && !self.point.as_decimal_mark
    }

    /// The figure that a cell starts with, or `None` if it starts with none.
    pub fn figure(self, cell: &str) -> Result<Option<Stated>, String> {
        let text = normalise(cell);
        let (kind, after_sign): (fn(f64) -> Figure, _) = match (
            after_any(&text, &BELOW_SIGNS),
            after_any(&text, &ABOVE_SIGNS),
        ) {
            (Some(rest), _) => (Figure::Below, rest),
            (_, Some(rest)) => (Figure::Above, rest),
            _ => (Figure::Exact, text.as_str()),
        };
        let Some((numeral, mut rest)) = Numeral::leading(after_sign) else {
            return Ok(None);
        };
        let mut figure = kind(self.value(&numeral)?);
        if let Figure::Exact(lower) = figure
            && let Some(after_sign) = after_any(rest, &RANGE_SIGNS)
            && let Some((upper, after_range)) = Numeral::leading(after_sign)
        {
            figure = Figure::Between(lower, self.value(&upper)?);
            rest = after_range;
        }
        Ok(Some(Stated {
            figure,
            rest: rest.trim().to_owned(),
        }))
    }

    fn value(self, numeral: &Numeral<'_>) -> Result<f64, String> {
        let Some(mark) = numeral.marks.in_doubt else {
            return numeral.with_decimal_mark(numeral.marks.decimal);
        };
        let (own, other) = if mark == '.' {
            (self.point, self.comma)
        } else {
            (self.comma, self.point)
        };
        let as_fraction = numeral.with_decimal_mark(Some(mark))?;
        let as_thousands = numeral.with_decimal_mark(None)?;
        if own.as_decimal_mark && !own.in_thousands && !other.as_decimal_mark {
            return Ok(as_fraction);
        }
        if own.in_thousands && !own.as_decimal_mark {
            return Ok(as_thousands);
        }
        Err(format!(
            "`{}` is ambiguous: it could be {as_fraction} or {as_thousands}; write one of these, or state the decimal mark",
            numeral.digits
        ))
    }
}

fn normalise(cell: &str) -> String {
    let plain: String = cell.chars().map(plain_character).collect();
    with_carets(&plain)
}

/// The text after the first of these signs that it starts with, in any letter case.
fn after_any<'t>(text: &'t str, signs: &[&str]) -> Option<&'t str> {
    let text = text.trim_start();
    signs.iter().find_map(|sign| {
        let (start, rest) = text.split_at_checked(sign.len())?;
        start
            .eq_ignore_ascii_case(sign)
            .then_some(rest.trim_start())
    })
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

impl<'t> Numeral<'t> {
    /// The number that the text starts with, and the text after it.
    fn leading(text: &'t str) -> Option<(Self, &'t str)> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let mut rest = &unsigned[leading_digits(unsigned)..];
        loop {
            let mut characters = rest.chars();
            let sign = characters.next();
            let after = characters.as_str();
            let count = leading_digits(after);
            let is_part_of_number = match sign {
                Some('.' | ',') => count > 0,
                Some(' ' | '\'' | '’') => count == 3 && rest.len() < unsigned.len(),
                _ => false,
            };
            if !is_part_of_number {
                break;
            }
            rest = &after[count..];
        }
        if rest.len() == unsigned.len() {
            return None;
        }
        let marks = Marks::of(&unsigned[..unsigned.len() - rest.len()])?;
        let digits = &text[..text.len() - rest.len()];
        // As in `210.` and `2.E5`.
        if !rest.starts_with("..") {
            rest = rest.strip_prefix('.').unwrap_or(rest);
        }
        let (exponent, rest) = leading_exponent(rest).unwrap_or(("0", rest));
        Some((
            Self {
                digits,
                exponent,
                marks,
            },
            rest,
        ))
    }

    fn with_decimal_mark(&self, mark: Option<char>) -> Result<f64, String> {
        let mut plain = String::new();
        for character in self.digits.chars() {
            if Some(character) == mark {
                plain.push('.');
            } else if character.is_ascii_digit() || character == '-' {
                plain.push(character);
            }
        }
        match format!("{plain}e{}", self.exponent).parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number),
            _ => Err("the number is too large".to_owned()),
        }
    }
}

/// The exponent of `e-5` or `×10^-5`, and the text after it.
fn leading_exponent(text: &str) -> Option<(&str, &str)> {
    let signed = match text.strip_prefix(['e', 'E']) {
        Some(signed) => signed,
        None => {
            let power = after_any(text, &["×", "x", "*", "·"])?.strip_prefix("10")?;
            if power.starts_with('-') {
                power
            } else {
                power.strip_prefix('^')?
            }
        }
    };
    let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed);
    match leading_digits(unsigned) {
        0 => None,
        count => Some(signed.split_at(signed.len() - unsigned.len() + count)),
    }
}

impl Marks {
    /// It is `None` if the marks fit no way of writing a number, as in `1,2,3`.
    fn of(digits: &str) -> Option<Self> {
        let Some(position) = digits.rfind(['.', ',']) else {
            return is_grouped(digits).then(Self::default);
        };
        let last = char::from(digits.as_bytes()[position]);
        let whole = &digits[..position];
        let fraction = &digits[position + 1..];
        let is_repeated = whole.contains(last);
        if is_repeated {
            let has_other_mark = digits.contains(if last == '.' { ',' } else { '.' });
            let marks = Self {
                thousands: Some(last),
                ..Self::default()
            };
            return (is_grouped(digits) && !has_other_mark).then_some(marks);
        }
        if !is_grouped(whole) {
            return None;
        }
        let could_be_thousands =
            fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
        if could_be_thousands {
            return Some(Self {
                in_doubt: Some(last),
                ..Self::default()
            });
        }
        Some(Self {
            decimal: Some(last),
            thousands: whole.chars().find(|c| matches!(c, '.' | ',')),
            in_doubt: None,
        })
    }
}

/// Whether the digits are in one run, or in groups of three after a first of up to three.
fn is_grouped(digits: &str) -> bool {
    let mut groups = digits.split(|c: char| !c.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    first.len() == digits.len()
        || ((1..=3).contains(&first.len()) && groups.all(|group| group.len() == 3))
}
