//! Reads the two ways in which CAD systems name a material, after the recommended practices of the CAx-IF.
//!
//! ```text
//! PROPERTY_DEFINITION('material property', 'material name', #part), with DESCRIPTIVE_REPRESENTATION_ITEM('Steel', '')
//! MAKE_FROM_USAGE_OPTION('', 'make from', '', #part, #raw_material, …)
//! ```

use std::collections::{HashMap, HashSet};

use expressc_runtime::{AnyEntity, Ref};

use super::property_value::LINK;
use super::{DesignationRow, Subject};
use crate::downcast::Downcast;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, text};

/// The name of the properties that hold a material's name and its density.
pub(crate) const MATERIAL_PROPERTY: &str = "material property";
pub(crate) const MATERIAL_NAME: &str = "material name";

/// How many products, from a part over its blanks to the raw material, are followed.
const MAX_STAGES: usize = 32;

/// Which of the two properties a link gives a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CadProperty {
    Name,
    Density,
}

impl CadProperty {
    pub fn of_link(model: &Model, link: Ref<AnyEntity>) -> Option<Self> {
        if !model.is_a::<mim::PropertyDefinitionRepresentation>(link) {
            return None;
        }
        let link = Record::of(model, link);
        let [property, representation, ..] = link.attributes(LINK) else {
            return None;
        };
        let property = Record::follow(model, property)?;
        // (name, description, definition)
        let attributes = property.attributes(&["PROPERTY_DEFINITION"]);
        let lower_case =
            |text: Option<String>| text.unwrap_or_default().to_lowercase().replace('_', " ");
        let name = lower_case(text(attributes.first()));
        if name == MATERIAL_NAME {
            return Some(Self::Name);
        }
        if name != MATERIAL_PROPERTY {
            return None;
        }
        let description = lower_case(text(attributes.get(1)));
        let representation = lower_case(Record::follow(model, representation)?.first_text());
        if description == MATERIAL_NAME || representation == MATERIAL_NAME {
            return Some(Self::Name);
        }
        if description.starts_with("density") || representation == "density" {
            return Some(Self::Density);
        }
        None
    }
}

/// The designation that an instance gives, if it is the link of a material's name.
pub(super) fn designation(model: &Model, id: Ref<AnyEntity>) -> Option<DesignationRow> {
    if CadProperty::of_link(model, id)? != CadProperty::Name {
        return None;
    }
    let link = Record::of(model, id);
    let [property, representation, ..] = link.attributes(LINK) else {
        return None;
    };
    let representation = Record::follow(model, representation)?;
    let items = list(representation.attributes(&["REPRESENTATION"]).get(1));
    let item = items
        .iter()
        .filter_map(|item| instance(Some(item)))
        .find(|&item| model.is_a::<mim::DescriptiveRepresentationItem>(item))?;
    let item = Record::of(model, item);
    // Exporters put the name in either attribute, or in both.
    let mut names = Vec::new();
    names.extend(text(item.attributes(&["REPRESENTATION_ITEM"]).first()));
    names.extend(text(
        item.attributes(&["DESCRIPTIVE_REPRESENTATION_ITEM"]).last(),
    ));
    names.retain(|name| !name.trim().is_empty() && !name.eq_ignore_ascii_case(MATERIAL_NAME));
    names.dedup();
    let mut names = names.into_iter();
    Some(DesignationRow {
        instance: link.name,
        name: names.next()?,
        description: names.next(),
        subjects: vec![Subject::of_property(model, instance(Some(property))?)],
    })
}

/// The instances of `make_from_usage_option`, which the library's schema lacks.
#[derive(Default)]
pub(super) struct MadeFrom {
    usages: Vec<Usage>,
    /// The first source of each part.
    sources: HashMap<Ref<AnyEntity>, Ref<AnyEntity>>,
}

struct Usage {
    instance: u64,
    part: Ref<AnyEntity>,
    source: Ref<AnyEntity>,
}

impl MadeFrom {
    /// Keeps the instance if it is such a usage.
    pub fn note(&mut self, model: &Model, id: Ref<AnyEntity>) {
        let record = Record::of(model, id);
        if !record.has_keyword("MAKE_FROM_USAGE_OPTION") {
            return;
        }
        // (id, name, description, relating_product_definition, related_product_definition)
        let attributes = record.attributes(&["PRODUCT_DEFINITION_RELATIONSHIP"]);
        if let Some(part) = instance(attributes.get(3))
            && let Some(source) = instance(attributes.get(4))
        {
            self.sources.entry(part).or_insert(source);
            self.usages.push(Usage {
                instance: record.name,
                part,
                source,
            });
        }
    }

    /// A row for each usage. `known` are the designations of other kinds, which a source may have.
    pub fn designations(&self, model: &Model, known: &[DesignationRow]) -> Vec<DesignationRow> {
        let mut designated = HashMap::new();
        for row in known {
            for subject in &row.subjects {
                designated.entry(subject).or_insert(row);
            }
        }
        let mut rows = Vec::new();
        for usage in &self.usages {
            let raw = self.raw_material(model, usage, &designated);
            let (name, description) = match designated.get(&raw) {
                Some(row) => (Some(row.name.clone()), row.description.clone()),
                None => (raw.product.or(raw.region), raw.product_id),
            };
            let Some(name) = name else {
                continue;
            };
            rows.push(DesignationRow {
                instance: usage.instance,
                description: description.filter(|description| *description != name),
                name,
                subjects: vec![Subject::of(model, usage.part)],
            });
        }
        rows
    }

    /// The first source on the way that has a designation, or else the last one.
    fn raw_material(
        &self,
        model: &Model,
        usage: &Usage,
        designated: &HashMap<&Subject, &DesignationRow>,
    ) -> Subject {
        let mut passed = HashSet::from([usage.part, usage.source]);
        let mut source = usage.source;
        loop {
            let subject = Subject::of(model, source);
            if designated.contains_key(&subject) || passed.len() > MAX_STAGES {
                return subject;
            }
            match self.sources.get(&source) {
                Some(&next) if passed.insert(next) => source = next,
                _ => return subject,
            }
        }
    }
}
