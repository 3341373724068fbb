//! The restrictions on constructing entity instances (9.2.6, 12.10, 13.3.2).
//!
//! A constructor gives only the partial value of its own entity. With `ENTITY circle SUBTYPE OF (curve)`, a whole
//! instance is `curve(…) || circle(…)`, and only a whole instance may be assigned, passed or returned.

use expressc_syntax::{Code, ast};
use rustc_hash::FxHashSet;

use super::Inspector;
use crate::ir::{
    AttributeId, AttributeKind, BinaryOp, EntityId, Expr, ExprKind, Leaf, SupertypeExpr, Ty, Type,
};

/// Constants may be built from constants in long chains, of which only this many are followed.
const FOLLOWED_CONSTANTS: u32 = 50;

/// The partial values that an expression is known to consist of.
struct Parts {
    entities: Vec<EntityId>,
    /// It has no others.
    are_all: bool,
    constants_left: u32,
}

impl Inspector<'_, '_> {
    pub(super) fn constructor(&mut self, entity: EntityId, arguments: &[Expr]) {
        let library = self.library;
        let mut arguments = arguments.iter();
        for &id in &library[entity].attributes {
            let written = self.env.attributes[id.index()].ast;
            let ast::AttributeKind::Explicit { optional } = written.kind else {
                continue;
            };
            if written.declared.entity.is_some() {
                continue;
            }
            let Some(argument) = arguments.next() else {
                return;
            };
            self.assigned_value(argument, &library[id].ty);
            if let ExprKind::Indeterminate = argument.kind
                && !optional
                && !self.is_derived_somewhere(id)
            {
                let message = format!(
                    "`{}` is not OPTIONAL, so it needs a value",
                    library[id].name
                );
                self.warn(Code::InvalidValue, argument.span, "9.2.6 e", message);
            }
        }
    }

    /// Then the constructor's argument may be one that is ignored (9.2.6 f).
    fn is_derived_somewhere(&self, first: AttributeId) -> bool {
        let name = self.env.attributes[first.index()].name().symbol;
        self.env.attributes_by_name[&name].iter().any(|&id| {
            let attribute = &self.library[id];
            attribute.redeclares == Some(first)
                && matches!(attribute.kind, AttributeKind::Derived(_))
        })
    }

    /// Operands joined by `||`.
    pub(super) fn combination(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) {
        let mut seen = FxHashSet::default();
        let later = rest.iter().map(|(_, operand)| operand);
        for operand in std::iter::once(first).chain(later) {
            self.partial_value(operand);
            let parts = self.parts_of(operand).entities;
            if let Some(&repeated) = parts.iter().find(|part| seen.contains(*part)) {
                let message = format!(
                    "the instance gets a second `{}` here",
                    self.entity_name(repeated)
                );
                self.warn(Code::InvalidInstance, operand.span, "12.10", message);
            }
            seen.extend(parts);
        }
    }

    fn parts_of(&self, value: &Expr) -> Parts {
        let mut parts = Parts {
            entities: Vec::new(),
            are_all: true,
            constants_left: FOLLOWED_CONSTANTS,
        };
        self.gather_parts(value, &mut parts);
        parts
    }

    fn gather_parts(&self, value: &Expr, parts: &mut Parts) {
        match &value.kind {
            ExprKind::Construct(entity, _) | ExprKind::Group(_, entity) => {
                parts.entities.push(*entity)
            }
            ExprKind::Chain(first, rest) if is_combination(rest) => {
                self.gather_parts(first, parts);
                for (_, operand) in rest {
                    self.gather_parts(operand, parts);
                }
            }
            ExprKind::Constant(id) if parts.constants_left > 0 => {
                parts.constants_left -= 1;
                self.gather_parts(&self.library[*id].value, parts);
            }
            _ => {
                parts.are_all = false;
                if let Some(Leaf::Entity(entity)) = value.ty.as_leaf() {
                    parts.entities.extend(&self.library[entity].lineage);
                }
            }
        }
    }

