//! From a `Unit` to instances, and to the type of a measure in it.

use expressc_runtime::{Derivable, Entity, Ref};

use super::{Factor, Unit};
use crate::Error;
use crate::downcast::Downcast;
use crate::mim::{self, DimensionalExponents, MeasureValue, Model, NamedUnit, SiUnitName};
use crate::reuse::shared;

/// The exponents of the seven base quantities, in the order of `dimensional_exponents`.
type Dimensions = [f64; 7];

const DIMENSIONLESS: Dimensions = [0.0; 7];
const AREA: Dimensions = [2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
const VOLUME: Dimensions = [3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
const VELOCITY: Dimensions = [1.0, 0.0, -1.0, 0.0, 0.0, 0.0, 0.0];
const ACCELERATION: Dimensions = [1.0, 0.0, -2.0, 0.0, 0.0, 0.0, 0.0];

impl Unit {
    /// Adds the unit, unless the model has it already. The helpers do this themselves; it is for the types of [`mim`].
    ///
    /// # Errors
    /// If a name is empty, an exponent is not finite, or a multiple is not positive.
    pub fn add_to(&self, model: &mut Model) -> Result<mim::Unit, Error> {
        self.check("unit")?;
        self.write(model)
    }

    pub(crate) fn write(&self, model: &mut Model) -> Result<mim::Unit, Error> {
        if self.factors.is_empty() || self.only_factor().is_some() {
            return Ok(self.write_named(model)?.into());
        }
        Ok(self.write_derived(model)?.into())
    }

    /// Writes a product of powers.
    fn write_derived(&self, model: &mut Model) -> Result<Ref<mim::DerivedUnit>, Error> {
        let mut elements = Vec::new();
        for (factor, exponent) in &self.factors {
            let unit = Self::single(factor.clone()).write_named(model)?;
            elements.push(mim::DerivedUnitElement {
                unit,
                exponent: *exponent,
            });
        }
        if let Some(found) = model.all().find(|&id| is_product_of(model, id, &elements)) {
            return Ok(found);
        }
        let elements = elements
            .into_iter()
            .map(|element| model.add(element))
            .collect();
        Ok(model.add(mim::DerivedUnit { elements }))
    }

    /// Writes a single factor, or the unit one.
    fn write_named(&self, model: &mut Model) -> Result<Ref<NamedUnit>, Error> {
        if let Some(found) = model.all().find(|&id| self.can_reuse(model, id)) {
            return Ok(found);
        }
        let Some(factor) = self.only_factor() else {
            let dimensions = write_dimensions(model, DIMENSIONLESS).into();
            return Ok(model.add(mim::RatioUnit { dimensions }).upcast());
        };
        let id = factor.write(model)?;
        self.add_quantity(model, id)?;
        Ok(id)
    }

    /// Whether an instance is this unit, and sound.
    fn can_reuse(&self, model: &Model, id: Ref<NamedUnit>) -> bool {
        Self::of_instance(model, id).as_ref() == Some(self)
            && model.get(id).is_ok()
            && dimensions_of(model, &id.into()).is_ok()
    }

    /// Says what a unit measures, where ISO 10303-41 has a subtype of `named_unit` for that.
    fn add_quantity(&self, model: &mut Model, id: Ref<NamedUnit>) -> Result<(), Error> {
        use SiUnitName::*;
        let dimensions: Derivable<_> = model.get(id)?.dimensions;
        let underlying = self.underlying();
        if *underlying == Self::ONE {
            return add_part(model, id, mim::RatioUnit { dimensions });
        }
        let Some(Factor::Si(_, name)) = underlying.only_factor() else {
            return Ok(());
        };
        match name {
            Metre => add_part(model, id, mim::LengthUnit { dimensions }),
            Gram => add_part(model, id, mim::MassUnit { dimensions }),
            Second => add_part(model, id, mim::TimeUnit { dimensions }),
            Ampere => add_part(model, id, mim::ElectricCurrentUnit { dimensions }),
            Kelvin | DegreeCelsius => {
                add_part(model, id, mim::ThermodynamicTemperatureUnit { dimensions })
            }
            Mole => add_part(model, id, mim::AmountOfSubstanceUnit { dimensions }),
            Candela => add_part(model, id, mim::LuminousIntensityUnit { dimensions }),
            Radian => add_part(model, id, mim::PlaneAngleUnit { dimensions }),
            Steradian => add_part(model, id, mim::SolidAngleUnit { dimensions }),
            _ => Ok(()),
        }
    }

    /// Adds the unit, and finds the type of measure that it calls for.
    pub(crate) fn write_for_measures(&self, model: &mut Model) -> Result<WrittenUnit, Error> {
        let instance = self.write(model)?;
        let quantity = match self.underlying().only_factor() {
            Some(Factor::Si(_, name)) => Quantity::Si(*name),
            Some(_) => Quantity::ContextDependent,
            None if *self.underlying() == Self::ONE => Quantity::Ratio,
            None => Quantity::Derived(dimensions_of(model, &instance)?),
        };
        Ok(WrittenUnit { instance, quantity })
    }
}

/// A unit that is in a model.
#[derive(Clone)]
pub(crate) struct WrittenUnit {
    pub instance: mim::Unit,
    quantity: Quantity,
}

/// What a unit measures, as far as that settles the type of a measure.
#[derive(Clone, Copy)]
enum Quantity {
    Si(SiUnitName),
    ContextDependent,
    Ratio,
    Derived(Dimensions),
}

impl WrittenUnit {
    pub fn measure(&self, number: f64) -> mim::MeasureWithUnit {
        let value_component = match self.quantity {
            Quantity::Si(name) => si_measure(name, number),
            Quantity::ContextDependent => MeasureValue::ContextDependentMeasure(number.into()),
            Quantity::Ratio => MeasureValue::RatioMeasure(number.into()),
            Quantity::Derived(dimensions) => derived_measure(dimensions, number),
        };
        mim::MeasureWithUnit {
            value_component,
            unit_component: self.instance.clone(),
        }
    }
}

impl Factor {
    fn write(&self, model: &mut Model) -> Result<Ref<NamedUnit>, Error> {
        match self {
            Self::Si(prefix, name) => {
                let unit = mim::SiUnit {
                    prefix: *prefix,
                    name: *name,
                };
                Ok(model.add(unit).upcast())
            }
            Self::Named(name) => {
                let unit = mim::ContextDependentUnit {
                    dimensions: write_dimensions(model, DIMENSIONLESS),
                    name: name.as_str().into(),
                };
                Ok(model.add(unit).upcast())
            }
            Self::Converted { name, multiple, of } => {
                let measure = of.write_for_measures(model)?.measure(*multiple);
                let exponents = dimensions_of(model, &measure.unit_component)?;
                let unit = mim::ConversionBasedUnit {
                    dimensions: write_dimensions(model, exponents),
                    name: name.as_str().into(),
                    conversion_factor: model.add(measure),
                };
                Ok(model.add(unit).upcast())
            }
        }
    }
}

fn add_part(
    model: &mut Model,
    id: Ref<NamedUnit>,
    part: impl Entity<Schema = mim::Schema>,
) -> Result<(), Error> {
    model.add_part(id, part)?;
    Ok(())
}

/// Whether a derived unit has just these elements, in this order, and no name of its own.
fn is_product_of(
    model: &Model,
    id: Ref<mim::DerivedUnit>,
    wanted: &[mim::DerivedUnitElement],
) -> bool {
    if model.is_a::<NamedUnit>(id) {
        return false;
    }
    let Ok(unit) = model.get(id) else {
        return false;
    };
    let found = unit.elements.iter().map(|&element| model.get(element).ok());
    found.eq(wanted.iter().cloned().map(Some))
}

/// From the schema's own derivation, so that its rules agree.
fn dimensions_of(model: &Model, unit: &mim::Unit) -> Result<Dimensions, Error> {
    match unit {
        mim::Unit::DerivedUnit(id) => derived_dimensions(model, *id),
        mim::Unit::NamedUnit(id) => named_dimensions(model, *id),
        mim::Unit::Other(_) => Ok(DIMENSIONLESS),
    }
}

fn derived_dimensions(model: &Model, id: Ref<mim::DerivedUnit>) -> Result<Dimensions, Error> {
    let mut sums = DIMENSIONLESS;
    for element in model.get(id)?.elements {
        let element = model.get(element)?;
        let dimensions = named_dimensions(model, element.unit)?;
        for (sum, dimension) in sums.iter_mut().zip(dimensions) {
            *sum += element.exponent * dimension;
        }
    }
    Ok(sums)
}

fn named_dimensions(model: &Model, id: Ref<NamedUnit>) -> Result<Dimensions, Error> {
    let Some(dimensions) = NamedUnit::dimensions(model, id)? else {
        return Ok(DIMENSIONLESS);
    };
    let dimensions = model.get(dimensions)?;
    Ok([
        dimensions.length_exponent,
        dimensions.mass_exponent,
        dimensions.time_exponent,
        dimensions.electric_current_exponent,
        dimensions.thermodynamic_temperature_exponent,
        dimensions.amount_of_substance_exponent,
        dimensions.luminous_intensity_exponent,
    ])
}

fn write_dimensions(model: &mut Model, exponents: Dimensions) -> Ref<DimensionalExponents> {
    let dimensions = DimensionalExponents {
        length_exponent: exponents[0],
        mass_exponent: exponents[1],
        time_exponent: exponents[2],
        electric_current_exponent: exponents[3],
        thermodynamic_temperature_exponent: exponents[4],
        amount_of_substance_exponent: exponents[5],
        luminous_intensity_exponent: exponents[6],
    };
    shared(model, dimensions)
}

fn derived_measure(dimensions: Dimensions, number: f64) -> MeasureValue {
    match dimensions {
        AREA => MeasureValue::AreaMeasure(number.into()),
        VOLUME => MeasureValue::VolumeMeasure(number.into()),
        VELOCITY => MeasureValue::VelocityMeasure(number.into()),
        ACCELERATION => MeasureValue::AccelerationMeasure(number.into()),
        // Other dimensions do not settle the quantity: N·m may be an energy or a torque.
        _ => MeasureValue::NumericMeasure(number.into()),
    }
}

fn si_measure(unit: SiUnitName, number: f64) -> MeasureValue {
    use {MeasureValue::*, SiUnitName::*};
    match unit {
        Metre => LengthMeasure(number.into()),
        Gram => MassMeasure(number.into()),
        Second => TimeMeasure(number.into()),
        Ampere => ElectricCurrentMeasure(number.into()),
        Kelvin => ThermodynamicTemperatureMeasure(number.into()),
        Mole => AmountOfSubstanceMeasure(number.into()),
        Candela => LuminousIntensityMeasure(number.into()),
        Radian => PlaneAngleMeasure(number.into()),
        Steradian => SolidAngleMeasure(number.into()),
        Hertz => FrequencyMeasure(number.into()),
        Newton => ForceMeasure(number.into()),
        Pascal => PressureMeasure(number.into()),
        Joule => EnergyMeasure(number.into()),
        Watt => PowerMeasure(number.into()),
        Coulomb => ElectricChargeMeasure(number.into()),
        Volt => ElectricPotentialMeasure(number.into()),
        Farad => CapacitanceMeasure(number.into()),
        Ohm => ResistanceMeasure(number.into()),
        Siemens => ConductanceMeasure(number.into()),
        Weber => MagneticFluxMeasure(number.into()),
        Tesla => MagneticFluxDensityMeasure(number.into()),
        Henry => InductanceMeasure(number.into()),
        DegreeCelsius => CelsiusTemperatureMeasure(number.into()),
        Lumen => LuminousFluxMeasure(number.into()),
        Lux => IlluminanceMeasure(number.into()),
        Becquerel => RadioactivityMeasure(number.into()),
        Gray => AbsorbedDoseMeasure(number.into()),
        Sievert => DoseEquivalentMeasure(number.into()),
    }
}
