//! Whether a set of entities can make up one instance, in one edition (9.2.5, 9.7, Annex B).
//!
//! ```text
//! ENTITY person SUPERTYPE OF (ONEOF (male, female) AND ONEOF (citizen, alien));
//! ```
//!
//! `{male, citizen}` is allowed. `{male}` is incomplete, since a further entity would mend it.
//! `{male, female}` is a conflict, which nothing can mend.
//!
//! Annex B lists every allowed set, of which there can be exponentially many. Here one given set
//! is judged from the leaves of the expression up. An operand that names none of the set's
//! entities has no say, except that an AND misses it.

use std::collections::BTreeSet;

use expressc_resolve::ir::{EntityId, SubtypeConstraintId, SupertypeExpr};

use crate::side::Side;

/// An instance's entities, with all their supertypes.
pub(super) type Combination = BTreeSet<EntityId>;

/// One of the places where an entity's subtypes are constrained.
#[derive(Clone, Copy)]
pub(crate) enum Clause {
    Abstract,
    SupertypeOf,
    Declared(SubtypeConstraintId),
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Allowed,
    /// Further entities might make it valid.
    Incomplete,
    Conflict,
}

/// What a supertype expression says of an instance.
struct Judgement {
    /// The instance's entities that the expression names.
    named: Combination,
    fit: Fit,
}

impl Side<'_> {
    pub(super) fn combination(&self, leaves: &[EntityId]) -> Combination {
        leaves
            .iter()
            .flat_map(|&leaf| &self[leaf].lineage)
            .copied()
            .collect()
    }

    /// By the constraints on all of the instance's entities.
    pub(super) fn overall_fit(&self, instance: &Combination) -> Fit {
        worst(instance.iter().map(|&entity| self.fit(entity, instance)))
    }

    /// Whether some instance can be of both entities.
    pub(super) fn can_combine(&self, first: EntityId, second: EntityId) -> bool {
        self.overall_fit(&self.combination(&[first, second])) != Fit::Conflict
    }

    /// By all the constraints on one of the instance's entities.
    pub(super) fn fit(&self, entity: EntityId, instance: &Combination) -> Fit {
        let constraints = self.closure.subtype_constraints(entity);
        let declared = constraints.iter().map(|&id| Clause::Declared(id));
        let clauses = declared.chain([Clause::Abstract, Clause::SupertypeOf]);
        worst(clauses.map(|clause| self.fit_by(clause, entity, instance)))
    }

    pub(super) fn fit_by(&self, clause: Clause, entity: EntityId, instance: &Combination) -> Fit {
        let subtypes = &self[entity].subtypes;
        match clause {
            Clause::Abstract if self[entity].is_abstract => needs_one_of(subtypes, instance),
            Clause::Abstract => Fit::Allowed,
            Clause::SupertypeOf => expression_fit(self[entity].constraint.as_ref(), instance),
            Clause::Declared(id) => {
                let declared = &self[id];
                let mut fit = expression_fit(declared.constraint.as_ref(), instance);
                if declared.is_abstract {
                    fit = fit.max(needs_one_of(subtypes, instance));
                }
                if !declared.total_over.is_empty() {
                    fit = fit.max(needs_one_of(&declared.total_over, instance));
                }
                fit
            }
        }
    }
}

fn worst(fits: impl Iterator<Item = Fit>) -> Fit {
    fits.max().unwrap_or(Fit::Allowed)
}

fn needs_one_of(entities: &[EntityId], instance: &Combination) -> Fit {
    if entities.iter().any(|entity| instance.contains(entity)) {
        Fit::Allowed
    } else {
        Fit::Incomplete
    }
}

fn expression_fit(expr: Option<&SupertypeExpr>, instance: &Combination) -> Fit {
    match expr.and_then(|expr| judge(expr, instance)) {
        Some(judgement) => judgement.fit,
        None => Fit::Allowed,
    }
}

/// `None` if the expression names none of the instance's entities.
fn judge(expr: &SupertypeExpr, instance: &Combination) -> Option<Judgement> {
    let operands = match expr {
        SupertypeExpr::Entity(entity) if instance.contains(entity) => {
            return Some(Judgement {
                named: Combination::from([*entity]),
                fit: Fit::Allowed,
            });
        }
        SupertypeExpr::Entity(_) => return None,
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => operands,
    };
    let judged: Vec<_> = operands
        .iter()
        .filter_map(|operand| judge(operand, instance))
        .collect();
    if judged.is_empty() {
        return None;
    }
    let named: Combination = judged
        .iter()
        .flat_map(|operand| &operand.named)
        .copied()
        .collect();
    let fit = match expr {
        // One operand must account for all of them.
        SupertypeExpr::OneOf(_) => best_fit(&judged, |own| *own == named),
        SupertypeExpr::And(_) => {
            let fit = worst(judged.iter().map(|operand| operand.fit));
            if judged.len() < operands.len() {
                fit.max(Fit::Incomplete)
            } else {
                fit
            }
        }
        // In an ANDOR, an entity may stand in several operands, of which one must allow it.
        _ => worst(
            named
                .iter()
                .map(|entity| best_fit(&judged, |own| own.contains(entity))),
        ),
    };
    Some(Judgement { named, fit })
}

/// The best fit among the operands whose named entities pass the test.
fn best_fit(operands: &[Judgement], test: impl Fn(&Combination) -> bool) -> Fit {
    let passing = operands.iter().filter(|operand| test(&operand.named));
    passing
        .map(|operand| operand.fit)
        .min()
        .unwrap_or(Fit::Conflict)
}
