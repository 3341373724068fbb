//! Scales of physical quantities, and conversions between them (Part 51, 4.2 and 5.4.2).

use expressc_runtime::{Node, Ref};

use super::context::space_of;
use super::{Space, Value};
use crate::mim::{self, MathsSpaceContext, MathsValue, Model};
use crate::record::{Record, list, number};
use crate::reuse::shared;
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
        let name = self.name.as_str();
        let quantity = self.quantity.as_str();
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
/// let celsius = Scale::celsius().add_to(&mut model)?;
/// let kelvin = Scale::kelvin().add_to(&mut model)?;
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
            let problem = "with 0, different values would convert to the same";
            return Err(Error::invalid("factor", problem));
        }
        let source = check::present("from", model, from)?;
        let target = check::present("to", model, to)?;
        if source.physical_space != target.physical_space {
            let problem = format!(
                "{} is not a scale of the same quantity as {}",
                target.name, source.name
            );
            return Err(Error::invalid("to", problem));
        }

        let function = self.write_function(model, source.abstract_space, target.abstract_space);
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

    /// Part 51 leaves formulas to Part 50, so the function is application-defined, and its formula is a description.
    fn write_function(
        &self,
        model: &mut Model,
        domain: Ref<mim::MathsSpace>,
        range: Ref<mim::MathsSpace>,
    ) -> Ref<mim::ApplicationDefinedFunction> {
        let function = mim::ApplicationDefinedFunction {
            explicit_domain: write_tuple_space(model, domain).into(),
            explicit_range: write_tuple_space(model, range).into(),
            parameters: vec![
                MathsValue::MathsReal(self.factor.into()),
                MathsValue::MathsReal(self.offset.into()),
            ],
        };
        let function = model.add(function);
        model.add(mim::MathematicalDescription {
            described: function.into(),
            describing: LINEAR.to_owned(),
            encoding: "EXPRESS".into(),
        });
        function
    }

    /// The model's first linear conversion from one scale to another, in that direction.
    fn between(
        model: &Model,
        from: Ref<MathsSpaceContext>,
        to: Ref<MathsSpaceContext>,
    ) -> Option<Self> {
        let from = model.node(from);
        let to = model.node(to);
        for link in from.used_in::<mim::MathsSpaceContextRelationship>() {
            if link.relating_context().ok() != Some(from) || link.related_context().ok() != Some(to)
            {
                continue;
            }
            for description in link.used_in::<mim::MathsSpaceContextRelationshipDescription>() {
                if let Ok(function) = description.describing_relationship()
                    && let Some(conversion) = Self::read(model, function)
                {
                    return Some(conversion);
                }
            }
        }
        None
    }

    fn read(model: &Model, function: Node<'_, mim::MathsFunction>) -> Option<Self> {
        let mut descriptions = function.used_in::<mim::MathematicalDescription>();
        if !descriptions.any(|description| description.describing().ok() == Some(LINEAR)) {
            return None;
        }
        let record = Record::of(model, function.to_ref());
        let [factor, offset] = list(record.parameters().next_back()) else {
            return None;
        };
        let factor = number(factor)?;
        if factor == 0.0 {
            return None;
        }
        Some(Self::linear(factor, number(offset)?))
    }
}

/// The functions of Part 50 take and give tuples, so a single number is a tuple of one.
fn write_tuple_space(
    model: &mut Model,
    base: Ref<mim::MathsSpace>,
) -> Ref<mim::UniformProductSpace> {
    model.add(mim::UniformProductSpace {
        base,
        exponent: mim::PositiveInteger(1.into()),
    })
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
        let problem = format!("{value} is not in {space}");
        return Err(Error::invalid("value", problem));
    }
    let source = model.get(from)?.name;
    let target = check::present("to", model, to)?.name;
    if from == to {
        return Ok(value);
    }
    if let Some(forward) = Conversion::between(model, from, to) {
        return Ok(forward.factor * value + forward.offset);
    }
    if let Some(backward) = Conversion::between(model, to, from) {
        return Ok((value - backward.offset) / backward.factor);
    }
    let problem = format!("the model has no linear conversion from {source} to {target}");
    Err(Error::invalid("to", problem))
}
