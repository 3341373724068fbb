//! The references of a library, turned round: who holds, extends, constrains and mentions what.

use std::hash::Hash;

use expressc_resolve::ir::{
    AttributeId, AttributeKind, Item, Library, SchemaId, TypeId, Underlying,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Homes, Target, based_on, declarations, named_element, outermost, schemas};
use crate::source::Link;

/// Each key's values, in the order of the text.
pub(crate) struct Index<K, V>(FxHashMap<K, Vec<V>>);

impl<K, V> Default for Index<K, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Eq + Hash, V: PartialEq> Index<K, V> {
    fn add(&mut self, key: impl Into<K>, value: V) {
        let values = self.0.entry(key.into()).or_default();
        if values.last() != Some(&value) {
            values.push(value);
        }
    }

    pub fn of(&self, key: impl Into<K>) -> &[V] {
        self.0.get(&key.into()).map_or(&[], Vec::as_slice)
    }
}

#[derive(Default)]
pub(crate) struct Usage {
    /// The explicit and derived attributes whose type, or element type, it is.
    pub attributes: Index<Item, AttributeId>,
    /// The defined types whose underlying type, or element type, it is.
    pub definitions: Index<Item, TypeId>,
    /// The selects that list it.
    pub listings: Index<Item, TypeId>,
    /// The selects that have it as a member, also through `BASED_ON`.
    pub selects: Index<Item, TypeId>,
    pub extensions: Index<TypeId, TypeId>,
    pub inverses: Index<AttributeId, AttributeId>,
    /// The global rules and subtype constraints for an entity.
    pub constraints: Index<Item, Item>,
    /// The declarations whose expressions or algorithms name it.
    pub mentions: Index<Item, Item>,
    pub importers: Index<SchemaId, SchemaId>,
    /// The attributes that a rule of their own entity names.
    pub constrained: FxHashSet<AttributeId>,
}

impl Usage {
    pub fn new(library: &Library, homes: &Homes<'_>, links: &FxHashMap<Item, Vec<Link>>) -> Self {
        let mut usage = Self::default();
        for schema in schemas(library) {
            library[schema]
                .interfaces
                .iter()
                .for_each(|interface| usage.importers.add(interface.schema, schema));
        }
        for item in declarations(library) {
            usage.add_declaration(library, homes, item);
            usage.add_mentions(library, item, &links[&item]);
        }
        usage
    }

    fn add_declaration(&mut self, library: &Library, homes: &Homes<'_>, item: Item) {
        match item {
            Item::Entity(entity) => {
                for &id in &library[entity].attributes {
                    match (&library[id].kind, named_element(&library[id].ty)) {
                        (AttributeKind::Inverse { attribute, .. }, _) => {
                            self.inverses.add(*attribute, id)
                        }
                        (_, Some(named)) => self.attributes.add(named, id),
                        (_, None) => {}
                    }
                }
            }
            Item::Type(ty) => {
                based_on(library, ty)
                    .into_iter()
                    .for_each(|base| self.extensions.add(base, ty));
                match &library[ty].underlying {
                    Underlying::Type(underlying) => {
                        named_element(underlying)
                            .into_iter()
                            .for_each(|named| self.definitions.add(named, ty));
                    }
                    Underlying::Select(select) => {
                        select
                            .members
                            .iter()
                            .for_each(|&member| self.listings.add(member, ty));
                        let members = homes.of(library, item).closure.select_members(ty);
                        select
                            .members
                            .iter()
                            .chain(&members)
                            .for_each(|&member| self.selects.add(member, ty));
                    }
                    Underlying::Enumeration(_) => {}
                }
            }
            Item::Rule(rule) => library[rule]
                .entities
                .iter()
                .for_each(|&entity| self.constraints.add(entity, item)),
            Item::SubtypeConstraint(id) => self.constraints.add(library[id].entity, item),
            Item::Algorithm(_) | Item::Constant(_) => {}
        }
    }

    fn add_mentions(&mut self, library: &Library, item: Item, links: &[Link]) {
        let unique = if let Item::Entity(entity) = item {
            &library[entity].unique_rules[..]
        } else {
            &[]
        };
        let rules = || {
            unique
                .iter()
                .map(|rule| rule.span)
                .chain(library.where_rules(item).iter().map(|r| r.span))
        };
        let rules_start = rules().map(|span| span.start).min().unwrap_or(u32::MAX);
        for link in links {
            match link.target {
                Target::Item(named) if link.is_mention && outermost(library, named) != item => {
                    self.mentions.add(named, item);
                }
                Target::Attribute(id) if item == library[id].owner.into() => {
                    self.constrained
                        .extend((link.end > rules_start).then_some(id));
                }
                Target::Attribute(id) if link.is_mention => {
                    self.mentions.add(library[id].owner, item)
                }
                _ => {}
            }
        }
    }
}
