//! Properties that vary over a context (Part 51, 5.4.4).

use expressc_runtime::{AnyEntity, Node, Ref, Select};

use super::context::space_of;
use super::{FiniteFunction, Value};
use crate::material::Subject;
use crate::mim::{
    self, CharacterizedDefinition, MathsSpaceContext, Model, PropertyDistributionDescription,
};
use crate::record::Record;
use crate::unit::Unit;
use crate::{Error, check};

/// A property that has a value for each member of a context, such as the temperature at each sensor.
#[derive(Clone, Debug)]
#[must_use]
pub struct Distribution {
    property: String,
    domain: Ref<MathsSpaceContext>,
    range: Ref<MathsSpaceContext>,
    function: FiniteFunction,
}

impl Distribution {
    /// `function` takes values of the context `domain` to values of the scale `range`. It may leave some out.
    pub fn new(
        property: impl Into<String>,
        domain: Ref<MathsSpaceContext>,
        range: Ref<MathsSpaceContext>,
        function: FiniteFunction,
    ) -> Self {
        Self {
            property: property.into(),
            domain,
            range,
            function,
        }
    }

    /// Adds the distribution as a property of a product or a region.
    ///
    /// # Errors
    /// If the name is empty, an input is outside the domain, an output is outside the range, or a reference is not in
    /// the model.
    pub fn add_to(
        &self,
        model: &mut Model,
        subject: impl Into<CharacterizedDefinition>,
    ) -> Result<Ref<PropertyDistributionDescription>, Error> {
        check::named("property", &self.property)?;
        let definition = check::chosen("subject", model, &subject.into())?;
        self.check_function(model)?;

        let name = self.property.as_str();
        let property = model.add(mim::PropertyDefinition {
            name: name.into(),
            description: None,
            definition,
        });
        let abstract_function = self.function.add_to(model).upcast();
        Ok(model.add(PropertyDistributionDescription {
            id: name.into(),
            name: name.into(),
            description: None,
            abstract_function,
            domain_context: self.domain,
            physical_function: property.into(),
            range_context: self.range,
        }))
    }

    fn check_function(&self, model: &Model) -> Result<(), Error> {
        let domain = space_of("domain", model, self.domain)?;
        let range = space_of("range", model, self.range)?;
        for (input, output) in self.function.pairs() {
            if !domain.holds(input) {
                let problem = format!("the input {input} is not in {domain}");
                return Err(Error::invalid("function", problem));
            }
            if !range.holds(output) {
                let problem = format!("the output {output} for {input} is not in {range}");
                return Err(Error::invalid("function", problem));
            }
        }
        Ok(())
    }
}

/// A distribution, as [`distributions`] reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct DistributionRow {
    /// The name of the `property_distribution_description`, or of the normalized one: 26 for `#26`.
    pub instance: u64,
    /// What has the property.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub subject: Subject,
    /// The name of the property.
    pub property: String,
    /// The name of the context of the inputs.
    pub domain: String,
    /// The unit of the inputs, if that context is a scale.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub domain_unit: Option<Unit>,
    /// The name of the scale of the outputs. A normalized distribution has none, and this is empty.
    pub range: String,
    /// The unit of that scale.
    pub unit: Option<Unit>,
    /// A [`Value::Function`], or [`Value::Other`] for a function that is not given as a table.
    pub function: Value,
    /// Of a normalized distribution, the name of the property that its outputs multiply.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub relative_to: Option<String>,
    /// The components of a compound domain, or else the domain itself.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) axes: Vec<Axis>,
}

/// What one member of an input stands for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub name: String,
    pub unit: Option<Unit>,
}

impl DistributionRow {
    /// The property's value for an input, if the function is a table that has it.
    #[must_use]
    pub fn get(&self, input: impl Into<Value>) -> Option<&Value> {
        match &self.function {
            Value::Function(function) => function.get(input),
            _ => None,
        }
    }
}

