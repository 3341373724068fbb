//! Whether every value of an old type, as Part 21 writes it, is a value of a new type.
//!
//! The spelling counts, and not only the value. Every INTEGER is a REAL, but `10` is no way to
//! write one. A `label` that is put into a SELECT must become `LABEL('x')`, where it was `'x'`.
//!
//! The two types are walked side by side. Types may be recursive, so a pair that comes up again is
//! taken to fit: values are finite, so a value that is lost is found without going round the cycle.

use expressc_resolve::ir::{
    AggregateKind, AggregateType, EntityId, Item, NamedType, Type, TypeId, Width,
};
use rustc_hash::FxHashSet;

use super::domain::{Shape, UNBOUNDED};
use crate::comparison::Comparison;

/// The pairs of an old and a new type that have come up.
type Seen = FxHashSet<(TypeId, TypeId)>;

impl Comparison<'_> {
    pub fn loss(&self, old: &Type, new: &Type) -> Option<String> {
        self.value_loss(old, new, &mut Seen::default())
    }

    /// For a member of an old select.
    pub fn member_loss(&self, member: NamedType, new: &Type) -> Option<String> {
        let id = match member {
            NamedType::Entity(entity) => return self.instance_loss(&[entity], new),
            NamedType::Defined(id) => id,
        };
        let old = Type::Defined(id);
        let keywords = if self.old.is_plain_select(id) {
            self.old.defined_members(&old).keywords
        } else {
            vec![id]
        };
        self.instance_loss(&self.old.entities_in(&old), new)
            .or_else(|| self.keyword_loss(&keywords, new, &mut Seen::default()))
    }

    fn value_loss(&self, old: &Type, new: &Type, seen: &mut Seen) -> Option<String> {
        if let (&Type::Defined(old), &Type::Defined(new)) = (old, new)
            && !seen.insert((old, new))
        {
            return None;
        }
        self.shape_loss(old, new, seen)
            .or_else(|| self.unmet_rule(old, new))
    }

    fn shape_loss(&self, old: &Type, new: &Type, seen: &mut Seen) -> Option<String> {
        let before = self.old.shape(old);
        let after = self.new.shape(new);
        if let Some(old_items) = self.old.items_in(before)
            && let Some(new_items) = self.new.items_in(after)
        {
            let new_items = FxHashSet::from_iter(new_items);
            let lost = old_items.iter().find(|item| !new_items.contains(*item))?;
            return Some(format!(".{lost}. is no longer a value"));
        }
        match (before, after) {
            // The IR has GENERIC in place of a type that could not be found.
            (Shape::Plain(Type::Generic(_)), Shape::Plain(Type::Generic(_))) => None,
            (Shape::Plain(Type::Generic(_)), _) | (_, Shape::Plain(Type::Generic(_))) => {
                Some("one of the types is not known".to_owned())
            }
            (
                Shape::Plain(Type::Entity(_) | Type::GenericEntity(_)),
                Shape::Plain(Type::GenericEntity(_)),
            ) => None,
            (Shape::Plain(Type::Entity(_)) | Shape::Select(_), _) => {
                let entities = self.old.entities_in(old);
                let keywords = self.old.defined_members(old).keywords;
                self.instance_loss(&entities, new)
                    .or_else(|| self.keyword_loss(&keywords, new, seen))
            }
            (_, Shape::Select(_)) if !self.new.defined_members(new).keywords.is_empty() => {
                Some("a value in a SELECT must be written with the name of its type".to_owned())
            }
            (Shape::Plain(before), Shape::Plain(after)) => self.plain_loss(before, after, seen),
            _ => Some(self.mismatch(old, new)),
        }
    }

    /// For simple types and aggregates.
    fn plain_loss(&self, old: &Type, new: &Type, seen: &mut Seen) -> Option<String> {
        match (old, new) {
            (Type::Integer | Type::Real(_) | Type::Number, Type::Number) => None,
            (Type::Integer, Type::Integer) | (Type::Real(_), Type::Real(_)) => None,
            (Type::Integer | Type::Number, Type::Real(_)) => {
                Some("a REAL needs a decimal point".to_owned())
            }
            (Type::String(old), Type::String(new)) | (Type::Binary(old), Type::Binary(new)) => {
                if self.width_fits(old.as_deref(), new.as_deref()) {
                    return None;
                }
                Some("a value may have the wrong width".to_owned())
            }
            (Type::Aggregate(old), Type::Aggregate(new)) => self.aggregate_loss(old, new, seen),
            _ => Some(self.mismatch(old, new)),
        }
    }

    fn mismatch(&self, old: &Type, new: &Type) -> String {
        format!(
            "a value of {} does not fit {}",
            self.old.show_type(old),
            self.new.show_type(new)
        )
    }

    /// Whether the new type refuses an instance of one of the old entities.
    fn instance_loss(&self, entities: &[EntityId], new: &Type) -> Option<String> {
        let accepted = FxHashSet::from_iter(self.new.entities_in(new));
        let accepts = |after: EntityId| {
            let lineage = &self.new[after].lineage;
            lineage.iter().any(|supertype| accepted.contains(supertype))
        };
        for &entity in entities {
            // What has become of the subtypes of an entity that is still there is their own change.
            let partner = self.partners.new_entity(entity);
            if partner.is_some_and(accepts) {
                continue;
            }
            for &before in self.old.instances(entity) {
                let is_lost = match self.partners.new_entity(before) {
                    Some(after) => !accepts(after),
                    None => partner.is_none(),
                };
                if is_lost {
                    let name = self.old.name(before);
                    return Some(format!("an instance of {name} is no longer accepted"));
                }
            }
        }
        None
    }

    /// Whether the new type refuses a value that is written with the name of one of the old types.
    fn keyword_loss(&self, old_types: &[TypeId], new: &Type, seen: &mut Seen) -> Option<String> {
        let new_types = self.new.defined_members(new).keywords;
        old_types.iter().find_map(|&before| {
            let keyword = self.old.closure.keyword(before);
            let has_keyword = |&&after: &&TypeId| {
                self.new
                    .closure
                    .keyword(after)
                    .eq_ignore_ascii_case(keyword)
            };
            let Some(&after) = new_types.iter().find(has_keyword) else {
                let keyword = keyword.to_ascii_uppercase();
                return Some(format!("{keyword}(…) is no longer accepted"));
            };
            self.value_loss(&Type::Defined(before), &Type::Defined(after), seen)
        })
    }

    fn width_fits(&self, old: Option<&Width>, new: Option<&Width>) -> bool {
        let Some(new) = new else {
            return true;
        };
        let Some(old) = old else {
            return false;
        };
        if new.fixed && !old.fixed {
            return false;
        }
        match (self.old.integer(&old.width), self.new.integer(&new.width)) {
            (Some(before), Some(after)) if new.fixed => before == after,
            (Some(before), Some(after)) => before <= after,
            _ => self.same_expression(&old.width, &new.width),
        }
    }

    fn aggregate_loss(
        &self,
        old: &AggregateType,
        new: &AggregateType,
        seen: &mut Seen,
    ) -> Option<String> {
        if !self.size_fits(old, new) {
            return Some("the number of elements may be out of bounds".to_owned());
        }
        let could_hold_two = self.old.sizes(old).is_none_or(|sizes| sizes.most > 1);
        if is_unique(new) && !is_unique(old) && could_hold_two {
            return Some("an element may no longer be repeated".to_owned());
        }
        if old.optional && !new.optional {
            return Some("an element may no longer be `$`".to_owned());
        }
        self.value_loss(&old.element, &new.element, seen)
    }

    fn size_fits(&self, old: &AggregateType, new: &AggregateType) -> bool {
        match (self.old.sizes(old), self.new.sizes(new)) {
            (Some(before), Some(after)) => after.least <= before.least && before.most <= after.most,
            (None, Some(after)) if after.least <= 0 && after.most == UNBOUNDED => true,
            _ => self.computed_bounds_fit(old, new),
        }
    }

    /// Each bound must be the same expression as before, or a number that is no tighter.
    fn computed_bounds_fit(&self, old: &AggregateType, new: &AggregateType) -> bool {
        let (Some((old_lower, old_upper)), Some((new_lower, new_upper))) =
            (&old.bounds, &new.bounds)
        else {
            return false;
        };
        let same_lower = self.same_expression(old_lower, new_lower);
        let same_upper = self.same_expression(old_upper, new_upper);
        if old.kind == AggregateKind::Array || new.kind == AggregateKind::Array {
            return old.kind == new.kind && same_lower && same_upper;
        }
        let least = self.old.integer(old_lower).unwrap_or(0);
        let most = self.old.limit(old_upper).unwrap_or(UNBOUNDED);
        let lower_falls = self
            .new
            .integer(new_lower)
            .is_some_and(|lower| lower <= least);
        let upper_rises = self.new.limit(new_upper).is_some_and(|upper| upper >= most);
        (same_lower || lower_falls) && (same_upper || upper_rises)
    }

    /// A domain rule that the new type puts on its values, and that the old type's rules do not
    /// imply.
    fn unmet_rule(&self, old: &Type, new: &Type) -> Option<String> {
        for after in self.types_with_rules(new) {
            let mut old_types = self.old.renamings(old);
            if let Some(before) = self.partners.old_type(after)
                && self
                    .old
                    .defined_members(old)
                    .nested_selects
                    .contains(&before)
            {
                old_types.push(before);
            }
            for rule in &self.new[after].where_rules {
                let premises = old_types.iter().copied().map(Item::Type);
                if !self.is_implied(after.into(), rule, premises) {
                    let name = self.new.part_name(after, &rule.label);
                    return Some(format!("a value may violate {name}"));
                }
            }
        }
        None
    }

    /// The defined types whose rules apply to an old value that is now of the new type.
    fn types_with_rules(&self, new: &Type) -> Vec<TypeId> {
        let has_rules = |&id: &TypeId| !self.new[id].where_rules.is_empty();
        let mut types = self.new.renamings(new);
        types.retain(has_rules);
        for nested in self.new.defined_members(new).nested_selects {
            if has_rules(&nested) && self.has_old_values(nested.into()) {
                types.push(nested);
            }
        }
        types
    }
}

fn is_unique(aggregate: &AggregateType) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}
