//! All naming from EXPRESS to Rust. Users' programs depend on these names, so they never change.

use std::collections::BTreeMap;
use std::iter;

use expressc_resolve::closure::{Closure, Field};
use expressc_resolve::ir::{AttributeId, EntityId, Item, Library, SchemaId};
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of any edition, reserved ones included.
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];
/// These cannot be raw identifiers either.
const PATH_KEYWORDS: [&str; 4] = ["Self", "crate", "self", "super"];
/// What a generated module declares itself.
const ROOT_TYPES: [&str; 2] = ["Model", "Schema"];
pub(crate) const RULES_MODULE: &str = "rules";

/// The names in one Rust namespace. A name that is taken gains underscores until it is free.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope(FxHashSet<String>);

impl Scope {
    pub fn with(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&name| name.to_owned()).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    fn claim(&mut self, mut name: String) -> String {
        while PATH_KEYWORDS.contains(&name.as_str()) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        if KEYWORDS.binary_search(&name.as_str()).is_ok() {
            return format!("r#{name}");
        }
        name
    }

    pub fn camel(&mut self, name: &str) -> String {
        self.claim(name.to_upper_camel_case())
    }

    pub fn snake(&mut self, name: &str) -> String {
        self.claim(snake(name))
    }

    pub fn shouty(&mut self, name: &str) -> String {
        self.claim(name.to_shouty_snake_case())
    }

    /// Variables repeat often, so they count instead: `i`, `i_2`.
    pub fn variable(&mut self, name: &str, outer: &Self) -> String {
        let name = if name == "self" {
            "this".to_owned()
        } else {
            snake(name)
        };
        // In a long routine most low numbers are taken. Skipping them keeps the search short.
        let numbers = [2, 3].into_iter().chain(self.0.len()..);
        let mut candidates =
            iter::once(name.clone()).chain(numbers.map(|number| format!("{name}_{number}")));
        let free = candidates.find(|candidate| !self.has(candidate) && !outer.has(candidate));
        self.claim(free.expect("the numbers do not run out"))
    }
}

/// Most names are in snake case already, and are spared the conversion.
fn snake(name: &str) -> String {
    let is_snake = !name.contains("__")
        && !name.ends_with('_')
        && !name.bytes().any(|byte| byte.is_ascii_uppercase());
    if is_snake {
        name.to_owned()
    } else {
        name.to_snake_case()
    }
}

pub(crate) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// The module for a schema that stands alone.
pub fn module_name(schema: &str) -> String {
    Scope::default().snake(schema)
}

/// The Rust names of a closure's schemas, entities, types and fields.
#[derive(Debug)]
pub struct Names {
    modules: FxHashMap<SchemaId, String>,
    types: FxHashMap<Item, TypeName>,
    /// How many schemas have a type of each name.
    counts: FxHashMap<String, u32>,
    fields: FxHashMap<EntityId, Vec<FieldName>>,
}

#[derive(Debug)]
struct TypeName {
    schema: SchemaId,
    name: String,
}

#[derive(Debug)]
struct FieldName {
    /// The first declaration.
    attribute: AttributeId,
    name: String,
}

impl Names {
    pub fn new(closure: &Closure<'_>) -> Self {
        Self::with_fields(closure, &closure.fields())
    }

    /// As [`new`](Self::new), for a caller that has the fields already.
    pub fn with_fields(closure: &Closure<'_>, fields: &FxHashMap<EntityId, Vec<Field>>) -> Self {
        let closure = closure.generated();
        let library = closure.library;

        let mut module_scope = Scope::with(&[RULES_MODULE]);
        let mut modules = FxHashMap::default();
        for &schema in &closure.schemas {
            modules.insert(schema, module_scope.snake(&library[schema].name));
        }

        let mut type_scopes: FxHashMap<SchemaId, Scope> = FxHashMap::default();
        let mut types = FxHashMap::default();
        let mut counts = FxHashMap::default();
        for item in closure.named_types() {
            let schema = library.head(item).schema;
            let name = type_scopes
                .entry(schema)
                .or_default()
                .camel(&library.head(item).name);
            *counts.entry(name.clone()).or_default() += 1;
            types.insert(item, TypeName { schema, name });
        }

        let fields = closure
            .entities()
            .map(|entity| (entity, field_names(library, &fields[&entity])))
            .collect();
        Self {
            modules,
            types,
            counts,
            fields,
        }
    }

