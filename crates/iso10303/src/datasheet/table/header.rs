//! Finds the header of a sheet, and what each column holds.

use super::TableFault;
use super::cell::{Cell, Row};
use super::content::is_blank;
use super::units::Units;
use crate::datasheet::entry::{BASIS, CLASS, METHOD};
use crate::unit::{Unit, plain_character};

/// How far down the header is sought, below titles and notes.
pub(super) const MAX_ROWS_ABOVE: usize = 200;

/// The columns that are no conditions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Product,
    Batch,
    Material,
    Constituent,
    Property,
    Value,
    Minimum,
    Maximum,
    Unit,
    Uncertainty,
}

/// In the order in which they are written.
pub(super) const FIELDS: [(Field, &str); 10] = [
    (Field::Product, "product"),
    (Field::Batch, "batch"),
    (Field::Material, "material"),
    (Field::Constituent, "constituent"),
    (Field::Property, "property"),
    (Field::Value, "value"),
    (Field::Minimum, "minimum"),
    (Field::Maximum, "maximum"),
    (Field::Unit, "unit"),
    (Field::Uncertainty, "uncertainty"),
];

impl Field {
    pub fn named(name: &str) -> Option<Self> {
        let plain: String = name.chars().map(plain_character).collect();
        let lower_case = plain.to_lowercase();
        let name = match lower_case.trim_end_matches(['.', ':']) {
            "min" => "minimum",
            "max" => "maximum",
            "units" => "unit",
            other => other,
        };
        let found = FIELDS.iter().find(|(_, known)| *known == name);
        found.map(|(field, _)| *field)
    }

    pub fn name(self) -> &'static str {
        FIELDS[self as usize].1
    }

    fn holds_numbers(self) -> bool {
        matches!(
            self,
            Self::Value | Self::Minimum | Self::Maximum | Self::Uncertainty
        )
    }
}

pub(super) struct Column {
    pub index: usize,
    /// As it is written.
    pub heading: String,
    /// Without the unit.
    pub name: String,
    /// A column without one is a condition.
    pub field: Option<Field>,
    pub unit: Option<Unit>,
}

pub(super) struct Header {
    pub columns: Vec<Column>,
    /// How many rows it takes: two if the units have a row of their own.
    pub height: usize,
    cells: Vec<(usize, Cell)>,
}

/// A heading in its two parts: `temperature [°C]`.
struct Heading {
    name: String,
    unit: Option<String>,
    /// Round brackets may also hold a remark, as in `direction (L or T)`.
    may_be_remark: bool,
}

impl Heading {
    fn of(text: &str) -> Self {
        let brackets = [('[', ']'), ('［', '］'), ('(', ')'), ('（', '）')];
        for (open, close) in brackets {
            let Some(inside) = text.strip_suffix(close) else {
                continue;
            };
            let is_round = matches!(open, '(' | '（');
            // A unit may have round brackets of its own, and a name square ones.
            let parts = if is_round {
                inside.split_once(open)
            } else {
                inside.rsplit_once(open)
            };
            if let Some((name, unit)) = parts {
                return Self {
                    name: name
                        .trim_end_matches([' ', '\n', '\r', '_', '\u{a0}'])
                        .to_owned(),
                    unit: Some(unit.trim().to_owned()),
                    may_be_remark: is_round,
                };
            }
        }
        Self {
            name: text.to_owned(),
            unit: None,
            may_be_remark: false,
        }
    }
}

fn fields_of(cells: &[(usize, Cell)]) -> impl Iterator<Item = Field> {
    cells
        .iter()
        .filter_map(|(_, cell)| Field::named(&Heading::of(&cell.text()).name))
}

pub(super) fn count_headings(cells: &[(usize, Cell)]) -> usize {
    fields_of(cells).count()
}

/// The first row with the most headings, if it has two. A note above it may have one: `Product: plate`.
pub(super) fn position(rows: &[Row]) -> Option<usize> {
    let mut best = None;
    let mut most_headings = 1;
    for (position, row) in rows.iter().enumerate().take(MAX_ROWS_ABOVE) {
        let headings = count_headings(&row.cells);
        if headings > most_headings {
            best = Some(position);
            most_headings = headings;
        }
    }
    best
}

