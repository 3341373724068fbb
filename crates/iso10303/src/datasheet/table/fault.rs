//! Why a table was not read.

use std::fmt;

use expressc_runtime::__private::internal::Printable;

use super::MAX_ROWS;

/// Why a table was not read: it has faults, or it could not be opened or is too large.
pub struct TableError(Cause);

enum Cause {
    Faults(Vec<TableFault>),
    Unreadable(String),
}

/// What is wrong with one row or one cell of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableFault {
    /// The name of the sheet, in a workbook.
    pub sheet: Option<String>,
    /// The number of the row as a spreadsheet shows it, from 1.
    pub row: usize,
    /// The heading of the column, or its letter if it has none.
    pub column: Option<String>,
    /// What is wrong.
    pub problem: String,
}

impl TableError {
    /// All faults of the table, in the order of its rows. There are none if it could not be read at all.
    #[must_use]
    pub fn faults(&self) -> &[TableFault] {
        match &self.0 {
            Cause::Faults(faults) => faults,
            Cause::Unreadable(_) => &[],
        }
    }

    pub(super) fn faulty(faults: Vec<TableFault>) -> Self {
        Self(Cause::Faults(faults))
    }

    pub(super) fn unreadable(reason: impl Into<String>) -> Self {
        Self(Cause::Unreadable(reason.into()))
    }

    pub(super) fn too_large(limit: &str) -> Self {
        Self::unreadable(format!(
            "the table has more than {limit}, which is the limit; split it"
        ))
    }

    pub(super) fn too_many_rows() -> Self {
        Self::too_large(&format!("{MAX_ROWS} rows"))
    }
}

impl TableFault {
    pub(super) fn new(row: usize, column: Option<&str>, problem: impl Into<String>) -> Self {
        Self {
            sheet: None,
            row,
            column: column.map(str::to_owned),
            problem: problem.into(),
        }
    }
}

impl fmt::Display for TableFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(sheet) = &self.sheet {
            write!(f, "sheet {}, ", Printable(sheet))?;
        }
        write!(f, "row {}", self.row)?;
        if let Some(column) = &self.column {
            write!(f, ", column {}", Printable(column))?;
        }
        write!(f, ": {}", Printable(&self.problem))
    }
}

/// Each fault is a line.
impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Unreadable(reason) => Printable(reason).fmt(f),
            Cause::Faults(faults) => {
                let lines: Vec<_> = faults.iter().map(TableFault::to_string).collect();
                f.write_str(&lines.join("\n"))
            }
        }
    }
}

// An error that `main` returns is printed with `Debug`.
impl fmt::Debug for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for TableError {}
