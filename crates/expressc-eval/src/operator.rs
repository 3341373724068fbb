//! Hands each operator to its method in the runtime.

use expressc_program::{Node, Operator};
use expressc_runtime::__private::v2::{Attr, Context, Ty, Value};

use crate::builtin;
use crate::interpret::Frame;

pub(crate) fn apply(frame: &Frame<'_>, operator: &Operator, operands: &[Node]) -> Value {
    match operator {
        Operator::Aggregate | Operator::Construct(_) => apply_to_slice(frame, operator, operands),
        _ => {
            let first = frame.value(&operands[0]);
            let second = match operands.get(1) {
                Some(operand) => frame.value(operand),
                None => Value::UNSET,
            };
            apply_to(frame.cx, operator, |position| match position {
                0 => first,
                1 => second,
                _ => later_operand(frame, &operands[position]),
            })
        }
    }
}

/// Few operators have more than two.
#[inline(never)]
fn later_operand(frame: &Frame<'_>, operand: &Node) -> Value {
    frame.value(operand)
}

#[inline(never)]
fn apply_to_slice(frame: &Frame<'_>, operator: &Operator, operands: &[Node]) -> Value {
    frame.with_values(operands, |values| match operator {
        Operator::Construct(entity) => frame.cx.construct(Ty(entity.0), values),
        _ => frame.cx.aggregate(values),
    })
}

/// For the operators with a fixed number of operands.
#[inline(always)]
pub(crate) fn apply_to(
    cx: &Context<'_>,
    operator: &Operator,
    operand: impl Fn(usize) -> Value,
) -> Value {
    match operator {
        Operator::Add => cx.add(operand(0), operand(1)),
        Operator::Attribute(attribute) => cx.attribute(operand(0), Attr(attribute.0)),
        Operator::AttributeLike(attribute, renaming) => {
            cx.attribute_like(operand(0), Attr(attribute.0), renaming.map(|ty| Ty(ty.0)))
        }
        Operator::Bounded => cx.bounded(operand(0), operand(1), operand(2)),
        Operator::Builtin(function) => builtin::apply(cx, *function, operand),
        Operator::Coerce(ty) => cx.coerce(operand(0), Ty(ty.0)),
        Operator::Combine => cx.combine(operand(0), operand(1)),
        Operator::Compared => cx.compared(operand(0)),
        Operator::ComparedUsers(inverse) => {
            cx.compared_users(operand(0), operand(1), Attr(inverse.0))
        }
        Operator::CountTypes(types) => {
            cx.count_types_of(operand(0), types.iter().map(|ty| Ty(ty.0)))
        }
        Operator::Div => cx.div(operand(0), operand(1)),
        Operator::Divide => cx.divide(operand(0), operand(1)),
        Operator::Equal => cx.equal(operand(0), operand(1)),
        Operator::Greater => cx.greater(operand(0), operand(1)),
        Operator::GreaterEqual => cx.greater_equal(operand(0), operand(1)),
        Operator::Group(ty) => cx.group(operand(0), Ty(ty.0)),
        Operator::Identity => cx.identity(operand(0)),
        Operator::Index => cx.index(operand(0), operand(1)),
        Operator::Insert => cx.insert(operand(0), operand(1), operand(2)),
        Operator::InsertInPlace => cx.insert_in_place(operand(0), operand(1), operand(2)),
        Operator::Interval(closed) => cx.interval(operand(0), operand(1), operand(2), *closed),
        Operator::Is(ty) => cx.is(operand(0), Ty(ty.0)),
        Operator::Less => cx.less(operand(0), operand(1)),
        Operator::LessEqual => cx.less_equal(operand(0), operand(1)),
        Operator::Like => cx.like(operand(0), operand(1)),
        Operator::Member => cx.member(operand(0), operand(1)),
        Operator::Modulo => cx.modulo(operand(0), operand(1)),
        Operator::Multiply => cx.multiply(operand(0), operand(1)),
        Operator::Negate => cx.negate(operand(0)),
        Operator::Not => cx.not(operand(0)),
        Operator::NotEqual => cx.not_equal(operand(0), operand(1)),
        Operator::NotSame => cx.not_same(operand(0), operand(1)),
        Operator::Parameter(ty) => cx.parameter(operand(0), Ty(ty.0)),
        Operator::Power => cx.power(operand(0), operand(1)),
        Operator::Range => cx.range(operand(0), operand(1), operand(2)),
        Operator::Remove => cx.remove(operand(0), operand(1)),
        Operator::RemoveInPlace => cx.remove_in_place(operand(0), operand(1)),
        Operator::Repeated => cx.repeated(operand(0), operand(1), operand(2)),
        Operator::Same => cx.same(operand(0), operand(1)),
        Operator::Share => cx.share(operand(0)),
        Operator::StoreElement => cx.store_element(operand(0), operand(1), operand(2)),
        Operator::Subtract => cx.subtract(operand(0), operand(1)),
        Operator::UsedAnywhere => cx.used_anywhere(operand(0)),
        Operator::UsedBy(entity, attribute) => {
            cx.used_by(operand(0), Ty(entity.0), Attr(attribute.0))
        }
        Operator::UsersOfAncestors(entity, attribute, through) => {
            let through = through.iter().map(|ty| Ty(ty.0));
            cx.users_of_ancestors_in(operand(0), Ty(entity.0), Attr(attribute.0), through)
        }
        Operator::Visited => cx.visited(operand(0), operand(1)),
        Operator::WithAttribute(attribute) => {
            cx.with_attribute(operand(0), operand(1), Attr(attribute.0))
        }
        Operator::WithElement => cx.with_element(operand(0), operand(1), operand(2)),
        Operator::WithGroup(ty) => cx.with_group(operand(0), operand(1), Ty(ty.0)),
        Operator::WithRange => cx.with_range(operand(0), operand(1), operand(2), operand(3)),
        Operator::Xor => cx.xor(operand(0), operand(1)),
        Operator::Aggregate | Operator::Construct(_) => unreachable!("these take a slice"),
    }
}
