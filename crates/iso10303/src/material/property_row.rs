//! Reads the properties of a model as rows.
//!
//! A *link* here is a `property_definition_representation`, which ties a property to the representation that holds its
//! values. The conditions of a value are links too, which its data environment lists.

use std::collections::HashSet;
use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Untyped};

use super::property_value::{self, LINK, NamedValue};
use super::{MATERIAL_NAME, Measure, Subject};
use crate::downcast::Downcast;
use crate::maths::Value;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, text};
use crate::symmetry::{QuantityRow, Ties};
use crate::unit::{UnitLabels, doubt_about};

/// One value of a property, as [`properties`] reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PropertyRow {
    /// The name of the `property_definition_representation`: 26 for `#26`.
    pub instance: u64,
    /// What has the property.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub subject: Subject,
    /// The name of the property.
    pub property: String,
    /// Free text about the property.
    pub description: Option<String>,
    /// The name of the value, where it is not that of the property. CAD systems often call the property
    /// `material property` and the value `density measure`.
    pub item: Option<String>,
    /// The value, with its unit, uncertainty and qualifiers.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub measure: Measure,
    /// The data environment. Only a `material_property_representation` has one.
    pub conditions: Vec<Condition>,
    /// The definition of Part 1099 that the property is tied to.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub quantity: Option<QuantityRow>,
    /// Why the unit is not to be trusted: its dimension or its size contradicts its name, or that of the value.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub warning: Option<String>,
}

/// A condition under which a value holds.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Condition {
    /// What it is, such as `temperature`.
    pub name: String,
    /// Its value.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub measure: Measure,
}

impl fmt::Display for PropertyRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = vec![self.property.as_str()];
        names.extend(self.description.as_deref());
        names.extend(self.item.as_deref());
        names.retain(|name| !name.is_empty());
        let name = names.join(" / ");
        write!(f, "{}: {} = {}", self.subject, shown(&name), self.measure)?;
        for (index, Condition { name, measure }) in self.conditions.iter().enumerate() {
            let separator = if index == 0 { " at" } else { "," };
            write!(f, "{separator} {} = {measure}", shown(name))?;
        }
        Ok(())
    }
}

fn shown(name: &str) -> Printable<'_> {
    Printable(if name.is_empty() { "(unnamed)" } else { name })
}

/// The properties of a model, one row for each value, in the order of the file.
///
/// Those that CAD systems write without a data environment count too. The geometry in a shape representation gives no
/// rows, and a condition appears only in the rows that it is a condition of.
#[must_use]
pub fn properties(model: &Model) -> Vec<PropertyRow> {
    let links: Vec<_> = model.instances().filter(|&id| is_link(model, id)).collect();
    let mut conditions = HashSet::new();
    for &link in &links {
        for element in environment(model, link) {
            conditions.extend(instance(Some(&element)));
        }
    }
    let labels = UnitLabels::of(model);
    let ties = Ties::of(model);
    let mut rows = Vec::new();
    for link in links {
        let is_only_a_condition = conditions.contains(&link) && environment(model, link).is_empty();
        if !is_only_a_condition {
            add_rows(model, link, &labels, &ties, &mut rows);
        }
    }
    rows
}

fn add_rows(
    model: &Model,
    link: Ref<AnyEntity>,
    labels: &UnitLabels,
    ties: &Ties,
    rows: &mut Vec<PropertyRow>,
) {
    let values = property_value::read(model, link);
    if values.is_empty() {
        return;
    }
    let definition = Definition::of_link(model, link);
    let mut conditions = Vec::new();
    for element in environment(model, link) {
        conditions.extend(read_condition(model, &element));
    }
    let quantity = definition.id.and_then(|property| ties.get(property));
    for mut value in values {
        // CAD systems put a material's name in the name of the item, and may leave its text empty.
        if definition.description.as_deref() == Some(MATERIAL_NAME)
            && value.measure.value.as_str() == Some("")
            && let Some(name) = value.name.take_if(|name| name != MATERIAL_NAME)
        {
            value.measure.value = Value::Text(name);
        }
        let warning = definition.doubt_about(&value, labels);
        // A property without a name takes that of its value, and no name is given twice.
        let (property, item) = match &definition.name {
            Some(name) if value.name.as_ref() == Some(name) => (name.clone(), None),
            Some(name) => (name.clone(), value.name),
            None => (value.name.unwrap_or_default(), None),
        };
        rows.push(PropertyRow {
            instance: model.name(link).unwrap_or_default(),
            subject: definition.subject.clone(),
            property,
            description: definition.description.clone(),
            item,
            measure: value.measure,
            conditions: conditions.clone(),
            quantity: quantity.cloned(),
            warning,
        });
    }
}

