//! Reads the properties of a model as rows.

use std::collections::HashSet;
use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Untyped};

use super::{Measure, Subject};
use crate::maths::Value;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, text};
use crate::unit::Unit;

const LINK: &[&str] = &["PROPERTY_DEFINITION_REPRESENTATION"];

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
        let names = [
            Some(&self.property),
            self.description.as_ref(),
            self.item.as_ref(),
        ];
        let names: Vec<_> = names
            .into_iter()
            .flatten()
            .filter(|name| !name.is_empty())
            .cloned()
            .collect();
        write!(
            f,
            "{}: {} = {}",
            self.subject,
            shown(&names.join(" / ")),
            self.measure
        )?;
        for (at, Condition { name, measure }) in self.conditions.iter().enumerate() {
            write!(
                f,
                "{} {} = {measure}",
                if at == 0 { " at" } else { "," },
                shown(name)
            )?;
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
    let conditions: HashSet<_> = links
        .iter()
        .flat_map(|&link| environment(model, link))
        .filter_map(|element| instance(Some(&element)))
        .collect();
    let mut rows = Vec::new();
    for link in links
        .into_iter()
        .filter(|link| !conditions.contains(link) || !environment(model, *link).is_empty())
    {
        let values = values(model, link);
        if values.is_empty() {
            continue;
        }
        let (property, description, subject) = describe(model, link);
        let conditions: Vec<_> = environment(model, link)
            .iter()
            .flat_map(|own| read_condition(model, own))
            .collect();
        rows.extend(values.into_iter().map(|(item, measure)| {
            PropertyRow {
                instance: model.name(link).unwrap_or_default(),
                subject: subject.clone(),
                property: property
                    .clone()
                    .or_else(|| item.clone())
                    .unwrap_or_default(),
                description: description.clone(),
                item: item
                    .filter(|item| property.as_ref().is_some_and(|property| property != item)),
                measure,
                conditions: conditions.clone(),
            }
        }));
    }
    rows
}

/// Whether it is a `property_definition_representation`. Subtypes that we lack, such as AP209's
/// `fea_material_property_representation`, have such a keyword and start with two references.
fn is_link(model: &Model, id: Ref<AnyEntity>) -> bool {
    model
        .downcast::<mim::PropertyDefinitionRepresentation>(id)
        .is_some()
        || {
            let record = Record::of(model, id);
            record.keywords().any(|keyword| {
                keyword.contains("PROPERTY_") && keyword.ends_with("_REPRESENTATION")
            }) && matches!(
                record.attributes(LINK),
                [Untyped::Instance(_), Untyped::Instance(_), ..]
            )
        }
}

/// The name, the description and the subject of the property that a link gives a value.
fn describe(model: &Model, link: Ref<AnyEntity>) -> (Option<String>, Option<String>, Subject) {
    let Some(property) = instance(Record::of(model, link).attributes(LINK).first()) else {
        return Default::default();
    };
    let record = Record::of(model, property);
    let attributes =
        record.attributes(&["PROPERTY_DEFINITION", "GENERAL_PROPERTY", "SHAPE_ASPECT"]);
    let name = usize::from(model.downcast::<mim::GeneralProperty>(property).is_some());
    (
        text(attributes.get(name)),
        text(attributes.get(name + 1)),
        Subject::of_property(model, property),
    )
}

/// The elements of a link's data environment.
fn environment(model: &Model, link: Ref<AnyEntity>) -> Vec<Untyped> {
    let record = Record::of(model, link);
    let is_known = model
        .downcast::<mim::MaterialPropertyRepresentation>(link)
        .is_some();
    match record.attributes(&["MATERIAL_PROPERTY_REPRESENTATION"]) {
        [Untyped::Instance(id)] | [_, _, Untyped::Instance(id), ..]
            if model.downcast::<mim::DataEnvironment>(*id).is_some() =>
        {
            list(
                Record::of(model, *id)
                    .attributes(&["DATA_ENVIRONMENT"])
                    .get(2),
            )
            .into()
        }
        [.., unreadable] if is_known => vec![unreadable.clone()],
        _ => Vec::new(),
    }
}

