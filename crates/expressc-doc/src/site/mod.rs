//! What the pages know of a library beyond its IR: addresses, closures, and who uses what.

mod address;
mod attributes;
mod home;
mod scope;
mod subtypes;
mod usage;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{
    EntityId, Item, Library, SchemaId, Type, TypeId, Underlying, UniqueRule,
};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use address::{Addresses, Target, View, anchor};
pub(crate) use attributes::{HeldAttribute, held_attributes};
pub use home::RustNames;
pub(crate) use home::{Home, Homes, Naming};
pub(crate) use scope::Scopes;
pub(crate) use subtypes::{Junction, SubtypeGroup, subtype_groups};
pub(crate) use usage::Usage;

use crate::source::{Link, links};

pub(crate) struct Site<'l> {
    pub library: &'l Library,
    /// The schemas that the site was asked for, roots first. The others are there because these
    /// import them.
    pub subjects: &'l [SchemaId],
    pub addresses: Addresses,
    pub homes: Homes<'l>,
    pub scopes: Scopes,
    /// For the text of each schema-level declaration.
    pub links: FxHashMap<Item, Vec<Link>>,
    pub usage: Usage,
}

impl<'l> Site<'l> {
    pub fn new(library: &'l Library, subjects: &'l [SchemaId], naming: &Naming<'_>) -> Self {
        let homes = Homes::new(library, subjects, naming);
        let scopes = Scopes::new(library);
        let items: Vec<_> = declarations(library).collect();
        let links = items
            .par_iter()
            .map(|&item| (item, links(library, &scopes, item)))
            .collect();
        let usage = Usage::new(library, &homes, &links);
        Self {
            library,
            subjects,
            addresses: Addresses::new(library),
            homes,
            scopes,
            links,
            usage,
        }
    }

    pub fn name(&self, item: impl Into<Item>) -> &'l str {
        &self.library.head(item.into()).name
    }

    pub fn home(&self, item: impl Into<Item>) -> &Home<'l> {
        self.homes.of(self.library, item.into())
    }

    pub fn closure(&self, item: impl Into<Item>) -> &Closure<'l> {
        &self.home(item).closure
    }

    /// By its own declaration or by a subtype constraint.
    pub fn is_abstract(&self, entity: EntityId) -> bool {
        let library = self.library;
        let constraints = self.closure(entity).subtype_constraints(entity);
        library[entity].is_abstract || constraints.iter().any(|&id| library[id].is_abstract)
    }

    /// By name, each once.
    pub fn sorted(&self, items: impl IntoIterator<Item = impl Into<Item>>) -> Vec<Item> {
        let mut items: Vec<Item> = items.into_iter().map(Into::into).collect();
        items.sort_by_cached_key(|&item| (self.name(item).to_ascii_lowercase(), item));
        items.dedup();
        items
    }

    pub fn kind(&self, item: Item) -> &'static str {
        match item {
            Item::Entity(_) => "entity",
            Item::Type(ty) => match self.library[ty].underlying {
                Underlying::Type(_) => "type",
                Underlying::Enumeration(_) => "enumeration",
                Underlying::Select(_) => "select",
            },
            Item::Algorithm(id) if self.library[id].result.is_some() => "function",
            Item::Algorithm(_) => "procedure",
            Item::Constant(_) => "constant",
            Item::Rule(_) => "rule",
            Item::SubtypeConstraint(_) => "constraint",
        }
    }
}

pub(crate) fn schemas(library: &Library) -> impl Iterator<Item = SchemaId> + use<> {
    (0..library.schemas.len() as u32).map(SchemaId)
}

/// The declarations that have pages.
pub(crate) fn declarations(library: &Library) -> impl Iterator<Item = Item> {
    library
        .schemas
        .iter()
        .flat_map(|schema| &schema.declarations)
        .copied()
}

/// The schema-level declaration that is or holds the item.
pub(crate) fn outermost(library: &Library, mut item: Item) -> Item {
    while let Some(enclosing) = library.head(item).enclosing {
        item = enclosing;
    }
    item
}

/// The direct and the indirect ones, in the reverse of Part 21's order: the nearest first.
pub(crate) fn all_supertypes(
    library: &Library,
    entity: EntityId,
) -> impl Iterator<Item = EntityId> {
    // The lineage ends with the entity itself.
    library[entity].lineage.iter().copied().rev().skip(1)
}

pub(crate) fn unique_rules(library: &Library, item: Item) -> &[UniqueRule] {
    match item {
        Item::Entity(entity) => &library[entity].unique_rules,
        _ => &[],
    }
}

/// What is left of a type without its aggregates.
pub(crate) fn element(mut ty: &Type) -> &Type {
    while let Type::Aggregate(aggregate) = ty {
        ty = &aggregate.element;
    }
    ty
}

pub(crate) fn named_element(ty: &Type) -> Option<Item> {
    match *element(ty) {
        Type::Entity(entity) => Some(entity.into()),
        Type::Defined(ty) => Some(ty.into()),
        _ => None,
    }
}

pub(crate) fn based_on(library: &Library, ty: TypeId) -> Option<TypeId> {
    match &library[ty].underlying {
        Underlying::Enumeration(enumeration) => enumeration.based_on,
        Underlying::Select(select) => select.based_on,
        Underlying::Type(_) => None,
    }
}
