//! Reads the visible sheets of a workbook, with the cells as a spreadsheet shows them.

use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets, Style, Xlsx};

use super::TableError;
use super::cell::{Cell, Row, Sheet, Tally};
use crate::unit::rounded;

type Source<'b> = Cursor<&'b [u8]>;

/// Whether it is a zip archive, as xlsx and ods are, or a compound file, as xls is.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Vec<Sheet>, TableError> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        TableError::unreadable(
            "it is no workbook that can be opened: it may be damaged, or have a password",
        )
    })?;
    let mut tally = Tally::default();
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.visible != SheetVisible::Visible || sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut grid = Grid {
            rows: Vec::new(),
            tally: &mut tally,
        };
        match &mut workbook {
            Sheets::Xlsx(xlsx) => read_xlsx(xlsx, &sheet.name, &mut grid)?,
            other => read_values(other, &sheet.name, &mut grid)?,
        }
        sheets.push(Sheet {
            name: Some(sheet.name),
            rows: grid.rows,
            is_semicolon_separated: false,
        });
    }
    if !matches!(workbook, Sheets::Xlsx(_)) && sheets.iter().any(has_percent_sign) {
        let warning = "in this kind of workbook, a cell in the format of a percentage gives a hundredth of what it \
                       shows; if there is one, save the table as xlsx";
        warnings.push(warning.to_owned());
    }
    Ok(sheets)
}

fn has_percent_sign(sheet: &Sheet) -> bool {
    let mut cells = sheet.rows.iter().flat_map(|row| &row.cells);
    cells.any(|(_, cell)| matches!(cell, Cell::Text(text) if text.contains('%')))
}

fn damaged(error: impl std::fmt::Display) -> TableError {
    TableError::unreadable(format!("the workbook is damaged: {error}"))
}

/// Goes cell by cell, which needs no memory for the empty ones, and gives the formats.
fn read_xlsx(
    xlsx: &mut Xlsx<Source<'_>>,
    name: &str,
    grid: &mut Grid<'_>,
) -> Result<(), TableError> {
    let merged = xlsx.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let mut reader = xlsx.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let is_percent = reader.styles().get(style).is_some_and(shows_percent);
        let shown = match cell_of(&cell.get_value().clone().into()) {
            Some(Cell::Number(share)) if is_percent => {
                Cell::Text(format!("{:e} %", rounded(share * 100.0)))
            }
            Some(other) => other,
            None => continue,
        };
        let (row, column) = cell.get_position();
        grid.put(row as usize, column as usize, shown)?;
    }
    for area in &merged {
        grid.fill_down(area)?;
    }
    Ok(())
}

/// A cell that shows 0.16 % holds 0.0016. A `%` in quotes or after a backslash is only text.
fn shows_percent(style: &Style) -> bool {
    let Some(format) = &style.number_format else {
        return false;
    };
    let code = format.format_code.replace("\\%", "");
    let mut outside_quotes = code.split('"').step_by(2);
    outside_quotes.any(|part| part.contains('%'))
}

fn read_values(
    workbook: &mut Sheets<Source<'_>>,
    name: &str,
    grid: &mut Grid<'_>,
) -> Result<(), TableError> {
    let range = workbook.worksheet_range(name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, data) in range.used_cells() {
        if let Some(cell) = cell_of(data) {
            grid.put(top as usize + row, left as usize + column, cell)?;
        }
    }
    Ok(())
}

fn cell_of(data: &Data) -> Option<Cell> {
    match data {
        Data::Int(integer) => Some(Cell::Number(*integer as f64)),
        Data::Float(number) => Some(Cell::Number(*number)),
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let date = format!("{year}-{month:02}-{day:02}");
            let time = format!("{hour:02}:{minute:02}:{second:02}");
            Some(Cell::Text(match moment.as_f64() {
                days if days < 1.0 => time,
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {time}"),
            }))
        }
        Data::DateTime(duration) => Some(Cell::Text(format!(
            "{:e} h",
            rounded(duration.as_f64() * 24.0)
        ))),
        other => Cell::of_text(&other.to_string()),
    }
}

/// The rows of a sheet, in the order of their numbers.
struct Grid<'t> {
    rows: Vec<Row>,
    tally: &'t mut Tally,
}

impl Grid<'_> {
    /// `row` and `column` count from 0.
    fn put(&mut self, row: usize, column: usize, cell: Cell) -> Result<(), TableError> {
        self.tally.add_cell(column)?;
        let number = row + 1;
        let index = self.rows.partition_point(|row| row.number < number);
        if self.rows.get(index).is_none_or(|row| row.number != number) {
            self.tally.add_row()?;
            self.rows.insert(
                index,
                Row {
                    number,
                    cells: Vec::new(),
                },
            );
        }
        self.rows[index].cells.push((column, cell));
        Ok(())
    }

    /// A cell that is merged over several rows, as a product's often is, counts in each of them.
    fn fill_down(&mut self, area: &Dimensions) -> Result<(), TableError> {
        let (top, column) = area.start;
        let (bottom, _) = area.end;
        let column = column as usize;
        let first = self.rows.partition_point(|row| row.number <= top as usize);
        let end = self
            .rows
            .partition_point(|row| row.number <= bottom as usize + 1);
        let Some([head, below @ ..]) = self.rows.get_mut(first..end) else {
            return Ok(());
        };
        let Some(cell) = head.cell(column) else {
            return Ok(());
        };
        for row in below {
            if row.cell(column).is_none() {
                self.tally.add_cell(column)?;
                let place = row.cells.partition_point(|(own, _)| *own < column);
                row.cells.insert(place, (column, cell.clone()));
            }
        }
        Ok(())
    }
}
