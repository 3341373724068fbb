//! Durations and units of time (ISO/TS 10303-1054), which relative events need.

use super::Run;
use crate::mapping::imported::{SECONDS, bases_first};
use crate::mapping::omission::Obstacle;
use crate::{Derivable, Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    let source = run.source;
    let base_of = |unit| {
        let converted = source
            .get(source.downcast::<arm::ConversionBasedUnit>(unit)?)
            .ok()?;
        source.downcast(source.get(converted.conversion_factor).ok()?.unit)
    };
    let mut dimensions = None;
    for unit in bases_first(source.all::<arm::TimeUnit>(), base_of) {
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

fn add_si_unit(
    run: &mut Run,
    id: Ref<arm::TimeUnit>,
    unit: &arm::TimeUnit,
) -> Result<Ref<mim::TimeUnit>, Obstacle> {
    if run.part::<arm::ConversionBasedUnit>(id)?.is_some()
        || run.part::<arm::ContextDependentUnit>(id)?.is_some()
    {
        return Err(Obstacle::inexpressible(
            "si_unit",
            "in the MIM, no converted or context-dependent unit is an SI unit",
        ));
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
    Ok(run.target.add_part(
        second,
        mim::TimeUnit {
            dimensions: Derivable::Derived,
        },
    )?)
}

fn add_other_unit(
    run: &mut Run,
    id: Ref<arm::TimeUnit>,
    unit: arm::TimeUnit,
    dimensions: &mut Option<Ref<mim::DimensionalExponents>>,
) -> Result<Ref<mim::TimeUnit>, Obstacle> {
    let factor = match (
        run.part::<arm::ConversionBasedUnit>(id)?,
        run.part::<arm::ContextDependentUnit>(id)?,
    ) {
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
    let (dimensions, name) = (
        *dimensions.get_or_insert_with(|| run.target.add(TIME)),
        unit.name.into(),
    );
    let unit = run.target.add(mim::TimeUnit {
        dimensions: dimensions.into(),
    });
    match factor {
        Some(conversion_factor) => run
            .target
            .add_part(
                unit,
                mim::ConversionBasedUnit {
                    dimensions,
                    name,
                    conversion_factor,
                },
            )?
            .erase(),
        None => run
            .target
            .add_part(unit, mim::ContextDependentUnit { dimensions, name })?
            .erase(),
    };
    Ok(unit)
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
            return Err(Obstacle::inexpressible(
                "value_component",
                "it is no measure of time",
            ));
        }
    };
    let unit_component = run.selected("unit", measure.unit)?;
    Ok(match run.source.downcast::<arm::Duration>(id) {
        Some(_) => run
            .target
            .add(mim::TimeMeasureWithUnit {
                value_component,
                unit_component,
            })
            .upcast(),
        None => run.target.add(mim::MeasureWithUnit {
            value_component,
            unit_component,
        }),
    })
}
