//! Whether old files already had to meet a WHERE, UNIQUE, INVERSE or global rule of the new edition.

use std::rc::Rc;

use expressc_resolve::ir::{
    AggregateKind, AttributeId, AttributeKind, DomainRule, EntityId, Item, Type, UniqueRule,
};

use crate::comparison::Comparison;
use crate::form::Form;
use crate::side::Side;

impl Comparison<'_> {
    /// Whether the new rule follows from the rules of the old declarations.
    pub fn is_implied(
        &self,
        owner: Item,
        rule: &DomainRule,
        by: impl IntoIterator<Item = Item>,
    ) -> bool {
        let premises: Vec<_> = by.into_iter().map(|item| self.premises(item)).collect();
        let premises: Vec<_> = premises.iter().flat_map(|forms| forms.iter()).collect();
        self.follows(
            &premises,
            &self.simplify(&self.new, self.new.rule_form(owner, rule)),
        )
    }

    fn premises(&self, old: Item) -> Rc<[Form]> {
        let form = |rule| self.simplify(&self.old, self.old.rule_form(old, rule));
        let mut premises = self.cache.premises.borrow_mut();
        Rc::clone(premises.entry(old).or_insert_with(|| {
            self.old
                .where_rules(old)
                .iter()
                .map(form)
                .chain(self.old.declared_facts(old))
                .collect()
        }))
    }

    /// For a rule of an entity, of a defined type, or a global one.
    pub fn where_breakage(&self, owner: Item, rule: &DomainRule) -> Option<String> {
        match owner {
            Item::Entity(entity) => {
                let partner = self.partners.old_entity(entity);
                let covering = partner.filter(|&old| self.is_implied(owner, rule, [old.into()]));
                let mut olds = self.heirs(entity).iter().map(|heir| heir.0);
                let exposed = olds.find(|&old| {
                    covering.is_none_or(|covering| !self.old.is_a(old, covering))
                        && !self.meets(old, entity, rule)
                })?;
                Some(format!(
                    "an instance of {} may violate it",
                    self.old.name(exposed)
                ))
            }
            Item::Type(ty) => {
                let olds = self
                    .partners
                    .old_type(ty)
                    .map(|old| self.old.renamings(&Type::Defined(old)));
                let is_implied =
                    self.is_implied(owner, rule, olds.into_iter().flatten().map(Item::Type));
                let attribute = (!is_implied).then(|| self.rejections().new.get(&owner))??;
                Some(format!("a value of {attribute} may violate it"))
            }
            _ => {
                let globals = self
                    .old
                    .declarations()
                    .filter(|item| matches!(item, Item::Rule(_)));
                (!self.is_implied(owner, rule, globals)).then(|| "a file may violate it".to_owned())
            }
        }
    }

    pub fn meets(&self, old: EntityId, owner: EntityId, rule: &DomainRule) -> bool {
        self.is_implied(
            owner.into(),
            rule,
            self.old[old].lineage.iter().map(|&general| general.into()),
        )
    }

    /// A key stays unique if part of it was unique across all the instances concerned.
    pub fn unique_breakage(&self, owner: EntityId, rule: &UniqueRule) -> Option<String> {
        let (heirs, is_in_key) = (self.heirs(owner), |&old: &AttributeId| {
            rule.attributes
                .iter()
                .any(|&new| self.partners.are_one_attribute(old, new))
        });
        let is_implied = self.old[heirs.first()?.0].lineage.iter().any(|&general| {
            heirs.iter().all(|heir| self.old.is_a(heir.0, general))
                && self.old[general]
                    .unique_rules
                    .iter()
                    .any(|old| old.attributes.iter().all(is_in_key))
        });
        (!is_implied).then(|| "two instances may have the same values".to_owned())
    }

    pub fn inverse_breakage(&self, inverse: AttributeId) -> Option<String> {
        let (owner, is_unmet) = (self.new[inverse].owner, |heir: &&(_, _)| {
            !self.meets_inverse(heir.0, inverse)
        });
        let exposed = self.heirs(owner).iter().find(is_unmet)?;
        Some(format!(
            "an instance of {} may be referred to too often or too seldom",
            self.old.name(exposed.0)
        ))
    }

    pub fn meets_inverse(&self, old: EntityId, inverse: AttributeId) -> bool {
        let AttributeKind::Inverse { entity, attribute } = self.new[inverse].kind else {
            return true;
        };
        let (ty, referrers) = (&self.new[inverse].ty, self.heirs(entity));
        let bounds = self.new.inverse_bounds(ty);
        if bounds
            .is_some_and(|(least, most)| least <= 0 && (most == i64::MAX || referrers.is_empty()))
        {
            return true;
        }
        self.old.all_attributes(old).any(|id| {
            let AttributeKind::Inverse {
                entity: old_entity,
                attribute: old_attribute,
            } = self.old[id].kind
            else {
                return false;
            };
            let (old_ty, is_bag) = (
                &self.old[id].ty,
                |ty: &Type| matches!(ty, Type::Aggregate(a) if a.kind == AggregateKind::Bag),
            );
            // A BAG counts each reference and a SET each referrer, so a BAG is never the smaller.
            let counts_no_more = referrers
                .iter()
                .all(|heir| self.old.is_a(heir.0, old_entity))
                && is_bag(ty) <= is_bag(old_ty);
            let counts_no_fewer = |least| {
                self.survivors(old_entity)
                    .all(|heir| self.new.is_a(heir.1, entity))
                    && (least == 1 || is_bag(ty) >= is_bag(old_ty))
            };
            self.partners.are_one_attribute(old_attribute, attribute)
                && match (self.old.inverse_bounds(old_ty), bounds) {
                    (Some(before), Some((least, most))) => {
                        (least <= 0 || least <= before.0 && counts_no_fewer(least))
                            && (most == i64::MAX || most >= before.1 && counts_no_more)
                    }
                    _ => self.same_type(old_ty, ty),
                }
        })
    }
}

impl Side<'_> {
    pub fn inverse_bounds(&self, ty: &Type) -> Option<(i64, i64)> {
        if let Type::Aggregate(aggregate) = ty {
            self.sizes(aggregate)
        } else {
            Some((1, 1))
        }
    }
}
