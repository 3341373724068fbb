//! Gathers the rows of a model into the entries of a datasheet.

mod entries;
mod limits;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use expressc_runtime::{AnyEntity, Ref};

use self::entries::{constituent_entries, distribution_entries, entry_of, property_entries};
use super::assign::is_assigned;
use super::{Datasheet, Entry};
use crate::material::{self, BATCH, CadProperty, Condition, DesignationRow, PropertyRow, Subject};
use crate::maths;
use crate::mim::Model;
use crate::record::{Record, instance};

impl Datasheet {
    /// All that a model says of materials: designations, compositions, properties and distributions.
    ///
    /// It leaves out the *validation properties* with which CAD systems check a transfer, such as the centroids of
    /// faces. It also leaves out a CAD system's own material where an [`Assignment`](super::Assignment) came after it,
    /// and says so in a warning. [`material::properties`] has both.
    #[must_use]
    pub fn of(model: &Model) -> Self {
        let mut gatherer = Gatherer {
            model,
            placed: Vec::new(),
            warnings: Vec::new(),
            assigned: HashMap::new(),
            constituents: HashMap::new(),
        };
        let designations = gatherer.designations_in_force();
        gatherer.add_constituents();
        gatherer.add_properties();
        gatherer.add_distributions();
        gatherer.add_materials(&designations);
        gatherer.finish()
    }
}

/// An entry, with the instance that gives it its place in the file.
struct Placed {
    place: Option<Ref<AnyEntity>>,
    entry: Entry,
}

struct Gatherer<'m> {
    model: &'m Model,
    placed: Vec<Placed>,
    warnings: Vec<String>,
    /// For each subject that has had a material assigned, the link of the last name.
    assigned: HashMap<Subject, Ref<AnyEntity>>,
    /// Where in `placed` the entries of each line of a composition are.
    constituents: HashMap<Ref<AnyEntity>, Range<usize>>,
}

impl Gatherer<'_> {
    fn add(&mut self, instance: u64, entries: Vec<Entry>) {
        let place = self.model.find(instance);
        self.placed
            .extend(entries.into_iter().map(|entry| Placed { place, entry }));
    }

    /// The designations, less the subjects for which an assignment has replaced them.
    fn designations_in_force(&mut self) -> Vec<DesignationRow> {
        let mut rows = material::designations(self.model);
        for row in &rows {
            if let Some(link) = self.model.find(row.instance)
                && is_assigned(self.model, link)
            {
                self.assigned
                    .extend(row.subjects.iter().map(|subject| (subject.clone(), link)));
            }
        }
        for row in &mut rows {
            let own = self.model.find(row.instance);
            let is_replaced = |subject: &mut Subject| {
                self.assigned
                    .get(subject)
                    .is_some_and(|&last| Some(last) != own)
            };
            for subject in row.subjects.extract_if(.., is_replaced) {
                self.warnings.push(format!(
                    "the file still holds the earlier material of {subject}, {}",
                    row.name
                ));
            }
        }
        rows
    }

    fn add_constituents(&mut self) {
        for row in material::constituents(self.model) {
            let start = self.placed.len();
            self.add(row.instance, constituent_entries(&row));
            if let Some(id) = self.model.find(row.instance) {
                self.constituents.insert(id, start..self.placed.len());
            }
        }
    }

    fn add_properties(&mut self) {
        let rows = material::properties(self.model);
        for values in rows.chunk_by(|left, right| left.instance == right.instance) {
            let first = &values[0];
            let Some(link) = self.model.find(first.instance) else {
                continue;
            };
            if is_validation_property(first) || self.adds_to_constituent(link, values) {
                continue;
            }
            let name = match CadProperty::of_link(self.model, link) {
                Some(CadProperty::Name) => continue,
                Some(CadProperty::Density) if self.is_replaced(link, &first.subject) => continue,
                Some(CadProperty::Density) => Some("density"),
                None => None,
            };
            self.add(first.instance, property_entries(values, name));
        }
    }

    fn is_replaced(&self, link: Ref<AnyEntity>, subject: &Subject) -> bool {
        self.assigned.contains_key(subject) && !is_assigned(self.model, link)
    }

    /// A plain property of a line of a composition is a condition of that line. Says whether the values were one.
    fn adds_to_constituent(&mut self, link: Ref<AnyEntity>, values: &[PropertyRow]) -> bool {
        if self.constituents.is_empty() || !values[0].conditions.is_empty() {
            return false;
        }
        let Some(places) = owner(self.model, link).and_then(|owner| self.constituents.get(&owner))
        else {
            return false;
        };
        for Placed { entry, .. } in &mut self.placed[places.clone()] {
            entry.conditions.extend(values.iter().map(|row| Condition {
                name: row.property.clone(),
                measure: row.measure.clone(),
            }));
        }
        !places.is_empty()
    }

    fn add_distributions(&mut self) {
        for row in maths::distributions(self.model) {
            match row {
                Ok(row) => self.add(row.instance, distribution_entries(&row)),
                Err(error) => self
                    .warnings
                    .push(format!("a distribution is left out: {error}")),
            }
        }
    }

    /// Gives each entry its subject's first material. Any other material gets an entry of its own.
    fn add_materials(&mut self, designations: &[DesignationRow]) {
        let mut first_material = HashMap::new();
        for row in designations {
            for subject in &row.subjects {
                first_material.entry(subject).or_insert(row);
            }
        }
        let mut listed = HashSet::new();
        for Placed { entry, .. } in &mut self.placed {
            if let Some((&subject, &row)) = first_material.get_key_value(&entry.subject) {
                name_material(entry, row);
                listed.insert((subject, &row.name));
            }
        }
        for row in designations {
            for subject in &row.subjects {
                if listed.insert((subject, &row.name)) {
                    let mut entry = entry_of(subject);
                    name_material(&mut entry, row);
                    self.add(row.instance, vec![entry]);
                }
            }
        }
    }

    fn finish(mut self) -> Datasheet {
        self.placed.sort_by_key(|placed| placed.place);
        let mut entries: Vec<_> = self.placed.into_iter().map(|placed| placed.entry).collect();
        for entry in &mut entries {
            // A CAD system's product has no version for each batch, so an assignment makes the batch a condition.
            if let Some(batch) = entry.text_of_condition(BATCH) {
                entry.subject.batch = Some(batch.to_owned());
                entry
                    .conditions
                    .retain(|condition| !condition.name.eq_ignore_ascii_case(BATCH));
            }
        }
        Datasheet {
            entries,
            warnings: self.warnings,
        }
    }
}

fn is_validation_property(row: &PropertyRow) -> bool {
    let name = row.property.to_lowercase().replace('_', " ");
    name.contains("validation property")
}

/// What has the property of a link.
pub(super) fn owner(model: &Model, link: Ref<AnyEntity>) -> Option<Ref<AnyEntity>> {
    let link = Record::of(model, link);
    let property = link
        .attributes(&["PROPERTY_DEFINITION_REPRESENTATION"])
        .first()?;
    let property = Record::follow(model, property)?;
    // (name, description, definition)
    instance(property.attributes(&["PROPERTY_DEFINITION"]).get(2))
}

fn name_material(entry: &mut Entry, row: &DesignationRow) {
    entry.material = Some(row.name.clone());
    entry.material_description = row
        .description
        .clone()
        .filter(|second| !row.name.contains(second));
}
