//! Whether the record of an old instance still has the right values in the right places.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Type};

use super::domain::Shape;
use crate::comparison::Comparison;
use crate::side::Side;

/// One parameter of a record.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    /// The first, which fixes the encoding, and then the redeclarations.
    pub declarations: Vec<AttributeId>,
    is_optional: bool,
    is_derived: bool,
}

impl Slot {
    pub fn first(&self) -> AttributeId {
        self.declarations[0]
    }

    pub(super) fn is_given(&self) -> bool {
        !self.is_derived
    }
}

impl Side<'_> {
    pub fn slots(&self, entity: EntityId) -> Vec<Slot> {
        let mut slots = Vec::<Slot>::new();
        for id in self.all_attributes(entity) {
            let optional = if let AttributeKind::Explicit { optional } = self[id].kind {
                Some(optional)
            } else {
                None
            };
            match (self[id].redeclares, optional) {
                (None, Some(is_optional)) => slots.push(Slot {
                    declarations: vec![id],
                    is_optional,
                    is_derived: false,
                }),
                (first, _) => {
                    for slot in slots.iter_mut().filter(|slot| Some(slot.first()) == first) {
                        slot.declarations.push(id);
                        slot.is_optional &= optional == Some(true);
                        slot.is_derived |= optional.is_none();
                    }
                }
            }
        }
        slots
    }

    /// Whether its values are written alike whichever type they were narrowed from.
    fn holds_only_references(&self, ty: &Type) -> bool {
        match self.shape(ty) {
            Shape::Plain(Type::Aggregate(aggregate)) if !matches!(ty, Type::Defined(_)) => {
                self.holds_only_references(&aggregate.element)
            }
            Shape::Plain(plain) => matches!(plain, Type::Entity(_)),
            Shape::Select(_) => self.keywords_in(ty).0.is_empty(),
            Shape::Enumeration(_) => false,
        }
    }
}

impl Comparison<'_> {
    /// Looks only at which attribute stands where; what an attribute that stays in place accepts is its own change.
    pub fn layout_breakage(&self, (before, after): (EntityId, EntityId)) -> Option<String> {
        let (olds, news, name) = (
            self.old.slots(before),
            self.new.slots(after),
            self.old.name(before),
        );
        if olds.len() != news.len() {
            return Some(format!(
                "a record of {name} now has {} values, not {}",
                news.len(),
                olds.len()
            ));
        }
        olds.iter()
            .zip(&news)
            .zip(1..)
            .find_map(|((old, new), position)| {
                let (from, to) = (old.first(), new.first());
                if !self.same_item(self.old[from].owner, self.new[to].owner)
                    && self.is_combinable(before)
                {
                    return Some(format!(
                        "a complex instance of {name} has value {position} in another part"
                    ));
                }
                if self.partners.are_one_attribute(from, to) {
                    return None;
                }
                let read = || self.reader(to).map(|rule| format!("{rule} reads it"));
                let cause = self.slot_loss(old, new).or_else(read)?;
                Some(format!(
                    "value {position} of {name} is now {}, and {cause}",
                    self.new[to].name.to_ascii_lowercase()
                ))
            })
    }

    /// For the slot of one attribute, by its first declaration in each edition.
    pub fn slot_breakage(
        &self,
        heir: (EntityId, EntityId),
        from: AttributeId,
        to: AttributeId,
    ) -> Option<String> {
        let find = |slots: Vec<Slot>, first| slots.into_iter().find(|slot| slot.first() == first);
        match (
            find(self.old.slots(heir.0), from),
            find(self.new.slots(heir.1), to),
        ) {
            (Some(old), Some(new)) => self.slot_loss(&old, &new),
            (None, None) => None,
            _ => self.layout_breakage(heir),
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

    /// An old value had all the old types, and must have all the new ones.
    pub(super) fn type_loss(&self, old: &Slot, new: &Slot) -> Option<String> {
        new.declarations.iter().find_map(|&after| {
            let olds = old.declarations.iter().filter(|&&before| {
                after != new.first()
                    || before == old.first()
                    || self.old.holds_only_references(&self.old[before].ty)
            });
            let losses = olds.map(|&before| self.loss(&self.old[before].ty, &self.new[after].ty));
            losses.collect::<Option<Vec<_>>>()?.pop()
        })
    }
}
