//! The operators (12.1 to 12.6, 12.10), and the types that they take and give.

use expressc_syntax::{Code, Diagnostic, Kind, Span, ast};

use super::compatibility::Classes;
use super::{Checker, Typed};
use crate::ir::{AggregateKind, BinaryOp, ExprKind, UnaryOp};
use crate::link::{Leaf, Ty};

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
            UnaryOp::Minus | UnaryOp::Plus => self.arithmetic_type(operand.ty, operand.ty),
        };
        (ExprKind::Unary(operator, Box::new(operand)), ty)
    }

    /// The type of a sum, difference or product of numbers (12.1).
    pub(super) fn arithmetic_type(&self, left: Ty, right: Ty) -> Ty {
        let left = self.env.expand(left);
        let right = self.env.expand(right);
        if left == Ty::REAL || right == Ty::REAL {
            Ty::REAL
        } else if left == Ty::INTEGER && right == Ty::INTEGER {
            Ty::INTEGER
        } else {
            Ty::NUMBER
        }
    }

    pub(super) fn chain(&mut self, chain: &ast::Chain, hint: Ty) -> Typed {
        if let [operation] = chain.rest
            && operation.operator.is_relational()
        {
            return self.relation(&chain.first, operation);
        }
        let (first, mut ty) = self.expression(&chain.first, hint);
        let (mut rest, mut left_span) = (Vec::with_capacity(chain.rest.len()), first.span);
        for operation in chain.rest {
            let hint = if matches!(operation.operand.kind, ast::ExprKind::Name(_)) {
                self.env.element_of(ty)
            } else {
                ty
            };
            let (operand, right) = self.expression(&operation.operand, hint);
            ty = self.apply(operation, (left_span, ty), right);
            left_span = left_span.to(operand.span);
            rest.push((binary_operator(operation.operator), operand));
        }
        self.check_type_strings(&first, &rest);
        (ExprKind::Chain(Box::new(first), rest), ty)
    }

    /// Each side tells the enumeration of a bare item on the other.
    fn relation(&mut self, left: &ast::Expr, operation: &ast::Operation) -> Typed {
        let is_membership = operation.operator == Kind::In;
        let is_item = matches!(left.kind, ast::ExprKind::Name(name)
            if self.env.enumerations_by_item.contains_key(&name.symbol) && self.holder(name.symbol).is_none());
        let (left, right) = if is_item {
            let right = self.expression(&operation.operand, Ty::UNKNOWN);
            (
                self.expression(
                    left,
                    if is_membership {
                        self.env.expand(right.1).element()
                    } else {
                        right.1
                    },
                ),
                right,
            )
        } else {
            let left = self.expression(left, Ty::UNKNOWN);
            let hint = if is_membership {
                left.1.aggregate()
            } else {
                left.1
            };
            (left, self.expression(&operation.operand, hint))
        };
        let warnings = self.diagnostics.len();
        self.apply(operation, (left.0.span, left.1), right.1);
        // The runtime takes values of different kinds to be unequal, as a SELECT needs, so it would not object.
        let is_equality = matches!(
            operation.operator,
            Kind::Equal | Kind::NotEqual | Kind::Same | Kind::NotSame
        );
        if let Some(mismatch) = self
            .diagnostics
            .get(warnings)
            .filter(|_| is_equality || is_membership)
        {
            let place = self.env.sources.location(mismatch.span);
            return (
                ExprKind::Fault(format!(
                    "{}:{}: {}",
                    place.file, place.line, mismatch.message
                )),
                Ty::LOGICAL,
            );
        }
        let rest = vec![(binary_operator(operation.operator), right.0)];
        self.check_type_strings(&left.0, &rest);
        (ExprKind::Chain(Box::new(left.0), rest), Ty::LOGICAL)
    }

    pub(super) fn interval(
        &mut self,
        [low, item, high]: &[ast::Expr; 3],
        operators: [Kind; 2],
    ) -> Typed {
        let (item, ty) = self.expression(item, Ty::UNKNOWN);
        let [low, high] = [low, high].map(|bound| self.expression_for(bound, ty));
        (
            ExprKind::Interval(Box::new([low, item, high]), operators.map(binary_operator)),
            Ty::LOGICAL,
        )
    }

    /// The type of the result. Operands that do not fit get a warning.
    fn apply(
        &mut self,
        operation: &ast::Operation,
        (left_span, left): (Span, Ty),
        right: Ty,
    ) -> Ty {
        use BinaryOp as Op;
        let operator = binary_operator(operation.operator);
        let mut both = |classes| {
            self.classes(left).intersects(classes) && self.classes(right).intersects(classes)
        };
        let (fits, result) = match operator {
            Op::And | Op::Or | Op::Xor => (both(Classes::LOGICAL), Ty::LOGICAL),
            // An integer to a negative power is no integer.
            Op::Power => (
                both(Classes::NUMBER),
                self.arithmetic_type(left, Ty::NUMBER),
            ),
            Op::Divide => (both(Classes::NUMBER), Ty::REAL),
            Op::Div | Op::Mod => (both(Classes::NUMBER), Ty::INTEGER),
            Op::Combine => (both(Classes::ENTITY), Ty::of(Leaf::AnyEntity)),
            Op::Like => (both(Classes::STRING), Ty::LOGICAL),
            Op::Add | Op::Subtract | Op::Multiply => self
                .overloaded(operator, left, right)
                .map_or((false, Ty::UNKNOWN), |ty| (true, ty)),
            Op::In => (self.compatible(left.aggregate(), right), Ty::LOGICAL),
            Op::Equal | Op::NotEqual | Op::Same | Op::NotSame => {
                (self.compatible(left, right), Ty::LOGICAL)
            }
            Op::Less | Op::Greater | Op::LessEqual | Op::GreaterEqual => {
                let simple = Classes::LOGICAL
                    | Classes::NUMBER
                    | Classes::STRING
                    | Classes::BINARY
                    | Classes::ENUMERATION;
                let ordered = if matches!(operator, Op::Less | Op::Greater) {
                    simple
                } else {
                    simple | Classes::AGGREGATE
                };
                (both(ordered) && self.compatible(left, right), Ty::LOGICAL)
            }
        };
        if !fits {
            self.report_operands(operation, left_span, [left, right]);
        }
        result
    }

    /// `+`, `-` and `*` take numbers or aggregates, and `+` also joins strings and binaries.
    fn overloaded(&mut self, operator: BinaryOp, left: Ty, right: Ty) -> Option<Ty> {
        let (left, right) = (self.env.expand(left), self.env.expand(right));
        let (left_classes, right_classes) = (self.classes(left), self.classes(right));
        let holds = |checker: &mut Self, aggregate: Ty, element: Ty| {
            aggregate.depth > 0 && checker.compatible(aggregate.element(), element)
        };
        if left.depth > 0 || right.depth > 0 {
            // A union may hold what only one side can.
            return match operator {
                BinaryOp::Add if left.depth == right.depth => self
                    .compatible(left, right)
                    .then_some(left.or(right).with_kind_of(left)),
                BinaryOp::Add if holds(self, left, right) => {
                    Some(left.or(right.aggregate()).with_kind_of(left))
                }
                BinaryOp::Add if holds(self, right, left) => {
                    Some(right.or(left.aggregate()).with_kind_of(right))
                }
                BinaryOp::Add => self
                    .compatible(left, right)
                    .then_some(Ty::UNKNOWN.aggregate()),
                BinaryOp::Subtract if holds(self, left, right) => Some(left),
                BinaryOp::Multiply
                    if left.depth > 0 && right.kind() == Some(AggregateKind::Set) =>
                {
                    self.compatible(left, right)
                        .then_some(left.with_kind_of(right))
                }
                _ => self.compatible(left, right).then_some(left),
            };
        }
        let (simple, may_be_aggregate) = match operator {
            BinaryOp::Add => (
                Classes::NUMBER | Classes::STRING | Classes::BINARY,
                left_classes | right_classes,
            ),
            BinaryOp::Subtract => (Classes::NUMBER, left_classes),
            _ => (Classes::NUMBER, left_classes & right_classes),
        };
        match left_classes & right_classes & simple {
            _ if may_be_aggregate.intersects(Classes::AGGREGATE) => Some(Ty::UNKNOWN),
            Classes::NUMBER => Some(self.arithmetic_type(left, right)),
            Classes::STRING => Some(Ty::STRING),
            Classes::BINARY => Some(Ty::BINARY),
            common => common.intersects(simple).then_some(Ty::UNKNOWN),
        }
    }

    #[cold]
    fn report_operands(&mut self, operation: &ast::Operation, left_span: Span, types: [Ty; 2]) {
        let [left, right] = types.map(|ty| self.env.describe(ty));
        let message = format!(
            "{} does not apply to {left} and {right}",
            operation.operator.description()
        );
        let is_logical = matches!(operation.operator, Kind::And | Kind::Or | Kind::Xor);
        let help = is_logical.then(|| {
            "AND, OR and XOR bind tighter than a comparison: put that in brackets".to_owned()
        });
        let warning = Diagnostic::warning(Code::TypeMismatch, operation.operator_span, message);
        self.diagnostics.push(
            warning
                .related(left_span, left)
                .related(operation.operand.span, right)
                .maybe_help(help),
        );
    }
}
