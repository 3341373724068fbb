//! The names of one edition, for the places where the IR has only text: strings, and attributes
//! of unknown owners.

use expressc_resolve::ir::{AttributeId, EntityId, Item, Library, SchemaId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Edition;

/// All its keys are in lower case.
pub(crate) struct Catalogue<'l> {
    pub library: &'l Library,
    pub lacks_imports: bool,
    /// The schemas whose own declarations are compared.
    pub compared: FxHashSet<SchemaId>,
    /// The name that each schema has in the new edition, by `SchemaId`.
    schema_names: Vec<String>,
    schemas: FxHashMap<String, SchemaId>,
    by_schema_and_name: FxHashMap<(SchemaId, String), Item>,
    by_name: FxHashMap<String, Vec<Item>>,
    /// First declarations, also under the names that RENAMED gives them.
    attributes: FxHashMap<String, Vec<AttributeId>>,
}

impl<'l> Catalogue<'l> {
    /// `compared` has each schema with its name in the new edition.
    pub fn new<'n>(
        edition: Edition<'l>,
        compared: impl Iterator<Item = (SchemaId, &'n str)>,
    ) -> Self {
        let mut catalogue = Self {
            library: edition.library,
            lacks_imports: edition.lacks_imports,
            compared: FxHashSet::default(),
            schema_names: Vec::new(),
            schemas: FxHashMap::default(),
            by_schema_and_name: FxHashMap::default(),
            by_name: FxHashMap::default(),
            attributes: FxHashMap::default(),
        };
        catalogue.add_schemas();
        catalogue.add_attributes();
        for (schema, new_name) in compared {
            catalogue.compared.insert(schema);
            catalogue.schema_names[schema.index()] = new_name.to_ascii_lowercase();
        }
        catalogue
    }

    fn add_schemas(&mut self) {
        for (position, schema) in self.library.schemas.iter().enumerate() {
            let id = SchemaId(position as u32);
            let schema_name = schema.name.to_ascii_lowercase();
            self.schema_names.push(schema_name.clone());
            self.schemas.entry(schema_name).or_insert(id);
            for &item in &schema.declarations {
                let name = self.library.head(item).name.to_ascii_lowercase();
                self.by_name.entry(name.clone()).or_default().push(item);
                self.by_schema_and_name.insert((id, name), item);
            }
        }
    }

    fn add_attributes(&mut self) {
        for (position, attribute) in self.library.attributes.iter().enumerate() {
            let first = attribute.redeclares.unwrap_or(AttributeId(position as u32));
            let name = attribute.name.to_ascii_lowercase();
            let namesakes = self.attributes.entry(name).or_default();
            if !namesakes.contains(&first) {
                namesakes.push(first);
            }
        }
    }

    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        self.schemas.get(name).copied()
    }

    pub fn schema_name(&self, schema: SchemaId) -> &str {
        &self.schema_names[schema.index()]
    }

    pub fn declared_in(&self, schema: SchemaId, name: &str) -> Option<Item> {
        self.by_schema_and_name
            .get(&(schema, name.to_owned()))
            .copied()
    }

    /// What the schema declares or explicitly interfaces under that name.
    pub fn visible_in(&self, schema: SchemaId, name: &str) -> Option<Item> {
        if let Some(item) = self.declared_in(schema, name) {
            return Some(item);
        }
        for import in &self.library[schema].imports {
            let declared_name = &self.library.head(import.item).name;
            let visible_name = import.alias.as_ref().unwrap_or(declared_name);
            if visible_name.eq_ignore_ascii_case(name) {
                return Some(import.item);
            }
        }
        None
    }

    pub fn items_named(&self, name: &str) -> &[Item] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn attributes_named(&self, name: &str) -> &[AttributeId] {
        self.attributes.get(name).map_or(&[], Vec::as_slice)
    }

    /// The first declaration of the attribute that the entity has, or inherits, under that name.
    pub fn attribute_of(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        for &owner in self.library[entity].lineage.iter().rev() {
            for &id in &self.library[owner].attributes {
                let attribute = &self.library[id];
                if attribute.name.eq_ignore_ascii_case(name) {
                    return Some(attribute.redeclares.unwrap_or(id));
                }
            }
        }
        None
    }
}
