//! Checks that the cells of a row agree with one another.

use super::header::Field;
use crate::datasheet::Entry;
use crate::unit::Unit;

pub(super) fn has_numbers(entry: &Entry) -> bool {
    let is_numeric = entry
        .value
        .as_ref()
        .is_some_and(|value| value.as_str().is_none());
    is_numeric || entry.has_limits()
}

/// The first thing that is wrong between the cells of a row.
pub(super) fn check(entry: &Entry) -> Result<(), (Field, String)> {
    let refuse = |field, problem: &str| Err((field, problem.to_owned()));
    let has_figures = entry.value.is_some() || has_numbers(entry);
    match (&entry.constituent, &entry.property) {
        (Some(_), Some(_)) => {
            return refuse(
                Field::Property,
                "a row has a constituent or a property, and not both",
            );
        }
        (None, None) if has_figures || entry.material.is_none() => {
            return refuse(
                Field::Property,
                "the row names no property and no constituent",
            );
        }
        (None, None) if !entry.conditions.is_empty() || entry.unit.is_some() => {
            return refuse(
                Field::Property,
                "the row has a condition or a unit, but no property for it",
            );
        }
        (Some(_), None) | (None, Some(_)) if !has_figures => {
            return refuse(
                Field::Value,
                "the row has no value, no minimum and no maximum",
            );
        }
        _ => {}
    }
    if let (Some(minimum), Some(maximum)) = (entry.minimum, entry.maximum)
        && minimum > maximum
    {
        return refuse(
            Field::Minimum,
            &format!("the minimum {minimum} is above the maximum {maximum}"),
        );
    }
    match entry.uncertainty {
        Some(uncertainty) if uncertainty < 0.0 => {
            return refuse(Field::Uncertainty, "it is negative");
        }
        Some(_) if entry.value.is_none() => {
            return refuse(Field::Uncertainty, "the row has no value for it");
        }
        _ => {}
    }
    if entry.constituent.is_some() {
        check_amounts(entry)?;
    }
    Ok(())
}

fn check_amounts(entry: &Entry) -> Result<(), (Field, String)> {
    let amounts = [
        (Field::Value, entry.number()),
        (Field::Minimum, entry.minimum),
        (Field::Maximum, entry.maximum),
    ];
    for (field, amount) in amounts {
        let Some(amount) = amount else {
            continue;
        };
        if amount < 0.0 {
            return Err((field, format!("the amount {amount} is negative")));
        }
        let unit = entry.unit.clone().unwrap_or(Unit::ONE);
        if unit
            .convert(amount, &Unit::ONE)
            .is_ok_and(|share| share > 1.0)
        {
            return Err((
                field,
                format!("the amount {amount} is more than the whole; check its unit"),
            ));
        }
    }
    Ok(())
}
