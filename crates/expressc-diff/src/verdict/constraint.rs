//! Whether old files already had to meet a WHERE, UNIQUE, INVERSE or global rule of the new
//! edition.
//!
//! Say that `wr1: width > 0` moves from `coil` up to `product`. It now applies to every subtype of
//! `product`, so each of those that old files can hold is asked in turn whether its own old rules
//! and those of its old supertypes imply it. For `coil` they do. If there was a `slab` too, without
//! such a rule, it is the counterexample that the message names.

use std::rc::Rc;

use expressc_resolve::ir::{
    AggregateKind, AttributeId, AttributeKind, DomainRule, EntityId, Item, Type, TypeId, UniqueRule,
};

use super::domain::{Sizes, UNBOUNDED};
use crate::comparison::Comparison;
use crate::form::Form;
use crate::side::Side;

/// What an INVERSE attribute counts: the instances of `referrer` that refer through `role`.
pub(super) struct Inverse<'l> {
    referrer: EntityId,
    role: AttributeId,
    ty: &'l Type,
    /// `None` if they are computed.
    pub bounds: Option<Sizes>,
}

impl Inverse<'_> {
    /// A BAG counts each reference and a SET each referrer, so a BAG is never the smaller.
    fn is_bag(&self) -> bool {
        matches!(self.ty, Type::Aggregate(aggregate) if aggregate.kind == AggregateKind::Bag)
    }
}

impl Side<'_> {
    /// `None` for an attribute of another kind.
    pub(super) fn inverse(&self, id: AttributeId) -> Option<Inverse<'_>> {
        let AttributeKind::Inverse { entity, attribute } = self[id].kind else {
            return None;
        };
        let ty = &self[id].ty;
        let bounds = match ty {
            Type::Aggregate(aggregate) => self.sizes(aggregate),
            _ => Some(Sizes::exactly(1)),
        };
        Some(Inverse {
            referrer: entity,
            role: attribute,
            ty,
            bounds,
        })
    }
}