/// Subtypes that we lack, such as AP209's `fea_material_property_representation`, are known by their keyword, and by
/// starting with two references.
fn is_link(model: &Model, id: Ref<AnyEntity>) -> bool {
    if model.is_a::<mim::PropertyDefinitionRepresentation>(id) {
        return true;
    }
    let record = Record::of(model, id);
    if !record.keywords().any(is_keyword_of_link) {
        return false;
    }
    matches!(
        record.attributes(LINK),
        [Untyped::Instance(_), Untyped::Instance(_), ..]
    )
}

fn is_keyword_of_link(keyword: &str) -> bool {
    keyword.contains("PROPERTY_") && keyword.ends_with("_REPRESENTATION")
}

/// The property that a link gives a value.
#[derive(Default)]
struct Definition {
    id: Option<Ref<AnyEntity>>,
    name: Option<String>,
    description: Option<String>,
    subject: Subject,
}

impl Definition {
    fn of_link(model: &Model, link: Ref<AnyEntity>) -> Self {
        let link = Record::of(model, link);
        let Some(property) = instance(link.attributes(LINK).first()) else {
            return Self::default();
        };
        let record = Record::of(model, property);
        let attributes =
            record.attributes(&["PROPERTY_DEFINITION", "GENERAL_PROPERTY", "SHAPE_ASPECT"]);
        // Only a general_property has an id before its name.
        let has_id = model.is_a::<mim::GeneralProperty>(property);
        let name_index = if has_id { 1 } else { 0 };
        Self {
            id: Some(property),
            name: text(attributes.get(name_index)),
            description: text(attributes.get(name_index + 1)),
            subject: Subject::of_property(model, property),
        }
    }

    fn doubt_about(&self, value: &NamedValue, labels: &UnitLabels) -> Option<String> {
        let unit = value.measure.unit.as_ref()?;
        let label = value.unit.and_then(|unit| labels.get(unit));
        // The name of an item is closer to its value than that of a property, which may have several.
        let name = value.name.as_ref().or(self.name.as_ref());
        doubt_about(unit, label, name.map(String::as_str))
    }
}

/// The elements of a link's data environment. An environment that cannot be read stands for its elements, so that the
/// value does not seem to hold under all conditions.
fn environment(model: &Model, link: Ref<AnyEntity>) -> Vec<Untyped> {
    let record = Record::of(model, link);
    let attributes = record.attributes(&["MATERIAL_PROPERTY_REPRESENTATION"]);
    // It is the only attribute of a complex instance's part, and the third of a simple record.
    if let [Untyped::Instance(id)] | [_, _, Untyped::Instance(id), ..] = attributes
        && model.is_a::<mim::DataEnvironment>(*id)
    {
        let environment = Record::of(model, *id);
        let elements = environment.attributes(&["DATA_ENVIRONMENT"]).get(2);
        return list(elements).to_vec();
    }
    if model.is_a::<mim::MaterialPropertyRepresentation>(link)
        && let Some(unreadable) = attributes.last()
    {
        return vec![unreadable.clone()];
    }
    Vec::new()
}

fn read_condition(model: &Model, element: &Untyped) -> Vec<Condition> {
    let Untyped::Instance(link) = *element else {
        return vec![Condition {
            name: String::new(),
            measure: Measure::of_parameter(model, element),
        }];
    };
    let property_name = Definition::of_link(model, link).name;
    let condition = |value: NamedValue| Condition {
        name: property_name.clone().or(value.name).unwrap_or_default(),
        measure: value.measure,
    };
    let values = property_value::read(model, link);
    values.into_iter().map(condition).collect()
}