    /// The shortest path to an entity's or a type's Rust type, from the generated module.
    pub fn path(&self, item: Item) -> Option<String> {
        let TypeName { schema, name } = self.types.get(&item)?;
        if self.is_at_root(item) {
            return Some(name.clone());
        }
        Some(format!("{}::{name}", self.module(*schema)))
    }

    /// The field of an entity's struct for the first declaration of an attribute.
    pub fn field(&self, entity: EntityId, attribute: AttributeId) -> Option<&str> {
        let fields = self.fields.get(&entity)?;
        let field = fields.iter().find(|field| field.attribute == attribute)?;
        Some(&field.name)
    }

    /// The modules whose types the root all re-exports.
    pub fn reexported_modules(&self) -> Vec<String> {
        let mut is_reexported = BTreeMap::new();
        for (&item, ty) in &self.types {
            *is_reexported.entry(self.module(ty.schema)).or_insert(true) &= self.is_at_root(item);
        }
        is_reexported.retain(|_, is_reexported| *is_reexported);
        is_reexported.into_keys().map(str::to_owned).collect()
    }

    pub(crate) fn fields(&self, entity: EntityId) -> impl Iterator<Item = &str> {
        self.fields[&entity].iter().map(|field| field.name.as_str())
    }

    pub(crate) fn module(&self, schema: SchemaId) -> &str {
        &self.modules[&schema]
    }

    /// A schema without types has no module.
    pub(crate) fn module_of_types(&self, schema: SchemaId) -> Option<&str> {
        let has_types = self.types.values().any(|ty| ty.schema == schema);
        has_types.then(|| self.module(schema))
    }

    pub(crate) fn ty(&self, item: Item) -> &str {
        &self.types[&item].name
    }

    /// Whether the root re-exports it.
    pub(crate) fn is_at_root(&self, item: Item) -> bool {
        let name = self.ty(item);
        self.counts[name] == 1 && !ROOT_TYPES.contains(&name)
    }

    /// Whether a generated type has that name, and so hides any other.
    pub(crate) fn is_taken(&self, name: &str) -> bool {
        self.counts.contains_key(name)
    }
}

/// Attributes that share a name take their entities' names as prefixes.
fn field_names(library: &Library, fields: &[Field]) -> Vec<FieldName> {
    let mut counts: FxHashMap<String, u32> = FxHashMap::default();
    for field in fields {
        let name = &library[field.declaration].name;
        *counts.entry(name.to_ascii_lowercase()).or_default() += 1;
    }

    let mut scope = Scope::default();
    let mut names = Vec::with_capacity(fields.len());
    for field in fields {
        let own = &library[field.declaration].name;
        let name = if counts[&own.to_ascii_lowercase()] == 1 {
            scope.snake(own)
        } else {
            let owner = &library[library[field.first].owner];
            scope.snake(&format!("{}_{own}", owner.head.name))
        };
        names.push(FieldName {
            attribute: field.first,
            name,
        });
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_can_be_searched() {
        assert!(KEYWORDS.is_sorted());
    }

    #[test]
    fn awkward_names_stay_distinct() {
        let mut scope = Scope::default();
        let fields =
            ["match", "Match", "crate", "a_b", "a__b", "GlobalId"].map(|name| scope.snake(name));
        assert_eq!(
            fields,
            ["r#match", "match_", "crate_", "a_b", "a_b_", "global_id"]
        );
        assert_eq!(
            ["self_", "a_1", "a1"].map(|name| scope.camel(name)),
            ["Self_", "A1", "A1_"]
        );
    }
}
