//! What each schema can name: for the strings of TYPEOF and USEDIN, and for the frames of imported
//! items.

use expressc_resolve::ir::{Import, InterfaceKind, Item, Library, Schema, SchemaId};
use rustc_hash::FxHashMap;

use super::schemas;

/// All names in it are in lower case.
pub(crate) struct Scopes {
    schemas: FxHashMap<String, SchemaId>,
    /// By `SchemaId`.
    scopes: Vec<Scope>,
}

#[derive(Default)]
struct Scope {
    items: FxHashMap<String, Item>,
    imports: FxHashMap<Item, Import>,
}

impl Scopes {
    pub fn new(library: &Library) -> Self {
        let mut by_name = FxHashMap::default();
        let mut scopes = Vec::new();
        for id in schemas(library) {
            let name = library[id].name.to_ascii_lowercase();
            by_name.entry(name).or_insert(id);
            scopes.push(Scope::new(library, &library[id]));
        }
        Self {
            schemas: by_name,
            scopes,
        }
    }

    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        self.schemas.get(&name.to_ascii_lowercase()).copied()
    }

    pub fn item(&self, schema: SchemaId, name: &str) -> Option<Item> {
        let items = &self.scopes[schema.index()].items;
        items.get(&name.to_ascii_lowercase()).copied()
    }

    pub fn import(&self, schema: SchemaId, item: Item) -> Option<&Import> {
        self.scopes[schema.index()].imports.get(&item)
    }
}

impl Scope {
    fn new(library: &Library, schema: &Schema) -> Self {
        let mut scope = Self::default();
        for import in &schema.imports {
            let declared_name = &library.head(import.item).name;
            let name = import.alias.as_ref().unwrap_or(declared_name);
            scope.items.insert(name.to_ascii_lowercase(), import.item);
            // What is both USEd and REFERENCEd counts as USEd (11.3).
            if import.kind == InterfaceKind::Use || !scope.imports.contains_key(&import.item) {
                scope.imports.insert(import.item, import.clone());
            }
        }
        for &item in &schema.declarations {
            let name = library.head(item).name.to_ascii_lowercase();
            scope.items.insert(name, item);
        }
        scope
    }
}
