//! From the instances of a unit to a `Unit`.
//!
//! It goes by the shape of the records, since the editions of ISO 10303-41 differ on which units give their dimensions.

use expressc_runtime::{Ref, Select, Untyped};

use super::{Factor, MAX_FACTORS, Unit, symbol};
use crate::Error;
use crate::mim::{self, Model};
use crate::record::{Record, list, number};

impl Unit {
    /// The unit that instances of a model describe.
    ///
    /// # Errors
    /// If they are no unit, give only dimensions, or define the unit by itself.
    pub fn read(model: &Model, unit: impl Into<mim::Unit>) -> Result<Self, Error> {
        let Some(id) = unit.into().instance() else {
            return Err(Error::invalid("unit", "it is no instance"));
        };
        Self::of_instance(model, id).ok_or_else(|| {
            let label = Record::of(model, id).label();
            Error::invalid("unit", format!("{label} is no unit of known size"))
        })
    }

    /// For rows, which must not pass off a number with an unreadable unit as a pure one.
    pub(crate) fn of_parameter(model: &Model, parameter: &Untyped) -> Self {
        let Untyped::Instance(id) = *parameter else {
            return Self::named("unknown unit");
        };
        Self::of_instance(model, id).unwrap_or_else(|| {
            let name = model.name(id).unwrap_or_default();
            Self::named(format!("unknown unit #{name}"))
        })
    }

    pub(super) fn of_instance(model: &Model, id: Ref<impl Sized>) -> Option<Self> {
        // A factor takes up to two instances: itself, and a derived unit that it is a multiple of.
        let instances_left = 2 * MAX_FACTORS + 1;
        let mut reader = Reader {
            model,
            instances_left,
        };
        reader.unit(&Record::of(model, id))
    }
}

struct Reader<'m> {
    model: &'m Model,
    /// Ends the reading of a unit that is defined by itself.
    instances_left: usize,
}

impl Reader<'_> {
    fn unit(&mut self, record: &Record<'_>) -> Option<Unit> {
        self.instances_left = self.instances_left.checked_sub(1)?;
        for pair in record.pairs() {
            match pair {
                (prefix, Untyped::Enumeration(name)) if symbol::prefix_named(name).is_none() => {
                    return si_unit(prefix, name);
                }
                (Untyped::String(name), Untyped::Instance(factor)) => {
                    return self.converted_unit(name, &Record::of(self.model, *factor));
                }
                _ => {}
            }
        }
        let elements = list(record.attributes(&["DERIVED_UNIT"]).first());
        if !elements.is_empty() {
            return self.derived_unit(elements);
        }
        if record.has_keyword("CONTEXT_DEPENDENT_UNIT") {
            return record.first_text().map(Unit::named);
        }
        self.unit_one(record)
    }

    fn unit_at(&mut self, reference: &Untyped) -> Option<Unit> {
        let record = Record::follow(self.model, reference)?;
        self.unit(&record)
    }

    /// `CONVERSION_BASED_UNIT('inch', #1)`, where `#1` is the conversion factor, 25.4 mm.
    fn converted_unit(&mut self, name: &str, factor: &Record<'_>) -> Option<Unit> {
        let (multiple, base) = factor.measure()?;
        let base = self.unit_at(base)?;
        Some(Unit::converted(name, number(multiple)?, base))
    }

    /// Each element is a `DERIVED_UNIT_ELEMENT(unit, exponent)`.
    fn derived_unit(&mut self, elements: &[Untyped]) -> Option<Unit> {
        let mut product = Unit::ONE;
        for element in elements {
            let element = Record::follow(self.model, element)?;
            let (unit, exponent) = element.pairs().next()?;
            let unit = self.unit_at(unit)?;
            product = product * unit.pow(number(exponent)?);
        }
        Some(product)
    }

    /// A unit that gives only its dimensions has no known size, unless it is a plain ratio.
    fn unit_one(&self, record: &Record<'_>) -> Option<Unit> {
        let dimensions = record.attributes(&["NAMED_UNIT"]).first()?;
        let dimensions = Record::follow(self.model, dimensions)?;
        let is_dimensionless = dimensions.parameters().filter_map(number).eq([0.0; 7]);
        let is_ratio = record
            .keywords()
            .all(|keyword| matches!(keyword, "NAMED_UNIT" | "RATIO_UNIT"));
        if is_dimensionless && is_ratio {
            Some(Unit::ONE)
        } else {
            None
        }
    }
}

/// `SI_UNIT(.MILLI., .METRE.)`, or `SI_UNIT($, .METRE.)`.
fn si_unit(prefix: &Untyped, name: &str) -> Option<Unit> {
    let prefix = match prefix {
        Untyped::Enumeration(prefix) => Some(symbol::prefix_named(prefix)?),
        _ => None,
    };
    let name = symbol::si_unit_named(name)?;
    Some(Unit::single(Factor::Si(prefix, name)))
}
