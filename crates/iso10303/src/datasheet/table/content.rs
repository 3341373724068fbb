//! Reads a cell that should hold a number: `7.85`, `<0.005`, `470 min`, `0.63 GPa` or `balance`.

use super::cell::Cell;
use super::number::{Figure, Habits, Stated};
use super::units::Units;
use crate::maths::Value;
use crate::unit::Unit;

/// What people write for an empty cell, in lower case.
const BLANKS: [&str; 8] = ["-", "--", "–", "—", "n/a", "na", "n.a.", "/"];

/// The words that may stand for a number that has a unit, in lower case and without a final full stop.
const WORDS_FOR_NUMBERS: [&str; 17] = [
    "balance",
    "bal",
    "remainder",
    "rem",
    "rest",
    "base",
    "trace",
    "traces",
    "nd",
    "n.d",
    "not detected",
    "nb",
    "no break",
    "rt",
    "room",
    "room temperature",
    "ambient",
];

/// What a cell of numbers holds.
pub(super) enum Content {
    /// With the unit that the cell or its heading gives.
    Figure(Figure, Option<Unit>),
    /// Words, or a tuple.
    Other(Value),
}

/// What the rest of the table says about a cell.
pub(super) struct Expectation<'t> {
    pub habits: Habits,
    pub heading_unit: Option<&'t Unit>,
    /// Whether the heading or the row gives a unit.
    pub has_unit: bool,
    /// In a cell of times, `30 min` is half an hour and no lower limit.
    pub is_time: bool,
}

impl Expectation<'_> {
    /// Gives `None` for a blank. Words are taken only where no unit calls for a number, or if they are known to stand
    /// for one.
    pub fn read(&self, cell: &Cell, units: &mut Units) -> Result<Option<Content>, String> {
        let text = match cell {
            Cell::Number(number) => return Ok(Some(self.in_heading_unit(Figure::Exact(*number)))),
            Cell::Text(text) => text,
        };
        if let Some(words) = text.strip_prefix('\'') {
            return Ok(Some(Content::Other(words.into())));
        }
        if is_blank(text) {
            return Ok(None);
        }
        if let Some(tuple) = tuple(text) {
            return Ok(Some(Content::Other(tuple)));
        }
        if let Some(stated) = self.habits.figure(text)? {
            return self.with_suffix(stated, text, units).map(Some);
        }
        if is_word_for_number(text) || (!self.has_unit && is_plain_text(text)) {
            return Ok(Some(Content::Other(text.as_str().into())));
        }
        Err(no_number(text))
    }

    /// What follows a figure is `max`, `min` or a unit.
    fn with_suffix(
        &self,
        stated: Stated,
        text: &str,
        units: &mut Units,
    ) -> Result<Content, String> {
        let Stated { figure, rest } = stated;
        match (figure, rest.to_lowercase().trim_end_matches('.')) {
            (_, "") => return Ok(self.in_heading_unit(figure)),
            (Figure::Exact(number), "max") => {
                return Ok(self.in_heading_unit(Figure::Below(number)));
            }
            (Figure::Exact(number), "min") if self.has_unit && !self.is_time => {
                return Ok(self.in_heading_unit(Figure::Above(number)));
            }
            _ => {}
        }
        if rest.starts_with(['±', '+']) {
            return Err(format!(
                "`{text}` could give limits or an uncertainty; use the columns for those"
            ));
        }
        // These would pass for the unit one.
        if rest.starts_with(['-', '.', ',']) || rest == "1" {
            return Err(no_number(text));
        }
        let unit = units.read(&rest).map_err(|_| no_number(text))?;
        Ok(Content::Figure(figure, Some(unit)))
    }

    fn in_heading_unit(&self, figure: Figure) -> Content {
        Content::Figure(figure, self.heading_unit.cloned())
    }
}

pub(super) fn no_number(text: &str) -> String {
    format!("`{text}` is no number; if it is meant as text, put an apostrophe before it")
}

pub(super) fn is_blank(text: &str) -> bool {
    BLANKS.contains(&text.to_lowercase().as_str())
}

pub(super) fn is_word_for_number(text: &str) -> bool {
    WORDS_FOR_NUMBERS.contains(&text.to_lowercase().trim_end_matches('.'))
}

/// Whether it is words, and neither a damaged number nor a spreadsheet's error such as `#DIV/0!`.
pub(super) fn is_plain_text(text: &str) -> bool {
    let is_limit = Habits::default()
        .figure(text)
        .map_or(true, |figure| figure.is_some());
    text.starts_with(char::is_alphabetic) && text.parse::<f64>().is_err() && !is_limit
}

/// `(1, 2.5)`, as `list` writes the members of a tensor.
fn tuple(text: &str) -> Option<Value> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let members: Vec<f64> = inside
        .split(", ")
        .map(|member| member.parse().ok())
        .collect::<Option<_>>()?;
    // `(5)` is how accountants write -5.
    let is_tuple = members.len() > 1 && members.iter().all(|member| member.is_finite());
    is_tuple.then(|| members.into())
}
