//! Prunes supertype expressions and subtype constraints to the entities of the closure (G.4.4, annex C).
//!
//! Without `c`, `ONEOF (a, b, c)` is `ONEOF (a, b)`. But `a AND c` says that no `a` exists without a `c`, so then none
//! exists at all. Annex C writes that as `ONEOF (a, a)`, which tools read in different ways. Here `a` and all its
//! subtypes become ABSTRACT, which rules out just the same instances.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{EntityId, Item, SubtypeConstraint, SupertypeExpr};
use expressc_syntax::{Kind, Span};
use rustc_hash::FxHashSet;

use crate::edits::Edits;
use crate::plan::Plan;
use crate::remark;

pub fn prune(plan: &Plan, edits: &mut Edits) {
    for item in plan.items() {
        match item {
            Item::Entity(id) => prune_head(plan, id, edits),
            Item::SubtypeConstraint(id) => prune_constraint(plan, &plan.library[id], edits),
            _ => {}
        }
    }
}

fn entities_in(expression: &SupertypeExpr) -> Vec<EntityId> {
    match expression {
        SupertypeExpr::Entity(entity) => vec![*entity],
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => operands.iter().flat_map(entities_in).collect(),
    }
}

fn lacks_any(closure: &Closure, expression: Option<&SupertypeExpr>) -> bool {
    let mut named = expression.into_iter().flat_map(entities_in);
    named.any(|entity| !closure.contains(entity))
}

fn is_whole(closure: &Closure, constraint: &SubtypeConstraint) -> bool {
    constraint.total_over.iter().all(|&id| closure.contains(id))
        && !lacks_any(closure, constraint.constraint.as_ref())
}

/// What is left of supertype expressions in one closure.
pub struct Pruning<'c, 'l> {
    closure: &'c Closure<'l>,
    /// The entities that an expression allows only together with one outside the closure, and their subtypes.
    impossible: FxHashSet<EntityId>,
}

impl<'c, 'l> Pruning<'c, 'l> {
    pub fn new(closure: &'c Closure<'l>) -> Self {
        let mut pruning = Pruning {
            closure,
            impossible: FxHashSet::default(),
        };
        let mut pending = Vec::new();
        for entity in closure.entities() {
            for expression in closure.supertype_expressions(entity) {
                let left = pruning.pruned(expression);
                let possible: FxHashSet<_> = left.iter().flat_map(entities_in).collect();
                let named = entities_in(expression).into_iter();
                pending.extend(named.filter(|named| !possible.contains(named)));
            }
        }
        while let Some(entity) = pending.pop() {
            if closure.contains(entity) && pruning.impossible.insert(entity) {
                pending.extend(&closure.library[entity].subtypes);
            }
        }
        pruning
    }

    /// The subtype constraints that say nothing once they are pruned.
    pub fn void_constraints(&self) -> Vec<Item> {
        let closure = self.closure;
        let mut void = Vec::new();
        for &item in &closure.items {
            let Item::SubtypeConstraint(id) = item else {
                continue;
            };
            let constraint = &closure.library[id];
            let has_total_over = constraint.total_over.iter().any(|&id| closure.contains(id));
            if !is_whole(closure, constraint)
                && !constraint.is_abstract
                && !has_total_over
                && self.remainder(constraint.constraint.as_ref()).is_none()
            {
                void.push(item);
            }
        }
        void
    }

    /// The pruned expression, unless that is a single entity, which constrains nothing.
    fn remainder(&self, expression: Option<&SupertypeExpr>) -> Option<SupertypeExpr> {
        match self.pruned(expression?)? {
            SupertypeExpr::Entity(_) => None,
            remainder => Some(remainder),
        }
    }

