//! Makes an entry of one row of a table, or says all that is wrong with it.

use super::TableFault;
use super::cell::{Cell, Row};
use super::consistency::{check, has_numbers};
use super::content::{Content, Expectation, no_number};
use super::header::{Column, Field, Header};
use super::number::{Figure, Habits};
use super::units::Units;
use crate::datasheet::Entry;
use crate::datasheet::entry::{GREATER_THAN, LESS_THAN};
use crate::material::{Condition, Measure};
use crate::maths::Value;
use crate::unit::Unit;

pub(super) struct RowReader<'r> {
    pub row: &'r Row,
    pub header: &'r Header,
    pub habits: Habits,
    pub units: &'r mut Units,
    pub faults: &'r mut Vec<TableFault>,
}

impl<'r> RowReader<'r> {
    /// The entry, or `None` if the row has faults.
    pub fn entry(mut self) -> Option<Entry> {
        let earlier_faults = self.faults.len();
        self.check_headings();
        let mut entry = self.names();
        if let Some(cell) = self.cell(Field::Unit) {
            let unit = self.units.read(&cell.name());
            entry.unit = self.or_fault(Field::Unit, unit);
        }
        // The limits come first, since `<0.005` as a value is one only if the row has none of its own.
        for field in [
            Field::Minimum,
            Field::Maximum,
            Field::Value,
            Field::Uncertainty,
        ] {
            let outcome = self.read_figure(field, &mut entry);
            self.or_fault(field, outcome);
        }
        self.read_conditions(&mut entry);
        if self.faults.len() == earlier_faults
            && let Err((field, problem)) = check(&entry)
        {
            self.fault(field, problem);
        }
        if entry.unit.is_none() && has_numbers(&entry) {
            entry.unit = Some(Unit::ONE);
        }
        if self.faults.len() == earlier_faults {
            Some(entry)
        } else {
            None
        }
    }

    fn cell(&self, field: Field) -> Option<&'r Cell> {
        self.row.cell(self.header.column(field)?.index)
    }

    fn fault(&mut self, field: Field, problem: impl Into<String>) {
        let heading = self
            .header
            .column(field)
            .map_or(field.name(), |column| &column.heading);
        self.faults
            .push(TableFault::new(self.row.number, Some(heading), problem));
    }

    fn or_fault<T>(&mut self, field: Field, outcome: Result<T, String>) -> Option<T> {
        outcome.map_err(|problem| self.fault(field, problem)).ok()
    }

    fn check_headings(&mut self) {
        for (index, cell) in &self.row.cells {
            let mut columns = self.header.columns.iter();
            if columns.all(|column| column.index != *index) {
                let problem = format!(
                    "`{}` is under no heading; name the column, or quote a cell that has the separator in it",
                    cell.text()
                );
                self.faults.push(TableFault::new(
                    self.row.number,
                    Some(&letters(*index)),
                    problem,
                ));
            }
        }
    }

    fn names(&mut self) -> Entry {
        let name = |field| self.cell(field).map(Cell::name);
        let mut entry = Entry {
            material: name(Field::Material),
            constituent: name(Field::Constituent),
            property: name(Field::Property),
            ..Entry::default()
        };
        entry.subject.batch = name(Field::Batch);
        // A data sheet is about a material, and has no products.
        let owner = match self.header.column(Field::Product) {
            Some(_) => Field::Product,
            None => Field::Material,
        };
        entry.subject.product = name(owner);
        entry.subject.product_id = name(owner);
        if entry.subject.product.is_none() && self.header.column(owner).is_some() {
            self.fault(owner, "it is empty");
        }
        entry
    }

    fn read_figure(&mut self, field: Field, entry: &mut Entry) -> Result<(), String> {
        let (Some(column), Some(cell)) = (self.header.column(field), self.cell(field)) else {
            return Ok(());
        };
        let mut units = entry.unit.iter().chain(&column.unit);
        let expectation = Expectation {
            habits: self.habits,
            heading_unit: column.unit.as_ref(),
            has_unit: self.cell(Field::Unit).is_some() || column.unit.is_some(),
            is_time: units.any(Unit::is_time),
        };
        let figure = match expectation.read(cell, self.units)? {
            None => return Ok(()),
            Some(Content::Other(value)) if field == Field::Value => {
                entry.unit = entry.unit.take().or(column.unit.clone());
                entry.value = Some(value);
                return Ok(());
            }
            Some(Content::Other(_)) => return Err(no_number(&cell.text())),
            Some(Content::Figure(figure, None)) => figure,
            Some(Content::Figure(figure, Some(own))) => {
                let unit = entry.unit.get_or_insert_with(|| own.clone());
                converted(figure, &own, unit, field).map_err(|error| error.problem())?
            }
        };
        place(figure, field, entry).map_err(|problem| format!("`{}` {problem}", cell.text()))
    }

    fn read_conditions(&mut self, entry: &mut Entry) {
        for column in self.header.conditions() {
            let Some(cell) = self.row.cell(column.index) else {
                continue;
            };
            match self.condition(cell, column) {
                Ok(Some(measure)) => entry.conditions.push(Condition {
                    name: column.name.clone(),
                    measure,
                }),
                Ok(None) => {}
                Err(problem) => self.faults.push(TableFault::new(
                    self.row.number,
                    Some(&column.heading),
                    problem,
                )),
            }
        }
    }

    fn condition(&mut self, cell: &Cell, column: &Column) -> Result<Option<Measure>, String> {
        let Some(unit) = &column.unit else {
            return Ok(Some(self.condition_without_unit(cell)));
        };
        let expectation = Expectation {
            habits: self.habits,
            heading_unit: Some(unit),
            has_unit: true,
            is_time: unit.is_time(),
        };
        let value = match expectation.read(cell, self.units)? {
            None => return Ok(None),
            Some(Content::Other(value)) => value,
            Some(Content::Figure(Figure::Exact(number), own)) => {
                let own = own.as_ref().unwrap_or(unit);
                own.convert(number, unit)
                    .map_err(|error| error.problem())?
                    .into()
            }
            // A range, such as the 20-100 °C of an expansion coefficient, stays as it is written.
            Some(Content::Figure(_, own)) if own.as_ref() == Some(unit) => cell.name().into(),
            Some(Content::Figure(..)) => return Err(format!("`{}` is not in {unit}", cell.text())),
        };
        Ok(Some(Measure::new(value, unit.clone())))
    }

    /// It is a number only if it reads back as it is written, so the specimen `007` stays text.
    fn condition_without_unit(&self, cell: &Cell) -> Measure {
        let mut text = cell.text().into_owned();
        if self.habits.has_decimal_commas() && matches!(cell, Cell::Text(_)) && !text.contains('.')
        {
            text = text.replace(',', ".");
        }
        match text.parse::<f64>() {
            Ok(number) if number.is_finite() && Value::Real(number).to_string() == text => {
                Measure::new(number, Unit::ONE)
            }
            _ => Measure::text(cell.name()),
        }
    }
}

