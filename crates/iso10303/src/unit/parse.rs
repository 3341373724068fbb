//! From a symbol such as `W/(m·K)` to a unit.
//!
//! ```text
//! product = power { ["*" | "·"] power } { "/" power }
//! power   = base [ ["^"] number ]
//! base    = "(" product ")" | "1" | symbol
//! ```

use std::str::FromStr;

use super::{Unit, symbol};
use crate::Error;

/// Also bounds the depth of brackets.
const MAX_LENGTH: usize = 120;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const PLAIN_CHARACTERS: &[u8] = b"0123456789-";

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.chars().count() > MAX_LENGTH {
            let problem = format!("the symbol is longer than {MAX_LENGTH} characters");
            return Err(Error::invalid("unit", problem));
        }
        parse(text).map_err(|problem| Error::invalid("unit", format!("in `{text}`, {problem}")))
    }
}

fn parse(text: &str) -> Result<Unit, String> {
    let plain: String = text.chars().map(lower_superscript).collect();
    let mut parser = Parser { rest: &plain };
    let unit = parser.product()?;
    // Only a `)` ends a product before the end of the text.
    if !parser.rest.is_empty() {
        return Err("a `)` has no `(`".to_owned());
    }
    Ok(unit)
}

fn lower_superscript(character: char) -> char {
    match SUPERSCRIPTS.chars().position(|raised| raised == character) {
        Some(index) => char::from(PLAIN_CHARACTERS[index]),
        None => character,
    }
}

struct Parser<'t> {
    rest: &'t str,
}

impl<'t> Parser<'t> {
    fn product(&mut self) -> Result<Unit, String> {
        let mut unit = self.power()?;
        let mut is_after_slash = false;
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok(unit);
            }
            if self.skip(&['/']) {
                unit = unit / self.power()?;
                is_after_slash = true;
                continue;
            }
            self.skip(&['*', '·', '⋅']);
            let factor = self.power()?;
            if is_after_slash {
                let problem = "a product after `/` is ambiguous: use brackets, as in `W/(m K)`";
                return Err(problem.to_owned());
            }
            unit = unit * factor;
        }
    }

    fn power(&mut self) -> Result<Unit, String> {
        self.rest = self.rest.trim_start();
        let base = self.base()?;
        let has_caret = self.skip(&['^']);
        let digits = self.take(|c| c.is_ascii_digit() || matches!(c, '-' | '.'));
        if digits.is_empty() && !has_caret {
            return Ok(base);
        }
        match digits.parse() {
            Ok(exponent) => Ok(base.pow(exponent)),
            Err(_) => Err("an exponent is no number".to_owned()),
        }
    }

    fn base(&mut self) -> Result<Unit, String> {
        if self.skip(&['(']) {
            let unit = self.product()?;
            if !self.skip(&[')']) {
                return Err("a `(` has no `)`".to_owned());
            }
            return Ok(unit);
        }
        match self.word() {
            "1" => Ok(Unit::ONE),
            "" if self.rest.is_empty() => Err("a symbol is missing".to_owned()),
            "" => Err(format!("a symbol is missing before `{}`", self.rest)),
            word => symbol::look_up(word).ok_or_else(|| unknown_symbol(word)),
        }
    }

    /// A number, or the letters of a symbol.
    fn word(&mut self) -> &'t str {
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            self.take(|c| c.is_ascii_digit() || c == '.')
        } else {
            self.take(|c| c.is_alphabetic() || matches!(c, '°' | '%'))
        }
    }

    /// Moves past the next character if it is one of these, and says whether it was.
    fn skip(&mut self, any_of: &[char]) -> bool {
        let Some(rest) = self.rest.strip_prefix(any_of) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let end = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }
}

fn unknown_symbol(word: &str) -> String {
    format!("`{word}` is no known symbol; `Unit::named` and `Unit::converted` make other units")
}
