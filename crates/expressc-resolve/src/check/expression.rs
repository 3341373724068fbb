//! Expressions (12): literals, and the way to the other kinds.

use expressc_syntax::ast::{self, ExprKind as Written};
use expressc_syntax::{Code, Diagnostic};

use super::compatibility::Classes;
use super::{Checker, Context, Typed};
use crate::ir::{AggregateKind, Expr, ExprKind};
use crate::link::{Leaf, Ty};

impl Checker<'_, '_> {
    /// `hint` is the type that the surroundings expect. It tells which enumeration a bare item belongs to.
    pub(super) fn expression(&mut self, written: &ast::Expr, hint: Ty) -> (Expr, Ty) {
        let span = written.span;
        let typed = match written.kind {
            Written::Indeterminate => Ok((ExprKind::Indeterminate, Ty::UNKNOWN)),
            Written::Integer(value) => Ok((ExprKind::Integer(value), Ty::INTEGER)),
            Written::Real(value) => Ok((ExprKind::Real(value), Ty::REAL)),
            Written::String(value) => Ok((ExprKind::String(value.to_owned()), Ty::STRING)),
            Written::Binary(bits) => Ok((ExprKind::Binary(bits.to_owned()), Ty::BINARY)),
            Written::Logical(None) => Ok((ExprKind::Logical(None), Ty::LOGICAL)),
            Written::Logical(value) => Ok((ExprKind::Logical(value), Ty::BOOLEAN)),
            Written::This => match self.context {
                Context::Entity(id) => Ok((ExprKind::This, Ty::of(Leaf::Entity(id)))),
                Context::Type(id) => Ok((ExprKind::This, Ty::of(Leaf::Defined(id)))),
                // Published rules have it (ISO/TS 10303-1345), so like a wrong operand it fails only when reached.
                Context::Rule => {
                    let message = "SELF has no value in a global rule";
                    self.diagnostics
                        .push(Diagnostic::warning(Code::Misplaced, span, message));
                    Err(self.fault_message(span, message))
                }
                _ => Err(self.error(Diagnostic::error(
                    Code::Misplaced,
                    span,
                    "SELF is not inside an entity or a type",
                ))),
            },
            Written::Name(name) => self.name(name, hint),
            Written::Attribute(operand, name) => self.attribute_qualifier(operand, name),
            Written::Group(operand, name) => self.group_qualifier(operand, name),
            Written::Index([operand, index]) => Ok(self.index_qualifier(operand, index)),
            Written::Range(parts) => Ok(self.range_qualifier(parts)),
            Written::Unary(operator, operand) => Ok(self.unary(operator, operand)),
            Written::Chain(chain) => Ok(self.chain(chain, hint)),
            Written::Interval(operands, operators) => Ok(self.interval(operands, operators)),
            Written::Aggregate(elements) => Ok(self.aggregate_initializer(elements, hint)),
            Written::Query(query) => Ok(self.query(query)),
            Written::Call(call) => self.function_call(*call, span),
            Written::Builtin(function, arguments) => self.builtin(function, arguments, span),
            Written::Fault(fault) => Err(self.fault_message(fault.span, fault.message)),
        };
        let (kind, ty) = typed.unwrap_or_else(|message| (ExprKind::Fault(message), Ty::UNKNOWN));
        (Expr { kind, ty, span }, ty)
    }

    /// An expression whose value is assigned to, passed as or matched with an `expected`.
    pub(super) fn expression_for(&mut self, written: &ast::Expr, expected: Ty) -> Expr {
        self.typed_for(written, expected).0
    }

    pub(super) fn typed_for(&mut self, written: &ast::Expr, expected: Ty) -> (Expr, Ty) {
        let (lowered, ty) = self.expression(written, expected);
        if !self.compatible(ty, expected) {
            self.mismatch(
                written.span,
                format!(
                    "expected {}, found {}",
                    self.env.describe(expected),
                    self.env.describe(ty)
                ),
            );
        }
        (lowered, ty)
    }

    pub(super) fn expression_of(
        &mut self,
        written: &ast::Expr,
        classes: Classes,
        role: &str,
    ) -> Expr {
        let (lowered, ty) = self.expression(written, Ty::UNKNOWN);
        self.require(written.span, ty, classes, role);
        lowered
    }

    pub(super) fn condition(&mut self, written: &ast::Expr) -> Expr {
        self.expression_of(written, Classes::LOGICAL, "a condition")
    }

    /// 12.9
    fn aggregate_initializer(&mut self, elements: &[ast::Element], hint: Ty) -> Typed {
        let (hint, mut common) = (self.env.element_of(hint), None);
        let lower = |element: &ast::Element| {
            let (value, ty) = self.expression(&element.value, hint);
            common = Some(common.map_or(ty, |common: Ty| common.or(ty)));
            (
                value,
                element
                    .repetition
                    .map(|count| self.expression_of(count, Classes::NUMBER, "a repetition")),
            )
        };
        let elements = elements.iter().map(lower).collect();
        (
            ExprKind::Aggregate(elements),
            common.unwrap_or(Ty::UNKNOWN).aggregate(),
        )
    }

    /// 12.6.7
    fn query(&mut self, query: &ast::Query) -> Typed {
        let (source, ty) = self.expression(&query.source, Ty::UNKNOWN);
        self.require(source.span, ty, Classes::AGGREGATE, "the source of a QUERY");
        let element = self.env.element_of(ty);
        let (variable, condition) = self.with_variable(query.variable, element, false, |checker| {
            checker.condition(&query.condition)
        });
        (
            ExprKind::Query {
                variable,
                source: Box::new(source),
                condition: Box::new(condition),
            },
            element.inside(self.env.expand(ty).kind().unwrap_or(AggregateKind::Any)),
        )
    }
}
