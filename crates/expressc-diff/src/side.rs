//! One edition as one root schema sees it.

use std::collections::BTreeSet;
use std::ops::Deref;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{
    AttributeId, AttributeKind, EntityId, InterfaceKind, Item, Library, SchemaId, Type, TypeId,
    Underlying,
};
use rustc_hash::FxHashMap;

use crate::catalogue::Catalogue;

/// What a string for TYPEOF or USEDIN names (15.25, 15.26).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Meaning {
    /// An entity or a type.
    pub item: Item,
    /// The attribute, by its first declaration, if the string names one.
    pub role: Option<AttributeId>,
}

pub(crate) struct Side<'l> {
    pub catalogue: &'l Catalogue<'l>,
    pub closure: Closure<'l>,
    /// For each entity, those at or below it that are not abstract.
    instances: FxHashMap<EntityId, Vec<EntityId>>,
}

impl Deref for Side<'_> {
    type Target = Library;

    fn deref(&self) -> &Library {
        self.closure.library
    }
}

impl<'l> Side<'l> {
    pub fn new(catalogue: &'l Catalogue<'l>, root: SchemaId) -> Self {
        let library = catalogue.library;
        let mut side = Side {
            catalogue,
            closure: Closure::new(library, root),
            instances: FxHashMap::default(),
        };
        let instantiable: Vec<_> = side.instantiable_entities().collect();
        for entity in instantiable {
            for &supertype in &library[entity].lineage {
                side.instances.entry(supertype).or_default().push(entity);
            }
        }
        side
    }

    pub fn instantiable_entities(&self) -> impl Iterator<Item = EntityId> {
        self.closure
            .entities()
            .filter(|&entity| !self.is_abstract(entity))
    }

    /// The closure's items, less those that are local to an algorithm.
    pub fn declarations(&self) -> impl Iterator<Item = Item> {
        self.closure
            .items
            .iter()
            .copied()
            .filter(|&item| self.head(item).enclosing.is_none())
    }

    pub fn is_abstract(&self, entity: EntityId) -> bool {
        let constraints = self.closure.subtype_constraints(entity);
        self[entity].is_abstract || constraints.iter().any(|&id| self[id].is_abstract)
    }

    /// The entities that an instance of `entity` can be written as.
    pub fn instances(&self, entity: EntityId) -> &[EntityId] {
        self.instances.get(&entity).map_or(&[], Vec::as_slice)
    }

    /// Whether `entity` is `supertype` or lies below it.
    pub fn is_a(&self, entity: EntityId, supertype: EntityId) -> bool {
        self[entity].lineage.contains(&supertype)
    }

    /// Whether the root declares or USEs it, so that its instances may stand on their own (11.1,
    /// 11.2).
    pub fn is_independent(&self, entity: EntityId) -> bool {
        let root = self.closure.root;
        if self[entity].head.schema == root {
            return true;
        }
        self[root]
            .imports
            .iter()
            .any(|import| import.item == Item::Entity(entity) && import.kind == InterfaceKind::Use)
    }

    pub fn is_explicit(&self, attribute: AttributeId) -> bool {
        matches!(self[attribute].kind, AttributeKind::Explicit { .. })
    }

    /// The new name of the schema that declares the item.
    pub fn schema_name_of(&self, item: Item) -> &str {
        self.catalogue.schema_name(self.head(item).schema)
    }

    pub fn name(&self, item: impl Into<Item>) -> String {
        self.head(item.into()).name.to_ascii_lowercase()
    }

    pub fn name_set(&self, entities: &[EntityId]) -> BTreeSet<String> {
        entities.iter().map(|&entity| self.name(entity)).collect()
    }

    /// `declaration.part`
    pub fn part_name(&self, item: impl Into<Item>, part: &str) -> String {
        format!("{}.{}", self.name(item), part.to_ascii_lowercase())
    }

    pub fn attribute_name(&self, attribute: AttributeId) -> String {
        self.part_name(self[attribute].owner, &self[attribute].name)
    }

    pub fn first_declaration(&self, attribute: AttributeId) -> AttributeId {
        self[attribute].redeclares.unwrap_or(attribute)
    }

    /// With the inherited ones and the redeclarations, in the order of Part 21.
    pub fn all_attributes(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        self[entity]
            .lineage
            .iter()
            .flat_map(|&owner| &self[owner].attributes)
            .copied()
    }

    /// The type, if it is a defined one, and those that it renames: after `TYPE a = b`, `a` and
    /// `b`.
    pub fn renamings<'t>(&'t self, mut ty: &'t Type) -> Vec<TypeId> {
        let mut chain = Vec::new();
        while let Type::Defined(id) = *ty {
            chain.push(id);
            match &self[id].underlying {
                Underlying::Type(underlying) => ty = underlying,
                _ => break,
            }
        }
        chain
    }

    /// What 'schema.name' or 'schema.entity.attribute', in lower case, means.
    pub fn meaning(&self, text: &str) -> Option<Meaning> {
        let mut parts = text.splitn(3, '.');
        let schema = self.catalogue.schema(parts.next()?)?;
        let item = self.item_named(schema, parts.next()?)?;
        let role = match (item, parts.next()) {
            (Item::Entity(_) | Item::Type(_), None) => None,
            (Item::Entity(entity), Some(role)) => Some(self.catalogue.attribute_of(entity, role)?),
            _ => return None,
        };
        Some(Meaning { item, role })
    }

    /// In a string, the root's name also reaches what the root interfaces only implicitly.
    fn item_named(&self, schema: SchemaId, name: &str) -> Option<Item> {
        let visible = self.catalogue.visible_in(schema, name);
        if visible.is_some() || schema != self.closure.root {
            return visible;
        }
        let namesakes = self.catalogue.items_named(name);
        namesakes
            .iter()
            .copied()
            .find(|&item| self.closure.contains(item))
    }
}
