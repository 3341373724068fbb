//! Durations and units of time (ISO/TS 10303-1054), which relative events need.

use super::Run;
use crate::downcast::Downcast;
use crate::mapping::imported::{SECONDS, bases_first};
use crate::mapping::omission::Obstacle;
use crate::{Derivable, Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    let source = run.source;
    // The units outside SI share one instance of their dimensions, which the first of them adds.
    let mut dimensions = None;
    for unit in bases_first(source.all(), |unit| base_of(source, unit)) {
        run.carry(unit, |run, id, unit| {
            if unit.si_unit {
                add_si_unit(run, id, &unit)
            } else {
                add_other_unit(run, id, unit, &mut dimensions)
            }
        });
    }
    for duration in source.all::<arm::Duration>() {
        run.carry(duration.upcast(), add_measure);
    }
}

/// The unit that a unit is converted from.
fn base_of(source: &arm::Model, unit: Ref<arm::TimeUnit>) -> Option<Ref<arm::TimeUnit>> {
    let converted = source.get_as::<arm::ConversionBasedUnit>(unit)?;
    let factor = source.get(converted.conversion_factor).ok()?;
    source.downcast(factor.unit)
}

fn add_si_unit(
    run: &mut Run,
    id: Ref<arm::TimeUnit>,
    unit: &arm::TimeUnit,
) -> Result<Ref<mim::TimeUnit>, Obstacle> {
    if run.part::<arm::ConversionBasedUnit>(id)?.is_some()
        || run.part::<arm::ContextDependentUnit>(id)?.is_some()
    {
        let problem = "in the MIM, no converted or context-dependent unit is an SI unit";
        return Err(Obstacle::inexpressible("si_unit", problem));
    }
    let Some(&(_, prefix)) = SECONDS.iter().find(|(name, _)| *name == unit.name) else {
        let problem = format!(
            "an SI unit of time is 'second', with or without a prefix, not '{}'",
            unit.name
        );
        return Err(Obstacle::inexpressible("name", problem));
    };
    let second = run.target.add(mim::SiUnit {
        prefix,
        name: mim::SiUnitName::Second,
    });
    let dimensions = Derivable::Derived;
    Ok(run.target.add_part(second, mim::TimeUnit { dimensions })?)
}

fn add_other_unit(
    run: &mut Run,
    id: Ref<arm::TimeUnit>,
    unit: arm::TimeUnit,
    dimensions: &mut Option<Ref<mim::DimensionalExponents>>,
) -> Result<Ref<mim::TimeUnit>, Obstacle> {
    let converted = run.part::<arm::ConversionBasedUnit>(id)?;
    let context_dependent = run.part::<arm::ContextDependentUnit>(id)?;
    let factor = match (converted, context_dependent) {
        (Some(converted), None) => {
            if let Some(factor) = run.source.downcast(converted.conversion_factor) {
                run.carry(factor, add_measure);
            }
            Some(run.counterpart("conversion_factor", converted.conversion_factor)?)
        }
        (None, Some(_)) => None,
        _ => {
            let problem = "outside SI, the MIM needs it to be either a Conversion_based_unit or a Context_dependent_unit";
            return Err(Obstacle::inexpressible("si_unit", problem));
        }
    };
    let dimensions = *dimensions.get_or_insert_with(|| run.target.add(TIME));
    let name = unit.name.into();
    let counterpart = run.target.add(mim::TimeUnit {
        dimensions: dimensions.into(),
    });
    if let Some(conversion_factor) = factor {
        let part = mim::ConversionBasedUnit {
            dimensions,
            name,
            conversion_factor,
        };
        run.target.add_part(counterpart, part)?;
    } else {
        let part = mim::ContextDependentUnit { dimensions, name };
        run.target.add_part(counterpart, part)?;
    }
    Ok(counterpart)
}

const TIME: mim::DimensionalExponents = mim::DimensionalExponents {
    length_exponent: 0.0,
    mass_exponent: 0.0,
    time_exponent: 1.0,
    electric_current_exponent: 0.0,
    thermodynamic_temperature_exponent: 0.0,
    amount_of_substance_exponent: 0.0,
    luminous_intensity_exponent: 0.0,
};

fn add_measure(
    run: &mut Run,
    id: Ref<arm::ValueWithUnit>,
    measure: arm::ValueWithUnit,
) -> Result<Ref<mim::MeasureWithUnit>, Obstacle> {
    let value_component = match measure.value_component {
        arm::MeasureValue::AnyNumberValue(number) => {
            mim::MeasureValue::TimeMeasure(number.0.into())
        }
        arm::MeasureValue::AnyStringValue(text) => {
            mim::MeasureValue::DescriptiveMeasure(text.0.into())
        }
        _ => {
            let problem = "it is no measure of time";
            return Err(Obstacle::inexpressible("value_component", problem));
        }
    };
    let unit_component = run.selected("unit", measure.unit)?;
    if run.source.is_a::<arm::Duration>(id) {
        let duration = mim::TimeMeasureWithUnit {
            value_component,
            unit_component,
        };
        return Ok(run.target.add(duration).upcast());
    }
    Ok(run.target.add(mim::MeasureWithUnit {
        value_component,
        unit_component,
    }))
}
