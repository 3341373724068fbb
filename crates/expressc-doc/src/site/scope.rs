//! What a name means at the level of each schema, for the places of which the IR keeps no span.

use expressc_resolve::ir::{Import, InterfaceKind, Item, Library, SchemaId};
use rustc_hash::FxHashMap;

use super::schemas;

pub(crate) struct Scopes {
    schemas: FxHashMap<String, SchemaId>,
    names: Vec<FxHashMap<String, Item>>,
    imports: Vec<FxHashMap<Item, Import>>,
}

impl Scopes {
    pub fn new(library: &Library) -> Self {
        let mut scopes = Self {
            schemas: FxHashMap::default(),
            names: Vec::new(),
            imports: Vec::new(),
        };
        for id in schemas(library) {
            let (schema, mut names, mut imports) =
                (&library[id], FxHashMap::default(), FxHashMap::default());
            for import in &schema.imports {
                let name = import
                    .alias
                    .as_ref()
                    .unwrap_or(&library.head(import.item).name);
                names.insert(name.to_ascii_lowercase(), import.item);
                // What is both USEd and REFERENCEd counts as USEd (11.3).
                if import.kind == InterfaceKind::Use || !imports.contains_key(&import.item) {
                    imports.insert(import.item, import.clone());
                }
            }
            names.extend(
                schema
                    .declarations
                    .iter()
                    .map(|&item| (library.head(item).name.to_ascii_lowercase(), item)),
            );
            scopes
                .schemas
                .entry(schema.name.to_ascii_lowercase())
                .or_insert(id);
            scopes.names.push(names);
            scopes.imports.push(imports);
        }
        scopes
    }

    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        self.schemas.get(&name.to_ascii_lowercase()).copied()
    }

    pub fn item(&self, schema: SchemaId, name: &str) -> Option<Item> {
        self.names[schema.index()]
            .get(&name.to_ascii_lowercase())
            .copied()
    }

    pub fn import(&self, schema: SchemaId, item: Item) -> Option<&Import> {
        self.imports[schema.index()].get(&item)
    }
}
