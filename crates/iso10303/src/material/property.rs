//! Writes a property with its data environment (Part 45, 4.4.3, clause 5 and E.5).
//!
//! "The hardness is 96 HV at 23 °C" becomes these instances:
//!
//! ```text
//! material_property_representation
//! ├─ material_property 'hardness', of the product
//! ├─ representation, with the item 96 HV
//! └─ data_environment
//!    └─ property_definition_representation, one for each condition
//!       ├─ property_definition 'temperature', of the product
//!       └─ representation, with the item 23 °C
//! ```

use expressc_runtime::Ref;

use super::{Measure, Writer};
use crate::mim::{self, CharacterizedDefinition, MaterialPropertyRepresentation, Model};
use crate::symmetry::Quantity;
use crate::{Error, check};

/// The value of an engineering property, with the conditions under which it holds.
///
/// The standard wants at least one condition. To give a property at several temperatures, add it once for each.
#[derive(Clone, Debug)]
#[must_use]
pub struct Property {
    name: String,
    values: Vec<Measure>,
    conditions: Vec<(String, Measure)>,
    quantity: Option<Quantity>,
}

impl Property {
    /// A property such as `hardness`, with its value.
    pub fn new(name: impl Into<String>, value: Measure) -> Self {
        Self {
            name: name.into(),
            values: vec![value],
            conditions: Vec::new(),
            quantity: None,
        }
    }

    /// Adds a further value under the same conditions, such as the maximum to a minimum.
    pub fn value(mut self, value: Measure) -> Self {
        self.values.push(value);
        self
    }

    /// Adds a condition, such as the temperature or the test method.
    pub fn condition(mut self, name: impl Into<String>, value: Measure) -> Self {
        self.conditions.push((name.into(), value));
        self
    }

    /// Ties the property to its definition in the terms of Part 1099, which gives its kind and its symmetry.
    /// [`PropertyRow::quantity`](super::PropertyRow::quantity) reads that back.
    pub fn quantity(mut self, quantity: Quantity) -> Self {
        self.quantity = Some(quantity);
        self
    }

    /// Adds the value to a product, a region or a layer.
    ///
    /// # Errors
    /// If a name is empty, there is no condition, a number is not finite, an uncertainty is negative, the minimum is
    /// above the maximum, the subject is not in the model, or its property is tied to another quantity.
    pub fn add_to(
        &self,
        model: &mut Model,
        subject: impl Into<CharacterizedDefinition>,
    ) -> Result<Ref<MaterialPropertyRepresentation>, Error> {
        check::named("name", &self.name)?;
        let subject = check::chosen("subject", model, &subject.into())?;
        Measure::check_all("values", &self.values)?;
        self.check_conditions()?;
        let mut writer = Writer::new(model);
        if let Some(quantity) = &self.quantity {
            let property = writer.find_material_property(&subject, &self.name);
            quantity.check_tie(writer.model, property)?;
        }

        let mut conditions = Vec::new();
        for (name, value) in &self.conditions {
            conditions.push(write_plain(&mut writer, &subject, name, value)?);
        }
        let link = write_values(&mut writer, &subject, &self.name, &self.values, conditions)?;
        if let Some(quantity) = &self.quantity {
            let property = writer.material_property(&subject, &self.name);
            quantity.tie(writer.model, property, &self.name);
        }
        Ok(link)
    }

    fn check_conditions(&self) -> Result<(), Error> {
        if self.conditions.is_empty() {
            let problem =
                "the standard needs at least one, such as the temperature or the test method";
            return Err(Error::invalid("conditions", problem));
        }
        for (index, (name, value)) in self.conditions.iter().enumerate() {
            check::named(&format!("conditions[{index}].name"), name)?;
            value.check(&format!("conditions[{index}]"))?;
        }
        Ok(())
    }
}

/// Writes the checked values of a property, under conditions that are in the model.
pub(crate) fn write_values(
    writer: &mut Writer<'_>,
    subject: &CharacterizedDefinition,
    name: &str,
    values: &[Measure],
    conditions: Vec<Ref<mim::PropertyDefinitionRepresentation>>,
) -> Result<Ref<MaterialPropertyRepresentation>, Error> {
    let dependent_environment = writer.model.add(mim::DataEnvironment {
        name: format!("{name} conditions").into(),
        description: "".into(),
        elements: conditions,
    });
    let used_representation = write_representation(writer, name, values)?;
    let definition = writer.material_property(subject, name).into();
    Ok(writer.model.add(MaterialPropertyRepresentation {
        definition,
        used_representation,
        dependent_environment,
    }))
}

/// Writes a value that has no conditions of its own, which ends the chain of figure E.2.
pub(crate) fn write_plain(
    writer: &mut Writer<'_>,
    subject: &CharacterizedDefinition,
    name: &str,
    value: &Measure,
) -> Result<Ref<mim::PropertyDefinitionRepresentation>, Error> {
    let used_representation = write_representation(writer, name, std::slice::from_ref(value))?;
    let definition = writer.plain_property(subject, name).into();
    Ok(writer.model.add(mim::PropertyDefinitionRepresentation {
        definition,
        used_representation,
    }))
}

fn write_representation(
    writer: &mut Writer<'_>,
    name: &str,
    values: &[Measure],
) -> Result<Ref<mim::Representation>, Error> {
    let items = values
        .iter()
        .map(|value| value.write_item(writer, name))
        .collect::<Result<_, _>>()?;
    Ok(writer.representation(name, items))
}
