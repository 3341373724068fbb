//! An exchange file under its schemas.

use expressc_runtime::__private::internal::{Environment, Instance, Store};

use crate::validate::schemas::Selection;

pub struct File {
    pub name: String,
    pub selection: Selection,
    /// One for each of the schemas, so at least one.
    pub environments: Vec<Environment>,
}

impl File {
    pub fn new(name: &str, store: Store, selection: Selection) -> Self {
        let stores = std::iter::repeat_n(store, selection.schemas.len());
        let environments = std::iter::zip(&selection.schemas, stores)
            .map(|(schema, store)| schema.validator.bind(store))
            .collect();
        Self {
            name: name.to_owned(),
            selection,
            environments,
        }
    }

    pub fn store(&self) -> &Store {
        self.environments[0].store()
    }

    /// As the first schema that has its entities sees it.
    pub fn instance(&self, record: u32) -> Instance<'_> {
        let first = self.environments[0].instance(record);
        let mut views = self.environments.iter().map(|one| one.instance(record));
        views.find(|view| view.is_known()).unwrap_or(first)
    }

    /// Those of an entity and its subtypes, in the order of the file. `keyword` is in upper case.
    pub fn instances_of(&self, keyword: &str) -> Vec<Instance<'_>> {
        let mut instances = Vec::new();
        for environment in &self.environments {
            instances.extend(environment.instances_of(keyword));
        }
        instances.sort_by_key(|instance| instance.record());
        instances.dedup_by_key(|instance| instance.record());
        instances
    }
}
