//! One instance, read by the names of its entities and attributes.
//!
//! This is for code that serves many schemas and faulty files. An entity that the schema lacks has no instances, and a
//! value that is missing or of another kind is `None`.

use std::fmt;

use super::{Population, Use};
use crate::store::{Cell, Parameter, Store};

/// A record with the population that it is in. With the `serde` feature it serialises as `expressc show` prints it.
#[derive(Clone, Copy)]
pub struct Instance<'p> {
    pub(super) population: &'p Population,
    pub(super) record: u32,
}

impl Population {
    /// `record` is an index of the store, not an instance's name.
    pub fn instance(&self, record: u32) -> Instance<'_> {
        Instance {
            population: self,
            record,
        }
    }

    /// The instances of an entity and its subtypes, in the order of the file. `keyword` is in upper case.
    pub fn instances_of(&self, keyword: &str) -> impl Iterator<Item = Instance<'_>> + use<'_> {
        let records = match self.dictionary.entity_with_keyword(keyword) {
            Some(entity) => self.extent(entity),
            None => Vec::new(),
        };
        records.into_iter().map(|record| self.instance(record))
    }

    /// The keywords of the schema's entities, long and short.
    pub fn entity_keywords(&self) -> impl Iterator<Item = &str> {
        let keywords = self.dictionary.keywords.iter();
        keywords
            .filter(|&(_, &ty)| self.dictionary.is_entity(ty))
            .map(|(keyword, _)| keyword.as_str())
    }
}

impl<'p> Instance<'p> {
    pub fn record(self) -> u32 {
        self.record
    }

    pub fn store(self) -> &'p Store {
        &self.population.store
    }

    /// 26 for `#26`.
    pub fn name(self) -> u64 {
        self.store().name(self.record)
    }

    /// Whether the record could be parsed, and the schema has all its entities.
    pub fn is_known(self) -> bool {
        !self.population.layout(self.record).has_unknown_parts
    }

    /// Whether it is of that entity or a subtype. `keyword` is in upper case.
    pub fn is_a(self, keyword: &str) -> bool {
        let Some(entity) = self.population.dictionary.entity_with_keyword(keyword) else {
            return false;
        };
        let layout = self.population.layout(self.record);
        layout.shape.types.contains(entity)
    }

    /// Without supertypes, in lower case. A record that could not be parsed has none.
    pub fn entities(self) -> &'p [String] {
        &self.population.labels(self.record).entities
    }

    /// The same as the schema spells them, joined by `&`, for people.
    pub fn entity_names(self) -> &'p str {
        &self.population.labels(self.record).title
    }

    /// Each value of the record, with its attribute's name as the schema spells it.
    pub fn attributes(self) -> impl Iterator<Item = (&'p str, Cell)> {
        let labels = &self.population.labels(self.record).attributes;
        let cells = self.store().cells(self.record);
        std::iter::zip(labels, cells).map(|(label, &cell)| (label.as_str(), cell))
    }

    /// The value of the first attribute of that name, in any letter case.
    fn value(self, name: &str) -> Option<Cell> {
        let dictionary = self.population.dictionary();
        let attributes = &self.population.layout(self.record).attributes;
        let position = attributes.iter().position(|&attribute| {
            attribute != Use::NO_ATTRIBUTE && dictionary[attribute].name.eq_ignore_ascii_case(name)
        })?;
        self.store().cells(self.record).get(position).copied()
    }

    /// An attribute's string, or its enumeration item in upper case.
    pub fn text(self, attribute: &str) -> Option<&'p str> {
        let store = self.store();
        match store.view(self.value(attribute)?) {
            Parameter::String(text) => Some(store.text(text)),
            Parameter::Enumeration(item) => Some(store.symbol_text(item)),
            _ => None,
        }
    }

    /// The instance that is an attribute's value.
    pub fn target(self, attribute: &str) -> Option<Self> {
        let record = self.value(attribute)?.as_reference()?;
        Some(self.population.instance(record))
    }

    /// All the instances in an attribute's value.
    pub fn targets(self, attribute: &str) -> Vec<Self> {
        let mut targets = Vec::new();
        if let Some(value) = self.value(attribute) {
            self.store().for_each_reference(value, &mut |record| {
                targets.push(self.population.instance(record));
            });
        }
        targets
    }

    /// What refers to it, once for each reference, in the order of the file. With each comes the name of the attribute
    /// as the schema spells it, which is empty if the schema does not describe the value.
    pub fn users(self) -> impl Iterator<Item = (Self, &'p str)> {
        let population = self.population;
        population.uses_of(self.record).iter().map(move |usage| {
            let name = match usage.known_attribute() {
                Some(attribute) => population.dictionary()[attribute].name.as_str(),
                None => "",
            };
            (population.instance(usage.user), name)
        })
    }
}

/// The same record under the same schema.
impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.record == other.record && std::ptr::eq(self.population, other.population)
    }
}

/// As in `#26`.
impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.name())
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
