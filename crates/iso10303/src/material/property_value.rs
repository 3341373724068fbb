//! Reads the values of a property from the items of its representation.

use std::collections::HashSet;

use expressc_runtime::{AnyEntity, Ref, Untyped};

use super::{Measure, fea};
use crate::downcast::Downcast;
use crate::maths::Value;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, text};
use crate::unit::Unit;

/// The part whose two attributes link a property to the representation that holds its values.
pub(super) const LINK: &[&str] = &["PROPERTY_DEFINITION_REPRESENTATION"];

pub(super) struct NamedValue {
    /// The name of the item, or else of its representation.
    pub name: Option<String>,
    pub measure: Measure,
    /// The instance of the unit that the item gives.
    pub unit: Option<Ref<AnyEntity>>,
}

/// The values that a `property_definition_representation` gives its property. What cannot be read is a value too, a
/// [`Value::Other`], but for the geometry of a shape.
pub(super) fn read(model: &Model, link: Ref<AnyEntity>) -> Vec<NamedValue> {
    let link_record = Record::of(model, link);
    let used = link_record
        .attributes(LINK)
        .get(1)
        .unwrap_or(&Untyped::Unset);
    let Some(record) = Record::follow(model, used) else {
        return vec![NamedValue {
            name: None,
            measure: Measure::of_parameter(model, used),
            unit: None,
        }];
    };
    let is_shape = model.is_a::<mim::ShapeDefinitionRepresentation>(link)
        || record
            .keywords()
            .any(|keyword| keyword.contains("SHAPE_REPRESENTATION"));
    let representation = Representation::of(&record);
    if representation.items.is_empty() && !is_shape {
        return vec![NamedValue {
            name: text(representation.name),
            measure: Measure::bare(Value::Other(record.label())),
            unit: None,
        }];
    }
    representation.values(model, is_shape)
}

struct Representation<'r> {
    name: Option<&'r Untyped>,
    items: &'r [Untyped],
    context: Option<&'r Untyped>,
}

impl<'r> Representation<'r> {
    fn of(record: &'r Record<'_>) -> Self {
        // A subtype may have the attributes of another supertype first. The name comes just before the items.
        let attributes = record.attributes(&["REPRESENTATION"]);
        let start = attributes
            .windows(2)
            .position(|pair| matches!(pair, [Untyped::String(_), Untyped::List(_)]));
        let attributes = &attributes[start.unwrap_or(0)..];
        Self {
            name: attributes.first(),
            items: list(attributes.get(1)),
            context: attributes.get(2),
        }
    }

    /// The members of a compound item take its place. Each instance counts once, which also ends a cycle.
    fn values(&self, model: &Model, is_shape: bool) -> Vec<NamedValue> {
        let mut values = Vec::new();
        let mut seen = HashSet::new();
        // A stack, so the next item is the last.
        let mut pending: Vec<_> = self.items.iter().rev().cloned().collect();
        while let Some(item) = pending.pop() {
            if let Untyped::Instance(id) = item
                && !seen.insert(id)
            {
                continue;
            }
            let record = Record::follow(model, &item);
            if let Some(record) = &record
                && let Some(members) = members(record)
            {
                pending.extend(members.iter().rev().cloned());
                continue;
            }
            for mut value in self.values_of_item(model, &item, record.as_ref()) {
                value.name = value.name.or_else(|| text(self.name));
                let is_geometry = is_shape && matches!(value.measure.value, Value::Other(_));
                if !is_geometry {
                    values.push(value);
                }
            }
        }
        values
    }

    /// An interval has two values, and so have some items of AP209.
    fn values_of_item(
        &self,
        model: &Model,
        item: &Untyped,
        record: Option<&Record<'_>>,
    ) -> Vec<NamedValue> {
        let Some(record) = record else {
            return vec![NamedValue {
                name: None,
                measure: Measure::of_parameter(model, item),
                unit: None,
            }];
        };
        if let Some(values) = fea::values(model, record) {
            return values;
        }
        let name = text(record.attributes(&["REPRESENTATION_ITEM"]).first());
        let unit = record.measure().and_then(|(_, unit)| instance(Some(unit)));
        let mut values = Vec::new();
        for mut measure in Measure::all_of_parameter(model, item) {
            if measure.unit.is_none() {
                measure.unit = self.unit_in_context(model, record);
            }
            let name = name.clone();
            values.push(NamedValue {
                name,
                measure,
                unit,
            });
        }
        values
    }

    /// A `value_representation_item` that is a `length_measure` counts in the `length_unit` of its context, and so on.
    fn unit_in_context(&self, model: &Model, item: &Record<'_>) -> Option<Unit> {
        let value = item.attributes(&["VALUE_REPRESENTATION_ITEM"]).last()?;
        let Untyped::Typed(measure_type, _) = value else {
            return None;
        };
        let keyword = unit_keyword(measure_type);
        let context = Record::of(model, instance(self.context)?);
        let units = context.attributes(&["GLOBAL_UNIT_ASSIGNED_CONTEXT"]).last();
        for unit in list(units) {
            if Record::follow(model, unit).is_some_and(|unit| unit.has_keyword(&keyword)) {
                return Some(Unit::of_parameter(model, unit));
            }
        }
        None
    }
}

/// `LENGTH_UNIT` for `POSITIVE_LENGTH_MEASURE`.
fn unit_keyword(measure_type: &str) -> String {
    measure_type
        .trim_start_matches("POSITIVE_")
        .trim_start_matches("NON_NEGATIVE_")
        .replace("CELSIUS", "THERMODYNAMIC")
        .replace("_MEASURE", "_UNIT")
}

/// The items of a `compound_representation_item` that has some, such as the limits of AP242's `value_range`.
fn members<'r>(item: &'r Record<'_>) -> Option<&'r [Untyped]> {
    let members = list(
        item.parameters()
            .find(|parameter| is_list_of_items(parameter)),
    );
    if members.is_empty() {
        None
    } else {
        Some(members)
    }
}

/// Whether it is a `LIST_REPRESENTATION_ITEM(…)` or a `SET_REPRESENTATION_ITEM(…)`.
fn is_list_of_items(parameter: &Untyped) -> bool {
    matches!(parameter, Untyped::Typed(name, _) if name.ends_with("_REPRESENTATION_ITEM"))
}
