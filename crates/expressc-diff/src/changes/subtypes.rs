//! Changes of ABSTRACT, SUPERTYPE OF and `SUBTYPE_CONSTRAINT`.

use std::collections::BTreeSet;

use expressc_resolve::ir::{EntityId, Item, SubtypeConstraintId, SupertypeExpr};

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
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
        let flattened = operands
            .iter()
            .flat_map(|operand| match Self::of(side, operand) {
                Self::Operator(inner, operands) if inner == operator => operands,
                operand => BTreeSet::from([operand]),
            });
        let operands: BTreeSet<_> = flattened.collect();
        match operands.first() {
            Some(only) if operands.len() == 1 => only.clone(),
            _ => Self::Operator(operator, operands),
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
    pub(super) fn supertype_clause(&mut self, before: EntityId, after: EntityId) {
        let Comparison { old, new, .. } = self.comparison;
        if old[before].is_abstract != new[after].is_abstract {
            let (description, breakage) = match new[after].is_abstract {
                true => (
                    "now ABSTRACT",
                    self.combination_breakage(Clause::Abstract, after),
                ),
                false => ("no longer ABSTRACT", None),
            };
            self.report(Kind::Changed, new.subject(after), description, breakage);
        }
        if let Some(change) = self.regrouping(
            old[before].constraint.as_ref(),
            new[after].constraint.as_ref(),
        ) {
            let breakage = self.combination_breakage(Clause::SupertypeOf, after);
            self.report(
                Kind::Changed,
                new.subject(after),
                format!("SUPERTYPE OF {change}"),
                breakage,
            );
        }
    }

    pub(super) fn subtype_constraint(
        &mut self,
        before: SubtypeConstraintId,
        after: SubtypeConstraintId,
    ) {
        let Comparison { old, new, .. } = self.comparison;
        let (from, to) = (&old[before], &new[after]);
        let cover = |side: &Side, entities: &[EntityId]| {
            entities
                .iter()
                .map(|&e| side.name(e))
                .collect::<BTreeSet<_>>()
        };
        let (old_cover, new_cover) = (cover(old, &from.total_over), cover(new, &to.total_over));
        let descriptions = [
            (!self.same_item(from.entity, to.entity))
                .then(|| format!("now for {}", new.name(to.entity))),
            (from.is_abstract != to.is_abstract).then(|| {
                if to.is_abstract {
                    "now ABSTRACT"
                } else {
                    "no longer ABSTRACT"
                }
                .to_owned()
            }),
            (old_cover != new_cover)
                .then(|| format!("TOTAL_OVER {}", difference(&old_cover, &new_cover))),
            self.regrouping(from.constraint.as_ref(), to.constraint.as_ref())
                .map(|how| format!("the expression {how}")),
        ];
        let descriptions: Vec<_> = descriptions.into_iter().flatten().collect();
        if !descriptions.is_empty() {
            let subject = new.subject(Item::SubtypeConstraint(after));
            self.report(
                Kind::Changed,
                subject,
                descriptions.join(", "),
                self.combination_breakage(Clause::Declared(after), to.entity),
            );
        }
    }

    fn regrouping(
        &self,
        before: Option<&SupertypeExpr>,
        after: Option<&SupertypeExpr>,
    ) -> Option<String> {
        let from = before.map(|expr| Grouping::of(&self.old, expr));
        let to = after.map(|expr| Grouping::of(&self.new, expr));
        let names = |grouping: &Option<Grouping>| {
            grouping.as_ref().map(Grouping::names).unwrap_or_default()
        };
        (from != to).then(|| difference(&names(&from), &names(&to)))
    }
}

fn difference(before: &BTreeSet<String>, after: &BTreeSet<String>) -> String {
    let (gained, lost) = (
        list(after.difference(before).cloned()),
        list(before.difference(after).cloned()),
    );
    match (after.is_subset(before), before.is_subset(after)) {
        (true, true) => "combines its subtypes differently".to_owned(),
        (false, true) => format!("gains {gained}"),
        (true, false) => format!("loses {lost}"),
        (false, false) => format!("gains {gained} and loses {lost}"),
    }
}
