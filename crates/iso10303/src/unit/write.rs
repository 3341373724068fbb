//! From a `Unit` to instances, and to the type of a measure in it.

use expressc_runtime::{Derivable, Ref};

use super::{Factor, Unit};
use crate::Error;
use crate::mim::{self, DimensionalExponents, MeasureValue, Model, NamedUnit, SiUnitName};
use crate::reuse::shared;

/// The exponents of the seven base quantities, in the order of `dimensional_exponents`.
type Dimensions = [f64; 7];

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
        let mut elements = Vec::new();
        for (factor, exponent) in &self.factors {
            let unit = Self::single(factor.clone()).write_named(model)?;
            elements.push(mim::DerivedUnitElement {
                unit,
                exponent: *exponent,
            });
        }
        let has_elements = |unit: mim::DerivedUnit| {
            unit.elements
                .iter()
                .map(|&id| model.get(id).ok())
                .eq(elements.iter().cloned().map(Some))
        };
        let is_plain = |id| model.downcast::<NamedUnit>(id).is_none();
        if let Some(found) = model
            .all()
            .find(|&id| is_plain(id) && model.get(id).is_ok_and(has_elements))
        {
            return Ok(found.into());
        }
        let elements = elements
            .into_iter()
            .map(|element| model.add(element))
            .collect();
        Ok(model.add(mim::DerivedUnit { elements }).into())
    }

    fn write_named(&self, model: &mut Model) -> Result<Ref<NamedUnit>, Error> {
        let is_same = |&id: &Ref<NamedUnit>| {
            Self::of_instance(model, id).as_ref() == Some(self)
                && model.get(id).is_ok()
                && dimensions_of(model, &id.into()).is_ok()
        };
        if let Some(found) = model.all().find(is_same) {
            return Ok(found);
        }
        let id = match self.only_factor().cloned() {
            None => {
                let dimensions = write_dimensions(model, [0.0; 7]).into();
                return Ok(model.add(mim::RatioUnit { dimensions }).upcast());
            }
            Some(Factor::Named(name)) => {
                let dimensions = write_dimensions(model, [0.0; 7]);
                model
                    .add(mim::ContextDependentUnit {
                        dimensions,
                        name: name.into(),
                    })
                    .upcast()
            }
            Some(Factor::Si(prefix, name)) => model.add(mim::SiUnit { prefix, name }).upcast(),
            Some(Factor::Converted { name, multiple, of }) => {
                let measure = of.write_measure(model, multiple)?;
                let exponents = dimensions_of(model, &measure.unit_component)?;
                let dimensions = write_dimensions(model, exponents);
                let conversion_factor = model.add(measure);
                model
                    .add(mim::ConversionBasedUnit {
                        dimensions,
                        name: name.into(),
                        conversion_factor,
                    })
                    .upcast()
            }
        };
        self.add_quantity(model, id)?;
        Ok(id)
    }

    /// Says what a unit measures, where ISO 10303-41 has a subtype of `named_unit` for that.
    fn add_quantity(&self, model: &mut Model, id: Ref<NamedUnit>) -> Result<(), Error> {
        use SiUnitName::*;
        let dimensions: Derivable<_> = model.get(id)?.dimensions;
        match self.underlying().only_factor() {
            Some(Factor::Si(_, Metre)) => {
                model.add_part(id, mim::LengthUnit { dimensions }).map(drop)
            }
            Some(Factor::Si(_, Gram)) => model.add_part(id, mim::MassUnit { dimensions }).map(drop),
            Some(Factor::Si(_, Second)) => {
                model.add_part(id, mim::TimeUnit { dimensions }).map(drop)
            }
            Some(Factor::Si(_, Ampere)) => model
                .add_part(id, mim::ElectricCurrentUnit { dimensions })
                .map(drop),
            Some(Factor::Si(_, Kelvin | DegreeCelsius)) => model
                .add_part(id, mim::ThermodynamicTemperatureUnit { dimensions })
                .map(drop),
            Some(Factor::Si(_, Mole)) => model
                .add_part(id, mim::AmountOfSubstanceUnit { dimensions })
                .map(drop),
            Some(Factor::Si(_, Candela)) => model
                .add_part(id, mim::LuminousIntensityUnit { dimensions })
                .map(drop),
            Some(Factor::Si(_, Radian)) => model
                .add_part(id, mim::PlaneAngleUnit { dimensions })
                .map(drop),
            Some(Factor::Si(_, Steradian)) => model
                .add_part(id, mim::SolidAngleUnit { dimensions })
                .map(drop),
            None if *self.underlying() == Self::ONE => {
                model.add_part(id, mim::RatioUnit { dimensions }).map(drop)
            }
            _ => Ok(()),
        }
        .map_err(Error::from)
    }

    /// Adds the unit, and gives a number in it the type of measure that the unit calls for.
    pub(crate) fn write_measure(
        &self,
        model: &mut Model,
        number: f64,
    ) -> Result<mim::MeasureWithUnit, Error> {
        let unit_component = self.write(model)?;
        let value_component = match self.underlying().only_factor() {
            Some(Factor::Si(_, name)) => si_measure(*name, number),
            Some(_) => MeasureValue::ContextDependentMeasure(number.into()),
            None if *self.underlying() == Self::ONE => MeasureValue::RatioMeasure(number.into()),
            // Other dimensions do not settle the quantity: N·m may be an energy or a torque.
            None => match dimensions_of(model, &unit_component)? {
                [2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0] => MeasureValue::AreaMeasure(number.into()),
                [3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0] => MeasureValue::VolumeMeasure(number.into()),
                [1.0, 0.0, -1.0, 0.0, 0.0, 0.0, 0.0] => {
                    MeasureValue::VelocityMeasure(number.into())
                }
                [1.0, 0.0, -2.0, 0.0, 0.0, 0.0, 0.0] => {
                    MeasureValue::AccelerationMeasure(number.into())
                }
                _ => MeasureValue::NumericMeasure(number.into()),
            },
        };
        Ok(mim::MeasureWithUnit {
            value_component,
            unit_component,
        })
    }
}

/// From the schema's own derivation, so that its rules agree.
fn dimensions_of(model: &Model, unit: &mim::Unit) -> Result<Dimensions, Error> {
    let mut sum = [0.0; 7];
    match unit {
        mim::Unit::DerivedUnit(id) => {
            for element in model.get(*id)?.elements {
                let element = model.get(element)?;
                let own = dimensions_of(model, &element.unit.into())?;
                sum = std::array::from_fn(|at| sum[at] + element.exponent * own[at]);
            }
        }
        mim::Unit::NamedUnit(id) => {
            if let Some(dimensions) = NamedUnit::dimensions(model, *id)? {
                let own = model.get(dimensions)?;
                sum = [
                    own.length_exponent,
                    own.mass_exponent,
                    own.time_exponent,
                    own.electric_current_exponent,
                    own.thermodynamic_temperature_exponent,
                    own.amount_of_substance_exponent,
                    own.luminous_intensity_exponent,
                ];
            }
        }
        mim::Unit::Other(_) => {}
    }
    Ok(sum)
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
