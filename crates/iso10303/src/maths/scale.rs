//! Scales of physical quantities, and conversions between them (Part 51, 4.2 and 5.4.2).

use expressc_runtime::Ref;

use super::context::space_of;
use super::{Space, Value};
use crate::mim::{self, MathsSpaceContext, MathsValue, Model};
use crate::record::{Record, list, number};
use crate::reuse::{shared, users};
use crate::unit::Unit;
use crate::{Error, check};

/// The formula of a linear conversion, in its `mathematical_description`.
const LINEAR: &str = "parameters[1] * x + parameters[2]";

/// Numbers that stand for the values of a quantity, in a unit.
#[derive(Clone, Debug)]
#[must_use]
pub struct Scale {
    name: String,
    quantity: String,
    unit: Unit,
    space: Space,
}

impl Scale {
    /// A scale for a quantity such as `pressure`. Scales that name the same quantity can be converted.
    pub fn new(
        name: impl Into<String>,
        quantity: impl Into<String>,
        unit: Unit,
        space: Space,
    ) -> Self {
        Self {
            name: name.into(),
            quantity: quantity.into(),
            unit,
            space,
        }
    }

    /// The Celsius scale of `temperature`: the real numbers above −273.15, in °C.
    pub fn celsius() -> Self {
        Self::new(
            "Celsius",
            "temperature",
            Unit::si(mim::SiUnitName::DegreeCelsius),
            Space::reals_above(-273.15),
        )
    }

    /// The Kelvin scale of `temperature`: the real numbers above 0, in K.
    pub fn kelvin() -> Self {
        Self::new(
            "Kelvin",
            "temperature",
            Unit::si(mim::SiUnitName::Kelvin),
            Space::reals_above(0.0),
        )
    }

    /// Adds the scale.
    ///
    /// # Errors
    /// If a name or the space is empty, or the unit cannot be written.
    pub fn add_to(&self, model: &mut Model) -> Result<Ref<MathsSpaceContext>, Error> {
        check::named("name", &self.name)?;
        check::named("quantity", &self.quantity)?;
        self.unit.check("unit")?;
        self.space.check()?;
        let (name, quantity) = (self.name.as_str(), self.quantity.as_str());
        let quantity = mim::GeneralProperty {
            id: quantity.into(),
            name: quantity.into(),
            description: None,
        };
        let scale = mim::UnitDefinedMathsSpaceContext {
            id: name.into(),
            name: name.into(),
            description: None,
            abstract_space: self.space.write(model),
            physical_space: shared(model, quantity).into(),
            unit_basis: self.unit.write(model)?,
        };
        Ok(model.add(scale).upcast())
    }
}

/// The function that takes the numbers of one scale to those of another.
///
/// ```
/// use iso10303::maths::{self, Conversion, Scale};
/// use iso10303::mim::Model;
///
/// let mut model = Model::new();
/// let (celsius, kelvin) = (Scale::celsius().add_to(&mut model)?, Scale::kelvin().add_to(&mut model)?);
/// Conversion::linear(1.0, 273.15).add_to(&mut model, celsius, kelvin)?;
/// assert_eq!(maths::convert(&model, 100.0, celsius, kelvin)?, 373.15);
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Conversion {
    factor: f64,
    offset: f64,
}

impl Conversion {
    /// The function `factor * x + offset`.
    pub fn linear(factor: f64, offset: f64) -> Self {
        Self { factor, offset }
    }

    /// Adds the conversion from one scale to another.
    ///
    /// # Errors
    /// If the factor is 0, a number is not finite, or the scales are not in the model or are of different quantities.
    pub fn add_to(
        &self,
        model: &mut Model,
        from: Ref<MathsSpaceContext>,
        to: Ref<MathsSpaceContext>,
    ) -> Result<Ref<mim::MathsSpaceContextRelationshipDescription>, Error> {
        check::finite("factor", self.factor)?;
        check::finite("offset", self.offset)?;
        if self.factor == 0.0 {
            return Err(Error::invalid(
                "factor",
                "with 0, different values would convert to the same",
            ));
        }
        let (source, target) = (
            check::present("from", model, from)?,
            check::present("to", model, to)?,
        );
        if source.physical_space != target.physical_space {
            let problem = format!(
                "{} is not a scale of the same quantity as {}",
                target.name, source.name
            );
            return Err(Error::invalid("to", problem));
        }
        let mut tuples = |base| {
            model.add(mim::UniformProductSpace {
                base,
                exponent: mim::PositiveInteger(1.into()),
            })
        };
        let function = mim::ApplicationDefinedFunction {
            explicit_domain: tuples(source.abstract_space).into(),
            explicit_range: tuples(target.abstract_space).into(),
            parameters: [self.factor, self.offset]
                .map(|real| MathsValue::MathsReal(real.into()))
                .into(),
        };
        let function = model.add(function);
        let (described, describing, encoding) =
            (function.into(), LINEAR.to_owned(), "EXPRESS".into());
        model.add(mim::MathematicalDescription {
            described,
            describing,
            encoding,
        });
        let name = format!("{} to {}", source.name, target.name);
        let described_relationship = model.add(mim::MathsSpaceContextRelationship {
            id: name.as_str().into(),
            name: name.as_str().into(),
            description: None,
            relating_context: from,
            related_context: to,
        });
        Ok(model.add(mim::MathsSpaceContextRelationshipDescription {
            id: name.as_str().into(),
            name: name.into(),
            description: None,
            described_relationship,
            describing_relationship: function.upcast(),
        }))
    }

    fn between(
        model: &Model,
        from: Ref<MathsSpaceContext>,
        to: Ref<MathsSpaceContext>,
    ) -> Option<Self> {
        users::<mim::MathsSpaceContextRelationship>(model, from)
            .filter(|(_, link)| (link.relating_context, link.related_context) == (from, to))
            .flat_map(|(link, _)| {
                users::<mim::MathsSpaceContextRelationshipDescription>(model, link)
            })
            .map(|(_, description)| description.describing_relationship)
            .filter(|&id| {
                users::<mim::MathematicalDescription>(model, id)
                    .any(|(_, own)| own.describing == LINEAR)
            })
            .find_map(
                |function| match list(Record::of(model, function).parameters().next_back()) {
                    [factor, offset] => Some(Self::linear(
                        number(factor).filter(|&x| x != 0.0)?,
                        number(offset)?,
                    )),
                    _ => None,
                },
            )
    }
}

/// Takes a number from one scale to another, by a [`Conversion`] that links the two in either direction.
///
/// # Errors
/// If the number is not on the first scale, or the model has no such conversion.
pub fn convert(
    model: &Model,
    value: f64,
    from: Ref<MathsSpaceContext>,
    to: Ref<MathsSpaceContext>,
) -> Result<f64, Error> {
    let space = space_of("from", model, from)?;
    if !space.holds(&Value::Real(value)) {
        return Err(Error::invalid(
            "value",
            format!("{value} is not in {space}"),
        ));
    }
    let (source, target) = (model.get(from)?.name, check::present("to", model, to)?.name);
    (from == to)
        .then_some(value)
        .or_else(|| {
            Conversion::between(model, from, to).map(|forth| forth.factor * value + forth.offset)
        })
        .or_else(|| {
            Conversion::between(model, to, from).map(|back| (value - back.offset) / back.factor)
        })
        .ok_or_else(|| {
            Error::invalid(
                "to",
                format!("the model has no linear conversion from {source} to {target}"),
            )
        })
}
