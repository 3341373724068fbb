//! Whether every value of an old type, as Part 21 writes it, is a value of a new type.

use expressc_resolve::ir::{
    AggregateKind, AggregateType, EntityId, Item, NamedType, Type, TypeId, Underlying, Width,
};
use rustc_hash::FxHashSet;

use super::domain::Shape;
use crate::comparison::Comparison;

/// The pairs of types under comparison, since types may be recursive.
type Seen = FxHashSet<(TypeId, TypeId)>;

impl Comparison<'_> {
    pub fn loss(&self, old: &Type, new: &Type) -> Option<String> {
        self.value_loss(old, new, &mut Seen::default())
    }

    /// For a member of an old select.
    pub fn member_loss(&self, member: NamedType, new: &Type) -> Option<String> {
        let seen = &mut Seen::default();
        match member {
            NamedType::Entity(entity) => self.choice_loss(&[entity], &[], new, seen),
            NamedType::Defined(id) => {
                let ty = Type::Defined(id);
                let is_plain_select = matches!(self.old[id].underlying, Underlying::Select(_));
                let keywords = if is_plain_select {
                    self.old.keywords_in(&ty).0
                } else {
                    vec![id]
                };
                self.choice_loss(&self.old.entities_in(&ty), &keywords, new, seen)
            }
        }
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
        let (before, after) = (self.old.shape(old), self.new.shape(new));
        if let (Some(olds), Some(news)) = (self.old.items_in(before), self.new.items_in(after)) {
            let news = FxHashSet::from_iter(news);
            return olds
                .iter()
                .find(|item| !news.contains(*item))
                .map(|item| format!(".{item}. is no longer a value"));
        }
        match (before, after) {
            (Shape::Plain(Type::Generic(_)), Shape::Plain(Type::Generic(_))) => None,
            (Shape::Plain(Type::Generic(_)), _) | (_, Shape::Plain(Type::Generic(_))) => {
                Some("one of the types is not known".to_owned())
            }
            (
                Shape::Plain(Type::Entity(_) | Type::GenericEntity(_)),
                Shape::Plain(Type::GenericEntity(_)),
            ) => None,
            (Shape::Plain(Type::Entity(_)) | Shape::Select(_), _) => self.choice_loss(
                &self.old.entities_in(old),
                &self.old.keywords_in(old).0,
                new,
                seen,
            ),
            (_, Shape::Select(_)) if !self.new.keywords_in(new).0.is_empty() => {
                Some("a value in a SELECT must be written with the name of its type".to_owned())
            }
            (Shape::Plain(before), Shape::Plain(after)) => match (before, after) {
                (Type::Integer | Type::Real(_) | Type::Number, Type::Number) => None,
                (Type::Integer, Type::Integer) | (Type::Real(_), Type::Real(_)) => None,
                (Type::Integer | Type::Number, Type::Real(_)) => {
                    Some("a REAL needs a decimal point".to_owned())
                }
                (Type::String(old), Type::String(new)) | (Type::Binary(old), Type::Binary(new)) => {
                    (!self.width_fits(old.as_deref(), new.as_deref()))
                        .then(|| "a value may have the wrong width".to_owned())
                }
                (Type::Aggregate(old), Type::Aggregate(new)) => self.aggregate_loss(old, new, seen),
                _ => Some(self.mismatch(before, after)),
            },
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

    fn choice_loss(
        &self,
        entities: &[EntityId],
        keywords: &[TypeId],
        new: &Type,
        seen: &mut Seen,
    ) -> Option<String> {
        let accepted = FxHashSet::from_iter(self.new.entities_in(new));
        let accepts = |entity: EntityId| {
            self.new[entity]
                .lineage
                .iter()
                .any(|general| accepted.contains(general))
        };
        for &entity in entities {
            // What has become of the subtypes of an entity that is still accepted is their own change.
            let partner = self.partners.new_entity(entity);
            let is_lost = |&&old: &&EntityId| {
                self.partners
                    .new_entity(old)
                    .map_or(partner.is_none(), |new| !accepts(new))
            };
            if !partner.is_some_and(accepts)
                && let Some(&lost) = self.old.instances(entity).iter().find(is_lost)
            {
                return Some(format!(
                    "an instance of {} is no longer accepted",
                    self.old.name(lost)
                ));
            }
        }
        let news = self.new.keywords_in(new).0;
        keywords.iter().find_map(|&old| {
            let keyword = self.old.closure.keyword(old);
            match news
                .iter()
                .find(|&&new| self.new.closure.keyword(new).eq_ignore_ascii_case(keyword))
            {
                Some(&new) => self.value_loss(&Type::Defined(old), &Type::Defined(new), seen),
                None => Some(format!(
                    "{}(…) is no longer accepted",
                    keyword.to_ascii_uppercase()
                )),
            }
        })
    }

    fn width_fits(&self, old: Option<&Width>, new: Option<&Width>) -> bool {
        let (Some(old), Some(new)) = (old, new) else {
            return new.is_none();
        };
        (old.fixed || !new.fixed)
            && match (self.old.integer(&old.width), self.new.integer(&new.width)) {
                (Some(before), Some(after)) => before == after || before < after && !new.fixed,
                _ => self.same_expression(&old.width, &new.width),
            }
    }

    fn aggregate_loss(
        &self,
        old: &AggregateType,
        new: &AggregateType,
        seen: &mut Seen,
    ) -> Option<String> {
        let is_unique =
            |aggregate: &AggregateType| aggregate.unique || aggregate.kind == AggregateKind::Set;
        let most = self.old.sizes(old).map_or(i64::MAX, |sizes| sizes.1);
        let reason = match () {
            () if !self.size_fits(old, new) => "the number of elements may be out of bounds",
            () if is_unique(new) && !is_unique(old) && most > 1 => {
                "an element may no longer be repeated"
            }
            () if old.optional && !new.optional => "an element may no longer be `$`",
            () => return self.value_loss(&old.element, &new.element, seen),
        };
        Some(reason.to_owned())
    }

    fn size_fits(&self, old: &AggregateType, new: &AggregateType) -> bool {
        let is_array = |aggregate: &AggregateType| aggregate.kind == AggregateKind::Array;
        match (
            self.old.sizes(old),
            self.new.sizes(new),
            &old.bounds,
            &new.bounds,
        ) {
            (Some(before), Some(after), ..) => after.0 <= before.0 && before.1 <= after.1,
            (_, Some((..=0, i64::MAX)), ..) => true,
            (.., Some(before), Some(after)) if is_array(old) == is_array(new) => {
                let (lowest, highest) = (
                    self.old.integer(&before.0).unwrap_or(0),
                    self.old.limit(&before.1),
                );
                let lower_falls = self
                    .new
                    .integer(&after.0)
                    .is_some_and(|lower| lower <= lowest);
                let upper_rises = self
                    .new
                    .limit(&after.1)
                    .is_some_and(|upper| upper >= highest.unwrap_or(i64::MAX));
                (self.same_expression(&before.0, &after.0) || lower_falls && !is_array(new))
                    && (self.same_expression(&before.1, &after.1) || upper_rises && !is_array(new))
            }
            _ => false,
        }
    }

    fn unmet_rule(&self, old: &Type, new: &Type) -> Option<String> {
        let (olds, nested) = (self.old.renamings(old), self.new.keywords_in(new).1);
        let has_rules = |&id: &TypeId| !self.new[id].where_rules.is_empty();
        let nested = nested
            .into_iter()
            .filter(has_rules)
            .filter(|&id| self.has_old_values(id.into()));
        self.new
            .renamings(new)
            .into_iter()
            .chain(nested)
            .filter(has_rules)
            .find_map(|id| {
                let was_nested = self
                    .partners
                    .old_type(id)
                    .filter(|before| self.old.keywords_in(old).1.contains(before));
                let premises = || olds.iter().copied().chain(was_nested).map(Item::Type);
                let unmet = self.new[id]
                    .where_rules
                    .iter()
                    .find(|rule| !self.is_implied(id.into(), rule, premises()))?;
                Some(format!(
                    "a value may violate {}",
                    self.new.part_name(id, &unmet.label)
                ))
            })
    }
}
