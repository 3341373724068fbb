//! From a symbol such as `W/(m·K)` to a unit.

use std::str::FromStr;

use super::{Unit, symbol};
use crate::Error;

/// Also bounds the depth of brackets.
const MAX_LENGTH: usize = 120;
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LOWERED: &[u8] = b"0123456789-";

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.chars().count() > MAX_LENGTH {
            return Err(Error::invalid(
                "unit",
                format!("the symbol is longer than {MAX_LENGTH} characters"),
            ));
        }
        let lower = |c| {
            RAISED
                .chars()
                .position(|raised| raised == c)
                .map_or(c, |at| char::from(LOWERED[at]))
        };
        let plain: String = text.chars().map(lower).collect();
        let mut parser = Parser { rest: &plain };
        let unit = parser.product().and_then(|unit| match parser.rest {
            "" => Ok(unit),
            _ => Err("a `)` has no `(`".to_owned()),
        });
        unit.map_err(|problem| Error::invalid("unit", format!("in `{text}`, {problem}")))
    }
}

struct Parser<'t> {
    rest: &'t str,
}

impl<'t> Parser<'t> {
    fn product(&mut self) -> Result<Unit, String> {
        let (mut unit, mut divided) = (self.power()?, false);
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok(unit);
            }
            if self.skip(&['/']) {
                (unit, divided) = (unit / self.power()?, true);
                continue;
            }
            self.skip(&['*', '·', '⋅']);
            let factor = self.power()?;
            if divided {
                return Err(
                    "a product after `/` is ambiguous: use brackets, as in `W/(m K)`".to_owned(),
                );
            }
            unit = unit * factor;
        }
    }

    fn power(&mut self) -> Result<Unit, String> {
        self.rest = self.rest.trim_start();
        let base = self.base()?;
        let marked = self.skip(&['^']);
        match self.take(|c| c.is_ascii_digit() || matches!(c, '-' | '.')) {
            "" if !marked => Ok(base),
            digits => digits
                .parse()
                .map(|exponent| base.pow(exponent))
                .map_err(|_| "an exponent is no number".into()),
        }
    }

    fn base(&mut self) -> Result<Unit, String> {
        if self.skip(&['(']) {
            let unit = self.product()?;
            return if self.skip(&[')']) {
                Ok(unit)
            } else {
                Err("a `(` has no `)`".to_owned())
            };
        }
        let is_number = self.rest.starts_with(|c: char| c.is_ascii_digit());
        let word = match is_number {
            true => self.take(|c| c.is_ascii_digit() || c == '.'),
            false => self.take(|c| c.is_alphabetic() || matches!(c, '°' | '%')),
        };
        match word {
            "1" => Ok(Unit::ONE),
            "" if self.rest.is_empty() => Err("a symbol is missing".to_owned()),
            "" => Err(format!("a symbol is missing before `{}`", self.rest)),
            _ => symbol::look_up(word).ok_or_else(|| {
                format!("`{word}` is no known symbol; `Unit::named` and `Unit::converted` make other units")
            }),
        }
    }

    fn skip(&mut self, any_of: &[char]) -> bool {
        self.rest
            .strip_prefix(any_of)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let (taken, rest) = self
            .rest
            .split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }
}