fn read_condition(model: &Model, element: &Untyped) -> Vec<Condition> {
    let Untyped::Instance(link) = *element else {
        return vec![Condition {
            name: String::new(),
            measure: Measure::of_parameter(model, element),
        }];
    };
    let (name, ..) = describe(model, link);
    let condition = |(item, measure)| Condition {
        name: name.clone().or(item).unwrap_or_default(),
        measure,
    };
    values(model, link).into_iter().map(condition).collect()
}

/// The values that a link gives its property, each with the name of its item or else of the representation.
pub(super) fn values(model: &Model, link: Ref<AnyEntity>) -> Vec<(Option<String>, Measure)> {
    let record = Record::of(model, link);
    let used = record.attributes(LINK).get(1).unwrap_or(&Untyped::Unset);
    let Untyped::Instance(used) = *used else {
        return vec![(None, Measure::of_parameter(model, used))];
    };
    let representation = Record::of(model, used);
    let is_shape = model
        .downcast::<mim::ShapeDefinitionRepresentation>(link)
        .is_some()
        || representation
            .keywords()
            .any(|keyword| keyword.contains("SHAPE_REPRESENTATION"));
    // A subtype may have the attributes of another supertype first. The name comes just before the items.
    let attributes = representation.attributes(&["REPRESENTATION"]);
    let start = attributes
        .windows(2)
        .position(|pair| matches!(pair, [Untyped::String(_), Untyped::List(_)]));
    let attributes = &attributes[start.unwrap_or(0)..];
    let mut pending: Vec<_> = list(attributes.get(1)).iter().rev().cloned().collect();
    if pending.is_empty() && !is_shape {
        return vec![(
            text(attributes.first()),
            Measure::bare(Value::Other(representation.label())),
        )];
    }
    let (mut values, mut seen) = (Vec::new(), HashSet::new());
    while let Some(item) = pending.pop() {
        let id = instance(Some(&item));
        if id.is_some_and(|id| !seen.insert(id)) {
            continue;
        }
        let record = id.map(|id| Record::of(model, id));
        if let Some(members @ [_, ..]) = record.as_ref().map(members) {
            pending.extend(members.iter().rev().cloned());
            continue;
        }
        let mut measure = Measure::of_parameter(model, &item);
        if let Some(record) = record.as_ref().filter(|_| measure.unit.is_none()) {
            measure.unit = context_unit(model, record, attributes.get(2));
        }
        if !(is_shape && matches!(measure.value, Value::Other(_))) {
            let name =
                record.and_then(|record| text(record.attributes(&["REPRESENTATION_ITEM"]).first()));
            values.push((name.or_else(|| text(attributes.first())), measure));
        }
    }
    values
}

/// The items of a `compound_representation_item`, such as the limits of AP242's `value_range`.
fn members<'r>(item: &'r Record<'_>) -> &'r [Untyped] {
    let is_compound = |own: &&Untyped| matches!(own, Untyped::Typed(name, _) if name.ends_with("_REPRESENTATION_ITEM"));
    list(item.parameters().find(is_compound))
}

/// A `value_representation_item` that is a `length_measure` counts in the `length_unit` of its context, and so on.
fn context_unit(model: &Model, item: &Record<'_>, context: Option<&Untyped>) -> Option<Unit> {
    let Some(Untyped::Typed(measure, _)) = item.attributes(&["VALUE_REPRESENTATION_ITEM"]).last()
    else {
        return None;
    };
    let quantity = measure
        .trim_start_matches("POSITIVE_")
        .trim_start_matches("NON_NEGATIVE_");
    let wanted = quantity
        .replace("CELSIUS", "THERMODYNAMIC")
        .replace("_MEASURE", "_UNIT");
    let context = Record::of(model, instance(context)?);
    let is_wanted = |unit: &&Untyped| {
        instance(Some(unit)).is_some_and(|unit| {
            Record::of(model, unit)
                .keywords()
                .any(|keyword| keyword == wanted)
        })
    };
    let unit = list(context.attributes(&["GLOBAL_UNIT_ASSIGNED_CONTEXT"]).last())
        .iter()
        .find(is_wanted)?;
    Some(Unit::of_parameter(model, unit))
}
