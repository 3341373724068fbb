//! Which declaration and which attribute of the new edition each old one has become.

use std::hash::Hash;
use std::mem::discriminant;

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Item, TypeId};
use rustc_hash::FxHashMap;

use crate::side::Side;

#[derive(Default)]
pub(crate) struct Partners {
    forward: FxHashMap<Item, Item>,
    backward: FxHashMap<Item, Item>,
    /// First declarations. One that moves to or from several subtypes has several partners.
    new_attributes: FxHashMap<AttributeId, Vec<AttributeId>>,
    old_attributes: FxHashMap<AttributeId, Vec<AttributeId>>,
}

impl Partners {
    pub fn new(old: &Side, new: &Side) -> Self {
        let mut partners = Self::default();
        // A file knows an entity by its keyword, whichever schema declares it.
        partners.pair_items(old, new, |side, item| {
            side.closure.keyword(item).to_ascii_lowercase() + &home(side, item)
        });
        partners.pair_items(old, new, |side, item| {
            (
                side.catalogue
                    .schema_name(side.head(item).schema)
                    .to_owned(),
                side.name(item),
            )
        });
        partners.pair_items(old, new, |side, item| side.name(item));
        for before in old.closure.entities() {
            if let Some(after) = partners.new_entity(before) {
                partners.pair_attributes(old, new, before, after);
            }
        }
        partners
    }

    fn pair_items<K: Hash + Eq>(&mut self, old: &Side, new: &Side, key: impl Fn(&Side, Item) -> K) {
        let mut free = FxHashMap::default();
        for item in new
            .declarations()
            .filter(|item| !self.backward.contains_key(item))
        {
            free.entry((discriminant(&item), key(new, item)))
                .or_insert(item);
        }
        for item in old.declarations() {
            if !self.forward.contains_key(&item)
                && let Some(partner) = free.remove(&(discriminant(&item), key(old, item)))
            {
                self.forward.insert(item, partner);
                self.backward.insert(partner, item);
            }
        }
    }

    /// By owner and name; then by name, for one that moved; then by position, for one that was renamed.
    fn pair_attributes(&mut self, old: &Side, new: &Side, before: EntityId, after: EntityId) {
        let firsts = |side: &Side, entity| -> Vec<_> {
            side.all_attributes(entity)
                .filter(|&id| side[id].redeclares.is_none())
                .collect()
        };
        let (mut olds, mut news, mut pairs) = (firsts(old, before), firsts(new, after), Vec::new());
        let same_name =
            |a: AttributeId, b: AttributeId| old[a].name.eq_ignore_ascii_case(&new[b].name);
        let same_owner =
            |a: AttributeId, b: AttributeId| self.new_entity(old[a].owner) == Some(new[b].owner);
        let same_place =
            |a, b| same_owner(a, b) && place(old, a).is_some() && place(old, a) == place(new, b);
        let passes: [&dyn Fn(AttributeId, AttributeId) -> bool; 3] = [
            &|a, b| same_name(a, b) && same_owner(a, b),
            &same_name,
            &same_place,
        ];
        for matches in passes {
            olds.retain(|&a| {
                let found = news.iter().position(|&b| matches(a, b));
                pairs.extend(found.map(|position| (a, news.remove(position))));
                found.is_none()
            });
        }
        for (a, b) in pairs {
            if !self.are_one_attribute(a, b) {
                self.new_attributes.entry(a).or_default().push(b);
                self.old_attributes.entry(b).or_default().push(a);
            }
        }
    }

    pub fn new_item(&self, old: impl Into<Item>) -> Option<Item> {
        self.forward.get(&old.into()).copied()
    }

    pub fn old_item(&self, new: impl Into<Item>) -> Option<Item> {
        self.backward.get(&new.into()).copied()
    }

    pub fn new_entity(&self, old: EntityId) -> Option<EntityId> {
        if let Item::Entity(entity) = self.new_item(old)? {
            Some(entity)
        } else {
            None
        }
    }

    pub fn old_entity(&self, new: EntityId) -> Option<EntityId> {
        if let Item::Entity(entity) = self.old_item(new)? {
            Some(entity)
        } else {
            None
        }
    }

    pub fn old_type(&self, new: TypeId) -> Option<TypeId> {
        if let Item::Type(ty) = self.old_item(new)? {
            Some(ty)
        } else {
            None
        }
    }

    pub fn new_attributes(&self, old: AttributeId) -> &[AttributeId] {
        self.new_attributes.get(&old).map_or(&[], Vec::as_slice)
    }

    pub fn old_attributes(&self, new: AttributeId) -> &[AttributeId] {
        self.old_attributes.get(&new).map_or(&[], Vec::as_slice)
    }

    pub fn are_one_attribute(&self, old: AttributeId, new: AttributeId) -> bool {
        self.new_attributes(old).contains(&new)
    }
}

/// Only entities and types have keywords, which are unique; the others need their schema to tell them apart.
fn home(side: &Side, item: Item) -> String {
    match item {
        Item::Entity(_) | Item::Type(_) => String::new(),
        _ => format!(".{}", side.catalogue.schema_name(side.head(item).schema)),
    }
}

/// Its position among the values that its owner adds to a record.
fn place(side: &Side, attribute: AttributeId) -> Option<usize> {
    let is_slot = |&&id: &&AttributeId| {
        side[id].redeclares.is_none() && matches!(side[id].kind, AttributeKind::Explicit { .. })
    };
    side[side[attribute].owner]
        .attributes
        .iter()
        .filter(is_slot)
        .position(|&id| id == attribute)
}
