//! The classes of operand that each binary operator takes, and the type of its result.

use super::Checker;
use super::classes::Classes;
use crate::ir::{AggregateKind, BinaryOp};
use crate::link::{Leaf, Ty};

pub(super) struct Outcome {
    /// Whether the operands can have types that the operator takes.
    pub fits: bool,
    pub ty: Ty,
}

impl Checker<'_, '_> {
    pub(super) fn apply(&mut self, operator: BinaryOp, left: Ty, right: Ty) -> Outcome {
        use BinaryOp as Op;
        let mut of_two = |classes, ty| Outcome {
            fits: self.can_be(left, classes) && self.can_be(right, classes),
            ty,
        };
        let logical = |fits| Outcome {
            fits,
            ty: Ty::LOGICAL,
        };
        match operator {
            Op::And | Op::Or | Op::Xor => of_two(Classes::LOGICAL, Ty::LOGICAL),
            Op::Divide => of_two(Classes::NUMBER, Ty::REAL),
            Op::Div | Op::Mod => of_two(Classes::NUMBER, Ty::INTEGER),
            Op::Power => {
                let fits = of_two(Classes::NUMBER, Ty::NUMBER).fits;
                // An integer to a negative power is no integer.
                Outcome {
                    fits,
                    ty: self.arithmetic_type(left, Ty::NUMBER),
                }
            }
            Op::Combine => of_two(Classes::ENTITY, Ty::of(Leaf::AnyEntity)),
            Op::Like => of_two(Classes::STRING, Ty::LOGICAL),
            Op::Add | Op::Subtract | Op::Multiply => match self.overloaded(operator, left, right) {
                Some(ty) => Outcome { fits: true, ty },
                None => Outcome {
                    fits: false,
                    ty: Ty::UNKNOWN,
                },
            },
            Op::In => logical(self.compatible(left.aggregate(), right)),
            Op::Equal | Op::NotEqual | Op::Same | Op::NotSame => {
                logical(self.compatible(left, right))
            }
            Op::Less | Op::Greater => logical(self.have_order(left, right, ordered_classes())),
            // Of aggregates, these test for a subset and a superset.
            Op::LessEqual | Op::GreaterEqual => {
                logical(self.have_order(left, right, ordered_classes() | Classes::AGGREGATE))
            }
        }
    }

    fn have_order(&mut self, left: Ty, right: Ty, ordered: Classes) -> bool {
        self.can_be(left, ordered) && self.can_be(right, ordered) && self.compatible(left, right)
    }

    /// INTEGER, REAL or NUMBER, without the name of a defined type.
    pub(super) fn numeric_type(&self, ty: Ty) -> Ty {
        self.arithmetic_type(ty, Ty::INTEGER)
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

    /// `+`, `-` and `*` take numbers or aggregates, and `+` also joins strings and binaries. `None` if neither fits.
    fn overloaded(&mut self, operator: BinaryOp, left: Ty, right: Ty) -> Option<Ty> {
        let left = self.env.expand(left);
        let right = self.env.expand(right);
        if left.depth == 0 && right.depth == 0 {
            return self.without_aggregates(operator, left, right);
        }
        match operator {
            BinaryOp::Add => self.union(left, right),
            BinaryOp::Subtract if self.can_hold(left, right) => Some(left),
            _ if !self.compatible(left, right) => None,
            BinaryOp::Multiply if left.depth > 0 && right.kind() == Some(AggregateKind::Set) => {
                Some(left.with_kind_of(right))
            }
            _ => Some(left),
        }
    }

    /// The result may hold what only one side can.
    fn union(&mut self, left: Ty, right: Ty) -> Option<Ty> {
        if left.depth != right.depth {
            for (aggregate, element) in [(left, right), (right, left)] {
                if self.can_hold(aggregate, element) {
                    return Some(aggregate.or(element.aggregate()).with_kind_of(aggregate));
                }
            }
        }
        if !self.compatible(left, right) {
            return None;
        }
        if left.depth == right.depth {
            return Some(left.or(right).with_kind_of(left));
        }
        Some(Ty::UNKNOWN.aggregate())
    }

    fn can_hold(&mut self, aggregate: Ty, element: Ty) -> bool {
        aggregate.depth > 0 && self.compatible(aggregate.element(), element)
    }

    /// Neither type is an aggregate, but a generic one or a SELECT may turn out to be.
    fn without_aggregates(&mut self, operator: BinaryOp, left: Ty, right: Ty) -> Option<Ty> {
        let left_classes = self.classes(left);
        let right_classes = self.classes(right);
        let of_aggregate_operands = match operator {
            BinaryOp::Add => left_classes | right_classes,
            BinaryOp::Subtract => left_classes,
            _ => left_classes & right_classes,
        };
        if of_aggregate_operands.intersects(Classes::AGGREGATE) {
            return Some(Ty::UNKNOWN);
        }
        let simple = match operator {
            BinaryOp::Add => Classes::NUMBER | Classes::STRING | Classes::BINARY,
            _ => Classes::NUMBER,
        };
        match left_classes & right_classes & simple {
            Classes::NUMBER => Some(self.arithmetic_type(left, right)),
            Classes::STRING => Some(Ty::STRING),
            Classes::BINARY => Some(Ty::BINARY),
            several if several.intersects(simple) => Some(Ty::UNKNOWN),
            _ => None,
        }
    }
}

fn ordered_classes() -> Classes {
    Classes::LOGICAL | Classes::NUMBER | Classes::STRING | Classes::BINARY | Classes::ENUMERATION
}
