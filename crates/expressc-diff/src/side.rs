//! One edition as one root schema sees it.

use std::ops::Deref;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{
    AttributeId, EntityId, InterfaceKind, Item, Library, SchemaId, Type, TypeId, Underlying,
};
use rustc_hash::FxHashMap;

use crate::catalogue::Catalogue;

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
        let closure = Closure::new(catalogue.library, root);
        let mut side = Side {
            catalogue,
            closure,
            instances: FxHashMap::default(),
        };
        let concrete: Vec<_> = side
            .closure
            .entities()
            .filter(|&entity| !side.is_abstract(entity))
            .collect();
        for entity in concrete {
            for &general in &catalogue.library[entity].lineage {
                side.instances.entry(general).or_default().push(entity);
            }
        }
        side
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
        self[entity].is_abstract
            || self
                .closure
                .subtype_constraints(entity)
                .iter()
                .any(|&id| self[id].is_abstract)
    }

    /// The entities that an instance of `entity` can be written as.
    pub fn instances(&self, entity: EntityId) -> &[EntityId] {
        self.instances.get(&entity).map_or(&[], Vec::as_slice)
    }

    pub fn is_a(&self, entity: EntityId, general: EntityId) -> bool {
        self[entity].lineage.contains(&general)
    }

    /// Whether the root declares or USEs it, so that its instances may stand on their own (11.1, 11.2).
    pub fn is_independent(&self, entity: EntityId) -> bool {
        let mut imports = self[self.closure.root].imports.iter();
        self[entity].head.schema == self.closure.root
            || imports.any(|import| {
                import.item == Item::Entity(entity) && import.kind == InterfaceKind::Use
            })
    }

    pub fn name(&self, item: impl Into<Item>) -> String {
        self.head(item.into()).name.to_ascii_lowercase()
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

    /// The type, if it is a defined one, and those that it renames.
    pub fn renamings(&self, ty: &Type) -> Vec<TypeId> {
        let defined = |ty: &Type| {
            if let Type::Defined(id) = *ty {
                Some(id)
            } else {
                None
            }
        };
        let next = |&id: &TypeId| {
            if let Underlying::Type(ty) = &self[id].underlying {
                defined(ty)
            } else {
                None
            }
        };
        std::iter::successors(defined(ty), next).collect()
    }

    /// The entity or type, and the attribute, that 'SCHEMA.NAME' or 'SCHEMA.ENTITY.ATTRIBUTE' means (15.25, 15.26).
    pub fn meaning(&self, text: &str) -> Option<(Item, Option<AttributeId>)> {
        let mut parts = text.splitn(3, '.');
        let (schema, name) = (self.catalogue.schema(parts.next()?)?, parts.next()?);
        let implicit = || {
            let mut namesakes = self.catalogue.items_named(name).iter().copied();
            namesakes.find(|&item| schema == self.closure.root && self.closure.contains(item))
        };
        match (
            self.catalogue.visible_in(schema, name).or_else(implicit)?,
            parts.next(),
        ) {
            (item @ (Item::Entity(_) | Item::Type(_)), None) => Some((item, None)),
            (Item::Entity(id), Some(role)) => Some((
                Item::Entity(id),
                Some(self.catalogue.attribute_of(id, role)?),
            )),
            _ => None,
        }
    }
}
