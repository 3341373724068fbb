//! Which declaration and which attribute of the new edition each old one has become.

use std::hash::Hash;
use std::mem::discriminant;

use expressc_resolve::ir::{AttributeId, EntityId, Item, TypeId};
use rustc_hash::FxHashMap;

use crate::pairing::Unpaired;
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
        // Keywords come first: a file knows an entity by its keyword, whichever schema declares it.
        partners.pair_items(old, new, unique_keyword);
        partners.pair_items(old, new, qualified_name);
        partners.pair_items(old, new, |side, item| side.name(item));
        for before in old.closure.entities() {
            if let Some(after) = partners.new_entity(before) {
                partners.pair_attributes(old, new, before, after);
            }
        }
        partners
    }

    /// Pairs the items that have no partner yet, and are of one kind and have one key.
    fn pair_items<K: Hash + Eq>(&mut self, old: &Side, new: &Side, key: impl Fn(&Side, Item) -> K) {
        let mut unpaired = FxHashMap::default();
        for after in new.declarations() {
            if !self.backward.contains_key(&after) {
                unpaired
                    .entry((discriminant(&after), key(new, after)))
                    .or_insert(after);
            }
        }
        for before in old.declarations() {
            if self.forward.contains_key(&before) {
                continue;
            }
            if let Some(after) = unpaired.remove(&(discriminant(&before), key(old, before))) {
                self.forward.insert(before, after);
                self.backward.insert(after, before);
            }
        }
    }

    /// Pairs the attributes of one entity, its inherited ones included.
    fn pair_attributes(
        &mut self,
        old: &Side,
        new: &Side,
        old_entity: EntityId,
        new_entity: EntityId,
    ) {
        let same_name = |before: AttributeId, after: AttributeId| {
            old[before].name.eq_ignore_ascii_case(&new[after].name)
        };
        let same_owner = |before: AttributeId, after: AttributeId| {
            self.new_entity(old[before].owner) == Some(new[after].owner)
        };
        let same_position = |before, after| {
            let position = position_in_owner(old, before);
            position.is_some() && position == position_in_owner(new, after)
        };

        let mut unpaired = Unpaired {
            old: first_declarations(old, old_entity),
            new: first_declarations(new, new_entity),
        };
        let in_place = unpaired
            .take_pairs(|before, after| same_name(before, after) && same_owner(before, after));
        let moved = unpaired.take_pairs(same_name);
        let renamed = unpaired
            .take_pairs(|before, after| same_owner(before, after) && same_position(before, after));

        for (before, after) in in_place.into_iter().chain(moved).chain(renamed) {
            if !self.are_one_attribute(before, after) {
                self.new_attributes.entry(before).or_default().push(after);
                self.old_attributes.entry(after).or_default().push(before);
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
        match self.new_item(old)? {
            Item::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    pub fn old_entity(&self, new: EntityId) -> Option<EntityId> {
        match self.old_item(new)? {
            Item::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    pub fn new_type(&self, old: TypeId) -> Option<TypeId> {
        match self.new_item(old)? {
            Item::Type(ty) => Some(ty),
            _ => None,
        }
    }

    pub fn old_type(&self, new: TypeId) -> Option<TypeId> {
        match self.old_item(new)? {
            Item::Type(ty) => Some(ty),
            _ => None,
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

/// The keywords of entities and types are unique. Other items need their schema to tell them apart.
fn unique_keyword(side: &Side, item: Item) -> String {
    let keyword = side.closure.keyword(item).to_ascii_lowercase();
    match item {
        Item::Entity(_) | Item::Type(_) => keyword,
        _ => format!("{keyword}.{}", side.schema_name_of(item)),
    }
}

fn qualified_name(side: &Side, item: Item) -> String {
    format!("{}.{}", side.schema_name_of(item), side.name(item))
}

fn first_declarations(side: &Side, entity: EntityId) -> Vec<AttributeId> {
    side.all_attributes(entity)
        .filter(|&id| side[id].redeclares.is_none())
        .collect()
}

/// The attribute's position among the values that its owner adds to a record, if it is one of them.
fn position_in_owner(side: &Side, attribute: AttributeId) -> Option<usize> {
    let owner = &side[side[attribute].owner];
    owner
        .attributes
        .iter()
        .filter(|&&id| side[id].redeclares.is_none() && side.is_explicit(id))
        .position(|&id| id == attribute)
}
