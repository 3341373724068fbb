//! Converts the numbers of an entry, and keeps temperatures apart from their differences.

use super::{BASIS, Entry, text_condition, unit_suffix};
use crate::Error;
use crate::material::{Condition, Measure};
use crate::unit::Unit;

/// Words in a name that make its temperature a difference.
const DIFFERENCE_WORDS: [&str; 11] = [
    "difference",
    "delta",
    "rise",
    "increase",
    "drop",
    "change",
    "interval",
    "span",
    "superheat",
    "hysteresis",
    "uncertainty",
];

impl Entry {
    pub(in crate::datasheet) fn convert(&mut self, to: &Unit) {
        for condition in &mut self.conditions {
            convert_condition(condition, to);
        }
        if let Some(converted) = self.with_numbers_in(to) {
            *self = converted;
        }
    }

    /// Converts all its numbers to units that a file can state without a `conversion_based_unit`.
    pub(in crate::datasheet) fn avoid_converted_units(&mut self) {
        for Condition { name, measure } in &mut self.conditions {
            let Some(unit) = measure.unit.take() else {
                continue;
            };
            *measure = match Route::to_plain_unit(&unit, name).carry(measure) {
                Ok(converted) => converted,
                Err(_) => Measure::text(format!("{}{}", measure.value, unit_suffix(Some(&unit)))),
            };
        }
        if let (Some(unit), Some(name)) = (&self.unit, self.name())
            && let Ok(converted) = self.along(&Route::to_plain_unit(unit, name))
        {
            *self = converted;
        }
    }

    /// The entry with its value, limits and uncertainty in another unit, if they convert.
    pub(in crate::datasheet) fn with_numbers_in(&self, to: &Unit) -> Option<Self> {
        if self.warning.is_some() {
            return None;
        }
        if self.constituent.is_some()
            && let Some(basis) = to.basis()
            && basis != self.basis()
        {
            return None;
        }
        let route = Route::between(self.unit.as_ref()?, to, self.name()?)?;
        self.along(&route).ok()
    }

    fn along(&self, route: &Route) -> Result<Self, Error> {
        let convert = |number| route.from.convert(number, &route.to);
        let mut converted = self.clone();
        if let Some(value) = &self.value
            && value.as_str().is_none()
        {
            converted.value = Some(value.map_numbers(&convert)?);
        }
        converted.minimum = self.minimum.map(convert).transpose()?;
        converted.maximum = self.maximum.map(convert).transpose()?;
        if let Some(uncertainty) = self.uncertainty {
            converted.uncertainty = Some(route.from.convert_difference(uncertainty, &route.to)?);
        }
        converted.unit = Some(route.to.clone());
        // The unit no longer says what the share is of.
        if self.constituent.is_some() && converted.basis() != self.basis() {
            converted
                .conditions
                .push(text_condition(BASIS, self.basis()));
        }
        Ok(converted)
    }
}

fn convert_condition(Condition { name, measure }: &mut Condition, to: &Unit) {
    // A condition without a unit is a count or a code, and no share.
    if let Some(from) = &measure.unit
        && *from != Unit::ONE
        && let Some(route) = Route::between(from, to, name)
        && let Ok(converted) = route.carry(measure)
    {
        *measure = converted;
    }
}

/// The two units of a conversion.
struct Route {
    from: Unit,
    to: Unit,
}

impl Route {
    fn to_plain_unit(from: &Unit, name: &str) -> Self {
        let from = if is_name_of_difference(name) {
            from.for_differences()
        } else {
            from.clone()
        };
        Self {
            to: from.without_conversions(),
            from,
        }
    }

    fn carry(&self, measure: &Measure) -> Result<Measure, Error> {
        let mut measure = measure.clone();
        measure.unit = Some(self.from.clone());
        measure.convert(&self.to)
    }

    fn between(from: &Unit, to: &Unit, name: &str) -> Option<Self> {
        if !from.has_dimension_of(to) {
            return None;
        }
        if from.is_temperature() && (from.is_for_differences() || is_name_of_difference(name)) {
            return Some(Self {
                from: from.for_differences(),
                to: to.for_differences(),
            });
        }
        Some(Self {
            from: from.clone(),
            to: to.clone(),
        })
    }
}

fn is_name_of_difference(name: &str) -> bool {
    let name = name.to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    let has_word = words.any(|word| DIFFERENCE_WORDS.contains(&word));
    // A phase change happens at a temperature.
    let is_phase_change = name.contains("phase change");
    (has_word && !is_phase_change)
        || name.starts_with(['δ', '∆'])
        || name.contains("thermal shock resistance")
}
