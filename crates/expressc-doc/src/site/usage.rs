//! The references of a library, turned round: who holds, extends, constrains and mentions what.

use std::hash::Hash;

use expressc_resolve::ir::{
    AttributeId, AttributeKind, EntityId, Item, Library, SchemaId, TypeId, Underlying,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Homes, Target, based_on, declarations, named_element, outermost, schemas, unique_rules,
};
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
            for interface in &library[schema].interfaces {
                usage.importers.add(interface.schema, schema);
            }
        }
        for item in declarations(library) {
            usage.add_declaration(library, homes, item);
            usage.add_mentions(library, item, &links[&item]);
        }
        usage
    }

    fn add_declaration(&mut self, library: &Library, homes: &Homes<'_>, item: Item) {
        match item {
            Item::Entity(entity) => self.add_entity(library, entity),
            Item::Type(ty) => self.add_type(library, homes, ty),
            Item::Rule(rule) => {
                for &entity in &library[rule].entities {
                    self.constraints.add(entity, item);
                }
            }
            Item::SubtypeConstraint(id) => self.constraints.add(library[id].entity, item),
            Item::Algorithm(_) | Item::Constant(_) => {}
        }
    }

    fn add_entity(&mut self, library: &Library, entity: EntityId) {
        for &id in &library[entity].attributes {
            // A name in a UNIQUE rule links to the first declaration, but a redeclaration is part
            // of the key too.
            let first = library[id].redeclares.unwrap_or(id);
            let keys = &library[entity].unique_rules;
            if keys.iter().any(|key| key.attributes.contains(&first)) {
                self.constrained.insert(id);
            }
            if let AttributeKind::Inverse { attribute, .. } = library[id].kind {
                self.inverses.add(attribute, id);
            } else if let Some(named) = named_element(&library[id].ty) {
                self.attributes.add(named, id);
            }
        }
    }

    fn add_type(&mut self, library: &Library, homes: &Homes<'_>, ty: TypeId) {
        if let Some(base) = based_on(library, ty) {
            self.extensions.add(base, ty);
        }
        match &library[ty].underlying {
            Underlying::Type(underlying) => {
                if let Some(named) = named_element(underlying) {
                    self.definitions.add(named, ty);
                }
            }
            Underlying::Select(select) => {
                for &member in &select.members {
                    self.listings.add(member, ty);
                    self.selects.add(member, ty);
                }
                for member in homes.of(library, ty.into()).closure.select_members(ty) {
                    self.selects.add(member, ty);
                }
            }
            Underlying::Enumeration(_) => {}
        }
    }

    fn add_mentions(&mut self, library: &Library, item: Item, links: &[Link]) {
        let unique_spans = unique_rules(library, item).iter().map(|rule| rule.span);
        let where_spans = library.where_rules(item).iter().map(|rule| rule.span);
        let rules_start = unique_spans.chain(where_spans).map(|span| span.start).min();
        for link in links {
            let is_in_rule = rules_start.is_some_and(|start| link.end > start);
            match link.target {
                Target::Item(named) if link.is_mention && outermost(library, named) != item => {
                    self.mentions.add(named, item);
                }
                Target::Attribute(id) => {
                    let owner = Item::Entity(library[id].owner);
                    if owner == item && is_in_rule {
                        self.constrained.insert(id);
                    }
                    if owner != item && link.is_mention {
                        self.mentions.add(owner, item);
                    }
                }
                _ => {}
            }
        }
    }
}