/// The letters of a column in a spreadsheet: `A` for 0, and `AA` for 26.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    match index / 26 {
        0 => last.to_string(),
        before => format!("{}{last}", letters(before - 1)),
    }
}

fn converted(figure: Figure, from: &Unit, to: &Unit, field: Field) -> Result<Figure, crate::Error> {
    let convert = |number| match field {
        Field::Uncertainty => from.convert_difference(number, to),
        _ => from.convert(number, to),
    };
    Ok(match figure {
        Figure::Exact(number) => Figure::Exact(convert(number)?),
        Figure::Below(number) => Figure::Below(convert(number)?),
        Figure::Above(number) => Figure::Above(convert(number)?),
        Figure::Between(lower, upper) => Figure::Between(convert(lower)?, convert(upper)?),
    })
}

/// Puts the figure of a column where it belongs in the entry.
fn place(figure: Figure, field: Field, entry: &mut Entry) -> Result<(), &'static str> {
    let has_limits = entry.has_limits();
    match (field, figure) {
        (Field::Minimum, Figure::Exact(number) | Figure::Above(number)) => {
            entry.minimum = Some(number)
        }
        (Field::Maximum, Figure::Exact(number) | Figure::Below(number)) => {
            entry.maximum = Some(number)
        }
        (Field::Uncertainty, Figure::Exact(number)) => entry.uncertainty = Some(number),
        (Field::Value, Figure::Exact(number)) => entry.value = Some(number.into()),
        (Field::Value, Figure::Below(number)) if !has_limits => entry.maximum = Some(number),
        (Field::Value, Figure::Above(number)) if !has_limits => entry.minimum = Some(number),
        // Beside the limits of a specification, it is a result past the range of the instrument.
        (Field::Value, Figure::Below(number)) => {
            entry.value = Some(number.into());
            entry.qualifiers.push(LESS_THAN.to_owned());
        }
        (Field::Value, Figure::Above(number)) => {
            entry.value = Some(number.into());
            entry.qualifiers.push(GREATER_THAN.to_owned());
        }
        (Field::Value, Figure::Between(lower, upper)) if !has_limits => {
            entry.minimum = Some(lower);
            entry.maximum = Some(upper);
        }
        (Field::Value, _) => return Err("is a range, and the row has limits already"),
        _ => return Err("does not fit this column, which takes one number"),
    }
    Ok(())
}
