//! Whether the entities that could make up one instance still can.
//!
//! ```text
//! old: ENTITY product SUPERTYPE OF (coil ANDOR sample);
//! new: ENTITY product SUPERTYPE OF (ONEOF (coil, sample));
//! ```
//!
//! The search is for a counterexample, here `{coil, sample}`: a set of old entities that the new
//! clause likes less than the old edition did. A clause speaks only of direct subtypes, so it is
//! enough to try the sets of those, and each entity below on its own. With many subtypes, only the
//! smallest sets that a clause can refuse are tried: a ONEOF refuses a pair, and ABSTRACT,
//! TOTAL_OVER and AND refuse an entity alone, or what an old AND made the least instance.

use expressc_resolve::ir::{EntityId, SupertypeExpr};

use super::supertype::{Clause, Combination, Fit};
use crate::comparison::{Comparison, Survivor};
use crate::show::list;
use crate::side::Side;

/// Up to this many subtypes, every set of them is tried.
const MOST_FOR_ALL_SUBSETS: usize = 10;

impl Side<'_> {
    /// The direct subtypes that can have instances.
    fn live_subtypes(&self, entity: EntityId) -> impl Iterator<Item = EntityId> {
        let subtypes = self[entity].subtypes.iter().copied();
        subtypes.filter(|&subtype| !self.instances(subtype).is_empty())
    }

    /// Whether it can share an instance with an entity that is neither above nor below it.
    fn combines_with_a_sibling(&self, entity: EntityId) -> bool {
        for &supertype in &self[entity].lineage {
            if supertype == entity {
                continue;
            }
            for other in self.live_subtypes(supertype) {
                let is_in_line = self.is_a(entity, other) || self.is_a(other, entity);
                if !is_in_line && self.can_combine(entity, other) {
                    return true;
                }
            }
        }
        false
    }

    fn has_subtypes_that_combine(&self, entity: EntityId) -> bool {
        let subtypes: Vec<_> = self.live_subtypes(entity).collect();
        subtypes.iter().enumerate().any(|(position, &subtype)| {
            let earlier = &subtypes[..position];
            earlier
                .iter()
                .any(|&other| self.can_combine(subtype, other))
        })
    }

    /// The pairs of an entity's subtypes, and the operands of each AND that constrains them.
    fn small_sets(&self, entity: Option<EntityId>, subtypes: &[EntityId]) -> Vec<Vec<EntityId>> {
        let mut expressions = Vec::new();
        if let Some(entity) = entity {
            expressions.extend(self.closure.supertype_expressions(entity));
        }
        // Two that a plain ONEOF keeps apart need no trying, which spares most pairs of a large
        // hierarchy.
        let one_ofs = expressions.iter().copied().filter_map(plain_one_of);
        let largest_one_of = one_ofs.max_by_key(Combination::len).unwrap_or_default();
        let (kept_apart, free): (Vec<_>, Vec<_>) = subtypes
            .iter()
            .copied()
            .partition(|subtype| largest_one_of.contains(subtype));

        let mut sets = Vec::new();
        for (position, &second) in free.iter().enumerate() {
            for &first in free[..position].iter().chain(&kept_apart) {
                sets.push(vec![first, second]);
            }
        }
        for expr in expressions {
            add_conjunctions(expr, &mut sets);
        }
        sets
    }
}