impl Comparison<'_> {
    /// Whether a rule of the new `owner` follows from the rules of the old declarations.
    pub fn is_implied(
        &self,
        owner: Item,
        rule: &DomainRule,
        old_declarations: impl IntoIterator<Item = Item>,
    ) -> bool {
        let groups: Vec<_> = old_declarations
            .into_iter()
            .map(|item| self.premises(item))
            .collect();
        let premises: Vec<_> = groups.iter().flat_map(|forms| forms.iter()).collect();
        let conclusion = self.simplify(&self.new, self.new.rule_form(owner, rule));
        self.follows(&premises, &conclusion)
    }

    /// All that an old declaration demands, simplified.
    fn premises(&self, before: Item) -> Rc<[Form]> {
        let mut known = self.cache.premises.borrow_mut();
        let premises = known.entry(before).or_insert_with(|| {
            let mut premises = Vec::new();
            for rule in self.old.where_rules(before) {
                premises.push(self.simplify(&self.old, self.old.rule_form(before, rule)));
            }
            premises.extend(self.old.declared_facts(before));
            premises.into()
        });
        Rc::clone(premises)
    }

    /// For a domain rule of an entity, of a defined type, or of a global rule.
    pub fn where_breakage(&self, owner: Item, rule: &DomainRule) -> Option<String> {
        match owner {
            Item::Entity(entity) => self.entity_rule_breakage(entity, rule),
            Item::Type(ty) => self.type_rule_breakage(ty, rule),
            _ => self.global_rule_breakage(owner, rule),
        }
    }

    fn entity_rule_breakage(&self, owner: EntityId, rule: &DomainRule) -> Option<String> {
        // One proof from the owner's own old rules serves for all that were below it.
        let old_owner = self.partners.old_entity(owner);
        let proved_for =
            old_owner.filter(|&before| self.is_implied(owner.into(), rule, [before.into()]));
        for survivor in self.survivors_now(owner) {
            let is_proved =
                proved_for.is_some_and(|supertype| self.old.is_a(survivor.before, supertype));
            if !is_proved && !self.meets(survivor.before, owner, rule) {
                let name = self.old.name(survivor.before);
                return Some(format!("an instance of {name} may violate it"));
            }
        }
        None
    }

    fn type_rule_breakage(&self, owner: TypeId, rule: &DomainRule) -> Option<String> {
        let old_types = match self.partners.old_type(owner) {
            Some(before) => self.old.renamings(&Type::Defined(before)),
            None => Vec::new(),
        };
        if self.is_implied(owner.into(), rule, old_types.into_iter().map(Item::Type)) {
            return None;
        }
        let attribute = self.rejections().new.get(&owner.into())?;
        Some(format!("a value of {attribute} may violate it"))
    }

    fn global_rule_breakage(&self, owner: Item, rule: &DomainRule) -> Option<String> {
        let old_rules = self
            .old
            .declarations()
            .filter(|item| matches!(item, Item::Rule(_)));
        if self.is_implied(owner, rule, old_rules) {
            return None;
        }
        Some("a file may violate it".to_owned())
    }

    /// Whether every instance of an old entity meets a rule of the new `owner`.
    pub fn meets(&self, before: EntityId, owner: EntityId, rule: &DomainRule) -> bool {
        let lineage = self.old[before].lineage.iter().copied().map(Item::Entity);
        self.is_implied(owner.into(), rule, lineage)
    }

    /// A key stays unique if part of it was unique across all the instances concerned.
    pub fn unique_breakage(&self, owner: EntityId, rule: &UniqueRule) -> Option<String> {
        let is_in_key = |&before: &AttributeId| {
            rule.attributes
                .iter()
                .any(|&after| self.partners.are_one_attribute(before, after))
        };
        let is_part_of_key = |old_rule: &UniqueRule| old_rule.attributes.iter().all(is_in_key);

        let survivors = self.survivors_now(owner);
        // A supertype of them all is among the supertypes of any one.
        for &supertype in &self.old[survivors.first()?.before].lineage {
            let covers_all = survivors
                .iter()
                .all(|survivor| self.old.is_a(survivor.before, supertype));
            if covers_all && self.old[supertype].unique_rules.iter().any(is_part_of_key) {
                return None;
            }
        }
        Some("two instances may have the same values".to_owned())
    }

    pub fn inverse_breakage(&self, inverse: AttributeId) -> Option<String> {
        let survivors = self.survivors_now(self.new[inverse].owner);
        let exposed = survivors
            .iter()
            .find(|survivor| !self.meets_inverse(survivor.before, inverse))?;
        let name = self.old.name(exposed.before);
        Some(format!(
            "an instance of {name} may be referred to too often or too seldom"
        ))
    }

    /// Whether every instance of an old entity is within the bounds of a new attribute, if that is
    /// an INVERSE.
    pub fn meets_inverse(&self, before: EntityId, attribute: AttributeId) -> bool {
        let Some(new) = self.new.inverse(attribute) else {
            return true;
        };
        if let Some(bounds) = new.bounds
            && bounds.least <= 0
            && (bounds.most == UNBOUNDED || !self.has_old_instances(new.referrer))
        {
            return true;
        }
        let mut old_inverses = self
            .old
            .all_attributes(before)
            .filter_map(|id| self.old.inverse(id));
        old_inverses.any(|old| self.inverse_implies(&old, &new))
    }

    fn inverse_implies(&self, old: &Inverse, new: &Inverse) -> bool {
        if !self.partners.are_one_attribute(old.role, new.role) {
            return false;
        }
        let (Some(before), Some(after)) = (old.bounds, new.bounds) else {
            return self.same_type(old.ty, new.ty);
        };
        let has_enough = after.least <= 0
            || (after.least <= before.least && self.counts_no_fewer(old, new, after.least));
        let has_few_enough =
            after.most == UNBOUNDED || (after.most >= before.most && self.counts_no_more(old, new));
        has_enough && has_few_enough
    }

    fn counts_no_fewer(&self, old: &Inverse, new: &Inverse, least: i64) -> bool {
        // A SET that replaces a BAG may be smaller, but it is not empty unless the BAG was.
        if old.is_bag() && !new.is_bag() && least != 1 {
            return false;
        }
        self.survivors_of(old.referrer)
            .all(|survivor| self.new.is_a(survivor.after, new.referrer))
    }

    fn counts_no_more(&self, old: &Inverse, new: &Inverse) -> bool {
        if new.is_bag() && !old.is_bag() {
            return false;
        }
        self.survivors_now(new.referrer)
            .iter()
            .all(|survivor| self.old.is_a(survivor.before, old.referrer))
    }
}
