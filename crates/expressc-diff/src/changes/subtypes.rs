//! Changes of ABSTRACT, SUPERTYPE OF and `SUBTYPE_CONSTRAINT`.

use std::collections::BTreeSet;

use expressc_resolve::ir::{EntityId, Item, SubtypeConstraintId, SupertypeExpr};

use super::Finder;
use crate::Kind;
use crate::show::list;
use crate::side::Side;
use crate::verdict::Clause;

/// A supertype expression whose operands have no order and no needless nesting.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Grouping {
    Entity(String),
    Operator(&'static str, BTreeSet<Grouping>),
}

impl Grouping {
    fn of(side: &Side, expr: &SupertypeExpr) -> Self {
        let (operator, operands) = match expr {
            SupertypeExpr::Entity(entity) => return Self::Entity(side.name(*entity)),
            SupertypeExpr::OneOf(operands) => ("ONEOF", operands),
            SupertypeExpr::And(operands) => ("AND", operands),
            SupertypeExpr::AndOr(operands) => ("ANDOR", operands),
        };
        let mut flattened = BTreeSet::new();
        for operand in operands {
            match Self::of(side, operand) {
                Self::Operator(inner, nested) if inner == operator => flattened.extend(nested),
                operand => {
                    flattened.insert(operand);
                }
            }
        }
        match flattened.first() {
            Some(only) if flattened.len() == 1 => only.clone(),
            _ => Self::Operator(operator, flattened),
        }
    }

    fn names(&self) -> BTreeSet<String> {
        match self {
            Self::Entity(name) => BTreeSet::from([name.clone()]),
            Self::Operator(_, operands) => operands.iter().flat_map(Self::names).collect(),
        }
    }
}

impl Finder<'_> {
    pub(super) fn compare_supertype_clauses(&mut self, before: EntityId, after: EntityId) {
        let comparison = self.comparison;
        let old = &comparison.old[before];
        let new = &comparison.new[after];
        if old.is_abstract != new.is_abstract {
            let breakage = if new.is_abstract {
                comparison.combination_breakage(Clause::Abstract, after)
            } else {
                None
            };
            let description = describe_abstractness(new.is_abstract);
            self.report(
                Kind::Changed,
                self.new.subject(after),
                description,
                breakage,
            );
        }
        if let Some(how) = self.regrouping(old.constraint.as_ref(), new.constraint.as_ref()) {
            let description = format!("SUPERTYPE OF {how}");
            let breakage = comparison.combination_breakage(Clause::SupertypeOf, after);
            self.report(
                Kind::Changed,
                self.new.subject(after),
                description,
                breakage,
            );
        }
    }

    pub(super) fn compare_subtype_constraints(
        &mut self,
        before: SubtypeConstraintId,
        after: SubtypeConstraintId,
    ) {
        let comparison = self.comparison;
        let old = &comparison.old[before];
        let new = &comparison.new[after];
        let mut differences = Vec::new();
        if !comparison.same_item(old.entity, new.entity) {
            differences.push(format!("now for {}", self.new.name(new.entity)));
        }
        if old.is_abstract != new.is_abstract {
            differences.push(describe_abstractness(new.is_abstract).to_owned());
        }
        let old_total = self.old.name_set(&old.total_over);
        let new_total = self.new.name_set(&new.total_over);
        if old_total != new_total {
            differences.push(format!("TOTAL_OVER {}", difference(&old_total, &new_total)));
        }
        if let Some(how) = self.regrouping(old.constraint.as_ref(), new.constraint.as_ref()) {
            differences.push(format!("the expression {how}"));
        }
        if differences.is_empty() {
            return;
        }
        let subject = self.new.subject(Item::SubtypeConstraint(after));
        let breakage = comparison.combination_breakage(Clause::Declared(after), new.entity);
        self.report(Kind::Changed, subject, differences.join(", "), breakage);
    }

    /// How a supertype expression has changed, if it has.
    fn regrouping(
        &self,
        old: Option<&SupertypeExpr>,
        new: Option<&SupertypeExpr>,
    ) -> Option<String> {
        let old = old.map(|expr| Grouping::of(self.old, expr));
        let new = new.map(|expr| Grouping::of(self.new, expr));
        if old == new {
            return None;
        }
        let old_names = old.as_ref().map(Grouping::names).unwrap_or_default();
        let new_names = new.as_ref().map(Grouping::names).unwrap_or_default();
        Some(difference(&old_names, &new_names))
    }
}

fn describe_abstractness(is_now_abstract: bool) -> &'static str {
    if is_now_abstract {
        "now ABSTRACT"
    } else {
        "no longer ABSTRACT"
    }
}

fn difference(before: &BTreeSet<String>, after: &BTreeSet<String>) -> String {
    let gained = after - before;
    let lost = before - after;
    match (gained.len(), lost.len()) {
        (0, 0) => "combines its subtypes differently".to_owned(),
        (_, 0) => format!("gains {}", list(gained)),
        (0, _) => format!("loses {}", list(lost)),
        _ => format!("gains {} and loses {}", list(gained), list(lost)),
    }
}
