//! From a symbol such as `W/(m·K)` to a unit.
//!
//! ```text
//! product = [power] { ["*" | "·" | "×" | "-" | "." | "/" | "per"] power }
//! power   = ["√" | "sq" | "cu"] base [ ["^"] exponent ]
//! base    = "(" product ")" | number | symbol
//! ```

use std::str::FromStr;

use super::{Unit, spelling, symbol};
use crate::Error;
use crate::mim::SiUnitName;

/// Also bounds the depth of brackets.
const MAX_LENGTH: usize = 120;

const PRODUCT_SIGNS: &[char] = &['*', '·', '×', '-', '.'];

/// How to take what can be taken in two ways.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// Allows plain numbers, as in `g/10 min`, counts, and names in braces.
    pub is_data_sheet: bool,
    /// Takes `mK` for `m·K`, and on a data sheet `C` and `F` for degrees.
    pub is_thermal: bool,
    /// Takes `a/b c` for `(a/b)·c`, and not for `a/(b·c)`.
    pub is_left_to_right: bool,
}

impl Reading {
    pub fn thermal(self) -> Self {
        Self {
            is_thermal: true,
            ..self
        }
    }

    fn left_to_right(self) -> Self {
        Self {
            is_left_to_right: true,
            ..self
        }
    }
}

pub(super) struct Parsed {
    pub unit: Unit,
    pub has_product_after_slash: bool,
    /// As in `psi × 10^6`.
    pub trailing_power_of_ten: Option<f64>,
    /// Whether it has `kg` or `lb`, which data sheets also write for forces.
    pub has_weight: bool,
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read_with(text, read_strictly)
    }
}

/// Runs a reader on the normalised text, and says in its error what was read.
pub(super) fn read_with(text: &str, read: fn(&str) -> Result<Unit, String>) -> Result<Unit, Error> {
    if text.chars().count() > MAX_LENGTH {
        let problem = format!("the symbol is longer than {MAX_LENGTH} characters");
        return Err(Error::invalid("unit", problem));
    }
    read(&spelling::normalise(text))
        .map_err(|problem| Error::invalid("unit", format!("in `{text}`, {problem}")))
}

fn read_strictly(text: &str) -> Result<Unit, String> {
    let reading = Reading::default();
    let literal = parse(text, reading)?;
    if literal.has_product_after_slash {
        return Err(ambiguous_product(text, reading));
    }
    if text.contains("mK") {
        let thermal = parse(text, reading.thermal())?;
        if thermal.unit.is_thermal() {
            return Ok(thermal.unit);
        }
    }
    Ok(literal.unit)
}

pub(super) fn ambiguous_product(text: &str, reading: Reading) -> String {
    let read = |reading| match parse(text, reading) {
        Ok(parsed) => parsed.unit.symbol(),
        Err(problem) => problem,
    };
    format!(
        "a product after `/` is ambiguous: write `{}` or `{}`",
        read(reading),
        read(reading.left_to_right())
    )
}

pub(super) fn parse(text: &str, reading: Reading) -> Result<Parsed, String> {
    let mut parser = Parser {
        text,
        rest: text,
        reading,
        parsed: Parsed {
            unit: Unit::ONE,
            has_product_after_slash: false,
            trailing_power_of_ten: None,
            has_weight: false,
        },
    };
    parser.parsed.unit = match spelling::phrase(text) {
        Some(unit) => unit,
        None => parser.whole()?,
    };
    Ok(parser.parsed)
}

struct Parser<'t> {
    text: &'t str,
    rest: &'t str,
    reading: Reading,
    parsed: Parsed,
}

impl<'t> Parser<'t> {
    fn whole(&mut self) -> Result<Unit, String> {
        let unit = self.product()?;
        // Only a `)` ends a product before the end of the text.
        if !self.rest.is_empty() {
            return Err("a `)` has no `(`".to_owned());
        }
        Ok(unit)
    }

