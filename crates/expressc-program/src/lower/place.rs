//! The left side of an assignment. Assigning to a part gives the variable a new whole.

use super::Frame;
use crate::{Builtin, Node, Op, Operator, Slot, Step};
use expressc_resolve::ir::{Expr, ExprKind, Span, Type};

/// A variable under qualifiers, each an operator with its further operands. Those are worked out beforehand.
#[derive(Clone)]
pub(super) struct Place<'l> {
    slot: Slot,
    ty: &'l Type,
    qualifiers: Vec<(Operator, Vec<Node>)>,
}

impl<'l> Place<'l> {
    pub fn variable(slot: Slot, ty: &'l Type) -> Self {
        Self {
            slot,
            ty,
            qualifiers: Vec::new(),
        }
    }

    pub fn read(&self, span: Span) -> Node {
        self.qualifiers.iter().fold(
            Node {
                op: Op::Local(self.slot),
                span,
            },
            |whole, (operator, operands)| {
                Node::apply(operator.clone(), [&[whole], &operands[..]].concat(), span)
            },
        )
    }
}

impl<'l> Frame<'_, '_, 'l> {
    /// `None` if it names an attribute that no entity of the closure has.
    pub(super) fn place(&mut self, expr: &Expr, steps: &mut Vec<Step>) -> Option<Place<'l>> {
        let (whole, operator, indices) = match &expr.kind {
            ExprKind::Variable(variable) => return self.places.get(variable).cloned(),
            ExprKind::Attribute(whole, _) | ExprKind::AttributeNamed(whole, _) => {
                (&**whole, self.attribute_operator(expr)?, &[][..])
            }
            ExprKind::Group(whole, entity) => (
                &**whole,
                Operator::Group(self.lowering.numbers.ty(*entity)),
                &[][..],
            ),
            ExprKind::Index(whole, index) => {
                (&**whole, Operator::Index, std::slice::from_ref(&**index))
            }
            ExprKind::Range(operands) => (&operands[0], Operator::Range, &operands[1..]),
            _ => return None,
        };
        let mut place = self.place(whole, steps)?;
        let indices = indices.iter().map(|index| match self.expression(index) {
            literal @ Node {
                op: Op::Integer(_), ..
            } => literal,
            index => self.temporary("index", index, steps),
        });
        place.qualifiers.push((operator, indices.collect()));
        Some(place)
    }

    pub(super) fn temporary(&mut self, name: &str, value: Node, steps: &mut Vec<Step>) -> Node {
        let (slot, span) = (self.slot(name), value.span);
        steps.push(Step::Let(slot, value));
        Node {
            op: Op::Local(slot),
            span,
        }
    }

    pub(super) fn assign(
        &mut self,
        place: Option<Place<'l>>,
        mut value: Node,
        steps: &mut Vec<Step>,
    ) {
        let span = value.span;
        let fail = |cause: &str| {
            Step::Return(Node {
                op: Op::Fail(cause.to_owned()),
                span,
            })
        };
        let Some(mut place) = place else {
            return steps.push(fail(
                "an assignment goes to an attribute that no entity has",
            ));
        };
        if self.read_only.contains(&place.slot) {
            return steps.push(fail("a function assigns to a variable outside itself"));
        }
        if place.qualifiers.is_empty() {
            value = self.coerced(value, place.ty);
        }
        let mut sets_attribute = false;
        while let Some((qualifier, indices)) = place.qualifiers.pop() {
            let mut whole = place.read(span);
            let operator = match qualifier {
                Operator::Attribute(attribute) | Operator::AttributeLike(attribute, _) => {
                    Operator::WithAttribute(attribute)
                }
                // The attribute's own entity needs no qualifier.
                Operator::Group(_) if sets_attribute => continue,
                Operator::Group(entity) => Operator::WithGroup(entity),
                Operator::Index if place.qualifiers.is_empty() => {
                    whole = self.or_empty(whole, place.ty);
                    Operator::StoreElement
                }
                Operator::Index => {
                    let step = |ty, (qualifier, _): &(Operator, _)| {
                        self.element_type(ty)
                            .filter(|_| *qualifier == Operator::Index)
                    };
                    if let Some(ty) = place.qualifiers.iter().try_fold(place.ty, step) {
                        whole = self.or_empty(whole, ty);
                    }
                    Operator::WithElement
                }
                _ => Operator::WithRange,
            };
            sets_attribute = matches!(operator, Operator::WithAttribute(_));
            value = Node::apply(
                operator,
                [whole]
                    .into_iter()
                    .chain(indices)
                    .chain([value])
                    .collect::<Vec<_>>(),
                span,
            );
        }
        steps.push(Step::Assign(place.slot, value));
    }

    /// Published functions assign to the elements of a variable that has no value yet.
    fn or_empty(&mut self, variable: Node, ty: &Type) -> Node {
        if !self.is_aggregate(ty) {
            return variable;
        }
        let span = variable.span;
        let empty = self.coerced(Node::apply(Operator::Aggregate, [], span), ty);
        Node::apply(Operator::Builtin(Builtin::Nvl), [variable, empty], span)
    }
}