    /// `None` if nothing is left.
    fn pruned(&self, expression: &SupertypeExpr) -> Option<SupertypeExpr> {
        let (operands, operator): (_, fn(_) -> _) = match expression {
            SupertypeExpr::Entity(entity) => {
                return self.closure.contains(*entity).then(|| expression.clone());
            }
            SupertypeExpr::OneOf(operands) => (operands, SupertypeExpr::OneOf),
            SupertypeExpr::And(operands) => (operands, SupertypeExpr::And),
            SupertypeExpr::AndOr(operands) => (operands, SupertypeExpr::AndOr),
        };
        let mut left: Vec<_> = operands
            .iter()
            .filter_map(|each| self.pruned(each))
            .collect();

        // The rest of such an AND must not allow anything. It stays only if its entities cannot exist anyway.
        if matches!(expression, SupertypeExpr::And(_)) && left.len() < operands.len() {
            let mut entities = left.iter().flat_map(entities_in);
            if !entities.all(|entity| self.impossible.contains(&entity)) {
                return None;
            }
        }
        let mut seen = FxHashSet::default();
        left.retain(|operand| match operand {
            SupertypeExpr::Entity(entity) => seen.insert(*entity),
            _ => true,
        });
        match left.len() {
            0 | 1 => left.pop(),
            _ => Some(operator(left)),
        }
    }
}

fn spell(plan: &Plan, expression: &SupertypeExpr) -> String {
    let bracketed = |operand: &SupertypeExpr| match operand {
        SupertypeExpr::And(_) | SupertypeExpr::AndOr(_) => format!("({})", spell(plan, operand)),
        _ => spell(plan, operand),
    };
    let joined = |operands: &[SupertypeExpr], separator: &str| {
        let operands: Vec<String> = operands.iter().map(bracketed).collect();
        operands.join(separator)
    };
    match expression {
        SupertypeExpr::Entity(entity) => plan.name_of(*entity).to_owned(),
        SupertypeExpr::OneOf(operands) => format!("ONEOF ({})", joined(operands, ", ")),
        SupertypeExpr::And(operands) => joined(operands, " AND "),
        SupertypeExpr::AndOr(operands) => joined(operands, " ANDOR "),
    }
}

/// Rewrites what stands between an entity's name and its SUBTYPE OF.
fn prune_head(plan: &Plan, id: EntityId, edits: &mut Edits) {
    let entity = &plan.library[id];
    let becomes_abstract = plan.pruning.impossible.contains(&id) && !entity.is_abstract;
    if !becomes_abstract && !lacks_any(plan.closure, entity.constraint.as_ref()) {
        return;
    }
    let mut span = Span {
        start: entity.head.name_span.end,
        end: entity.head.span.end,
    };
    span.end = find(plan, span, &[Kind::Subtype, Kind::Semicolon]).start;

    let mut text = remark::all_within(plan, entity.head.schema, span);
    if becomes_abstract {
        text += " -- It needs a subtype that is not in this long form.\n";
    }
    let is_abstract = entity.is_abstract || becomes_abstract;
    if is_abstract {
        text += " ABSTRACT";
    }
    match plan.pruning.remainder(entity.constraint.as_ref()) {
        Some(expression) => text += &format!(" SUPERTYPE OF ({})", spell(plan, &expression)),
        None if is_abstract => text += " SUPERTYPE",
        None => {}
    }
    edits.replace(span, text + " ");
}

/// Rewrites the body of a SUBTYPE_CONSTRAINT.
fn prune_constraint(plan: &Plan, constraint: &SubtypeConstraint, edits: &mut Edits) {
    if is_whole(plan.closure, constraint) {
        return;
    }
    let whole = constraint.head.span;
    let body = Span {
        start: find(plan, whole, &[Kind::Semicolon]).end,
        end: find(plan, whole, &[Kind::EndSubtypeConstraint]).start,
    };
    let mut text = remark::all_within(plan, constraint.head.schema, body);
    if constraint.is_abstract {
        text += " ABSTRACT SUPERTYPE;";
    }
    let kept = constraint.total_over.iter().filter(|&&id| plan.keeps(id));
    let total_over: Vec<&str> = kept.map(|&id| plan.name_of(id)).collect();
    if !total_over.is_empty() {
        text += &format!(" TOTAL_OVER ({});", total_over.join(", "));
    }
    if let Some(expression) = plan.pruning.remainder(constraint.constraint.as_ref()) {
        text += &format!(" {};", spell(plan, &expression));
    }
    edits.replace(body, text);
}

/// The first token of one of these kinds, which the grammar says is there.
fn find(plan: &Plan, span: Span, kinds: &[Kind]) -> Span {
    let mut lexemes = plan.lexemes(span);
    let found = lexemes.find(|(lexeme, _)| kinds.contains(&lexeme.kind));
    found.expect("the declaration has no syntax error").1
}