    fn product(&mut self) -> Result<Unit, String> {
        let mut unit = self.first_factor()?;
        let mut is_after_slash = false;
        loop {
            self.skip_full_stop();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok(unit);
            }
            if self.skip(&['/']) || self.skip_word("per") {
                unit = unit / self.leading_power()?;
                is_after_slash = true;
                continue;
            }
            self.skip_product_sign();
            if let Some(power) = self.power_of_ten() {
                self.parsed.trailing_power_of_ten = Some(power);
                unit = Unit::number(power) * unit;
                continue;
            }
            let factor = self.power()?;
            self.parsed.has_product_after_slash |= is_after_slash;
            unit = if is_after_slash && !self.reading.is_left_to_right {
                unit / factor
            } else {
                unit * factor
            };
        }
    }

    /// `/K` has none, and `×10^-6/K` has a sign before it.
    fn first_factor(&mut self) -> Result<Unit, String> {
        self.rest = self.rest.trim_start();
        if self.rest.starts_with('/') || self.rest.starts_with("per ") {
            return Ok(Unit::ONE);
        }
        if self.rest.starts_with(['×', 'x', 'X', '*', '·']) {
            let before = self.rest;
            self.skip_product_sign();
            match self.power_of_ten() {
                Some(power) => return Ok(Unit::number(power)),
                None => self.rest = before,
            }
        }
        self.leading_power()
    }

    /// What starts a numerator or a denominator, where a number may stand.
    fn leading_power(&mut self) -> Result<Unit, String> {
        self.rest = self.rest.trim_start();
        if let Some(power) = self.power_of_ten() {
            return Ok(Unit::number(power));
        }
        if self.reading.is_data_sheet
            && let Some(number) = self.number_before_symbol()
        {
            return Ok(Unit::number(number));
        }
        self.power()
    }

    /// `10^-6`, `10-6`, `1e-6` or `E-6`.
    fn power_of_ten(&mut self) -> Option<f64> {
        let before = self.rest;
        let starts = ["10^", "1e", "1E", "e", "E"];
        let exponent_text = if before.starts_with("10-") {
            before.strip_prefix("10")
        } else {
            starts.iter().find_map(|start| before.strip_prefix(start))
        };
        self.rest = exponent_text?;
        if let Some(exponent) = self.exponent()
            && let Ok(power) = format!("1e{exponent}").parse::<f64>()
            && power.is_normal()
        {
            return Some(power);
        }
        self.rest = before;
        None
    }

    /// The 10 of `g/10 min`.
    fn number_before_symbol(&mut self) -> Option<f64> {
        let before = self.rest;
        if let Some(number) = self.decimal()
            && number > 0.0
            && number.is_finite()
            && self.is_before_symbol()
        {
            return Some(number);
        }
        self.rest = before;
        None
    }

    fn is_before_symbol(&self) -> bool {
        let next = self.rest.trim_start_matches([' ', '·']);
        next.starts_with(|c: char| c.is_alphabetic() || matches!(c, '(' | '{' | '°'))
    }

    fn power(&mut self) -> Result<Unit, String> {
        self.rest = self.rest.trim_start();
        if let Some(exponent) = self.prefixed_exponent() {
            self.rest = self.rest.trim_start_matches([' ', '.']);
            return Ok(self.power()?.pow(exponent));
        }
        // The exponent of `gcm-3` belongs to the last symbol alone.
        let (joined, base) = self.base()?;
        // `in.2` has a full stop for its abbreviation.
        if self.text[..self.text.len() - self.rest.len()].ends_with("in") {
            self.skip(&['.']);
        }
        let has_caret = self.skip(&['^']);
        if !has_caret && self.rest.starts_with('(') {
            return Ok(joined * base);
        }
        match self.exponent() {
            Some(exponent) => Ok(joined * base.pow(exponent)),
            None if has_caret => Err("an exponent is no number".to_owned()),
            None => Ok(joined * base),
        }
    }

    fn prefixed_exponent(&mut self) -> Option<f64> {
        if self.skip(&['√']) || self.skip_word("root") {
            return Some(0.5);
        }
        if self.skip_word("sq") || self.skip_word("square") {
            return Some(2.0);
        }
        if self.skip_word("cu") || self.skip_word("cubic") {
            return Some(3.0);
        }
        None
    }

    /// `2`, `-1`, `0.5`, `3/2`, or one of these in brackets.
    fn exponent(&mut self) -> Option<f64> {
        let before = self.rest;
        let is_after_caret = self.text[..self.text.len() - before.len()].ends_with('^');
        let has_bracket = is_after_caret && self.skip(&['(', '{']);
        if let Some(exponent) = self.signed_fraction()
            && (!has_bracket || self.skip(&[')', '}']))
        {
            return Some(exponent);
        }
        self.rest = before;
        None
    }

    fn signed_fraction(&mut self) -> Option<f64> {
        let sign = if self.skip(&['-']) { -1.0 } else { 1.0 };
        self.skip(&['+']);
        let number = sign * self.decimal()?;
        // Only halves, since `cm3/10 min` and `cm3/24 h` have no fraction.
        if let Some(rest) = self.rest.strip_prefix("/2")
            && !rest.starts_with(|c: char| c.is_ascii_digit())
        {
            self.rest = rest;
            return Some(number / 2.0);
        }
        Some(number)
    }

    /// Digits, with a point or a comma if digits follow it.
    fn decimal(&mut self) -> Option<f64> {
        let whole = self.take(|c| c.is_ascii_digit());
        if let Some(rest) = self.rest.strip_prefix(['.', ','])
            && rest.starts_with(|c: char| c.is_ascii_digit())
        {
            self.rest = rest;
            let fraction = self.take(|c| c.is_ascii_digit());
            return format!("{whole}.{fraction}").parse().ok();
        }
        whole.parse().ok()
    }

    /// The symbol that is joined to the front of the base, if any, and the base.
    fn base(&mut self) -> Result<(Unit, Unit), String> {
        if self.skip(&['(']) {
            let unit = self.product()?;
            if !self.skip(&[')']) {
                return Err("a `(` has no `)`".to_owned());
            }
            return Ok((Unit::ONE, unit));
        }
        if self.reading.is_data_sheet && self.skip(&['{']) {
            let name = self.take(|c| c != '}').trim();
            if name.is_empty() || !self.skip(&['}']) {
                return Err("a `{` needs a name and a `}`".to_owned());
            }
            return Ok((Unit::ONE, Unit::named(name)));
        }
        let word = self.word();
        if word.is_empty() && self.rest.is_empty() {
            return Err("a symbol is missing".to_owned());
        }
        if word.is_empty() {
            return Err(format!("a symbol is missing before `{}`", self.rest));
        }
        // `W/MK` is `W/mK` in capitals.
        if self.reading.is_thermal && matches!(word, "mK" | "MK") {
            return Ok((Unit::si(SiUnitName::Metre), Unit::si(SiUnitName::Kelvin)));
        }
        if let Some(unit) = self.look_up(word) {
            return Ok((Unit::ONE, unit));
        }
        if let Some((first, second)) = spelling::joined(word)
            && let Some(first) = self.look_up(first)
            && let Some(second) = self.look_up(second)
        {
            return Ok((first, second));
        }
        Err(self.unknown_symbol(word))
    }

    fn look_up(&mut self, word: &str) -> Option<Unit> {
        let Reading {
            is_data_sheet,
            is_thermal,
            ..
        } = self.reading;
        self.parsed.has_weight |= ["kg", "lb", "lbs", "кг"].contains(&word.to_lowercase().as_str());
        match word {
            "1" => Some(Unit::ONE),
            "C" if is_data_sheet && is_thermal => spelling::word("°C"),
            "F" if is_data_sheet && is_thermal => spelling::word("°F"),
            "cycle" | "cycles" if is_data_sheet => Some(Unit::named("cycle")),
            _ => spelling::word(word),
        }
    }

    /// A number, or the letters of a symbol. A degree sign starts a new symbol, as in `W/m°C`.
    fn word(&mut self) -> &'t str {
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return self.take(|c| c.is_ascii_digit() || c == '.');
        }
        let start = self.rest;
        if self.is_at_prefixed_celsius() {
            self.take(char::is_alphabetic);
        }
        self.skip(&['Δ']);
        self.skip(&['°']);
        self.take(|c| c.is_alphabetic() || matches!(c, '%' | '‰'));
        &start[..start.len() - self.rest.len()]
    }

    /// Whether a strict symbol starts with the millidegree `m°C`, or the like.
    fn is_at_prefixed_celsius(&self) -> bool {
        if self.reading.is_data_sheet || self.rest.len() < self.text.len() {
            return false;
        }
        let Some(position) = self.rest.find("°C") else {
            return false;
        };
        symbol::si_by_symbol(&self.rest[..position + "°C".len()]).is_some()
    }

    fn unknown_symbol(&self, word: &str) -> String {
        match word {
            "mpa" => "`mpa` is ambiguous: write `MPa` or `mPa`".to_owned(),
            "ton" | "tons" => "a ton is ambiguous: write `t`, `2000 lb` or `2240 lb`".to_owned(),
            "tsi" => "a ton is ambiguous: write `2000 psi` or `2240 psi`".to_owned(),
            "gal" => "a gallon is ambiguous: write `3.785411784 L` or `4.54609 L`".to_owned(),
            _ if self.reading.is_data_sheet => {
                format!(
                    "`{word}` is no known symbol; write `{{{word}}}` if it is a unit of your own"
                )
            }
            _ => format!(
                "`{word}` is no known symbol; `Unit::named` and `Unit::converted` make other units"
            ),
        }
    }

    /// Passes spaces, and the full stop of an abbreviation, as in `lb./ft.` and `ft.-lb`.
    fn skip_full_stop(&mut self) {
        if let Some(rest) = self.rest.strip_prefix('.')
            && (rest.is_empty() || rest.starts_with([' ', '/', '-', ')', '·']))
        {
            self.rest = rest;
        }
        self.rest = self.rest.trim_start();
    }

    fn skip_product_sign(&mut self) {
        if !self.skip(PRODUCT_SIGNS) && !self.skip_word("x") {
            self.skip_word("X");
        }
        self.rest = self.rest.trim_start();
    }

    /// Moves past the next word if it is this one, and says whether it was.
    fn skip_word(&mut self, word: &str) -> bool {
        match self.rest.strip_prefix(word) {
            Some(rest) if !rest.starts_with(char::is_alphabetic) => {
                self.rest = rest;
                true
            }
            _ => false,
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

impl Unit {
    /// A plain factor as a unit, named as it is written: `10` or `1e-6`.
    fn number(number: f64) -> Self {
        if number == 1.0 {
            return Self::ONE;
        }
        let exponential = format!("{number:e}");
        let is_power_of_ten = exponential.starts_with("1e") && !(1.0..1e4).contains(&number);
        if is_power_of_ten {
            Self::converted(exponential, number, Self::ONE)
        } else {
            Self::converted(number.to_string(), number, Self::ONE)
        }
    }
}
