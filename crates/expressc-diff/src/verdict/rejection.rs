//! Which attributes no longer accept all their old values.
//!
//! Taking `hot` out of `TYPE finish = ENUMERATION OF (hot, cold)` breaks only if a file could hold
//! a `finish`. Every value in a file lies in some attribute, so the attributes are compared, and
//! each that has lost values is blamed on all that its type is made of, its *ingredients*. A
//! changed type that is no ingredient of such an attribute breaks nothing.

use expressc_resolve::ir::{EntityId, Item, Type, Underlying};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Slot, SlotPair};
use crate::comparison::Comparison;
use crate::form::{Form, Label};
use crate::side::Side;

/// The ingredients of the attributes that have lost values, each with the name of one such
/// attribute.
#[derive(Default)]
pub(crate) struct Rejections {
    pub old: FxHashMap<Item, String>,
    pub new: FxHashMap<Item, String>,
}

impl Comparison<'_> {
    /// Each different way in which an attribute that old files give is declared in the two
    /// editions.
    pub(super) fn given_slots(&self) -> &[SlotPair] {
        self.cache.slots.get_or_init(|| self.find_given_slots())
    }

    fn find_given_slots(&self) -> Vec<SlotPair> {
        let mut pairs = Vec::new();
        let mut seen = FxHashSet::default();
        for before in self.old.instantiable_entities() {
            let Some(after) = self.partners.new_entity(before) else {
                continue;
            };
            let new_slots = self.new.slots(after);
            for old in self.old.slots(before) {
                let is_partner =
                    |new: &&Slot| self.partners.are_one_attribute(old.first(), new.first());
                let Some(new) = new_slots.iter().find(is_partner).cloned() else {
                    continue;
                };
                let pair = SlotPair { old, new };
                if pair.old.is_given() && pair.new.is_given() && seen.insert(pair.clone()) {
                    pairs.push(pair);
                }
            }
        }
        pairs
    }

    pub fn rejections(&self) -> &Rejections {
        self.cache.rejections.get_or_init(|| self.find_rejections())
    }

    fn find_rejections(&self) -> Rejections {
        let mut found = Rejections::default();
        let mut old_seen = FxHashSet::default();
        let mut new_seen = FxHashSet::default();
        for SlotPair { old, new } in self.given_slots() {
            if self.type_loss(old, new).is_none() {
                continue;
            }
            let name = self.new.attribute_name(new.first());
            for item in self.old.add_slot_ingredients(old, &mut old_seen) {
                found.old.insert(item, name.clone());
            }
            for item in self.new.add_slot_ingredients(new, &mut new_seen) {
                found.new.insert(item, name.clone());
            }
        }
        found
    }

    /// An attribute that accepted the instance as one of its `lost` supertypes, and does not accept
    /// it any more.
    pub fn refusing_attribute(&self, lost: &[EntityId], instance: EntityId) -> Option<String> {
        let lineage = &self.new[instance].lineage;
        let refusing = self.given_slots().iter().find(|slots| {
            self.old.accepts_any(&slots.old, lost) && !self.new.accepts_any(&slots.new, lineage)
        })?;
        Some(self.new.attribute_name(refusing.new.first()))
    }
}

impl Side<'_> {
    fn accepts_any(&self, slot: &Slot, entities: &[EntityId]) -> bool {
        let mut ingredients = FxHashSet::default();
        self.add_ingredients(&self[slot.narrowest()].ty, &mut ingredients);
        entities
            .iter()
            .any(|&entity| ingredients.contains(&entity.into()))
    }

    /// Adds the ingredients of all of a slot's types to `seen`, and returns those that were new to
    /// it.
    pub(super) fn add_slot_ingredients(
        &self,
        slot: &Slot,
        seen: &mut FxHashSet<Item>,
    ) -> Vec<Item> {
        let mut added = Vec::new();
        for &id in &slot.declarations {
            added.extend(self.add_ingredients(&self[id].ty, seen));
        }
        added
    }

    /// Adds the types, entities and constants that a type is made of to `seen`, and returns those
    /// that were new to it.
    fn add_ingredients(&self, ty: &Type, seen: &mut FxHashSet<Item>) -> Vec<Item> {
        let mut added = Vec::new();
        let mut pending = items_named_in(&self.builder(None).data_type(ty));
        while let Some(item) = pending.pop() {
            if seen.insert(item) {
                added.push(item);
                pending.extend(self.direct_ingredients(item));
            }
        }
        added
    }

    fn direct_ingredients(&self, item: Item) -> Vec<Item> {
        let id = match item {
            Item::Type(id) => id,
            Item::Constant(_) => return items_named_in(&self.definition_form(item)),
            _ => return Vec::new(),
        };
        if let Underlying::Type(underlying) = &self[id].underlying {
            return items_named_in(&self.builder(None).data_type(underlying));
        }
        let members = self.closure.select_members(id).into_iter().map(Item::from);
        let relatives = self.closure.family(id).into_iter().map(Item::Type);
        members.chain(relatives).collect()
    }
}

fn items_named_in(form: &Form) -> Vec<Item> {
    let mut items = Vec::new();
    form.visit(&mut |node| {
        if let Label::Item(item) = node.label {
            items.push(item);
        }
    });
    items
}
