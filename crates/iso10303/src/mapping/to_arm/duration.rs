//! Durations and units of time (ISO/TS 10303-1054), which relative events need.

use super::Run;
use crate::mapping::OmissionKind;
use crate::mapping::imported::{SECONDS, bases_first};
use crate::mapping::omission::Obstacle;
use crate::mapping::run::instance_in;
use crate::{Derivable, Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    let source = run.source;
    let base_of = |unit| {
        let converted = source
            .get(source.downcast::<mim::ConversionBasedUnit>(unit)?)
            .ok()?;
        let factor = source.get(converted.conversion_factor).ok()?;
        source.downcast(instance_in("unit_component", &factor.unit_component).ok()?)
    };
    for unit in bases_first(source.all::<mim::TimeUnit>(), base_of) {
        run.carry(unit, add_unit);
    }
    for duration in source.all::<mim::TimeMeasureWithUnit>() {
        run.carry(duration.upcast(), add_measure);
    }
}

fn add_unit(
    run: &mut Run,
    id: Ref<mim::TimeUnit>,
    unit: mim::TimeUnit,
) -> Result<Ref<arm::TimeUnit>, Obstacle> {
    let counterpart = if let Some(si) = run.part::<mim::SiUnit>(id)? {
        // The rule of time_unit leaves only the second.
        let name = SECONDS
            .iter()
            .find(|(_, prefix)| *prefix == si.prefix)
            .map(|&(name, _)| name.to_owned());
        let name = name.ok_or_else(|| {
            Obstacle::new(
                OmissionKind::Unmapped,
                "prefix",
                "it has no name in the ARM",
            )
        })?;
        run.target.add(arm::TimeUnit {
            name,
            si_unit: true,
        })
    } else if let Some(converted) = run.part::<mim::ConversionBasedUnit>(id)? {
        if let Some(factor) = run.source.downcast(converted.conversion_factor) {
            run.carry(factor, add_measure);
        }
        let conversion_factor =
            run.counterpart("conversion_factor", converted.conversion_factor)?;
        let name = converted.name.0;
        let part = run.target.add(arm::ConversionBasedUnit {
            name: name.clone(),
            si_unit: false,
            conversion_factor,
        });
        run.target.add_part(
            part,
            arm::TimeUnit {
                name,
                si_unit: false,
            },
        )?
    } else if let Some(dependent) = run.part::<mim::ContextDependentUnit>(id)? {
        let name = dependent.name.0;
        let part = run.target.add(arm::ContextDependentUnit {
            name: name.clone(),
            si_unit: false,
        });
        run.target.add_part(
            part,
            arm::TimeUnit {
                name,
                si_unit: false,
            },
        )?
    } else {
        return Err(Obstacle::of_instance(
            OmissionKind::Inexpressible,
            "the ARM needs a unit to have a name",
        ));
    };
    if let Derivable::Given(dimensions) = unit.dimensions {
        run.absorb(dimensions);
    }
    Ok(counterpart)
}

fn add_measure(
    run: &mut Run,
    id: Ref<mim::MeasureWithUnit>,
    measure: mim::MeasureWithUnit,
) -> Result<Ref<arm::ValueWithUnit>, Obstacle> {
    let number = |number: f64| arm::MeasureValue::AnyNumberValue(number.into());
    let value_component = match measure.value_component {
        mim::MeasureValue::TimeMeasure(time) => number(time.0),
        mim::MeasureValue::NumericMeasure(numeric) => number(numeric.0),
        mim::MeasureValue::CountMeasure(count) => number(count.0),
        mim::MeasureValue::ContextDependentMeasure(dependent) => number(dependent.0),
        mim::MeasureValue::DescriptiveMeasure(text) => {
            arm::MeasureValue::AnyStringValue(text.0.into())
        }
        _ => {
            return Err(Obstacle::inexpressible(
                "value_component",
                "it is no measure of time",
            ));
        }
    };
    let unit = run.counterpart(
        "unit_component",
        instance_in("unit_component", &measure.unit_component)?,
    )?;
    Ok(match run.source.downcast::<mim::TimeMeasureWithUnit>(id) {
        Some(_) => run
            .target
            .add(arm::Duration {
                unit,
                value_component,
            })
            .upcast(),
        None => run.target.add(arm::ValueWithUnit {
            unit,
            value_component,
        }),
    })
}
