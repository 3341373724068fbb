//! Whether the entities that could make up one instance still can (9.2.5, 9.7, Annex B).

use std::collections::BTreeSet;

use expressc_resolve::ir::{EntityId, SubtypeConstraintId, SupertypeExpr};

use crate::comparison::Comparison;
use crate::show::list;
use crate::side::Side;

/// An instance's entities, with all their supertypes.
type Combination = BTreeSet<EntityId>;

/// Up to this many subtypes, every set of them is tried; beyond it, each pair and the operands of each AND.
const EXHAUSTIVE: usize = 10;

/// One of the places where an entity's subtypes are constrained.
#[derive(Clone, Copy)]
pub(crate) enum Clause {
    Abstract,
    SupertypeOf,
    Declared(SubtypeConstraintId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Allowed,
    /// Further entities might make it valid.
    Incomplete,
    Conflict,
}

fn judge(expr: &SupertypeExpr, instance: &Combination) -> (Combination, Fit) {
    let operands = match expr {
        SupertypeExpr::Entity(entity) => {
            return (
                instance.get(entity).into_iter().copied().collect(),
                Fit::Allowed,
            );
        }
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => operands,
    };
    let touched: Vec<_> = operands
        .iter()
        .map(|operand| judge(operand, instance))
        .filter(|t| !t.0.is_empty())
        .collect();
    let present: Combination = touched
        .iter()
        .flat_map(|operand| &operand.0)
        .copied()
        .collect();
    let fit = match expr {
        _ if touched.is_empty() => None,
        SupertypeExpr::OneOf(_) => Some(
            touched
                .iter()
                .filter(|operand| operand.0 == present)
                .map(|o| o.1)
                .min()
                .unwrap_or(Fit::Conflict),
        ),
        SupertypeExpr::And(_) => touched
            .iter()
            .map(|operand| operand.1)
            .chain((touched.len() < operands.len()).then_some(Fit::Incomplete))
            .max(),
        // An entity may stand in several operands, of which one must allow it.
        _ => present
            .iter()
            .filter_map(|e| {
                touched
                    .iter()
                    .filter(|o| o.0.contains(e))
                    .map(|o| o.1)
                    .min()
            })
            .max(),
    };
    (present, fit.unwrap_or(Fit::Allowed))
}

fn plain_one_of(expr: &SupertypeExpr) -> Option<Combination> {
    let SupertypeExpr::OneOf(operands) = expr else {
        return None;
    };
    operands
        .iter()
        .map(|operand| {
            if let SupertypeExpr::Entity(id) = *operand {
                Some(id)
            } else {
                None
            }
        })
        .collect()
}

/// One set of entities that satisfies each AND in the expression.
fn conjunctions(expr: &SupertypeExpr, found: &mut Vec<Vec<EntityId>>) -> Vec<EntityId> {
    match expr {
        SupertypeExpr::Entity(entity) => vec![*entity],
        SupertypeExpr::And(operands) => {
            let all: Vec<_> = operands
                .iter()
                .flat_map(|operand| conjunctions(operand, found))
                .collect();
            found.push(all.clone());
            all
        }
        SupertypeExpr::OneOf(operands) | SupertypeExpr::AndOr(operands) => operands
            .iter()
            .fold(Vec::new(), |_, operand| conjunctions(operand, found)),
    }
}

impl Side<'_> {
    fn combination(&self, leaves: &[EntityId]) -> Combination {
        leaves
            .iter()
            .flat_map(|&leaf| &self[leaf].lineage)
            .copied()
            .collect()
    }

    /// By all the constraints on one of its entities.
    fn fit(&self, entity: EntityId, instance: &Combination) -> Fit {
        let declared = self
            .closure
            .subtype_constraints(entity)
            .iter()
            .map(|&id| Clause::Declared(id));
        let clauses = declared.chain([Clause::Abstract, Clause::SupertypeOf]);
        clauses
            .map(|clause| self.fit_by(clause, entity, instance))
            .max()
            .unwrap_or(Fit::Allowed)
    }

    fn fit_by(&self, clause: Clause, entity: EntityId, instance: &Combination) -> Fit {
        let (is_abstract, cover, expr) = match clause {
            Clause::Abstract => (self[entity].is_abstract, &[][..], None),
            Clause::SupertypeOf => (false, &[][..], self[entity].constraint.as_ref()),
            Clause::Declared(id) => (
                self[id].is_abstract,
                &self[id].total_over[..],
                self[id].constraint.as_ref(),
            ),
        };
        let has_any =
            |entities: &[EntityId]| entities.iter().any(|entity| instance.contains(entity));
        let lacks_subtype =
            is_abstract && !has_any(&self[entity].subtypes) || !cover.is_empty() && !has_any(cover);
        let fit = expr.map_or(Fit::Allowed, |expr| judge(expr, instance).1);
        if lacks_subtype {
            fit.max(Fit::Incomplete)
        } else {
            fit
        }
    }

    fn worst_fit(&self, instance: &Combination) -> Fit {
        instance
            .iter()
            .map(|&entity| self.fit(entity, instance))
            .max()
            .unwrap_or(Fit::Allowed)
    }

