//! The names of one edition, for the places where the IR has only text: strings, and attributes of unknown owners.

use expressc_resolve::ir::{AttributeId, EntityId, Item, Library, SchemaId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Edition;

/// All its keys are in lower case.
pub(crate) struct Catalogue<'l> {
    pub library: &'l Library,
    pub lacks_imports: bool,
    /// The schemas whose own declarations are compared.
    pub compared: FxHashSet<SchemaId>,
    /// By position: the name that each has in the new edition.
    schema_names: Vec<String>,
    schemas: FxHashMap<String, SchemaId>,
    visible: FxHashMap<(SchemaId, String), Item>,
    declared: FxHashMap<String, Vec<Item>>,
    /// First declarations, also under the names that RENAMED gives them.
    attributes: FxHashMap<String, Vec<AttributeId>>,
}

impl<'l> Catalogue<'l> {
    /// `compared` has each schema with its name in the new edition.
    pub fn new<'n>(
        edition: Edition<'l>,
        compared: impl Iterator<Item = (SchemaId, &'n str)>,
    ) -> Self {
        let Edition {
            library,
            lacks_imports,
            ..
        } = edition;
        let (ids, schemas, visible, declared, attributes) = Default::default();
        let schema_names = library
            .schemas
            .iter()
            .map(|schema| schema.name.to_ascii_lowercase())
            .collect();
        let mut this = Self {
            library,
            lacks_imports,
            compared: ids,
            schema_names,
            schemas,
            visible,
            declared,
            attributes,
        };
        for (schema, id) in library.schemas.iter().zip((0..).map(SchemaId)) {
            this.schemas
                .entry(schema.name.to_ascii_lowercase())
                .or_insert(id);
            for &item in &schema.declarations {
                let name = library.head(item).name.to_ascii_lowercase();
                this.declared.entry(name.clone()).or_default().push(item);
                this.visible.insert((id, name), item);
            }
        }
        for (attribute, id) in library.attributes.iter().zip((0..).map(AttributeId)) {
            let namesakes = this
                .attributes
                .entry(attribute.name.to_ascii_lowercase())
                .or_default();
            let first = attribute.redeclares.unwrap_or(id);
            namesakes.extend(Some(first).filter(|first| !namesakes.contains(first)));
        }
        for (id, name) in compared {
            this.compared.insert(id);
            this.schema_names[id.index()] = name.to_ascii_lowercase();
        }
        this
    }

    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        self.schemas.get(name).copied()
    }

    pub fn schema_name(&self, schema: SchemaId) -> &str {
        &self.schema_names[schema.index()]
    }

    pub fn declared_in(&self, schema: SchemaId, name: &str) -> Option<Item> {
        self.visible.get(&(schema, name.to_owned())).copied()
    }

    /// What the schema declares or explicitly interfaces under that name.
    pub fn visible_in(&self, schema: SchemaId, name: &str) -> Option<Item> {
        self.declared_in(schema, name).or_else(|| {
            let mut imports = self.library[schema].imports.iter();
            let found = imports.find(|import| {
                import
                    .alias
                    .as_ref()
                    .unwrap_or(&self.library.head(import.item).name)
                    .eq_ignore_ascii_case(name)
            });
            found.map(|import| import.item)
        })
    }

    pub fn items_named(&self, name: &str) -> &[Item] {
        self.declared.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn attributes_named(&self, name: &str) -> &[AttributeId] {
        self.attributes.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn attribute_of(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let library = self.library;
        let mut all = library[entity]
            .lineage
            .iter()
            .rev()
            .flat_map(|&owner| &library[owner].attributes);
        all.find(|&&id| library[id].name.eq_ignore_ascii_case(name))
            .map(|&id| library[id].redeclares.unwrap_or(id))
    }
}