impl Comparison<'_> {
    /// Whether an old instance of the entity can be complex, and so be written as partial entity
    /// values.
    pub fn is_combinable(&self, before: EntityId) -> bool {
        let mut known = self.cache.combinable.borrow_mut();
        *known.entry(before).or_insert_with(|| {
            self.old.combines_with_a_sibling(before) || self.old.has_subtypes_that_combine(before)
        })
    }

    /// An old instance that a constraint on a new entity refuses.
    pub fn combination_breakage(&self, clause: Clause, after: EntityId) -> Option<String> {
        let candidates = self.candidates(after);
        let refused = candidates
            .iter()
            .find(|leaves| self.is_newly_refused(leaves, clause, after))?;
        let names = list(refused.iter().map(|&entity| self.old.name(entity)));
        let verb = if refused.len() == 1 { "be" } else { "combine" };
        Some(format!("an instance can no longer {verb} just {names}"))
    }

    fn is_newly_refused(&self, old_leaves: &[EntityId], clause: Clause, after: EntityId) -> bool {
        let partners = old_leaves
            .iter()
            .map(|&leaf| self.partners.new_entity(leaf));
        let Some(new_leaves) = partners.collect::<Option<Vec<_>>>() else {
            // The loss of an entity is a change of its own.
            return false;
        };
        let new_instance = self.new.combination(&new_leaves);
        if !new_instance.contains(&after) {
            return false;
        }
        let new_fit = self.new.fit_by(clause, after, &new_instance);
        if new_fit == Fit::Allowed {
            return false;
        }
        let old_instance = self.old.combination(old_leaves);
        let old_fit = match self.partners.old_entity(after) {
            Some(before) if old_instance.contains(&before) => self.old.fit(before, &old_instance),
            _ => Fit::Allowed,
        };
        old_fit < new_fit && self.old.overall_fit(&old_instance) != Fit::Conflict
    }

    /// The sets of old entities to try, the small ones first.
    fn candidates(&self, after: EntityId) -> Vec<Vec<EntityId>> {
        let before = self.partners.old_entity(after);
        let subtypes = self.subtypes_in_either_edition(before, after);
        let survivors = self.survivors_now(after).iter();
        let mut sets: Vec<_> = survivors.map(|survivor| vec![survivor.before]).collect();
        if subtypes.len() <= MOST_FOR_ALL_SUBSETS {
            sets.extend(non_empty_subsets(&subtypes));
        } else {
            sets.extend(self.old.small_sets(before, &subtypes));
        }
        sets.sort_by_key(Vec::len);
        sets
    }

    /// The old entities with instances that were or are direct subtypes of the entity.
    fn subtypes_in_either_edition(
        &self,
        before: Option<EntityId>,
        after: EntityId,
    ) -> Vec<EntityId> {
        let new_subtypes = self.new[after].subtypes.iter();
        let mut subtypes: Vec<_> = new_subtypes
            .filter_map(|&subtype| self.partners.old_entity(subtype))
            .collect();
        if let Some(before) = before {
            subtypes.extend(&self.old[before].subtypes);
        }
        subtypes.retain(|&subtype| !self.old.instances(subtype).is_empty());
        subtypes.sort_unstable();
        subtypes.dedup();
        subtypes
    }

    /// Whether an entity that could be instantiated alone is refused by one of its new supertypes.
    pub fn lone_breakage(&self, survivor: Survivor, supertypes: &[EntityId]) -> Option<String> {
        let new_instance = self.new.combination(&[survivor.after]);
        let objector = supertypes
            .iter()
            .find(|&&supertype| self.new.fit(supertype, &new_instance) != Fit::Allowed)?;
        let old_instance = self.old.combination(&[survivor.before]);
        if self.old.overall_fit(&old_instance) != Fit::Allowed {
            return None;
        }
        Some(format!(
            "{} does not allow an instance of just {}",
            self.new.name(*objector),
            self.new.name(survivor.after)
        ))
    }
}

fn non_empty_subsets(entities: &[EntityId]) -> Vec<Vec<EntityId>> {
    let mut subsets: Vec<Vec<EntityId>> = vec![Vec::new()];
    for &entity in entities {
        for mut subset in subsets.clone() {
            subset.push(entity);
            subsets.push(subset);
        }
    }
    subsets.remove(0);
    subsets
}

/// The operands of a ONEOF that lists nothing but entities.
fn plain_one_of(expr: &SupertypeExpr) -> Option<Combination> {
    let SupertypeExpr::OneOf(operands) = expr else {
        return None;
    };
    operands
        .iter()
        .map(|operand| match *operand {
            SupertypeExpr::Entity(entity) => Some(entity),
            _ => None,
        })
        .collect()
}

/// Adds to `found` one set of entities that satisfies each AND in the expression, and returns one
/// that satisfies the whole.
fn add_conjunctions(expr: &SupertypeExpr, found: &mut Vec<Vec<EntityId>>) -> Vec<EntityId> {
    let mut satisfying = Vec::new();
    match expr {
        SupertypeExpr::Entity(entity) => satisfying.push(*entity),
        SupertypeExpr::And(operands) => {
            for operand in operands {
                satisfying.extend(add_conjunctions(operand, found));
            }
            found.push(satisfying.clone());
        }
        // Any one operand will do, but each may hold an AND.
        SupertypeExpr::OneOf(operands) | SupertypeExpr::AndOr(operands) => {
            for operand in operands {
                satisfying = add_conjunctions(operand, found);
            }
        }
    }
    satisfying
}
