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

use expressc_runtime::{Entity, Ref, Select};

use super::Measure;
use crate::downcast::Downcast;
use crate::mim::{self, CharacterizedDefinition, MaterialPropertyRepresentation, Model};
use crate::reuse::{shared, users};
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
}

impl Property {
    /// A property such as `hardness`, with its value.
    pub fn new(name: impl Into<String>, value: Measure) -> Self {
        Self {
            name: name.into(),
            values: vec![value],
            conditions: Vec::new(),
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

    /// Adds the value to a product, a region or a layer.
    ///
    /// # Errors
    /// If a name is empty, there is no condition, a number is not finite, an uncertainty is negative, the minimum is
    /// above the maximum, or the subject is not in the model.
    pub fn add_to(
        &self,
        model: &mut Model,
        subject: impl Into<CharacterizedDefinition>,
    ) -> Result<Ref<MaterialPropertyRepresentation>, Error> {
        check::named("name", &self.name)?;
        let subject = check::chosen("subject", model, &subject.into())?;
        Measure::check_all("values", &self.values)?;
        self.check_conditions()?;

        let dependent_environment = self.write_environment(model, &subject)?;
        let used_representation = write_representation(model, &self.name, &self.values)?;
        let definition = self.write_definition(model, subject).into();
        Ok(model.add(MaterialPropertyRepresentation {
            definition,
            used_representation,
            dependent_environment,
        }))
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

    fn write_environment(
        &self,
        model: &mut Model,
        subject: &CharacterizedDefinition,
    ) -> Result<Ref<mim::DataEnvironment>, Error> {
        let mut elements = Vec::new();
        for (name, value) in &self.conditions {
            elements.push(write_plain(model, subject, name, value)?);
        }
        Ok(model.add(mim::DataEnvironment {
            name: format!("{} conditions", self.name).into(),
            description: "".into(),
            elements,
        }))
    }

    /// Reuses the subject's property of this name, since material_property.UR1 allows only one.
    fn write_definition(
        &self,
        model: &mut Model,
        subject: CharacterizedDefinition,
    ) -> Ref<mim::MaterialProperty> {
        let name = self.name.as_str();
        let has_name = |_, property: &mim::MaterialProperty| property.name == name;
        if let Some(found) = existing(model, &subject, has_name) {
            return found;
        }
        model.add(mim::MaterialProperty {
            name: name.into(),
            description: None,
            definition: subject,
        })
    }
}

/// Writes a value that has no conditions of its own, which ends the chain of figure E.2.
pub(super) fn write_plain(
    model: &mut Model,
    subject: &CharacterizedDefinition,
    name: &str,
    value: &Measure,
) -> Result<Ref<mim::PropertyDefinitionRepresentation>, Error> {
    let used_representation = write_representation(model, name, std::slice::from_ref(value))?;
    let wanted = mim::PropertyDefinition {
        name: name.into(),
        description: None,
        definition: subject.clone(),
    };
    // A material property of that name would need a data environment (material_property.WR1).
    let is_wanted =
        |id, property: &_| *property == wanted && !model.is_a::<mim::MaterialProperty>(id);
    let property = match existing(model, subject, is_wanted) {
        Some(found) => found,
        None => model.add(wanted),
    };
    Ok(model.add(mim::PropertyDefinitionRepresentation {
        definition: property.into(),
        used_representation,
    }))
}

/// The first property of a subject that `is_wanted` accepts.
fn existing<T: Entity<Schema = mim::Schema>>(
    model: &Model,
    subject: &CharacterizedDefinition,
    is_wanted: impl Fn(Ref<T>, &T) -> bool,
) -> Option<Ref<T>> {
    users(model, subject.instance()?)
        .find(|(id, property)| is_wanted(*id, property))
        .map(|(id, _)| id)
}

fn write_representation(
    model: &mut Model,
    name: &str,
    values: &[Measure],
) -> Result<Ref<mim::Representation>, Error> {
    let items = values
        .iter()
        .map(|value| value.write_item(model, name))
        .collect::<Result<_, _>>()?;
    let context = mim::RepresentationContext {
        context_identifier: "values".into(),
        context_type: "property values".into(),
    };
    let context_of_items = shared(model, context);
    Ok(model.add(mim::Representation {
        name: name.into(),
        items,
        context_of_items,
    }))
}