    fn live_subtypes(&self, entity: EntityId) -> impl Iterator<Item = EntityId> {
        self[entity]
            .subtypes
            .iter()
            .copied()
            .filter(|&subtype| !self.instances(subtype).is_empty())
    }
}

impl Comparison<'_> {
    /// Whether an old instance can be this entity and one beside it, so that it is written part by part.
    pub fn is_combinable(&self, entity: EntityId) -> bool {
        let old = &self.old;
        let combines = |other| {
            !old.is_a(entity, other)
                && !old.is_a(other, entity)
                && old.worst_fit(&old.combination(&[entity, other])) != Fit::Conflict
        };
        let has_two_branches = || {
            let subtypes: Vec<_> = old.live_subtypes(entity).collect();
            subtypes.iter().enumerate().any(|(n, &a)| {
                subtypes[..n]
                    .iter()
                    .any(|&b| old.worst_fit(&old.combination(&[a, b])) != Fit::Conflict)
            })
        };
        *self
            .cache
            .combinable
            .borrow_mut()
            .entry(entity)
            .or_insert_with(|| {
                old[entity]
                    .lineage
                    .iter()
                    .any(|&general| general != entity && old.live_subtypes(general).any(combines))
                    || has_two_branches()
            })
    }

    /// An old instance that a constraint on a new entity refuses.
    pub fn combination_breakage(&self, clause: Clause, after: EntityId) -> Option<String> {
        let before = self.partners.old_entity(after);
        let refused = self.candidates(before, after).into_iter().find(|leaves| {
            let olds = self.old.combination(leaves);
            let Some(news) = leaves
                .iter()
                .map(|&old| self.partners.new_entity(old))
                .collect::<Option<Vec<_>>>()
            else {
                return false;
            };
            let news = self.new.combination(&news);
            let fit = if news.contains(&after) {
                self.new.fit_by(clause, after, &news)
            } else {
                Fit::Allowed
            };
            fit != Fit::Allowed
                && before
                    .filter(|before| olds.contains(before))
                    .is_none_or(|before| self.old.fit(before, &olds) < fit)
                && self.old.worst_fit(&olds) != Fit::Conflict
        })?;
        let names = list(refused.iter().map(|&entity| self.old.name(entity)));
        Some(match refused.len() {
            1 => format!("an instance can no longer be just {names}"),
            _ => format!("an instance can no longer combine just {names}"),
        })
    }

    /// Sets of old entities, the small ones first.
    fn candidates(&self, before: Option<EntityId>, after: EntityId) -> Vec<Vec<EntityId>> {
        let mut subtypes: Vec<_> = before
            .into_iter()
            .flat_map(|before| self.old.live_subtypes(before))
            .collect();
        subtypes.extend(
            self.new[after]
                .subtypes
                .iter()
                .filter_map(|&new| self.partners.old_entity(new)),
        );
        subtypes.retain(|&subtype| !self.old.instances(subtype).is_empty());
        subtypes.sort_unstable();
        subtypes.dedup();
        let mut sets: Vec<_> = self.heirs(after).iter().map(|heir| vec![heir.0]).collect();
        if subtypes.len() <= EXHAUSTIVE {
            let members = |bits: u32| {
                subtypes
                    .iter()
                    .zip(0..)
                    .filter(move |(_, n)| bits >> n & 1 == 1)
                    .map(|m| *m.0)
            };
            sets.extend((1..1 << subtypes.len()).map(|bits| members(bits).collect()));
        } else {
            // Two that a plain ONEOF kept apart need no trying, which spares most pairs of a large hierarchy.
            let expressions = before
                .into_iter()
                .flat_map(|before| self.old.closure.supertype_expressions(before));
            let apart = expressions
                .filter_map(plain_one_of)
                .max_by_key(Combination::len)
                .unwrap_or_default();
            let (apart, free): (Vec<_>, Vec<_>) =
                subtypes.iter().copied().partition(|e| apart.contains(e));
            for (n, &b) in free.iter().enumerate() {
                sets.extend(free[..n].iter().chain(&apart).map(|&a| vec![a, b]));
            }
            for expr in before
                .into_iter()
                .flat_map(|before| self.old.closure.supertype_expressions(before))
            {
                conjunctions(expr, &mut sets);
            }
        }
        sets.sort_by_key(Vec::len);
        sets
    }

    /// Whether an entity that could be instantiated alone is refused by one of its new supertypes.
    pub fn lone_breakage(
        &self,
        (before, after): (EntityId, EntityId),
        supertypes: &[EntityId],
    ) -> Option<String> {
        let news = self.new.combination(&[after]);
        let objector = supertypes
            .iter()
            .find(|&&supertype| self.new.fit(supertype, &news) != Fit::Allowed)?;
        (self.old.worst_fit(&self.old.combination(&[before])) == Fit::Allowed).then(|| {
            format!(
                "{} does not allow an instance of just {}",
                self.new.name(*objector),
                self.new.name(after)
            )
        })
    }
}
