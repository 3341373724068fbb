//! From the instances of a unit to a `Unit`.

use expressc_runtime::{Ref, Select, Untyped};

use super::{Factor, MAX_FACTORS, Unit, symbol};
use crate::Error;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, number};

impl Unit {
    /// The unit that instances of a model describe.
    ///
    /// # Errors
    /// If they are no unit, give only dimensions, or define the unit by itself.
    pub fn read(model: &Model, unit: impl Into<mim::Unit>) -> Result<Self, Error> {
        let id = unit
            .into()
            .instance()
            .ok_or_else(|| Error::invalid("unit", "it is no instance"))?;
        let unreadable = || {
            Error::invalid(
                "unit",
                format!("{} is no unit of known size", Record::of(model, id).label()),
            )
        };
        Self::of_instance(model, id).ok_or_else(unreadable)
    }

    /// For rows, which must not pass off a number with an unreadable unit as a pure one.
    pub(crate) fn of_parameter(model: &Model, parameter: &Untyped) -> Self {
        match parameter {
            Untyped::Instance(id) => Self::of_instance(model, *id).unwrap_or_else(|| {
                Self::named(format!(
                    "unknown unit #{}",
                    model.name(*id).unwrap_or_default()
                ))
            }),
            _ => Self::named("unknown unit"),
        }
    }

    pub(super) fn of_instance(model: &Model, id: Ref<impl Sized>) -> Option<Self> {
        // A factor takes up to two instances: itself, and a derived unit that it is a multiple of.
        read(model, &Record::of(model, id), &mut (2 * MAX_FACTORS + 1))
    }
}

/// By shape, since the editions of ISO 10303-41 differ on which units give their dimensions.
fn read(model: &Model, record: &Record<'_>, budget: &mut usize) -> Option<Unit> {
    *budget = budget.checked_sub(1)?;
    for pair in record.pairs() {
        match pair {
            (prefix, Untyped::Enumeration(name)) if symbol::prefix_named(name).is_none() => {
                let prefix = match prefix {
                    Untyped::Enumeration(prefix) => Some(symbol::prefix_named(prefix)?),
                    _ => None,
                };
                return Some(Unit::single(Factor::Si(
                    prefix,
                    symbol::si_unit_named(name)?,
                )));
            }
            (Untyped::String(name), Untyped::Instance(factor)) => {
                let factor = Record::of(model, *factor);
                let (multiple, of) = factor.measure()?;
                let of = read(model, &Record::of(model, instance(Some(of))?), budget)?;
                return Some(Unit::converted(name, number(multiple)?, of));
            }
            _ => {}
        }
    }
    if let elements @ [_, ..] = list(record.attributes(&["DERIVED_UNIT"]).first()) {
        return elements.iter().try_fold(Unit::ONE, |product, element| {
            let element = Record::of(model, instance(Some(element))?);
            let (unit, exponent) = element.pairs().next()?;
            Some(
                product
                    * read(model, &Record::of(model, instance(Some(unit))?), budget)?
                        .pow(number(exponent)?),
            )
        });
    }
    if record
        .keywords()
        .any(|keyword| keyword == "CONTEXT_DEPENDENT_UNIT")
    {
        return record.first_text().map(Unit::named);
    }
    let dimensions = Record::of(model, instance(record.attributes(&["NAMED_UNIT"]).first())?);
    let is_pure = dimensions.parameters().filter_map(number).eq([0.0; 7]);
    (is_pure
        && record
            .keywords()
            .all(|keyword| matches!(keyword, "NAMED_UNIT" | "RATIO_UNIT")))
    .then_some(Unit::ONE)
}
