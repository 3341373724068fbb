//! Reads the items in which AP209 keeps the constants of a material (ISO 10303-104).
//!
//! They are bare numbers or tensors, as in `FEA_MASS_DENSITY('', 7850.)`. Their units are those of the analysis, which
//! they do not name.

use expressc_runtime::Untyped;

use super::Measure;
use super::property_value::NamedValue;
use crate::maths::Value;
use crate::mim::Model;
use crate::record::{Record, text};

const ITEMS: [&str; 10] = [
    "FEA_AREA_DENSITY",
    "FEA_LINEAR_ELASTICITY",
    "FEA_MASS_DENSITY",
    "FEA_MOISTURE_ABSORPTION",
    "FEA_SECANT_COEFFICIENT_OF_LINEAR_THERMAL_EXPANSION",
    "FEA_SHELL_BENDING_STIFFNESS",
    "FEA_SHELL_MEMBRANE_BENDING_COUPLING_STIFFNESS",
    "FEA_SHELL_MEMBRANE_STIFFNESS",
    "FEA_SHELL_SHEAR_STIFFNESS",
    "FEA_TANGENTIAL_COEFFICIENT_OF_LINEAR_THERMAL_EXPANSION",
];

/// The values of an item, if it is one of AP209's.
pub(super) fn values(model: &Model, item: &Record<'_>) -> Option<Vec<NamedValue>> {
    let keyword = item.keywords().find(|keyword| ITEMS.contains(keyword))?;
    // A simple record starts with the item's name.
    let mut own = item
        .attributes(&[keyword])
        .iter()
        .skip_while(|parameter| matches!(parameter, Untyped::String(_) | Untyped::Unset));
    let constants = own.next()?;
    let mut measure = Measure::bare(Value::read_part(model, constants));
    if let Untyped::Typed(tensor, _) = constants
        && let Value::Tuple(members) = &measure.value
    {
        if let ("FEA_ISOTROPIC_SYMMETRIC_TENSOR4_3D", [modulus, ratio]) =
            (tensor.as_str(), &members[..])
        {
            return Some(vec![
                named("Young's modulus", Measure::bare(modulus.clone())),
                named("Poisson's ratio", Measure::bare(ratio.clone())),
            ]);
        }
        // The kind of tensor says what its members are.
        measure = measure.with_qualifier(in_words(tensor));
    }
    let name = text(item.attributes(&["REPRESENTATION_ITEM"]).first());
    let mut values = vec![named(&name.unwrap_or_else(|| in_words(keyword)), measure)];
    if let Some(temperature) = own.next() {
        let temperature = Measure::bare(Value::read_part(model, temperature));
        values.push(named("reference temperature", temperature));
    }
    Some(values)
}

fn named(name: &str, measure: Measure) -> NamedValue {
    NamedValue {
        name: Some(name.to_owned()),
        measure,
        unit: None,
    }
}

/// `mass density` for `FEA_MASS_DENSITY`.
fn in_words(keyword: &str) -> String {
    keyword
        .trim_start_matches("FEA_")
        .replace('_', " ")
        .to_lowercase()
}