    /// Warns if `value` is constructed on the spot, and is no whole instance of `target`.
    pub(super) fn require_whole_instance(&mut self, value: &Expr, target: Ty) {
        match &value.kind {
            ExprKind::Construct(..) => {}
            ExprKind::Chain(_, rest) if is_combination(rest) => {}
            _ => return,
        }
        let parts = self.parts_of(value);
        if !parts.are_all || parts.entities.iter().any(|&part| self.is_incomplete(part)) {
            return;
        }
        let present: FxHashSet<EntityId> = parts.entities.iter().copied().collect();
        let fault = parts
            .entities
            .iter()
            .find_map(|&part| self.fault_of_part(part, &present));
        if let Some(fault) = fault.or_else(|| self.unrelated_parts(&parts.entities)) {
            let message = format!("this is no valid instance: {fault}");
            self.warn(
                Code::InvalidInstance,
                value.span,
                "13.3.2 and annex B",
                message,
            );
            return;
        }

        let target_type = match self.env.expand(target).as_leaf() {
            Some(Leaf::Entity(entity)) => Type::Entity(entity),
            Some(Leaf::Select(select)) => Type::Defined(select),
            _ => return,
        };
        if !parts
            .entities
            .iter()
            .any(|&part| self.entity_specializes(part, &target_type))
        {
            let message = format!("this instance is no {}", self.env.describe(target));
            self.warn(Code::InvalidInstance, value.span, "13.3.2", message);
        }
    }

    fn fault_of_part(&self, part: EntityId, present: &FxHashSet<EntityId>) -> Option<String> {
        let entity = &self.library[part];
        let name = &entity.head.name;
        if let Some(&missing) = entity
            .supertypes
            .iter()
            .find(|supertype| !present.contains(supertype))
        {
            return Some(format!(
                "`{name}` lacks its supertype `{}`",
                self.entity_name(missing)
            ));
        }
        if self.is_abstract(part)
            && !entity
                .subtypes
                .iter()
                .any(|subtype| present.contains(subtype))
        {
            return Some(format!("`{name}` is abstract, and has no subtype here"));
        }
        let separate = &self.constraints[part.index()];
        let mut expressions = entity
            .constraint
            .iter()
            .chain(separate.iter().filter_map(|each| each.constraint.as_ref()));
        let is_uncovered = |total_over: &[EntityId]| {
            !total_over.is_empty() && !total_over.iter().any(|subtype| present.contains(subtype))
        };
        if expressions.any(|expression| breaks(expression, present))
            || separate.iter().any(|each| is_uncovered(&each.total_over))
        {
            return Some(format!(
                "its subtypes of `{name}` break a constraint of that supertype"
            ));
        }
        None
    }

    fn unrelated_parts(&self, parts: &[EntityId]) -> Option<String> {
        let family = |entity: EntityId| self.env.entities[entity.index()].family;
        let &first = parts.first()?;
        let &other = parts.iter().find(|&&part| family(part) != family(first))?;
        Some(format!(
            "`{}` and `{}` are unrelated",
            self.entity_name(first),
            self.entity_name(other)
        ))
    }
}

fn is_combination(operations: &[(BinaryOp, Expr)]) -> bool {
    operations
        .iter()
        .all(|(operator, _)| *operator == BinaryOp::Combine)
}

/// Whether an instance of the `present` entities breaks a ONEOF or an AND in the expression (9.2.5).
fn breaks(expression: &SupertypeExpr, present: &FxHashSet<EntityId>) -> bool {
    let (SupertypeExpr::OneOf(operands)
    | SupertypeExpr::And(operands)
    | SupertypeExpr::AndOr(operands)) = expression
    else {
        return false;
    };
    let included = operands
        .iter()
        .filter(|operand| includes(operand, present))
        .count();
    let is_broken = match expression {
        SupertypeExpr::OneOf(_) => included > 1,
        SupertypeExpr::And(_) => included != 0 && included != operands.len(),
        _ => false,
    };
    is_broken || operands.iter().any(|operand| breaks(operand, present))
}

fn includes(expression: &SupertypeExpr, present: &FxHashSet<EntityId>) -> bool {
    match expression {
        SupertypeExpr::Entity(entity) => present.contains(entity),
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => {
            operands.iter().any(|operand| includes(operand, present))
        }
    }
}
