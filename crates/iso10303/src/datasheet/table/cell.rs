//! The cells of a sheet, whatever kind of file they come from.

use std::borrow::Cow;

use super::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, TableError, header};
use crate::maths::Value;

/// A spreadsheet takes text that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(super) struct Sheet {
    /// Only a workbook's sheets have names.
    pub name: Option<String>,
    /// Those that are not empty.
    pub rows: Vec<Row>,
    /// Spreadsheets separate with semicolons where they write decimal commas.
    pub is_semicolon_separated: bool,
}

pub(super) struct Row {
    /// As a spreadsheet shows it, from 1.
    pub number: usize,
    /// The filled cells, each with its column from 0.
    pub cells: Vec<(usize, Cell)>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Cell {
    /// Not empty, and without space at its ends.
    Text(String),
    /// From a workbook, where no decimal mark is in doubt.
    Number(f64),
}

impl Cell {
    pub fn of_text(text: &str) -> Option<Self> {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        if text.is_empty() {
            None
        } else {
            Some(Self::Text(text.to_owned()))
        }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(number) => Cow::Owned(Value::Real(*number).to_string()),
        }
    }

    /// The text, without the apostrophe that kept it from being a formula.
    pub fn name(&self) -> String {
        let text = self.text();
        match text.strip_prefix('\'') {
            Some(rest) if looks_like_formula(rest) => rest.to_owned(),
            _ => text.into_owned(),
        }
    }
}

/// Whether it starts as a formula does. Apostrophes in front are passed, so that `'=1` comes back as it was too.
pub(super) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', ' '])
        .starts_with(FORMULA_STARTS)
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        let found = self.cells.iter().find(|(own, _)| *own == column);
        found.map(|(_, cell)| cell)
    }

    pub fn is_comment(&self) -> bool {
        matches!(&self.cells[..], [(0, Cell::Text(text))] if text.starts_with('#'))
    }
}

/// Counts what is read, so that a table past the limits is refused before it fills the memory.
#[derive(Default)]
pub(super) struct Tally {
    rows: usize,
    cells: usize,
}

impl Tally {
    pub fn add_row(&mut self) -> Result<(), TableError> {
        self.rows += 1;
        if self.rows > MAX_ROWS + header::MAX_ROWS_ABOVE {
            return Err(TableError::too_many_rows());
        }
        Ok(())
    }

    pub fn add_cell(&mut self, column: usize) -> Result<(), TableError> {
        self.cells += 1;
        if column >= MAX_COLUMNS {
            return Err(TableError::too_large(&format!("{MAX_COLUMNS} columns")));
        }
        if self.cells > MAX_CELLS {
            return Err(TableError::too_large(&format!("{MAX_CELLS} filled cells")));
        }
        Ok(())
    }
}
