//! Which attributes no longer accept all their old values. A changed type breaks nothing unless one of them has it.

use expressc_resolve::ir::{EntityId, Item, Type, Underlying};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Slot;
use crate::comparison::Comparison;
use crate::form::Label;
use crate::side::Side;

/// The types and constants that such attributes are made of, each with the name of one.
#[derive(Default)]
pub(crate) struct Rejections {
    pub old: FxHashMap<Item, String>,
    pub new: FxHashMap<Item, String>,
}

impl Comparison<'_> {
    /// Each different way in which an attribute that old files give is declared in the two editions.
    pub(super) fn given_slots(&self) -> &[(Slot, Slot)] {
        self.cache.slots.get_or_init(|| {
            let (mut pairs, mut seen) = (Vec::new(), FxHashSet::default());
            for before in self
                .old
                .closure
                .entities()
                .filter(|&entity| !self.old.is_abstract(entity))
            {
                let news = self
                    .partners
                    .new_entity(before)
                    .map(|after| self.new.slots(after))
                    .unwrap_or_default();
                for old in self.old.slots(before).into_iter().filter(Slot::is_given) {
                    let new = news
                        .iter()
                        .find(|new| self.partners.are_one_attribute(old.first(), new.first()));
                    let pair = new
                        .filter(|new| new.is_given())
                        .map(|new| (old, new.clone()));
                    pairs.extend(pair.filter(|pair| seen.insert(pair.clone())));
                }
            }
            pairs
        })
    }

    pub fn rejections(&self) -> &Rejections {
        self.cache.rejections.get_or_init(|| {
            let mut found = Rejections::default();
            for (old, new) in self
                .given_slots()
                .iter()
                .filter(|(old, new)| self.type_loss(old, new).is_some())
            {
                let name = self.new.attribute_name(new.first());
                for (side, slot, reached) in [
                    (&self.old, old, &mut found.old),
                    (&self.new, new, &mut found.new),
                ] {
                    side.ingredients(slot, &mut |item| {
                        !reached.contains_key(&item) && reached.insert(item, name.clone()).is_none()
                    });
                }
            }
            found
        })
    }

    /// An attribute that accepted the instance as one of its `lost` supertypes, and does not accept it any more.
    pub fn refusing_attribute(&self, lost: &[EntityId], instance: EntityId) -> Option<String> {
        let referred = |side: &Side, slot: &Slot| {
            let (mut items, narrowest) = (
                FxHashSet::default(),
                slot.declarations[slot.declarations.len() - 1],
            );
            side.ingredients_of(&side[narrowest].ty, &mut |item| items.insert(item));
            items
        };
        let has_any = |items: FxHashSet<Item>, entities: &[EntityId]| {
            entities.iter().any(|&e| items.contains(&e.into()))
        };
        let refuses = |(old, new): &&(Slot, Slot)| {
            has_any(referred(&self.old, old), lost)
                && !has_any(referred(&self.new, new), &self.new[instance].lineage)
        };
        self.given_slots()
            .iter()
            .find(refuses)
            .map(|pair| self.new.attribute_name(pair.1.first()))
    }
}

impl Side<'_> {
    /// Visits the types, entities and constants in a slot's types. `enter` says whether to look into one.
    pub(super) fn ingredients(&self, slot: &Slot, enter: &mut dyn FnMut(Item) -> bool) {
        slot.declarations
            .iter()
            .for_each(|&id| self.ingredients_of(&self[id].ty, enter));
    }

    fn ingredients_of(&self, ty: &Type, enter: &mut dyn FnMut(Item) -> bool) {
        let (mut pending, mut forms) = (Vec::new(), vec![self.builder(None).data_type(ty)]);
        loop {
            for form in forms.drain(..) {
                form.visit(&mut |part| {
                    pending.extend(if let Label::Item(item) = part.label {
                        Some(item)
                    } else {
                        None
                    })
                });
            }
            let Some(item) = pending.pop() else { return };
            match item {
                _ if !enter(item) => {}
                Item::Constant(_) => {
                    forms.push(self.definition_form(item));
                }
                Item::Type(id) => match &self[id].underlying {
                    Underlying::Type(ty) => forms.push(self.builder(None).data_type(ty)),
                    _ => {
                        pending.extend(self.closure.select_members(id).into_iter().map(Item::from));
                        pending.extend(self.closure.family(id).into_iter().map(Item::Type));
                    }
                },
                _ => {}
            }
        }
    }
}
