//! Material designations (Part 45, 4.4.1 and E.3).

use std::collections::BTreeSet;
use std::{fmt, slice};

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Select, Untyped};

use super::{Subject, cad_material};
use crate::downcast::Downcast;
use crate::mim::{
    self, CharacterizedDefinition, CharacterizedMaterialProperty, MaterialDesignation, Model,
};
use crate::record::{Record, list, text};
use crate::{Error, check};

/// The subtypes of `material_designation` in AP209, AP210 and AP242. Nothing need refer to a designation, so only its
/// keyword can tell that it is one.
const SUBTYPES: [&str; 4] = [
    "COMPOSITE_MATERIAL_DESIGNATION",
    "MATERIAL_DESIGNATION_WITH_CONDUCTIVITY_CLASSIFICATION",
    "PASSAGE_DEPOSITION_MATERIAL_IDENTIFICATION",
    "PASSAGE_FILLING_MATERIAL_IDENTIFICATION",
];

/// A grade or trade name of a material, such as `3105-H12`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Designation {
    name: String,
    characteristics: Vec<CharacterizedMaterialProperty>,
}

impl Designation {
    /// The designation with this name.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            characteristics: Vec::new(),
        }
    }

    /// Says that a [`Constituent`](super::Constituent) or the value of a [`Property`](super::Property) is part of what
    /// the designation stands for.
    pub fn characterized_by(
        mut self,
        characteristic: impl Into<CharacterizedMaterialProperty>,
    ) -> Self {
        self.characteristics.push(characteristic.into());
        self
    }

    /// Adds the designation, for the products or regions that are made of the material.
    ///
    /// # Errors
    /// If the name is empty, there is no subject, or a reference is not in the model.
    pub fn add_to(
        &self,
        model: &mut Model,
        subjects: impl IntoIterator<Item = impl Into<CharacterizedDefinition>>,
    ) -> Result<Ref<MaterialDesignation>, Error> {
        check::named("name", &self.name)?;
        let mut definitions = Vec::new();
        let mut seen = BTreeSet::new();
        for subject in subjects {
            let definition = check::chosen("subjects", model, &subject.into())?;
            if seen.insert(definition.instance()) {
                definitions.push(definition);
            }
        }
        if definitions.is_empty() {
            let problem = "a designation needs at least one product or region";
            return Err(Error::invalid("subjects", problem));
        }
        for characteristic in &self.characteristics {
            check::chosen("characterized_by", model, characteristic)?;
        }

        let designation = model.add(MaterialDesignation {
            name: self.name.as_str().into(),
            definitions,
        });
        for characteristic in &self.characteristics {
            let name = match characteristic {
                CharacterizedMaterialProperty::ProductMaterialCompositionRelationship(_) => {
                    "composition"
                }
                _ => "property",
            };
            model.add(mim::MaterialDesignationCharacterization {
                name: name.into(),
                description: "".into(),
                designation,
                property: characteristic.clone(),
            });
        }
        Ok(designation)
    }
}

/// A designation, as [`designations`] reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct DesignationRow {
    /// The name of the `material_designation`, or of the instance that takes its place: 26 for `#26`.
    pub instance: u64,
    /// The grade or trade name.
    pub name: String,
    /// A second name that a CAD system gives the material, such as the code of a raw material.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub description: Option<String>,
    /// What is made of the material.
    pub subjects: Vec<Subject>,
}

impl fmt::Display for DesignationRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subjects: Vec<_> = self.subjects.iter().map(Subject::to_string).collect();
        write!(f, "{}: {}", Printable(&self.name), subjects.join(", "))
    }
}

/// The material designations of a model, in the order of the file, with those of AP210's and AP242's subtypes.
///
/// CAD systems name a material in two other ways, which count too: by the property `material name`, and as the raw
/// material that a part is made from.
#[must_use]
pub fn designations(model: &Model) -> Vec<DesignationRow> {
    let mut rows = Vec::new();
    let mut made_from = cad_material::MadeFrom::default();
    for id in model.instances() {
        if is_designation(model, id) {
            rows.push(read_row(model, id));
        } else if let Some(row) = cad_material::designation(model, id) {
            rows.push(row);
        } else {
            made_from.note(model, id);
        }
    }
    let raw_materials = made_from.designations(model, &rows);
    rows.extend(raw_materials);
    rows.sort_by_key(|row| model.find(row.instance));
    rows
}

fn is_designation(model: &Model, id: Ref<AnyEntity>) -> bool {
    if model.is_a::<MaterialDesignation>(id) {
        return true;
    }
    let record = Record::of(model, id);
    record.keywords().any(|keyword| SUBTYPES.contains(&keyword))
}

fn read_row(model: &Model, id: Ref<AnyEntity>) -> DesignationRow {
    let record = Record::of(model, id);
    // (name, definitions)
    let attributes = record.attributes(&["MATERIAL_DESIGNATION"]);
    let definitions = match attributes.get(1) {
        // A faulty file may give the one definition without brackets.
        Some(only @ Untyped::Instance(_)) => slice::from_ref(only),
        several => list(several),
    };
    let subjects = definitions
        .iter()
        .map(|definition| Subject::of_parameter(model, Some(definition)));
    DesignationRow {
        instance: record.name,
        name: text(attributes.first()).unwrap_or_default(),
        description: None,
        subjects: subjects.collect(),
    }
}
