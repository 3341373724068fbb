//! Material designations (Part 45, 4.4.1 and E.3).

use std::collections::BTreeSet;
use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Select};

use super::Subject;
use crate::mim::{
    self, CharacterizedDefinition, CharacterizedMaterialProperty, MaterialDesignation, Model,
};
use crate::record::{Record, instance, list, text};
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
        let subjects = subjects
            .into_iter()
            .map(|subject| check::chosen("subjects", model, &subject.into()));
        let mut definitions = subjects.collect::<Result<Vec<_>, _>>()?;
        let mut seen = BTreeSet::new();
        definitions.retain(|definition| seen.insert(definition.instance()));
        if definitions.is_empty() {
            return Err(Error::invalid(
                "subjects",
                "a designation needs at least one product or region",
            ));
        }
        self.characteristics
            .iter()
            .try_for_each(|own| check::chosen("characterized_by", model, own).map(drop))?;

        let designation = model.add(MaterialDesignation {
            name: self.name.as_str().into(),
            definitions,
        });
        for property in self.characteristics.iter().cloned() {
            let is_constituent = matches!(
                property,
                CharacterizedMaterialProperty::ProductMaterialCompositionRelationship(_)
            );
            let (name, description) = (
                if is_constituent {
                    "composition"
                } else {
                    "property"
                }
                .into(),
                "".into(),
            );
            model.add(mim::MaterialDesignationCharacterization {
                name,
                description,
                designation,
                property,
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
    /// The name of the `material_designation`: 26 for `#26`.
    pub instance: u64,
    /// The grade or trade name.
    pub name: String,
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
#[must_use]
pub fn designations(model: &Model) -> Vec<DesignationRow> {
    let is_designation = |&id: &Ref<AnyEntity>| {
        model.downcast::<MaterialDesignation>(id).is_some()
            || Record::of(model, id)
                .keywords()
                .any(|keyword| SUBTYPES.contains(&keyword))
    };
    let row = |id| {
        let record = Record::of(model, id);
        let attributes = record.attributes(&["MATERIAL_DESIGNATION"]);
        let subject = |own| {
            instance(Some(own))
                .map(|id| Subject::of(model, id))
                .unwrap_or_default()
        };
        let subjects = match attributes.get(1) {
            // A faulty file may give the one definition without brackets.
            Some(only) if instance(Some(only)).is_some() => vec![subject(only)],
            several => list(several).iter().map(subject).collect(),
        };
        DesignationRow {
            instance: record.name,
            name: text(attributes.first()).unwrap_or_default(),
            subjects,
        }
    };
    model.instances().filter(is_designation).map(row).collect()
}
