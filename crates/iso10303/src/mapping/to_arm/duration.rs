//! Durations and units of time (ISO/TS 10303-1054), which relative events need.

use expressc_runtime::Select;

use super::Run;
use crate::downcast::Downcast;
use crate::mapping::OmissionKind;
use crate::mapping::imported::{SECONDS, bases_first};
use crate::mapping::omission::Obstacle;
use crate::mapping::run::instance_in;
use crate::{Derivable, Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    let source = run.source;
    for unit in bases_first(source.all(), |unit| base_of(source, unit)) {
        run.carry(unit, add_unit);
    }
    for duration in source.all::<mim::TimeMeasureWithUnit>() {
        run.carry(duration.upcast(), add_measure);
    }
}

/// The unit that a unit is converted from.
fn base_of(source: &mim::Model, unit: Ref<mim::TimeUnit>) -> Option<Ref<mim::TimeUnit>> {
    let converted = source.get_as::<mim::ConversionBasedUnit>(unit)?;
    let factor = source.get(converted.conversion_factor).ok()?;
    source.downcast(factor.unit_component.instance()?)
}

fn add_unit(
    run: &mut Run,
    id: Ref<mim::TimeUnit>,
    unit: mim::TimeUnit,
) -> Result<Ref<arm::TimeUnit>, Obstacle> {
    let counterpart = if let Some(si_unit) = run.part(id)? {
        add_si_unit(run, &si_unit)?
    } else if let Some(converted) = run.part(id)? {
        add_converted_unit(run, converted)?
    } else if let Some(dependent) = run.part(id)? {
        add_context_dependent_unit(run, dependent)?
    } else {
        let problem = "the ARM needs a unit to have a name";
        return Err(Obstacle::of_instance(OmissionKind::Inexpressible, problem));
    };
    if let Derivable::Given(dimensions) = unit.dimensions {
        run.absorb(dimensions);
    }
    Ok(counterpart)
}

fn add_si_unit(run: &mut Run, unit: &mim::SiUnit) -> Result<Ref<arm::TimeUnit>, Obstacle> {
    // The rule of time_unit leaves only the second.
    let Some(&(name, _)) = SECONDS.iter().find(|(_, prefix)| *prefix == unit.prefix) else {
        let problem = "it has no name in the ARM";
        return Err(Obstacle::new(OmissionKind::Unmapped, "prefix", problem));
    };
    Ok(run.target.add(arm::TimeUnit {
        name: name.to_owned(),
        si_unit: true,
    }))
}

fn add_converted_unit(
    run: &mut Run,
    unit: mim::ConversionBasedUnit,
) -> Result<Ref<arm::TimeUnit>, Obstacle> {
    if let Some(factor) = run.source.downcast(unit.conversion_factor) {
        run.carry(factor, add_measure);
    }
    let conversion_factor = run.counterpart("conversion_factor", unit.conversion_factor)?;
    let counterpart = run.target.add(arm::ConversionBasedUnit {
        name: unit.name.0.clone(),
        si_unit: false,
        conversion_factor,
    });
    make_time_unit(run, counterpart.upcast(), unit.name.0)
}

fn add_context_dependent_unit(
    run: &mut Run,
    unit: mim::ContextDependentUnit,
) -> Result<Ref<arm::TimeUnit>, Obstacle> {
    let counterpart = run.target.add(arm::ContextDependentUnit {
        name: unit.name.0.clone(),
        si_unit: false,
    });
    make_time_unit(run, counterpart.upcast(), unit.name.0)
}

fn make_time_unit(
    run: &mut Run,
    unit: Ref<arm::Unit>,
    name: String,
) -> Result<Ref<arm::TimeUnit>, Obstacle> {
    let part = arm::TimeUnit {
        name,
        si_unit: false,
    };
    Ok(run.target.add_part(unit, part)?)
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
            let problem = "it is no measure of time";
            return Err(Obstacle::inexpressible("value_component", problem));
        }
    };
    let source_unit = instance_in("unit_component", &measure.unit_component)?;
    let unit = run.counterpart("unit_component", source_unit)?;
    if run.source.is_a::<mim::TimeMeasureWithUnit>(id) {
        let duration = arm::Duration {
            unit,
            value_component,
        };
        return Ok(run.target.add(duration).upcast());
    }
    Ok(run.target.add(arm::ValueWithUnit {
        unit,
        value_component,
    }))
}
