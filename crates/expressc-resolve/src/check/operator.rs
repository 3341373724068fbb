//! Expressions with operators (12.1 to 12.6, 12.10). `operand` has the types that each operator takes and gives.

use expressc_syntax::{Code, Diagnostic, Kind, Span, ast};

use super::classes::Classes;
use super::{Checker, Typed};
use crate::ir::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::link::Ty;

impl Checker<'_, '_> {
    pub(super) fn unary(&mut self, token: Kind, operand: &ast::Expr) -> Typed {
        let (operator, classes, role) = match token {
            Kind::Not => (UnaryOp::Not, Classes::LOGICAL, "the operand of NOT"),
            Kind::Minus => (UnaryOp::Minus, Classes::NUMBER, "the operand of `-`"),
            _ => (UnaryOp::Plus, Classes::NUMBER, "the operand of `+`"),
        };
        let operand = self.expression_of(operand, classes, role);
        let ty = match operator {
            UnaryOp::Not => Ty::LOGICAL,
            UnaryOp::Minus | UnaryOp::Plus => self.numeric_type(operand.ty),
        };
        Typed::new(ExprKind::Unary(operator, Box::new(operand)), ty)
    }

    pub(super) fn chain(&mut self, chain: &ast::Chain, hint: Ty) -> Typed {
        if let [operation] = chain.rest
            && operation.operator.is_relational()
        {
            return self.relation(&chain.first, operation);
        }
        let first = self.expression(&chain.first, hint);
        let mut left_ty = first.ty;
        let mut left_span = first.span;
        let mut rest = Vec::with_capacity(chain.rest.len());
        for operation in chain.rest {
            // In `colours + red` the item is an element, and in `colours + [red]` the operand is like the left one.
            let hint = match operation.operand.kind {
                ast::ExprKind::Name(_) => self.env.element_of(left_ty),
                _ => left_ty,
            };
            let operator = binary_operator(operation.operator);
            let operand = self.expression(&operation.operand, hint);
            let outcome = self.apply(operator, left_ty, operand.ty);
            if !outcome.fits {
                let warning = self.unfit_operands(operation, left_span, left_ty, operand.ty);
                self.diagnostics.push(warning);
            }
            left_ty = outcome.ty;
            left_span = left_span.to(operand.span);
            rest.push((operator, operand));
        }
        self.check_type_strings(&first, &rest);
        Typed::new(ExprKind::Chain(Box::new(first), rest), left_ty)
    }

    fn relation(&mut self, left: &ast::Expr, operation: &ast::Operation) -> Typed {
        let operator = binary_operator(operation.operator);
        let [left, right] = self.related_operands(left, operator, &operation.operand);
        if !self.apply(operator, left.ty, right.ty).fits {
            let warning = self.unfit_operands(operation, left.span, left.ty, right.ty);
            let fault = self.with_place(warning.span, &warning.message);
            self.diagnostics.push(warning);
            // The runtime takes values of different kinds to be unequal, as a SELECT needs, so it would not object.
            if tests_equality(operator) {
                return Typed::new(ExprKind::Fault(fault), Ty::LOGICAL);
            }
        }
        let rest = vec![(operator, right)];
        self.check_type_strings(&left, &rest);
        Typed::new(ExprKind::Chain(Box::new(left), rest), Ty::LOGICAL)
    }

    /// Each side tells the enumeration of a bare item on the other, so in `red = tint` the right side goes first.
    fn related_operands(
        &mut self,
        left: &ast::Expr,
        operator: BinaryOp,
        right: &ast::Expr,
    ) -> [Expr; 2] {
        if self.may_be_bare_item(left) {
            let right = self.expression(right, Ty::UNKNOWN);
            let hint = match operator {
                BinaryOp::In => self.env.element_of(right.ty),
                _ => right.ty,
            };
            return [self.expression(left, hint), right];
        }
        let left = self.expression(left, Ty::UNKNOWN);
        let hint = match operator {
            BinaryOp::In => left.ty.aggregate(),
            _ => left.ty,
        };
        [left, self.expression(right, hint)]
    }

    fn may_be_bare_item(&self, operand: &ast::Expr) -> bool {
        let ast::ExprKind::Name(name) = operand.kind else {
            return false;
        };
        self.env.enumerations_by_item.contains_key(&name.symbol)
            && self.holder(name.symbol).is_none()
    }

    /// 12.2.4
    pub(super) fn interval(
        &mut self,
        [low, item, high]: &[ast::Expr; 3],
        operators: [Kind; 2],
    ) -> Typed {
        let item = self.expression(item, Ty::UNKNOWN);
        let low = self.expression_for(low, item.ty);
        let high = self.expression_for(high, item.ty);
        let interval =
            ExprKind::Interval(Box::new([low, item, high]), operators.map(binary_operator));
        Typed::new(interval, Ty::LOGICAL)
    }

    #[cold]
    fn unfit_operands(
        &self,
        operation: &ast::Operation,
        left_span: Span,
        left: Ty,
        right: Ty,
    ) -> Diagnostic {
        let left = self.env.describe(left);
        let right = self.env.describe(right);
        let message = format!(
            "{} does not apply to {left} and {right}",
            operation.operator.description()
        );
        let warning = Diagnostic::warning(Code::TypeMismatch, operation.operator_span, message)
            .related(left_span, left)
            .related(operation.operand.span, right);
        match operation.operator {
            Kind::And | Kind::Or | Kind::Xor => {
                warning.help("AND, OR and XOR bind tighter than a comparison: put that in brackets")
            }
            _ => warning,
        }
    }
}

fn tests_equality(operator: BinaryOp) -> bool {
    matches!(
        operator,
        BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::Same | BinaryOp::NotSame | BinaryOp::In
    )
}

fn binary_operator(token: Kind) -> BinaryOp {
    match token {
        Kind::Power => BinaryOp::Power,
        Kind::Star => BinaryOp::Multiply,
        Kind::Slash => BinaryOp::Divide,
        Kind::Div => BinaryOp::Div,
        Kind::Mod => BinaryOp::Mod,
        Kind::And => BinaryOp::And,
        Kind::Combine => BinaryOp::Combine,
        Kind::Plus => BinaryOp::Add,
        Kind::Minus => BinaryOp::Subtract,
        Kind::Or => BinaryOp::Or,
        Kind::Xor => BinaryOp::Xor,
        Kind::Equal => BinaryOp::Equal,
        Kind::NotEqual => BinaryOp::NotEqual,
        Kind::Less => BinaryOp::Less,
        Kind::Greater => BinaryOp::Greater,
        Kind::LessEqual => BinaryOp::LessEqual,
        Kind::GreaterEqual => BinaryOp::GreaterEqual,
        Kind::Same => BinaryOp::Same,
        Kind::NotSame => BinaryOp::NotSame,
        Kind::In => BinaryOp::In,
        Kind::Like => BinaryOp::Like,
        other => unreachable!("the parser takes {other:?} for no binary operator"),
    }
}
