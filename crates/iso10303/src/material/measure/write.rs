//! From a checked `Measure` to instances.

use expressc_runtime::Ref;

use super::{Measure, Uncertainty};
use crate::Error;
use crate::maths::Value;
use crate::mim::{self, CharacterizedProductCompositionValue, MeasureValue, Model, ValueQualifier};
use crate::reuse::shared;
use crate::unit::Unit;

enum Quantity {
    Plain(mim::MeasureWithUnit),
    Mathematical(mim::MathsValueWithUnit),
}

impl Measure {
    /// As an item of a representation, which carries its own qualifiers (measure_qualification.WR2).
    pub(crate) fn write_item(
        &self,
        model: &mut Model,
        name: &str,
    ) -> Result<Ref<mim::RepresentationItem>, Error> {
        let qualifiers = self.write_qualifiers(model, name);
        let item = if let (Value::Text(text), None) = (&self.value, &self.unit) {
            model
                .add(mim::DescriptiveRepresentationItem {
                    name: name.into(),
                    description: text.as_str().into(),
                })
                .upcast()
        } else {
            let name = name.into();
            match self.write_quantity(model)? {
                Quantity::Plain(mim::MeasureWithUnit {
                    value_component,
                    unit_component,
                }) => model
                    .add(mim::MeasureRepresentationItem {
                        name,
                        value_component,
                        unit_component,
                    })
                    .upcast(),
                Quantity::Mathematical(mim::MathsValueWithUnit {
                    value_component,
                    unit_component,
                }) => model
                    .add(mim::MathsValueRepresentationItem {
                        name,
                        value_component,
                        unit_component,
                    })
                    .upcast(),
            }
        };
        if !qualifiers.is_empty() {
            model.add_part(
                item,
                mim::QualifiedRepresentationItem {
                    name: name.into(),
                    qualifiers,
                },
            )?;
        }
        Ok(item)
    }

    /// As the amount of a constituent, which further instances qualify.
    pub(crate) fn write_amount(
        &self,
        model: &mut Model,
        name: &str,
    ) -> Result<CharacterizedProductCompositionValue, Error> {
        let qualifiers = self.write_qualifiers(model, name);
        let (name, description) = (name.into(), "".into());
        Ok(match self.write_quantity(model)? {
            Quantity::Plain(measure) => {
                let qualified_measure = model.add(measure);
                if !qualifiers.is_empty() {
                    model.add(mim::MeasureQualification {
                        name,
                        description,
                        qualified_measure,
                        qualifiers,
                    });
                }
                qualified_measure.into()
            }
            Quantity::Mathematical(value) => {
                let qualified_maths_value = model.add(value);
                if !qualifiers.is_empty() {
                    model.add(mim::MathsValueQualification {
                        name,
                        description,
                        qualified_maths_value,
                        qualifiers,
                    });
                }
                qualified_maths_value.into()
            }
        })
    }

    fn write_quantity(&self, model: &mut Model) -> Result<Quantity, Error> {
        let unit = self.unit.clone().unwrap_or(Unit::ONE);
        if let Some(number) = self.value.as_f64() {
            return unit.write_measure(model, number).map(Quantity::Plain);
        }
        let unit_component = unit.write(model)?;
        Ok(match self.value.as_str() {
            Some(text) => {
                let value_component = MeasureValue::DescriptiveMeasure(text.into());
                Quantity::Plain(mim::MeasureWithUnit {
                    value_component,
                    unit_component,
                })
            }
            None => {
                let value_component = self.value.write(model);
                Quantity::Mathematical(mim::MathsValueWithUnit {
                    value_component,
                    unit_component,
                })
            }
        })
    }

    fn write_qualifiers(&self, model: &mut Model, measure_name: &str) -> Vec<ValueQualifier> {
        let mut qualifiers: Vec<ValueQualifier> = Vec::new();
        for name in &self.qualifiers {
            let qualifier = shared(
                model,
                mim::TypeQualifier {
                    name: name.as_str().into(),
                },
            )
            .into();
            if !qualifiers.contains(&qualifier) {
                qualifiers.push(qualifier);
            }
        }
        if let Some(digits) = self.precision {
            qualifiers.push(
                shared(
                    model,
                    mim::PrecisionQualifier {
                        precision_value: digits.into(),
                    },
                )
                .into(),
            );
        }
        qualifiers.extend(
            self.uncertainties
                .iter()
                .map(|uncertainty| uncertainty.write(model, measure_name)),
        );
        qualifiers
    }
}

impl Uncertainty {
    fn write(&self, model: &mut Model, measure_name: &str) -> ValueQualifier {
        let (measure_name, description) = (measure_name.into(), "".into());
        match *self {
            Self::Standard(uncertainty_value) => model
                .add(mim::StandardUncertainty {
                    measure_name,
                    description,
                    uncertainty_value,
                })
                .into(),
            Self::Expanded {
                standard: uncertainty_value,
                coverage_factor,
            } => model
                .add(mim::ExpandedUncertainty {
                    measure_name,
                    description,
                    uncertainty_value,
                    coverage_factor,
                })
                .into(),
            Self::Qualitative(ref words) => {
                let uncertainty_value = words.as_str().into();
                model
                    .add(mim::QualitativeUncertainty {
                        measure_name,
                        description,
                        uncertainty_value,
                    })
                    .into()
            }
        }
    }
}
