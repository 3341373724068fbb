//! A root schema's closure (11.4): what it declares or interfaces, and what those items need in turn.
//!
//! If `shop` says `USE FROM base (bolt)`, its closure has `bolt`, the supertypes of `bolt`, the types of their
//! attributes and the functions that their rules call. It lacks the subtypes of `bolt`, and the other entities of a
//! SELECT that holds `bolt`, unless something else needs them.

mod domain;
mod fields;
mod implicit;
mod keywords;
mod members;
mod needs;
mod only;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub use fields::Field;
pub use implicit::SchemaScopes;
pub use needs::{Mention, mentions};

use crate::ir::{
    EntityId, Item, Library, NamedType, SchemaId, SubtypeConstraintId, TypeId, Underlying,
};

/// The items that are generated and validated for one root.
#[derive(Debug)]
pub struct Closure<'l> {
    pub library: &'l Library,
    pub root: SchemaId,
    /// The root, then the schemas that it reaches.
    pub schemas: Vec<SchemaId>,
    /// By schema, then in the order of the text.
    pub items: Vec<Item>,
    members: FxHashSet<Item>,
    /// Where a Part 21 keyword is not the declared name.
    keywords: FxHashMap<Item, String>,
    /// The members that are BASED_ON each type.
    extensions: FxHashMap<TypeId, Vec<TypeId>>,
    constraints: FxHashMap<EntityId, Vec<SubtypeConstraintId>>,
    /// See [`implicitly_named`](Self::implicitly_named).
    implicitly_named: OnceLock<Vec<(SchemaId, Item)>>,
    /// See [`only`](Self::only).
    selection: Option<Box<only::Selection<'l>>>,
}

impl<'l> Closure<'l> {
    pub fn new(library: &'l Library, root: SchemaId) -> Self {
        let declared = library[root].declarations.iter().copied();
        let imported = library[root].imports.iter().map(|import| import.item);
        let schemas = reachable(library, root);
        let members = if library.schemas.len() == 1 {
            members::of_only_schema(library, root)
        } else {
            members::grow(library, &schemas, declared.chain(imported).collect(), &[])
        };
        let mut closure = Self::with_members(library, schemas, members);
        closure.keywords = keywords::choose(&closure);
        closure
    }

    /// Every item has its declared name as its keyword so far.
    fn with_members(
        library: &'l Library,
        schemas: Vec<SchemaId>,
        members: FxHashSet<Item>,
    ) -> Self {
        let ranks: FxHashMap<_, _> = schemas.iter().copied().zip(0u32..).collect();
        let mut items: Vec<_> = members.iter().copied().collect();
        items.sort_by_cached_key(|&item| {
            let head = library.head(item);
            (ranks.get(&head.schema), head.span.start, item)
        });

        let mut extensions: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut constraints: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &item in &items {
            if let Item::Type(ty) = item
                && let Some(base) = based_on(library, ty)
            {
                extensions.entry(base).or_default().push(ty);
            }
            if let Item::SubtypeConstraint(id) = item {
                constraints.entry(library[id].entity).or_default().push(id);
            }
        }
        Self {
            library,
            root: schemas[0],
            schemas,
            items,
            members,
            keywords: FxHashMap::default(),
            extensions,
            constraints,
            implicitly_named: OnceLock::new(),
            selection: None,
        }
    }

    pub fn contains(&self, item: impl Into<Item>) -> bool {
        self.members.contains(&item.into())
    }

    /// The name that an entity or a type has in an exchange file. No two have the same.
    pub fn keyword(&self, item: impl Into<Item>) -> &str {
        let item = item.into();
        match self.keywords.get(&item) {
            Some(keyword) => keyword,
            None => &self.library.head(item).name,
        }
    }

    pub fn entities(&self) -> impl Iterator<Item = EntityId> {
        self.items.iter().filter_map(|item| match *item {
            Item::Entity(entity) => Some(entity),
            _ => None,
        })
    }

    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.items.iter().filter_map(|item| match *item {
            Item::Type(ty) => Some(ty),
            _ => None,
        })
    }

    /// The entities and the defined types.
    pub fn named_types(&self) -> impl Iterator<Item = Item> {
        self.items
            .iter()
            .copied()
            .filter(|&item| is_named_type(item))
    }

    pub fn subtype_constraints(&self, entity: EntityId) -> &[SubtypeConstraintId] {
        self.constraints.get(&entity).map_or(&[], Vec::as_slice)
    }
}

fn is_named_type(item: Item) -> bool {
    matches!(item, Item::Entity(_) | Item::Type(_))
}

fn based_on(library: &Library, ty: TypeId) -> Option<TypeId> {
    match &library[ty].underlying {
        Underlying::Enumeration(enumeration) => enumeration.based_on,
        Underlying::Select(select) => select.based_on,
        Underlying::Type(_) => None,
    }
}

/// The root, and then by name the schemas that a chain of USE and REFERENCE leads to.
fn reachable(library: &Library, root: SchemaId) -> Vec<SchemaId> {
    let mut schemas = vec![root];
    let mut seen = FxHashSet::from_iter([root]);
    let mut next = 0;
    while let Some(&schema) = schemas.get(next) {
        for interface in &library[schema].interfaces {
            if seen.insert(interface.schema) {
                schemas.push(interface.schema);
            }
        }
        next += 1;
    }
    schemas[1..].sort_by_cached_key(|&schema| library[schema].name.to_ascii_lowercase());
    schemas
}

impl From<EntityId> for Item {
    fn from(entity: EntityId) -> Self {
        Self::Entity(entity)
    }
}

impl From<TypeId> for Item {
    fn from(ty: TypeId) -> Self {
        Self::Type(ty)
    }
}

impl From<NamedType> for Item {
    fn from(named: NamedType) -> Self {
        match named {
            NamedType::Entity(entity) => Self::Entity(entity),
            NamedType::Defined(ty) => Self::Type(ty),
        }
    }
}
