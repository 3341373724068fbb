//! Expressions (12): literals, initializers and queries, and the way to the other kinds.

use expressc_syntax::ast::{self, ExprKind as Written};
use expressc_syntax::{Code, Diagnostic, Span};

use super::classes::Classes;
use super::{Binder, Checker, Context, OrFault, Typed};
use crate::ir::{Expr, ExprKind};
use crate::link::Ty;

impl Checker<'_, '_> {
    /// `hint` is the type that the surroundings expect. It tells which enumeration a bare item belongs to.
    pub(super) fn expression(&mut self, written: &ast::Expr, hint: Ty) -> Expr {
        let Typed { kind, ty } = match self.typed(written, hint) {
            Ok(typed) => typed,
            Err(message) => Typed::new(ExprKind::Fault(message), Ty::UNKNOWN),
        };
        Expr {
            kind,
            ty,
            span: written.span,
        }
    }

    fn typed(&mut self, written: &ast::Expr, hint: Ty) -> OrFault<Typed> {
        let literal = |kind, ty| Ok(Typed::new(kind, ty));
        match written.kind {
            Written::Indeterminate => literal(ExprKind::Indeterminate, Ty::UNKNOWN),
            Written::Integer(value) => literal(ExprKind::Integer(value), Ty::INTEGER),
            Written::Real(value) => literal(ExprKind::Real(value), Ty::REAL),
            Written::String(value) => literal(ExprKind::String(value.to_owned()), Ty::STRING),
            Written::Binary(bits) => literal(ExprKind::Binary(bits.to_owned()), Ty::BINARY),
            Written::Logical(None) => literal(ExprKind::Logical(None), Ty::LOGICAL),
            Written::Logical(value) => literal(ExprKind::Logical(value), Ty::BOOLEAN),
            Written::This => self.this(written.span),
            Written::Name(name) => self.name(name, hint),
            Written::Attribute(operand, name) => self.attribute_qualifier(operand, name),
            Written::Group(operand, name) => self.group_qualifier(operand, name),
            Written::Index([operand, index]) => Ok(self.index_qualifier(operand, index)),
            Written::Range(operands) => Ok(self.range_qualifier(operands)),
            Written::Unary(operator, operand) => Ok(self.unary(operator, operand)),
            Written::Chain(chain) => Ok(self.chain(chain, hint)),
            Written::Interval(operands, operators) => Ok(self.interval(operands, operators)),
            Written::Aggregate(elements) => Ok(self.aggregate_initializer(elements, hint)),
            Written::Query(query) => Ok(self.query(query)),
            Written::Call(call) => self.function_call(*call, written.span),
            Written::Builtin(function, arguments) => {
                self.builtin(function, arguments, written.span)
            }
            Written::Fault(fault) => Err(self.fault_message(fault.span, fault.message)),
        }
    }

    /// An expression whose value is assigned to, passed as or matched with an `expected`.
    pub(super) fn expression_for(&mut self, written: &ast::Expr, expected: Ty) -> Expr {
        let value = self.expression(written, expected);
        if !self.compatible(value.ty, expected) {
            let expected = self.env.describe(expected);
            let found = self.env.describe(value.ty);
            self.mismatch(value.span, format!("expected {expected}, found {found}"));
        }
        value
    }

    /// An expression that must be of one of the classes. `role` is what a message calls it.
    pub(super) fn expression_of(
        &mut self,
        written: &ast::Expr,
        classes: Classes,
        role: &str,
    ) -> Expr {
        let value = self.expression(written, Ty::UNKNOWN);
        self.require(&value, classes, role);
        value
    }

    pub(super) fn numeric(&mut self, written: &ast::Expr, role: &str) -> Expr {
        self.expression_of(written, Classes::NUMBER, role)
    }

    pub(super) fn condition(&mut self, written: &ast::Expr) -> Expr {
        self.expression_of(written, Classes::LOGICAL, "a condition")
    }

    /// SELF (14.5)
    fn this(&mut self, span: Span) -> OrFault<Typed> {
        match self.context {
            Context::Entity(_) | Context::Type(_) => {
                Ok(Typed::new(ExprKind::This, self.self_type()))
            }
            // Published rules have it (ISO/TS 10303-1345), so like a wrong operand it fails only when reached.
            Context::Rule => {
                let message = "SELF has no value in a global rule";
                self.diagnostics
                    .push(Diagnostic::warning(Code::Misplaced, span, message));
                Err(self.fault_message(span, message))
            }
            Context::Schema | Context::Function(_) | Context::Procedure => {
                let message = "SELF is not inside an entity or a type";
                Err(self.error(Diagnostic::error(Code::Misplaced, span, message)))
            }
        }
    }

    /// 12.9
    fn aggregate_initializer(&mut self, written: &[ast::Element], hint: Ty) -> Typed {
        let element_hint = self.env.element_of(hint);
        let mut elements = Vec::with_capacity(written.len());
        for element in written {
            let value = self.expression(&element.value, element_hint);
            let repetition = element
                .repetition
                .map(|count| self.numeric(count, "a repetition"));
            elements.push((value, repetition));
        }
        let element_types = elements.iter().map(|(value, _)| value.ty);
        let common = element_types.reduce(Ty::or).unwrap_or(Ty::UNKNOWN);
        Typed::new(ExprKind::Aggregate(elements), common.aggregate())
    }

    /// 12.6.7
    fn query(&mut self, written: &ast::Query) -> Typed {
        let source =
            self.expression_of(&written.source, Classes::AGGREGATE, "the source of a QUERY");
        let source_ty = self.env.expand(source.ty);
        let (variable, condition) = self.with_variable(
            Binder::Query,
            written.variable,
            source_ty.element(),
            |checker| checker.condition(&written.condition),
        );
        let query = ExprKind::Query {
            variable,
            source: Box::new(source),
            condition: Box::new(condition),
        };
        // A generic source, or a SELECT, still gives an aggregate.
        let ty = if source_ty.depth > 0 {
            source_ty
        } else {
            Ty::UNKNOWN.aggregate()
        };
        Typed::new(query, ty)
    }
}
