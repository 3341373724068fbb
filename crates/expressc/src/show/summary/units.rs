//! The units in which a file gives its values.

use std::collections::HashSet;

use expressc_runtime::__private::internal::Instance;
use serde::Serialize;

use super::tree::words;
use crate::show::file::File;

/// These come first, in this order.
const CHIEF_QUANTITIES: [&str; 4] = ["length", "plane angle", "area", "volume"];

/// The words of which IFC makes its longer names of quantities, such as `PLANEANGLEUNIT`.
const FIRST_WORDS: [&str; 9] = [
    "plane",
    "solid",
    "electric",
    "luminous",
    "thermodynamic",
    "magnetic",
    "absorbed",
    "dose",
    "user",
];

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Unit {
    /// As in `plane angle`.
    pub quantity: String,
    /// As in `millimetre`.
    pub name: String,
}

/// Each once. A STEP file gives units for each of its shapes, so it may have several for one quantity.
pub fn of(file: &File) -> Vec<Unit> {
    let mut assigned = Vec::new();
    for context in file.instances_of("GLOBAL_UNIT_ASSIGNED_CONTEXT") {
        assigned.extend(context.targets("units"));
    }
    for assignment in file.instances_of("IFCUNITASSIGNMENT") {
        assigned.extend(assignment.targets("Units"));
    }

    let mut seen = HashSet::new();
    let mut units: Vec<Unit> = assigned.into_iter().filter_map(describe).collect();
    units.retain(|unit| seen.insert(unit.clone()));
    units.sort_by_key(|unit| {
        let mut chief = CHIEF_QUANTITIES.iter();
        let rank = chief.position(|&quantity| quantity == unit.quantity);
        rank.unwrap_or(CHIEF_QUANTITIES.len())
    });
    units
}

/// `None` for a unit that has no name, but is a product of others.
fn describe(unit: Instance<'_>) -> Option<Unit> {
    if let Some(currency) = words(unit, "Currency") {
        return Some(Unit {
            quantity: "money".to_owned(),
            name: currency.to_owned(),
        });
    }
    let given = words(unit, "name")?;
    let name = if unit.is_a("SI_UNIT") || unit.is_a("IFCSIUNIT") {
        si_name(unit.text("prefix").unwrap_or_default(), given)
    } else {
        given.to_lowercase()
    };
    Some(Unit {
        quantity: quantity(unit),
        name,
    })
}

/// `MILLI` and `SQUARE_METRE` give `square millimetre`.
fn si_name(prefix: &str, name: &str) -> String {
    let words = match name.split_once('_') {
        Some((power @ ("SQUARE" | "CUBIC"), base)) => format!("{power} {prefix}{base}"),
        _ => format!("{prefix}{name}"),
    };
    words.replace('_', " ").to_lowercase()
}

/// IFC has an attribute for it. In STEP it is an entity of the instance, such as `length_unit`.
fn quantity(unit: Instance<'_>) -> String {
    if let Some(unit_type) = unit.text("UnitType") {
        let unit_type = unit_type.to_lowercase();
        return spaced(unit_type.strip_suffix("unit").unwrap_or(&unit_type));
    }
    let says_how_it_is_defined =
        |stem: &str| matches!(stem, "si" | "conversion_based" | "context_dependent");
    let entities = unit.entities().iter();
    let mut stems = entities.filter_map(|entity| entity.strip_suffix("_unit"));
    match stems.find(|stem| !says_how_it_is_defined(stem)) {
        Some(stem) => stem.replace('_', " "),
        None => "other".to_owned(),
    }
}

fn spaced(quantity: &str) -> String {
    for word in FIRST_WORDS {
        if let Some(rest) = quantity.strip_prefix(word) {
            return format!("{word} {rest}");
        }
    }
    quantity.to_owned()
}
