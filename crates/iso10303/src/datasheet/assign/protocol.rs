//! What each application protocol can hold of a material.

use crate::datasheet::Entry;
use crate::material::{Condition, Measure};
use crate::maths::Value;
use crate::mim::Model;

/// The starts of the names of schemas.
const WITH_COMPOSITIONS: [&str; 6] = [
    "AP203_",
    "CONFIGURATION_CONTROL_3D_DESIGN_ED2",
    "AP209_",
    "AP210_",
    "AP242_",
    OWN_SCHEMA,
];
const OWN_SCHEMA: &str = "ISO10303_MIM";
const AP203_EDITION_1: &str = "CONFIG_CONTROL_DESIGN";
const AP214: &str = "AUTOMOTIVE_DESIGN";
const AP235: &str = "ENGINEERING_PROPERTIES_SCHEMA";

pub(super) struct Protocol {
    pub name: String,
    pub has_material_names: bool,
    has_properties: bool,
    has_compositions: bool,
    /// Only the second edition of Part 45 has them.
    has_tuples: bool,
    /// In AP214, every item that has an uncertainty violates consistent_uncertainty.WR3.
    has_uncertainties: bool,
    /// The third edition of AP214 derives the dimensions of a `conversion_based_unit`, and the earlier ones want them
    /// given. Files seldom say which edition they are of, so only a file without such units is valid under all.
    avoids_converted_units: bool,
    /// AP214 has no `pressure_measure`, nor the other measures of derived SI units.
    pub has_few_measure_types: bool,
}

impl Protocol {
    pub fn of(model: &Model) -> Self {
        let entry = model.header().schemas.first().map_or("", String::as_str);
        let name = entry
            .trim()
            .split([' ', '{', '.'])
            .next()
            .unwrap_or_default()
            .to_uppercase();
        let is_ap214 = name.starts_with(AP214);
        let has_compositions = name == AP235
            || WITH_COMPOSITIONS
                .iter()
                .any(|start| name.starts_with(start));
        Self {
            has_material_names: name != AP203_EDITION_1,
            has_properties: has_compositions || is_ap214,
            has_compositions,
            has_tuples: name == OWN_SCHEMA || name == AP235,
            has_uncertainties: !is_ap214,
            avoids_converted_units: is_ap214 || name == AP235,
            has_few_measure_types: is_ap214,
            name: match name.as_str() {
                AP203_EDITION_1 => format!("the first edition of AP203 ({name})"),
                "" => "a file that names no schema".to_owned(),
                _ if is_ap214 => format!("AP214 ({name})"),
                _ => name,
            },
        }
    }

    /// Leaves out the entries that the schema cannot hold, and says so. Rewrites those that it can hold in
    /// another form.
    pub fn adapt(&self, entries: &mut Vec<Entry>, warnings: &mut Vec<String>) {
        if !self.has_properties && !entries.is_empty() {
            warnings.push(format!(
                "the table's values are left out, since {} is not known to have Part 45's entities",
                self.name
            ));
            entries.clear();
        }
        if !self.has_compositions && entries.iter().any(|entry| entry.constituent.is_some()) {
            warnings.push(format!(
                "the composition is left out, since {} has no entity for it; AP242 has",
                self.name
            ));
            entries.retain(|entry| entry.constituent.is_none());
        }
        for entry in entries {
            if self.avoids_converted_units {
                entry.avoid_converted_units();
            }
            if !self.has_tuples {
                write_tuples_as_text(entry);
            }
            if !self.has_uncertainties {
                make_uncertainty_a_condition(entry);
            }
        }
    }
}

fn write_tuples_as_text(entry: &mut Entry) {
    let conditions = entry.conditions.iter_mut();
    let of_conditions = conditions.map(|condition| &mut condition.measure.value);
    for value in entry.value.iter_mut().chain(of_conditions) {
        if value.as_f64().is_none() && value.as_str().is_none() {
            *value = Value::Text(value.to_string());
        }
    }
}

fn make_uncertainty_a_condition(entry: &mut Entry) {
    let Some(uncertainty) = entry.uncertainty.take() else {
        return;
    };
    let mut measure = Measure::bare(uncertainty.into());
    measure.unit = entry.unit.clone();
    entry.conditions.push(Condition {
        name: "standard uncertainty".to_owned(),
        measure,
    });
}
