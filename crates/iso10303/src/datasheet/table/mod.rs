//! Reads a datasheet from a table as people save it, and writes one as CSV.
//!
//! `delimited` and `workbook` give sheets of cells. `header` finds the columns in a sheet, and `row` makes an entry of
//! each row below them, from the `content` of its cells.

mod cell;
mod consistency;
mod content;
mod delimited;
mod fault;
mod header;
mod number;
mod row;
mod units;
mod workbook;
mod write;

use std::collections::HashMap;
use std::collections::hash_map::Entry as Slot;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use fault::{TableError, TableFault};
pub use number::DecimalMark;

use self::cell::{Row, Sheet};
use self::header::Header;
use self::number::Habits;
use self::row::RowReader;
use self::units::Units;
use super::{Datasheet, Entry};
use crate::material::Subject;

const MAX_BYTES: usize = 200_000_000;
const MAX_ROWS: usize = 500_000;
const MAX_COLUMNS: usize = 256;
/// The filled cells of all sheets, which bound the memory where rows are wide.
const MAX_CELLS: usize = 10_000_000;

impl Datasheet {
    /// Reads a CSV file, or a workbook of Excel or OpenDocument. The manual's page on materials describes the table.
    ///
    /// `decimal_mark` settles what `1,250` means. Without it, the table's other numbers have to.
    ///
    /// # Errors
    /// If the file cannot be read, has more than 500,000 rows or 200 MB, or has faults. The error lists all of those.
    pub fn read_table(
        path: impl AsRef<Path>,
        decimal_mark: Option<DecimalMark>,
    ) -> Result<Self, TableError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| TableError::unreadable(error.to_string()))?;
        Self::from_table(&bytes, decimal_mark)
    }

    /// [`read_table`](Self::read_table), from memory.
    ///
    /// ```
    /// use iso10303::datasheet::Datasheet;
    ///
    /// let table = "product;property;value;unit\nplate;density;7,85;g/cc\n";
    /// let sheet = Datasheet::from_table(table.as_bytes(), None)?;
    /// assert_eq!(sheet.entries()[0].to_string(), "plate: density = 7.85 g/cm^3");
    /// # Ok::<(), iso10303::datasheet::TableError>(())
    /// ```
    ///
    /// # Errors
    /// As `read_table`.
    pub fn from_table(bytes: &[u8], decimal_mark: Option<DecimalMark>) -> Result<Self, TableError> {
        if bytes.len() > MAX_BYTES {
            return Err(TableError::too_large(&format!(
                "{} MB",
                MAX_BYTES / 1_000_000
            )));
        }
        let mut reader = TableReader {
            decimal_mark,
            ..TableReader::default()
        };
        let sheets = if workbook::is_workbook(bytes) {
            workbook::read(bytes, &mut reader.datasheet.warnings)?
        } else {
            vec![delimited::read(bytes)?]
        };
        for sheet in sheets {
            reader.read_sheet(sheet)?;
        }
        reader.finish()
    }
}

#[derive(Default)]
struct TableReader {
    decimal_mark: Option<DecimalMark>,
    datasheet: Datasheet,
    faults: Vec<TableFault>,
    units: Units,
    /// The material of each product and batch, and the row that first gives it with a value.
    materials: HashMap<Subject, (String, usize)>,
    has_header: bool,
    rows_read: usize,
}

impl TableReader {
    fn read_sheet(&mut self, sheet: Sheet) -> Result<(), TableError> {
        let Sheet {
            name,
            mut rows,
            is_semicolon_separated,
        } = sheet;
        let Some(position) = header::position(&rows) else {
            if let Some(name) = name
                && !rows.is_empty()
            {
                let warning = format!(
                    "the sheet `{name}` has no header that names our columns, and is left out"
                );
                self.datasheet.warnings.push(warning);
            }
            return Ok(());
        };
        self.has_header = true;
        let first_fault = self.faults.len();
        let header = Header::read(&rows[position..], &mut self.units, &mut self.faults);
        self.datasheet.warnings.extend(header.likely_misspellings());
        rows.drain(..position + header.height);
        rows.retain(|row| !row.is_comment() && !header.is_repeated_by(row));
        self.rows_read += rows.len();
        if self.rows_read > MAX_ROWS {
            return Err(TableError::too_many_rows());
        }

        let habits = match self.decimal_mark {
            Some(mark) => Habits::stated(mark),
            None => Habits::of(header.numeric_cells(&rows), is_semicolon_separated),
        };
        for row in rows {
            self.read_row(&row, &header, habits)?;
        }
        for fault in &mut self.faults[first_fault..] {
            fault.sheet.clone_from(&name);
        }
        Ok(())
    }

    fn read_row(&mut self, row: &Row, header: &Header, habits: Habits) -> Result<(), TableError> {
        let reader = RowReader {
            row,
            header,
            habits,
            units: &mut self.units,
            faults: &mut self.faults,
        };
        if let Some(entry) = reader.entry() {
            self.check_material(&entry, row.number);
            self.datasheet.entries.push(entry);
        }
        self.units.check_count()
    }

    /// A value belongs to a product and a batch, so those cannot have values of two materials.
    fn check_material(&mut self, entry: &Entry, row: usize) {
        let (Some(material), Some(_)) = (&entry.material, entry.name()) else {
            return;
        };
        match self.materials.entry(entry.subject.clone()) {
            Slot::Vacant(slot) => {
                slot.insert((material.clone(), row));
            }
            Slot::Occupied(slot) if slot.get().0 == *material => {}
            Slot::Occupied(slot) => {
                let (earlier, earlier_row) = slot.get();
                let problem = format!(
                    "it is `{material}`, but row {earlier_row} has `{earlier}`; give each material a product or a batch of its own"
                );
                self.faults
                    .push(TableFault::new(row, Some("material"), problem));
            }
        }
    }

    fn finish(mut self) -> Result<Datasheet, TableError> {
        if !self.has_header {
            let problem = "no row is a header: one must name the column `product` or `material`, \
                           and another such as `property`, `constituent` or `value`";
            self.faults.push(TableFault::new(1, None, problem));
        } else if self.rows_read == 0 {
            self.faults.push(TableFault::new(
                1,
                None,
                "the table has a header, but no rows",
            ));
        }
        if !self.faults.is_empty() {
            return Err(TableError::faulty(self.faults));
        }
        // It is enough that one row of a batch names its material.
        for entry in &mut self.datasheet.entries {
            if entry.material.is_none() {
                entry.material = self
                    .materials
                    .get(&entry.subject)
                    .map(|(name, _)| name.clone());
            }
        }
        Ok(self.datasheet)
    }
}
