//! Computes the value of an expression that consists of literals and constants, as value checking needs (4.1.1).
//!
//! With `CONSTANT k : INTEGER := 5;`, the bound `k + 1` folds to 6. Anything that depends on an instance or calls a
//! function of the schema does not fold, and is not judged.

use std::cmp::Ordering;

use crate::ir::{BinaryOp, Builtin, Expr, ExprKind, Library, UnaryOp};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Folded {
    Indeterminate,
    Integer(i64),
    Real(f64),
    String(String),
    Binary(String),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    Item(String),
}

impl Folded {
    pub fn number(&self) -> Option<f64> {
        match *self {
            Folded::Integer(value) => Some(value as f64),
            Folded::Real(value) => Some(value),
            _ => None,
        }
    }

    /// The number of characters or bits.
    pub fn width(&self) -> Option<i64> {
        match self {
            Folded::String(text) | Folded::Binary(text) => Some(text.chars().count() as i64),
            _ => None,
        }
    }

    fn truth(&self) -> Option<bool> {
        match *self {
            Folded::Logical(truth) => truth,
            _ => None,
        }
    }
}

/// Constants can be defined in long chains, each naming the last one twice, so one fold takes only this many steps.
const STEPS: u32 = 200;

pub(super) fn fold(library: &Library, expression: &Expr) -> Option<Folded> {
    Folder::new(library, None).value(expression)
}

pub(super) fn fold_integer(library: &Library, expression: &Expr) -> Option<i64> {
    match fold(library, expression)? {
        Folded::Integer(value) => Some(value),
        _ => None,
    }
}

/// Whether a domain rule of a defined type is certainly FALSE for the value.
pub(super) fn violates(library: &Library, value: &Folded, condition: &Expr) -> bool {
    Folder::new(library, Some(value)).truth(condition) == Some(false)
}

struct Folder<'f> {
    library: &'f Library,
    this: Option<&'f Folded>,
    steps_left: u32,
}

impl<'f> Folder<'f> {
    fn new(library: &'f Library, this: Option<&'f Folded>) -> Self {
        Folder {
            library,
            this,
            steps_left: STEPS,
        }
    }

    fn value(&mut self, expression: &Expr) -> Option<Folded> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        match &expression.kind {
            ExprKind::Indeterminate => Some(Folded::Indeterminate),
            ExprKind::Integer(value) => Some(Folded::Integer(*value)),
            ExprKind::Real(value) => Some(Folded::Real(*value)),
            ExprKind::String(text) => Some(Folded::String(text.clone())),
            ExprKind::Binary(bits) => Some(Folded::Binary(bits.clone())),
            ExprKind::Logical(truth) => Some(Folded::Logical(*truth)),
            ExprKind::Item(_, name) => Some(Folded::Item(name.clone())),
            ExprKind::This => self.this.cloned(),
            ExprKind::Constant(id) => self.value(&self.library[*id].value),
            ExprKind::Unary(operator, operand) => unary(*operator, self.value(operand)?),
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Interval(operands, operators) => self.interval(operands, *operators),
            ExprKind::Builtin(function, arguments) => {
                builtin(*function, self.value(arguments.first()?)?)
            }
            _ => None,
        }
    }

    fn truth(&mut self, condition: &Expr) -> Option<bool> {
        self.value(condition)?.truth()
    }

    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) -> Option<Folded> {
        let mut result = self.value(first)?;
        for (operator, operand) in rest {
            result = match operator {
                BinaryOp::In => self.membership(&result, operand)?,
                _ => binary(*operator, &result, &self.value(operand)?)?,
            };
        }
        Some(result)
    }

    fn membership(&mut self, sought: &Folded, aggregate: &Expr) -> Option<Folded> {
        let ExprKind::Aggregate(elements) = &aggregate.kind else {
            return None;
        };
        for (element, repetition) in elements {
            if repetition.is_some() {
                return None;
            }
            if are_equal(sought, &self.value(element)?)? {
                return Some(Folded::Logical(Some(true)));
            }
        }
        Some(Folded::Logical(Some(false)))
    }

    fn interval(
        &mut self,
        [low, item, high]: &[Expr; 3],
        operators: [BinaryOp; 2],
    ) -> Option<Folded> {
        let item = self.value(item)?;
        let is_above = binary(operators[0], &self.value(low)?, &item)?;
        let is_below = binary(operators[1], &item, &self.value(high)?)?;
        binary(BinaryOp::And, &is_above, &is_below)
    }
}

