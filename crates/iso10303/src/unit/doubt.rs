//! Finds units that are not what their file calls them.
//!
//! Some exporters give a density the unit g·cm³, with the exponent 3 where -3 belongs. No rule of the schemas forbids
//! that, so only the names can show it.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Ref};

use super::{Factor, Unit, spelling};
use crate::mim::{self, Model};

/// The names of quantities that have only one dimension, each with a unit of it.
const QUANTITIES: &[(&str, &str)] = &[
    ("density", "kg/m^3"),
    ("density measure", "kg/m^3"),
    ("density of part", "kg/m^3"),
    ("mass density", "kg/m^3"),
    ("mass", "kg"),
    ("mass measure", "kg"),
    ("volume", "m^3"),
    ("volume measure", "m^3"),
    ("area", "m^2"),
    ("surface area measure", "m^2"),
    ("young's modulus", "Pa"),
    ("yield strength", "Pa"),
    ("thermal conductivity", "W/(m K)"),
];

/// Files round their conversion factors: a pound may be 0.4536 kg.
const TOLERANCE: f64 = 0.01;

/// The names that a model gives its derived units, by the unit's instance.
pub(crate) struct UnitLabels(HashMap<Ref<AnyEntity>, String>);

impl UnitLabels {
    pub fn of(model: &Model) -> Self {
        let mut labels = HashMap::new();
        for label in model.nodes::<mim::NameAttribute>() {
            if let Ok(text) = label.attribute_value()
                && let Ok(named) = label.named_item()
                && let Some(unit) = named.as_node()
            {
                labels.insert(unit.to_ref(), text.to_owned());
            }
        }
        Self(labels)
    }

    pub fn get(&self, unit: Ref<AnyEntity>) -> Option<&str> {
        self.0.get(&unit).map(String::as_str)
    }
}

/// Says how a unit contradicts its own label, the names of its factors, or the name of what it measures.
pub(crate) fn doubt_about(unit: &Unit, label: Option<&str>, name: Option<&str>) -> Option<String> {
    for name in label.into_iter().chain(name) {
        if let Some(doubt) = contradicted_quantity(unit, name) {
            return Some(doubt);
        }
    }
    if let Some(label) = label
        && let Ok(meant) = label.parse::<Unit>()
        && !meant.has_dimension_of(unit)
    {
        return Some(format!(
            "the file calls its unit {label}, but defines it as {}",
            unit.symbol()
        ));
    }
    unit.factors
        .iter()
        .find_map(|(factor, _)| contradicted_name(factor))
}

fn contradicted_quantity(unit: &Unit, name: &str) -> Option<String> {
    let mut quantities = QUANTITIES.iter();
    let (quantity, usual) = quantities.find(|(quantity, _)| quantity.eq_ignore_ascii_case(name))?;
    // A share may be a relative density, and a unit that is only a name has no dimension to go by.
    let is_named = matches!(unit.only_factor(), Some(Factor::Named(_)));
    if is_named || unit.has_dimension_of(&Unit::ONE) || unit.has_dimension_of(&usual.parse().ok()?)
    {
        return None;
    }
    let quantity = quantity
        .trim_end_matches(" measure")
        .trim_end_matches(" of part");
    Some(format!(
        "{} is no unit of {quantity}, as {usual} is",
        unit.symbol()
    ))
}

fn contradicted_name(factor: &Factor) -> Option<String> {
    let Factor::Converted { name, multiple, of } = factor else {
        return None;
    };
    // One letter, such as the `C` of degrees, is too little to go by.
    if name.chars().count() < 2 {
        return None;
    }
    let meant = spelling::word(name)?;
    let size = of.convert_difference(*multiple, &meant);
    if size.is_ok_and(|size| (size - 1.0).abs() < TOLERANCE) {
        return None;
    }
    Some(format!(
        "the file defines its unit {name} as {multiple} {}",
        of.symbol()
    ))
}
