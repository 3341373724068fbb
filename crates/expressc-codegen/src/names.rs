//! All naming from EXPRESS to Rust.

use std::collections::BTreeMap;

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
            format!("r#{name}")
        } else {
            name
        }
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
        let numbered = (self.0.len()..).map(|n| format!("{name}_{n}"));
        let mut candidates = [name.clone(), format!("{name}_2"), format!("{name}_3")]
            .into_iter()
            .chain(numbered);
        let free = candidates.find(|candidate| !self.has(candidate) && !outer.has(candidate));
        self.claim(free.unwrap_or_default())
    }
}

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
    types: FxHashMap<Item, (SchemaId, String)>,
    /// How many schemas have a type of each name.
    counts: FxHashMap<String, u32>,
    fields: FxHashMap<EntityId, Vec<(AttributeId, String)>>,
}

impl Names {
    pub fn new(closure: &Closure<'_>) -> Self {
        Self::with_fields(closure, &closure.fields())
    }

    /// As [`new`](Self::new), for a caller that has the fields already.
    pub fn with_fields(closure: &Closure<'_>, fields: &FxHashMap<EntityId, Vec<Field>>) -> Self {
        let library = closure.library;
        let mut modules = Scope::with(&[RULES_MODULE]);
        let modules = closure
            .schemas
            .iter()
            .map(|&schema| (schema, modules.snake(&library[schema].name)))
            .collect();
        let (mut scopes, mut types, mut counts) =
            <(FxHashMap<_, Scope>, FxHashMap<_, _>, FxHashMap<_, _>)>::default();
        for item in closure.named_types() {
            let head = library.head(item);
            let name = scopes.entry(head.schema).or_default().camel(&head.name);
            *counts.entry(name.clone()).or_default() += 1;
            types.insert(item, (head.schema, name));
        }
        let fields = fields
            .iter()
            .map(|(&entity, fields)| (entity, field_names(library, fields)))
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
        let (schema, name) = self.types.get(&item)?;
        Some(if self.is_at_root(item) {
            name.clone()
        } else {
            format!("{}::{name}", self.module(*schema))
        })
    }

    /// The field of an entity's struct for the first declaration of an attribute.
    pub fn field(&self, entity: EntityId, attribute: AttributeId) -> Option<&str> {
        self.fields
            .get(&entity)?
            .iter()
            .find(|field| field.0 == attribute)
            .map(|field| field.1.as_str())
    }

    /// The modules whose types the root all re-exports.
    pub fn reexported_modules(&self) -> Vec<String> {
        let mut is_reexported = BTreeMap::new();
        for (&item, (schema, _)) in &self.types {
            *is_reexported.entry(self.module(*schema)).or_insert(true) &= self.is_at_root(item);
        }
        is_reexported.retain(|_, is_reexported| *is_reexported);
        is_reexported.into_keys().map(str::to_owned).collect()
    }

    pub(crate) fn fields(&self, entity: EntityId) -> impl Iterator<Item = &str> {
        self.fields[&entity].iter().map(|field| field.1.as_str())
    }

    pub(crate) fn module(&self, schema: SchemaId) -> &str {
        &self.modules[&schema]
    }

    pub(crate) fn ty(&self, item: Item) -> &str {
        &self.types[&item].1
    }

    /// Whether the root re-exports it.
    pub(crate) fn is_at_root(&self, item: Item) -> bool {
        self.counts[self.ty(item)] == 1 && !ROOT_TYPES.contains(&self.ty(item))
    }

    /// Whether a generated type has that name, and so hides any other.
    pub(crate) fn is_taken(&self, name: &str) -> bool {
        self.counts.contains_key(name)
    }
}

/// Attributes that share a name take their entities' names as prefixes.
fn field_names(library: &Library, fields: &[Field]) -> Vec<(AttributeId, String)> {
    let (mut scope, mut counts) = (Scope::default(), FxHashMap::<String, u32>::default());
    let name = |field: &Field| &library[field.declaration].name;
    fields
        .iter()
        .for_each(|field| *counts.entry(name(field).to_ascii_lowercase()).or_default() += 1);
    let field = |field: &Field| match counts[&name(field).to_ascii_lowercase()] {
        1 => (field.first, scope.snake(name(field))),
        _ => (
            field.first,
            scope.snake(&format!(
                "{}_{}",
                library[library[field.first].owner].head.name,
                name(field)
            )),
        ),
    };
    fields.iter().map(field).collect()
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
