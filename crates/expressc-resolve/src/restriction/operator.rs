//! The operands that each operator takes (12.2, 12.6), beyond the broad classes that `check` asks for.

use expressc_syntax::{Code, Span};

use super::Inspector;
use super::data_type::Bounds;
use crate::ir::{AggregateKind, BinaryOp, Expr, ExprKind, Leaf, Ty};

/// The result of a chain of operators so far.
#[derive(Clone, Copy)]
struct Left {
    ty: Ty,
    span: Span,
}

impl Inspector<'_, '_> {
    pub(super) fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) {
        use BinaryOp as Op;
        match rest {
            [(Op::Combine, _), ..] => return self.combination(first, rest),
            [(Op::Equal | Op::NotEqual, second)] => {
                self.partial_value(first);
                self.partial_value(second);
                return self.comparison(first, second, "12.2.1");
            }
            _ => {}
        }

        self.expression(first);
        self.expressions(rest.iter().map(|(_, operand)| operand));
        match rest {
            [(Op::Same | Op::NotSame, second)] => self.comparison(first, second, "12.2.2"),
            [(Op::Less | Op::Greater, second)] => self.ordered(first, second),
            [(Op::LessEqual | Op::GreaterEqual, second)] => {
                self.ordered(first, second);
                self.subset(first, second);
            }
            [(Op::In, aggregate)] => self.membership(first, aggregate),
            _ => self.aggregate_operations(first, rest),
        }
    }

    pub(super) fn interval(&mut self, operands: &[Expr; 3]) {
        self.expressions(operands);
        let [low, item, high] = operands;
        self.ordered(item, low);
        for operand in [item, low, high] {
            if let None | Some(Leaf::Entity(_) | Leaf::AnyEntity) =
                self.env.expand(operand.ty).as_leaf()
            {
                let message = format!(
                    "an interval needs ordered values, but this is {}",
                    self.env.describe(operand.ty)
                );
                self.warn(Code::TypeMismatch, operand.span, "12.2.4", message);
                return;
            }
        }
    }

    fn comparison(&mut self, left: &Expr, right: &Expr, clause: &str) {
        if let ExprKind::Aggregate(_) = left.kind {
            return self.require_compatible(left, right.ty, clause);
        }
        self.require_compatible(right, left.ty, clause);
        self.boolean_is_not_unknown(left, right);
        self.boolean_is_not_unknown(right, left);
        if self.kind_of(left) == Some(AggregateKind::Array)
            && self.kind_of(right) == Some(AggregateKind::Array)
            && let Some(first) = self.declared_aggregate(left)
            && let Some(second) = self.declared_aggregate(right)
            && Bounds::of(self.library, first).differ_from(Bounds::of(self.library, second))
        {
            let message = "ARRAYs with different bounds cannot be compared";
            self.warn(Code::TypeMismatch, right.span, "12.11", message);
        }
    }

    fn boolean_is_not_unknown(&mut self, operand: &Expr, other: &Expr) {
        // TRUE and FALSE are LOGICAL constants to the standard.
        if let ExprKind::Logical(None) = other.kind
            && !matches!(operand.kind, ExprKind::Logical(_))
            && self.env.expand(operand.ty) == Ty::BOOLEAN
        {
            self.warn(
                Code::TypeMismatch,
                other.span,
                "14.7",
                "UNKNOWN is not compatible with BOOLEAN",
            );
        }
    }

    fn ordered(&mut self, left: &Expr, right: &Expr) {
        for operand in [left, right] {
            let Some(Leaf::Enumeration(id)) = self.env.expand(operand.ty).as_leaf() else {
                continue;
            };
            if self.is_extensible(id) || self.env.types[id.index()].based_on.is_some() {
                let message =
                    "the items of an EXTENSIBLE enumeration and of its extensions have no order";
                self.warn(Code::TypeMismatch, operand.span, "8.4.1 e", message);
                return;
            }
        }
    }

    fn subset(&mut self, left: &Expr, right: &Expr) {
        for operand in [left, right] {
            if is_ordered_aggregate(self.env.expand(operand.ty)) {
                let found = self.env.describe(operand.ty);
                let message = format!("only BAGs and SETs have subsets, but this is {found}");
                self.warn(Code::TypeMismatch, operand.span, "12.6.5", message);
                return;
            }
        }
        if self.kind_of(left).is_some() {
            self.comparison(left, right, "12.6.5");
        }
    }

    fn membership(&mut self, element: &Expr, aggregate: &Expr) {
        match aggregate.kind {
            ExprKind::Aggregate(_) => {
                self.require_compatible(aggregate, element.ty.aggregate(), "12.2.3")
            }
            _ => self.require_compatible(element, self.env.element_of(aggregate.ty), "12.2.3"),
        }
    }

    /// Warns unless the value, or each element that it lists, is compatible with the other operand.
    pub(super) fn require_compatible(&mut self, value: &Expr, other: Ty, clause: &str) {
        if let ExprKind::Aggregate(elements) = &value.kind
            && self.env.expand(other).kind().is_some()
        {
            for (element, _) in elements {
                self.require_compatible(element, self.env.element_of(other), clause);
            }
            return;
        }
        if !self.compatible(value.ty, other) {
            let found = self.env.describe(value.ty);
            let other = self.env.describe(other);
            self.warn(
                Code::TypeMismatch,
                value.span,
                clause,
                format!("{found} is not compatible with {other}"),
            );
        }
    }

    /// Union, difference and intersection, in a chain that may also be one of numbers or strings.
    fn aggregate_operations(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) {
        let mut left = Left {
            ty: self.env.expand(first.ty),
            span: first.span,
        };
        for (operator, operand) in rest {
            let right = self.env.expand(operand.ty);
            let span = left.span.to(operand.span);
            let has_aggregate = left.ty.kind().is_some() || right.kind().is_some();
            if has_aggregate && !self.aggregate_operation(*operator, left.ty, right, span) {
                return;
            }
            // The result has the kind and the base type of the aggregate; of two, that of the left one.
            let ty = match (left.ty.as_leaf(), right.as_leaf()) {
                (None, _) => left.ty,
                (Some(Leaf::Unknown | Leaf::Select(_)), _) | (_, Some(_)) => Ty::UNKNOWN,
                (_, None) => right,
            };
            left = Left { ty, span };
        }
    }

    /// Returns whether the operands fit.
    fn aggregate_operation(&mut self, operator: BinaryOp, left: Ty, right: Ty, span: Span) -> bool {
        let (fits, name, clause) = match operator {
            BinaryOp::Multiply => (
                self.have_intersection(left, right),
                "intersection",
                "12.6.2",
            ),
            BinaryOp::Add => (self.have_union(left, right), "union", "12.6.3"),
            BinaryOp::Subtract => (self.have_difference(left, right), "difference", "12.6.4"),
            _ => return true,
        };
        if !fits {
            let left = self.env.describe(left);
            let right = self.env.describe(right);
            self.warn(
                Code::TypeMismatch,
                span,
                clause,
                format!("there is no {name} of {left} and {right}"),
            );
        }
        fits
    }

    /// Table 16 of the standard.
    fn have_intersection(&mut self, left: Ty, right: Ty) -> bool {
        !is_ordered_aggregate(left) && !is_ordered_aggregate(right) && self.compatible(left, right)
    }

    /// Table 17.
    fn have_union(&mut self, left: Ty, right: Ty) -> bool {
        use AggregateKind::{Any, Array, Bag, List, Set};
        if self.takes_element(left, right) || self.takes_element(right, left) {
            return true;
        }
        match (left.kind(), right.kind()) {
            (Some(Array), _) | (_, Some(Array)) | (Some(List), Some(Bag | Set)) => false,
            // An aggregate initializer is an AGGREGATE OF GENERIC, whatever it lists.
            (Some(Any), _) => true,
            (Some(_), Some(_)) => self.compatible(left.element(), right.element()),
            _ => self.may_be_aggregate(left) && self.may_be_aggregate(right),
        }
    }

    /// Table 18.
    fn have_difference(&mut self, left: Ty, right: Ty) -> bool {
        if is_ordered_aggregate(left) {
            return false;
        }
        self.takes_element(left, right)
            || (!is_ordered_aggregate(right) && self.compatible(left, right))
    }

    fn takes_element(&mut self, aggregate: Ty, element: Ty) -> bool {
        match aggregate.kind() {
            None | Some(AggregateKind::Array) => false,
            Some(AggregateKind::Any) if element.kind().is_none() => true,
            Some(_) => self.compatible(aggregate.element(), element),
        }
    }

    fn may_be_aggregate(&mut self, ty: Ty) -> bool {
        self.compatible(ty, Ty::UNKNOWN.aggregate())
    }
}

fn is_ordered_aggregate(ty: Ty) -> bool {
    matches!(ty.kind(), Some(AggregateKind::Array | AggregateKind::List))
}
