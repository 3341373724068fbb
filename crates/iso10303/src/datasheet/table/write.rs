//! Writes a datasheet as the table that reads back to it.

use std::collections::HashMap;
use std::io::{self, Write};

use super::cell::looks_like_formula;
use super::content::{is_blank, is_plain_text, is_word_for_number};
use super::header::{FIELDS, Field};
use super::number::{Figure, Habits};
use crate::datasheet::entry::text_condition;
use crate::datasheet::{Datasheet, Entry};
use crate::material::{Condition, Measure};
use crate::maths::Value;
use crate::unit::Unit;

impl Datasheet {
    /// Writes CSV in UTF-8 that [`read_table`](Self::read_table) reads back, with the numbers unrounded.
    ///
    /// Text that a spreadsheet would take for a formula gets an apostrophe in front. A region, qualifiers and a
    /// coverage factor get columns as conditions do.
    ///
    /// # Errors
    /// If the sink fails.
    pub fn write_csv(&self, sink: impl Write) -> io::Result<()> {
        let mut layout = Layout::default();
        let mut conditions = Vec::new();
        for entry in &self.entries {
            conditions.push(layout.place_conditions(entry));
        }
        let mut writer = csv::Writer::from_writer(sink);
        let fields = FIELDS.iter().map(|(_, name)| *name);
        writer
            .write_record(fields.chain(layout.headings.iter().map(String::as_str)))
            .map_err(io_error)?;
        for (entry, conditions) in self.entries.iter().zip(conditions) {
            let mut cells = Vec::from(FIELDS.map(|(field, _)| layout.cell(entry, field)));
            cells.resize(FIELDS.len() + layout.headings.len(), String::new());
            for (column, text) in conditions {
                cells[FIELDS.len() + column] = text;
            }
            writer.write_record(&cells).map_err(io_error)?;
        }
        writer.flush()
    }
}

/// Keeps the kind of the sink's error, so that a closed pipe is known as one.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    }
}

/// The columns of the conditions, and the symbols of the units.
#[derive(Default)]
struct Layout {
    headings: Vec<String>,
    /// A heading has several columns if one entry has that condition several times.
    columns_by_heading: HashMap<String, Vec<usize>>,
    symbols: Vec<(Unit, String)>,
}

impl Layout {
    /// The cells of an entry's conditions, each with its place among their columns.
    fn place_conditions(&mut self, entry: &Entry) -> Vec<(usize, String)> {
        let mut cells: Vec<(usize, String)> = Vec::new();
        for condition in entry.conditions.iter().chain(&further_columns(entry)) {
            let unit = self.symbol(condition.measure.unit.as_ref());
            let heading = heading(&condition.name, &unit);
            let columns = self.columns_by_heading.entry(heading.clone()).or_default();
            let is_free = |column: &usize| cells.iter().all(|(taken, _)| taken != column);
            let column = match columns.iter().copied().find(is_free) {
                Some(column) => column,
                None => {
                    columns.push(self.headings.len());
                    self.headings.push(heading);
                    self.headings.len() - 1
                }
            };
            cells.push((
                column,
                condition_cell(&condition.measure.value, !unit.is_empty()),
            ));
        }
        cells
    }

    fn symbol(&mut self, unit: Option<&Unit>) -> String {
        let Some(unit) = unit.filter(|&unit| *unit != Unit::ONE) else {
            return String::new();
        };
        if let Some((_, symbol)) = self.symbols.iter().find(|(known, _)| known == unit) {
            return symbol.clone();
        }
        let symbol = unit.data_sheet_symbol();
        self.symbols.push((unit.clone(), symbol.clone()));
        symbol
    }

    fn cell(&mut self, entry: &Entry, field: Field) -> String {
        let name = |name: &Option<String>| guarded(name.as_deref().unwrap_or_default());
        let number = |number: Option<f64>| {
            number
                .map(|number| Value::Real(number).to_string())
                .unwrap_or_default()
        };
        match field {
            Field::Product if is_material_of_region(entry) => guarded(&entry.subject.to_string()),
            Field::Product => guarded(entry.owner()),
            Field::Batch => name(&entry.subject.batch),
            Field::Material => name(&entry.material),
            Field::Constituent => name(&entry.constituent),
            Field::Property => name(&entry.property),
            Field::Value => match &entry.value {
                Some(value) => format!(
                    "{}{}",
                    entry.comparison(),
                    value_cell(value, entry.unit.is_some())
                ),
                None => String::new(),
            },
            Field::Minimum => number(entry.minimum),
            Field::Maximum => number(entry.maximum),
            Field::Unit => guarded(&self.symbol(entry.unit.as_ref())),
            Field::Uncertainty => number(entry.uncertainty),
        }
    }
}

/// A row without a value can have no condition, so its region goes with the product: `plate / edge`.
fn is_material_of_region(entry: &Entry) -> bool {
    entry.name().is_none() && entry.subject.region.is_some()
}

/// What an entry has that a table has no column of its own for.
fn further_columns(entry: &Entry) -> Vec<Condition> {
    let mut further = Vec::new();
    if let (Some(_), Some(region)) = (&entry.subject.product, &entry.subject.region)
        && !is_material_of_region(entry)
    {
        further.push(text_condition("region", region));
    }
    let qualifiers: Vec<_> = entry.other_qualifiers().collect();
    if !qualifiers.is_empty() {
        further.push(text_condition("qualifiers", &qualifiers.join(", ")));
    }
    further.extend(entry.coverage_factor.map(|factor| Condition {
        name: "coverage factor".to_owned(),
        measure: Measure::new(factor, Unit::ONE),
    }));
    further
}

fn heading(name: &str, unit: &str) -> String {
    let name = match name {
        "" => "condition".to_owned(),
        _ if Field::named(name).is_some() => format!("condition {name}"),
        _ => guarded(name),
    };
    if unit.is_empty() {
        name
    } else {
        format!("{name} [{unit}]")
    }
}

fn guarded(text: &str) -> String {
    if looks_like_formula(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// Words get an apostrophe wherever they would not read back as words.
fn value_cell(value: &Value, has_unit: bool) -> String {
    let words = match value {
        Value::Text(words) | Value::Other(words) => words.clone(),
        Value::Boolean(_) | Value::Function(_) => value.to_string(),
        _ => return value.to_string(),
    };
    if is_word_for_number(&words) || (!has_unit && is_plain_text(&words) && !is_blank(&words)) {
        return words;
    }
    format!("'{words}")
}

fn condition_cell(value: &Value, has_unit: bool) -> String {
    let Some(words) = value.as_str() else {
        return if has_unit {
            value_cell(value, has_unit)
        } else {
            value.to_string()
        };
    };
    let is_range = matches!(
        Habits::default().figure(words),
        Ok(Some(stated)) if stated.rest.is_empty() && !matches!(stated.figure, Figure::Exact(_))
    );
    if has_unit && !is_range {
        value_cell(value, has_unit)
    } else {
        guarded(words)
    }
}
