//! Data types as they are written in a declaration (8).

use expressc_syntax::ast::{self, TypeKind};
use expressc_syntax::{Code, Diagnostic, Span};

use super::Checker;
use crate::ir::{AggregateKind, AggregateType, Expr, ExprKind, Item, Type, UnaryOp, Width};
use crate::link::Wanted;

impl Checker<'_, '_> {
    /// An unknown name is reported, and becomes GENERIC.
    pub(super) fn data_type(&mut self, ty: &ast::Type) -> Type {
        match ty.kind {
            TypeKind::Boolean => Type::Boolean,
            TypeKind::Logical => Type::Logical,
            TypeKind::Integer => Type::Integer,
            TypeKind::Number => Type::Number,
            TypeKind::Real(None) => Type::Real(None),
            TypeKind::Real(Some(precision)) => {
                Type::Real(Some(Box::new(self.positive(precision, "a precision"))))
            }
            TypeKind::String(width) => Type::String(width.map(|width| self.width(width))),
            TypeKind::Binary(width) => Type::Binary(width.map(|width| self.width(width))),
            TypeKind::Aggregate(aggregate) => {
                Type::Aggregate(Box::new(self.aggregate_type(aggregate)))
            }
            TypeKind::Generic(label) => Type::Generic(self.type_label(label)),
            TypeKind::GenericEntity(label) => Type::GenericEntity(self.type_label(label)),
            TypeKind::Named(name) => match self.find(name, Wanted::Type) {
                Ok(Item::Entity(id)) => Type::Entity(id),
                Ok(Item::Type(id)) => Type::Defined(id),
                _ => Type::Generic(None),
            },
        }
    }

    fn type_label(&self, label: Option<&ast::Name>) -> Option<String> {
        label.map(|&label| self.env.text(label).to_owned())
    }

    /// 240 `instantiable_type`. `owner` says what has the type.
    pub(super) fn require_instantiable(&mut self, ty: &ast::Type, owner: &str) {
        if let Some((span, part)) = generalized_part(ty) {
            let message = format!("{owner} cannot have {part}");
            self.error(Diagnostic::error(Code::GeneralizedType, span, message));
        }
    }

    fn width(&mut self, written: &ast::Width) -> Box<Width> {
        let width = self.positive(&written.width, "a width");
        Box::new(Width {
            width,
            fixed: written.fixed,
        })
    }

    fn positive(&mut self, written: &ast::Expr, role: &str) -> Expr {
        let value = self.numeric(written, role);
        if integer_literal(&value).is_some_and(|value| value < 1) {
            let message = format!("{role} must be at least 1");
            self.error(Diagnostic::error(Code::InvalidBounds, value.span, message));
        }
        value
    }

    fn aggregate_type(&mut self, written: &ast::AggregateType) -> AggregateType {
        let kind = AggregateKind::from(written.kind);
        AggregateType {
            kind,
            bounds: written.bounds.map(|bounds| self.bounds(kind, bounds)),
            optional: written.optional,
            unique: written.unique,
            element: self.data_type(&written.element),
        }
    }

    fn bounds(&mut self, kind: AggregateKind, [lower, upper]: &[ast::Expr; 2]) -> (Expr, Expr) {
        let lower = self.numeric(lower, "a bound");
        let upper = self.numeric(upper, "a bound");
        if let Some(message) = fault_of_bounds(kind, &lower, &upper) {
            self.error(Diagnostic::error(
                Code::InvalidBounds,
                lower.span.to(upper.span),
                message,
            ));
        }
        (lower, upper)
    }
}

fn fault_of_bounds(kind: AggregateKind, lower: &Expr, upper: &Expr) -> Option<&'static str> {
    if let ExprKind::Indeterminate = lower.kind {
        return Some("the lower bound cannot be `?`");
    }
    let lower = integer_literal(lower)?;
    if integer_literal(upper).is_some_and(|upper| lower > upper) {
        return Some("the lower bound is above the upper");
    }
    if lower < 0 && kind != AggregateKind::Array {
        return Some("only an ARRAY can have a negative bound");
    }
    None
}

/// With its sign.
fn integer_literal(value: &Expr) -> Option<i64> {
    match &value.kind {
        ExprKind::Integer(value) => Some(*value),
        ExprKind::Unary(UnaryOp::Minus, operand) => integer_literal(operand)?.checked_neg(),
        _ => None,
    }
}

/// The part that makes it one of the 223 `generalized_types`, and what a message calls that part.
fn generalized_part(ty: &ast::Type) -> Option<(Span, &'static str)> {
    let part = match ty.kind {
        TypeKind::Generic(_) => "the type GENERIC",
        TypeKind::GenericEntity(_) => "the type GENERIC_ENTITY",
        TypeKind::Aggregate(aggregate) => match aggregate.kind {
            ast::AggregateKind::Any(_) => "the type AGGREGATE",
            ast::AggregateKind::Array if aggregate.bounds.is_none() => "an ARRAY without bounds",
            _ => return generalized_part(&aggregate.element),
        },
        _ => return None,
    };
    Some((ty.span, part))
}