impl Header {
    /// `rows` start with the header.
    pub fn read(rows: &[Row], units: &mut Units, faults: &mut Vec<TableFault>) -> Self {
        let row = &rows[0];
        let unit_row = rows.get(1).filter(|below| is_row_of_units(below, row));
        let mut header = Self {
            columns: Vec::new(),
            height: if unit_row.is_some() { 2 } else { 1 },
            cells: row.cells.clone(),
        };
        for (index, cell) in &row.cells {
            let mut text = cell.name();
            if let Some(unit) = unit_row.and_then(|below| below.cell(*index))
                && !is_blank(&unit.text())
                && Heading::of(&text).unit.is_none()
            {
                let unit = unit.text();
                text = format!(
                    "{text} [{}]",
                    Heading::of(&unit).unit.as_deref().unwrap_or(&unit)
                );
            }
            if let Err(problem) = header.add_column(*index, &text, units) {
                faults.push(TableFault::new(row.number, Some(&text), problem));
            }
        }
        if header
            .column(Field::Product)
            .or(header.column(Field::Material))
            .is_none()
        {
            faults.push(TableFault::new(
                row.number,
                None,
                "the header has no column `product`",
            ));
        }
        header
    }

    /// A faulty column is added too, so that its cells are not reported as having no heading.
    fn add_column(&mut self, index: usize, text: &str, units: &mut Units) -> Result<(), String> {
        let heading = Heading::of(text);
        let mut column = Column {
            index,
            heading: text.to_owned(),
            field: Field::named(&heading.name),
            name: heading.name,
            unit: None,
        };
        let mut outcome = Ok(());
        match heading
            .unit
            .map(|unit| read_unit(&unit, &column.name, units))
        {
            // A `-` over the values leaves their unit to each row.
            Some(Ok(unit)) if unit == Unit::ONE && column.field.is_some() => {}
            Some(Ok(unit)) => column.unit = Some(unit),
            Some(Err(_)) if heading.may_be_remark => column.name = text.to_owned(),
            Some(Err(problem)) => outcome = Err(problem),
            None => {}
        }
        if let Some(known) = [BASIS, CLASS, METHOD]
            .iter()
            .find(|known| known.eq_ignore_ascii_case(&column.name))
        {
            column.name = (*known).to_owned();
        }
        if column.name.is_empty() {
            outcome = Err("the heading has a unit, but no name".to_owned());
        }
        if column.field.is_some() && self.columns.iter().any(|other| other.field == column.field) {
            outcome = Err("the header has this column twice".to_owned());
        }
        self.columns.push(column);
        outcome
    }

    pub fn column(&self, field: Field) -> Option<&Column> {
        self.columns
            .iter()
            .find(|column| column.field == Some(field))
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.field.is_none())
    }

    /// A long table may repeat its header on each page.
    pub fn is_repeated_by(&self, row: &Row) -> bool {
        row.cells == self.cells
    }

    /// The text in the columns that hold numbers.
    pub fn numeric_cells<'r>(&self, rows: &'r [Row]) -> impl Iterator<Item = &'r str> {
        let mut numeric = Vec::new();
        for column in &self.columns {
            if column
                .field
                .map_or(column.unit.is_some(), Field::holds_numbers)
            {
                numeric.push(column.index);
            }
        }
        let cells = rows.iter().flat_map(|row| &row.cells);
        cells.filter_map(move |(index, cell)| match cell {
            Cell::Text(text) if numeric.contains(index) => Some(text.as_str()),
            _ => None,
        })
    }

    /// A column `maximun` would pass for a condition.
    pub fn likely_misspellings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for column in self.conditions() {
            for (field, name) in FIELDS {
                if self.column(field).is_none()
                    && strsim::osa_distance(&column.name.to_lowercase(), name) == 1
                {
                    warnings.push(format!(
                        "the column `{}` is taken for a condition; did you mean `{name}`?",
                        column.heading
                    ));
                }
            }
        }
        warnings
    }
}

/// Under the heading `temperature`, `C` and `F` can only be degrees.
fn read_unit(symbol: &str, name: &str, units: &mut Units) -> Result<Unit, String> {
    if matches!(symbol, "C" | "F") && name.to_lowercase().contains("temp") {
        return units.read(&format!("°{symbol}"));
    }
    units.read(symbol)
}

/// Whether a row has only units, and none under a heading such as `product`.
fn is_row_of_units(row: &Row, header: &Row) -> bool {
    row.cells.iter().all(|(index, cell)| {
        let Some(heading) = header.cell(*index) else {
            return false;
        };
        let field = Field::named(&Heading::of(&heading.text()).name);
        let text = cell.text();
        let unit = Heading::of(&text).unit.unwrap_or_else(|| text.into_owned());
        field.is_none_or(Field::holds_numbers)
            && unit != "1"
            && Unit::from_data_sheet(&unit).is_ok()
    })
}
