//! Makes entries of the rows of constituents, properties and distributions.

use super::limits::{Group, Limit};
use crate::datasheet::Entry;
use crate::datasheet::entry::{BASIS, CLASS, METHOD, text_condition};
use crate::datasheet::to_model::{NO_CONDITION, NOT_STATED};
use crate::material::{
    Condition, ConstituentRow, MATERIAL_PROPERTY, Measure, PropertyRow, Subject, Uncertainty,
};
use crate::maths::{Axis, DistributionRow, Value};

pub(super) fn entry_of(subject: &Subject) -> Entry {
    Entry {
        subject: subject.clone(),
        ..Entry::default()
    }
}

pub(super) fn constituent_entries(row: &ConstituentRow) -> Vec<Entry> {
    let mut blank = entry_of(&row.subject);
    blank.constituent = Some(row.constituent.clone());
    let mut group = Group::default();
    for amount in &row.amounts {
        group.add(blank.clone(), amount, None);
    }
    let mut entries = group.entries();
    for entry in &mut entries {
        if let Some(basis) = &row.basis
            && basis != entry.basis()
        {
            entry.conditions.push(text_condition(BASIS, basis));
        }
        if let Some(class) = &row.class {
            entry.conditions.push(text_condition(CLASS, class));
        }
        if let Some(method) = &row.method {
            entry.conditions.push(text_condition(METHOD, method));
        }
    }
    entries
}

/// The entries of the values that one link gives a property.
pub(super) fn property_entries(values: &[PropertyRow], name: Option<&str>) -> Vec<Entry> {
    let mut group = Group::default();
    for row in values {
        let mut blank = entry_of(&row.subject);
        blank.property = Some(name.map_or_else(|| property_name(row, values.len()), str::to_owned));
        blank.warning = row.warning.clone();
        blank.conditions = row.conditions.clone();
        blank
            .conditions
            .retain(|condition| *condition != text_condition(NO_CONDITION, NOT_STATED));
        match &row.measure.value {
            Value::Function(function) => {
                let axes = [Axis {
                    name: "input".to_owned(),
                    unit: None,
                }];
                let template = with_value(blank, &row.measure);
                let points = function
                    .pairs()
                    .map(|(input, output)| point(&template, &axes, input, output));
                group.values.extend(points);
            }
            _ => group.add(blank, &row.measure, row.item.as_deref()),
        }
    }
    group.entries()
}

/// The property's name, with that of its item where that says more.
fn property_name(row: &PropertyRow, values_in_link: usize) -> String {
    let property = match &row.description {
        Some(description) if row.property == MATERIAL_PROPERTY => description,
        _ => &row.property,
    };
    let Some(item) = row
        .item
        .as_deref()
        .filter(|&item| Limit::named(item).is_none())
    else {
        return if property.is_empty() {
            "(unnamed)".to_owned()
        } else {
            property.clone()
        };
    };
    if property == MATERIAL_PROPERTY {
        return item.to_owned();
    }
    let repeats_property =
        item.to_lowercase().contains(&property.to_lowercase()) || item.ends_with(" measure");
    if repeats_property && values_in_link == 1 {
        return property.clone();
    }
    format!("{property} / {item}")
}

pub(super) fn distribution_entries(row: &DistributionRow) -> Vec<Entry> {
    let mut template = entry_of(&row.subject);
    template.property = Some(row.property.clone());
    template.unit = row.unit.clone();
    if let Some(basis) = &row.relative_to {
        template
            .conditions
            .push(text_condition("relative to", basis));
    }
    let Value::Function(function) = &row.function else {
        template.value = Some(Value::Text(format!("a function of {}", row.domain)));
        return vec![template];
    };
    let points = function.pairs();
    points
        .map(|(input, output)| point(&template, &row.axes, input, output))
        .collect()
}

/// One pair of a table, whose input becomes a condition for each axis.
fn point(template: &Entry, axes: &[Axis], input: &Value, output: &Value) -> Entry {
    let members = match input {
        Value::Tuple(members) if members.len() == axes.len() => members.as_slice(),
        _ => std::slice::from_ref(input),
    };
    let mut conditions = Vec::new();
    for (axis, member) in axes.iter().zip(members) {
        let mut measure = Measure::bare(member.clone());
        measure.unit = axis.unit.clone();
        conditions.push(Condition {
            name: axis.name.clone(),
            measure,
        });
    }
    conditions.extend(template.conditions.iter().cloned());
    Entry {
        value: Some(output.clone()),
        conditions,
        is_tabulated: true,
        ..template.clone()
    }
}

pub(super) fn with_value(mut entry: Entry, measure: &Measure) -> Entry {
    entry.value = Some(measure.value.clone());
    entry.unit = measure.unit.clone();
    entry.precision = measure.precision;
    entry.qualifiers = measure.qualifiers.clone();
    for uncertainty in &measure.uncertainties {
        match *uncertainty {
            Uncertainty::Standard(standard) if entry.uncertainty.is_none() => {
                entry.uncertainty = Some(standard)
            }
            Uncertainty::Expanded {
                standard,
                coverage_factor,
            } if entry.uncertainty.is_none() => {
                entry.uncertainty = Some(standard);
                entry.coverage_factor = Some(coverage_factor);
            }
            _ => entry.qualifiers.push(uncertainty.to_string()),
        }
    }
    entry
}
