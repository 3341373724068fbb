//! From a checked `Measure` to instances.

use expressc_runtime::Ref;

use super::{Measure, Uncertainty};
use crate::Error;
use crate::material::Writer;
use crate::maths::Value;
use crate::mim::{self, CharacterizedProductCompositionValue, MeasureValue, Model, ValueQualifier};
use crate::reuse::shared;
use crate::unit::Unit;

/// A value with its unit, not yet added, since an item and an amount hold them in different entities.
enum ValueWithUnit {
    /// A number or words.
    Plain(mim::MeasureWithUnit),
    /// A tuple, a function or a truth value.
    Mathematical(mim::MathsValueWithUnit),
}

impl Measure {
    /// As an item of a representation, which carries its own qualifiers (measure_qualification.WR2).
    pub(crate) fn write_item(
        &self,
        writer: &mut Writer<'_>,
        name: &str,
    ) -> Result<Ref<mim::RepresentationItem>, Error> {
        let qualifiers = self.write_qualifiers(writer, name);
        let item = self.write_unqualified_item(writer, name)?;
        if !qualifiers.is_empty() {
            let part = mim::QualifiedRepresentationItem {
                name: name.into(),
                qualifiers,
            };
            writer.model.add_part(item, part)?;
        }
        Ok(item)
    }

    fn write_unqualified_item(
        &self,
        writer: &mut Writer<'_>,
        name: &str,
    ) -> Result<Ref<mim::RepresentationItem>, Error> {
        if let Value::Text(text) = &self.value
            && self.unit.is_none()
        {
            let item = mim::DescriptiveRepresentationItem {
                name: name.into(),
                description: text.as_str().into(),
            };
            return Ok(writer.model.add(item).upcast());
        }
        match self.write_value_with_unit(writer)? {
            ValueWithUnit::Plain(measure) => {
                let item = mim::MeasureRepresentationItem {
                    name: name.into(),
                    value_component: measure.value_component,
                    unit_component: measure.unit_component,
                };
                Ok(writer.model.add(item).upcast())
            }
            ValueWithUnit::Mathematical(value) => {
                let item = mim::MathsValueRepresentationItem {
                    name: name.into(),
                    value_component: value.value_component,
                    unit_component: value.unit_component,
                };
                Ok(writer.model.add(item).upcast())
            }
        }
    }

    /// As the amount of a constituent, which further instances qualify.
    pub(crate) fn write_amount(
        &self,
        writer: &mut Writer<'_>,
        name: &str,
    ) -> Result<CharacterizedProductCompositionValue, Error> {
        let qualifiers = self.write_qualifiers(writer, name);
        match self.write_value_with_unit(writer)? {
            ValueWithUnit::Plain(measure) => {
                let qualified_measure = writer.model.add(measure);
                if !qualifiers.is_empty() {
                    writer.model.add(mim::MeasureQualification {
                        name: name.into(),
                        description: "".into(),
                        qualified_measure,
                        qualifiers,
                    });
                }
                Ok(qualified_measure.into())
            }
            ValueWithUnit::Mathematical(value) => {
                let qualified_maths_value = writer.model.add(value);
                if !qualifiers.is_empty() {
                    writer.model.add(mim::MathsValueQualification {
                        name: name.into(),
                        description: "".into(),
                        qualified_maths_value,
                        qualifiers,
                    });
                }
                Ok(qualified_maths_value.into())
            }
        }
    }

    fn write_value_with_unit(&self, writer: &mut Writer<'_>) -> Result<ValueWithUnit, Error> {
        let unit = writer.unit(self.unit.as_ref().unwrap_or(&Unit::ONE))?;
        if let Some(number) = self.value.as_f64() {
            return Ok(ValueWithUnit::Plain(unit.measure(number)));
        }
        let unit_component = unit.instance;
        if let Some(text) = self.value.as_str() {
            return Ok(ValueWithUnit::Plain(mim::MeasureWithUnit {
                value_component: MeasureValue::DescriptiveMeasure(text.into()),
                unit_component,
            }));
        }
        Ok(ValueWithUnit::Mathematical(mim::MathsValueWithUnit {
            value_component: self.value.write(writer.model),
            unit_component,
        }))
    }

    fn write_qualifiers(&self, writer: &mut Writer<'_>, measure_name: &str) -> Vec<ValueQualifier> {
        let mut qualifiers: Vec<ValueQualifier> = Vec::new();
        for name in &self.qualifiers {
            let qualifier = writer.qualifier(name).into();
            // The qualifiers are a SET.
            if !qualifiers.contains(&qualifier) {
                qualifiers.push(qualifier);
            }
        }
        if let Some(digits) = self.precision {
            let precision = mim::PrecisionQualifier {
                precision_value: digits.into(),
            };
            qualifiers.push(shared(writer.model, precision).into());
        }
        for uncertainty in &self.uncertainties {
            qualifiers.push(uncertainty.write(writer.model, measure_name));
        }
        qualifiers
    }
}

impl Uncertainty {
    fn write(&self, model: &mut Model, measure_name: &str) -> ValueQualifier {
        let measure_name = measure_name.into();
        let description = "".into();
        match self {
            Self::Standard(standard) => {
                let qualifier = mim::StandardUncertainty {
                    measure_name,
                    description,
                    uncertainty_value: *standard,
                };
                model.add(qualifier).into()
            }
            Self::Expanded {
                standard,
                coverage_factor,
            } => {
                let qualifier = mim::ExpandedUncertainty {
                    measure_name,
                    description,
                    uncertainty_value: *standard,
                    coverage_factor: *coverage_factor,
                };
                model.add(qualifier).into()
            }
            Self::Qualitative(words) => {
                let qualifier = mim::QualitativeUncertainty {
                    measure_name,
                    description,
                    uncertainty_value: words.as_str().into(),
                };
                model.add(qualifier).into()
            }
        }
    }
}
