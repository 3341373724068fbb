//! Whether the record of an old instance still has the right values in the right places.
//!
//! A record such as `#1=COIL('C7',1250.,$)` names no attributes: a value means whatever attribute
//! stands at its position, its *slot*. So renaming an attribute breaks nothing, and adding one
//! always does, even if it is OPTIONAL. If two attributes change places, the record stays valid as
//! long as each slot accepts its old values and no check reads it.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Type};

use super::domain::Shape;
use crate::comparison::{Comparison, Survivor};
use crate::side::Side;

/// One parameter of a record.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    /// The first, which fixes the encoding, and then the redeclarations.
    pub declarations: Vec<AttributeId>,
    is_optional: bool,
    is_derived: bool,
}

/// The slot of one attribute in each edition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SlotPair {
    pub old: Slot,
    pub new: Slot,
}

impl Slot {
    pub fn first(&self) -> AttributeId {
        self.declarations[0]
    }

    pub fn narrowest(&self) -> AttributeId {
        self.declarations[self.declarations.len() - 1]
    }

    /// Whether a file gives it a value, and not `*`.
    pub(super) fn is_given(&self) -> bool {
        !self.is_derived
    }
}

impl Side<'_> {
    pub fn slots(&self, entity: EntityId) -> Vec<Slot> {
        let mut slots: Vec<Slot> = Vec::new();
        for id in self.all_attributes(entity) {
            let is_optional = matches!(self[id].kind, AttributeKind::Explicit { optional: true });
            let Some(first) = self[id].redeclares else {
                if self.is_explicit(id) {
                    slots.push(Slot {
                        declarations: vec![id],
                        is_optional,
                        is_derived: false,
                    });
                }
                continue;
            };
            if let Some(slot) = slots.iter_mut().find(|slot| slot.first() == first) {
                slot.declarations.push(id);
                slot.is_optional &= is_optional;
                slot.is_derived |= !self.is_explicit(id);
            }
        }
        slots
    }

    fn slot(&self, entity: EntityId, first: AttributeId) -> Option<Slot> {
        self.slots(entity)
            .into_iter()
            .find(|slot| slot.first() == first)
    }

    /// Whether its values are written alike whichever type they were narrowed from.
    fn holds_only_references(&self, ty: &Type) -> bool {
        match self.shape(ty) {
            Shape::Plain(Type::Aggregate(aggregate)) if !matches!(ty, Type::Defined(_)) => {
                self.holds_only_references(&aggregate.element)
            }
            Shape::Plain(plain) => matches!(plain, Type::Entity(_)),
            Shape::Select(_) => self.defined_members(ty).keywords.is_empty(),
            Shape::Enumeration(_) => false,
        }
    }
}

impl Comparison<'_> {
    /// Looks only at which attribute stands where. What an attribute that stays in place accepts is
    /// a change of its own.
    pub fn layout_breakage(&self, survivor: Survivor) -> Option<String> {
        let old_slots = self.old.slots(survivor.before);
        let new_slots = self.new.slots(survivor.after);
        let name = self.old.name(survivor.before);
        if old_slots.len() != new_slots.len() {
            return Some(format!(
                "a record of {name} now has {} values, not {}",
                new_slots.len(),
                old_slots.len()
            ));
        }
        for (index, (old, new)) in old_slots.iter().zip(&new_slots).enumerate() {
            let position = index + 1;
            let same_owner =
                self.same_item(self.old[old.first()].owner, self.new[new.first()].owner);
            if !same_owner && self.is_combinable(survivor.before) {
                return Some(format!(
                    "a complex instance of {name} has value {position} in another part"
                ));
            }
            if let Some(cause) = self.replacement_loss(old, new) {
                let attribute = self.new[new.first()].name.to_ascii_lowercase();
                return Some(format!(
                    "value {position} of {name} is now {attribute}, and {cause}"
                ));
            }
        }
        None
    }

    /// What goes wrong if another attribute has taken the place of the old one.
    fn replacement_loss(&self, old: &Slot, new: &Slot) -> Option<String> {
        if self.partners.are_one_attribute(old.first(), new.first()) {
            return None;
        }
        if let Some(loss) = self.slot_loss(old, new) {
            return Some(loss);
        }
        let check = self.check_that_reads(new.first())?;
        Some(format!("{check} reads it"))
    }

    /// For the slot of one attribute, by its first declaration in each edition.
    pub fn slot_breakage(
        &self,
        survivor: Survivor,
        before: AttributeId,
        after: AttributeId,
    ) -> Option<String> {
        let old = self.old.slot(survivor.before, before);
        let new = self.new.slot(survivor.after, after);
        match (old, new) {
            (Some(old), Some(new)) => self.slot_loss(&old, &new),
            (None, None) => None,
            _ => self.layout_breakage(survivor),
        }
    }

    fn slot_loss(&self, old: &Slot, new: &Slot) -> Option<String> {
        let reason = match (old.is_derived, new.is_derived) {
            (true, true) => return None,
            (true, false) => "`*` is no longer allowed",
            (false, true) => "the value must now be written `*`",
            _ if old.is_optional && !new.is_optional => "`$` is no longer allowed",
            _ => return self.type_loss(old, new),
        };
        Some(reason.to_owned())
    }

    /// An old value had the types of all the old declarations, and must have those of all the new.
    pub(super) fn type_loss(&self, old: &Slot, new: &Slot) -> Option<String> {
        new.declarations
            .iter()
            .find_map(|&after| self.declaration_loss(old, after))
    }

    /// Nothing is lost if any one of the old declarations fits the new one.
    fn declaration_loss(&self, old: &Slot, after: AttributeId) -> Option<String> {
        let fixes_encoding = self.new[after].redeclares.is_none();
        let mut last_loss = None;
        for &before in &old.declarations {
            let old_type = &self.old[before].ty;
            // An INTEGER that was narrowed from NUMBER is still written as a NUMBER.
            let tells_encoding = before == old.first() || self.old.holds_only_references(old_type);
            if fixes_encoding && !tells_encoding {
                continue;
            }
            last_loss = self.loss(old_type, &self.new[after].ty);
            if last_loss.is_none() {
                break;
            }
        }
        last_loss
    }
}