fn unary(operator: UnaryOp, operand: Folded) -> Option<Folded> {
    match (operator, operand) {
        (UnaryOp::Plus, operand) => Some(operand),
        (UnaryOp::Minus, Folded::Integer(value)) => value.checked_neg().map(Folded::Integer),
        (UnaryOp::Minus, Folded::Real(value)) => Some(Folded::Real(-value)),
        (UnaryOp::Not, Folded::Logical(truth)) => Some(Folded::Logical(truth.map(|truth| !truth))),
        _ => None,
    }
}

fn builtin(function: Builtin, argument: Folded) -> Option<Folded> {
    match (function, argument) {
        (Builtin::Abs, Folded::Integer(value)) => value.checked_abs().map(Folded::Integer),
        (Builtin::Abs, Folded::Real(value)) => Some(Folded::Real(value.abs())),
        (Builtin::Length | Builtin::Blength, text) => text.width().map(Folded::Integer),
        (Builtin::Odd, Folded::Integer(value)) => Some(Folded::Logical(Some(value % 2 != 0))),
        _ => None,
    }
}

fn binary(operator: BinaryOp, left: &Folded, right: &Folded) -> Option<Folded> {
    let truth = match operator {
        BinaryOp::And => left.truth()? & right.truth()?,
        BinaryOp::Or => left.truth()? | right.truth()?,
        BinaryOp::Xor => left.truth()? ^ right.truth()?,
        BinaryOp::Equal | BinaryOp::Same => are_equal(left, right)?,
        BinaryOp::NotEqual | BinaryOp::NotSame => !are_equal(left, right)?,
        BinaryOp::Less => compare(left, right)?.is_lt(),
        BinaryOp::LessEqual => compare(left, right)?.is_le(),
        BinaryOp::Greater => compare(left, right)?.is_gt(),
        BinaryOp::GreaterEqual => compare(left, right)?.is_ge(),
        _ => return arithmetic(operator, left, right),
    };
    Some(Folded::Logical(Some(truth)))
}

fn arithmetic(operator: BinaryOp, left: &Folded, right: &Folded) -> Option<Folded> {
    match (operator, left, right) {
        (BinaryOp::Add, Folded::String(left), Folded::String(right)) => {
            Some(Folded::String(format!("{left}{right}")))
        }
        (BinaryOp::Add, Folded::Binary(left), Folded::Binary(right)) => {
            Some(Folded::Binary(format!("{left}{right}")))
        }
        (_, &Folded::Integer(left), &Folded::Integer(right)) if operator != BinaryOp::Divide => {
            integer_arithmetic(operator, left, right).map(Folded::Integer)
        }
        _ => real_arithmetic(operator, left.number()?, right.number()?).map(Folded::Real),
    }
}

fn integer_arithmetic(operator: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match operator {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Power => left.checked_pow(u32::try_from(right).ok()?),
        BinaryOp::Div if right > 0 => Some(left.div_euclid(right)),
        BinaryOp::Mod if right > 0 => Some(left.rem_euclid(right)),
        _ => None,
    }
}

fn real_arithmetic(operator: BinaryOp, left: f64, right: f64) -> Option<f64> {
    match operator {
        BinaryOp::Add => Some(left + right),
        BinaryOp::Subtract => Some(left - right),
        BinaryOp::Multiply => Some(left * right),
        BinaryOp::Divide if right != 0.0 => Some(left / right),
        _ => None,
    }
}

pub(super) fn are_equal(left: &Folded, right: &Folded) -> Option<bool> {
    match (left, right) {
        (Folded::Item(left), Folded::Item(right)) => Some(left == right),
        (Folded::Logical(left), Folded::Logical(right)) => Some(left == right),
        _ => Some(compare(left, right)?.is_eq()),
    }
}

fn compare(left: &Folded, right: &Folded) -> Option<Ordering> {
    match (left, right) {
        (Folded::Integer(left), Folded::Integer(right)) => Some(left.cmp(right)),
        (Folded::String(left), Folded::String(right))
        | (Folded::Binary(left), Folded::Binary(right)) => Some(left.cmp(right)),
        _ => left.number()?.partial_cmp(&right.number()?),
    }
}