/// The distributions of a model, normalized ones too, in the order of the file. A faulty one is an error that names
/// the instance.
pub fn distributions(model: &Model) -> impl Iterator<Item = Result<DistributionRow, Error>> {
    model.instances().filter_map(|id| match model.downcast(id) {
        Some(plain) => Some(read(model, plain)),
        None => Some(read_normalized(model, model.downcast(id)?)),
    })
}

fn read(model: &Model, id: Ref<PropertyDistributionDescription>) -> Result<DistributionRow, Error> {
    let description = model.get(id)?;
    let described = Described {
        id: id.erase(),
        name: description.name.0,
        property: description.physical_function.instance(),
        domain: description.domain_context,
        function: description.abstract_function,
    };
    let range = model.node(description.range_context);
    Ok(DistributionRow {
        range: range.name()?.to_owned(),
        unit: read_unit(model, range)?,
        ..described.read(model)?
    })
}

fn read_normalized(
    model: &Model,
    id: Ref<mim::NormalizedPropertyDistributionDescription>,
) -> Result<DistributionRow, Error> {
    let description = model.get(id)?;
    let described = Described {
        id: id.erase(),
        name: description.name.0,
        property: description.physical_function.instance(),
        domain: description.domain_context,
        function: description.abstract_function,
    };
    let basis = description.normalization_basis.instance();
    let basis = basis.map(|basis| Record::of(model, basis));
    Ok(DistributionRow {
        relative_to: basis.map(|basis| basis.first_text().unwrap_or_else(|| basis.label())),
        ..described.read(model)?
    })
}

/// What the two kinds of description have in common.
struct Described {
    id: Ref<AnyEntity>,
    name: String,
    property: Option<Ref<AnyEntity>>,
    domain: Ref<MathsSpaceContext>,
    function: Ref<mim::MathsFunction>,
}

impl Described {
    fn read(self, model: &Model) -> Result<DistributionRow, Error> {
        let mut subject = Subject::default();
        let mut property_name = None;
        if let Some(property) = self.property {
            subject = Subject::of_property(model, property);
            property_name = Record::of(model, property).first_text();
        }
        let context = model.node(self.domain);
        let domain = read_axis(model, context)?;
        Ok(DistributionRow {
            instance: model.name(self.id).unwrap_or_default(),
            subject,
            property: property_name.unwrap_or(self.name),
            axes: read_components(model, context).unwrap_or_else(|| vec![domain.clone()]),
            domain: domain.name,
            domain_unit: domain.unit,
            range: String::new(),
            unit: None,
            function: read_function(model, self.function)?,
            relative_to: None,
        })
    }
}

fn read_axis(model: &Model, context: Node<'_, MathsSpaceContext>) -> Result<Axis, Error> {
    Ok(Axis {
        name: context.name()?.to_owned(),
        unit: read_unit(model, context).unwrap_or_else(|_| Some(Unit::named("unknown unit"))),
    })
}

fn read_components(model: &Model, context: Node<'_, MathsSpaceContext>) -> Option<Vec<Axis>> {
    let compound = context.cast::<mim::CompoundMathsSpaceContext>()?;
    let components = compound.components().ok()?.iter();
    components
        .map(|component| read_axis(model, component).ok())
        .collect()
}

fn read_unit(model: &Model, context: Node<'_, MathsSpaceContext>) -> Result<Option<Unit>, Error> {
    let Some(scale) = context.cast::<mim::UnitDefinedMathsSpaceContext>() else {
        return Ok(None);
    };
    Unit::read(model, scale.unit_basis()?.to_enum()?).map(Some)
}

fn read_function(model: &Model, function: Ref<mim::MathsFunction>) -> Result<Value, Error> {
    match model.downcast::<mim::FiniteFunction>(function) {
        Some(table) => Ok(FiniteFunction::read(model, table)?.into()),
        None => Ok(Value::Other(Record::of(model, function).label())),
    }
}
