//! The left side of an assignment. Assigning to a part gives the variable a new whole:
//!
//! ```text
//! p.at[1] := 5;        becomes        p = with_attribute(p, with_element(p.at, 1, 5), at)
//! ```

use super::Frame;
use crate::{Builtin, Node, Op, Operator, Slot, Step};
use expressc_resolve::ir::{Expr, ExprKind, Span, Type};

/// A variable under qualifiers.
#[derive(Clone)]
pub(super) struct Place<'l> {
    slot: Slot,
    /// The variable's.
    ty: &'l Type,
    qualifiers: Vec<Qualifier>,
}

#[derive(Clone)]
struct Qualifier {
    /// The operator that reads the part.
    operator: Operator,
    /// They are worked out beforehand, since a place is both read and written.
    indices: Vec<Node>,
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
        let mut node = Node::new(Op::Local(self.slot), span);
        for qualifier in &self.qualifiers {
            node.wrap(qualifier.operator.clone(), qualifier.indices.clone());
        }
        node
    }
}

impl<'l> Frame<'_, '_, 'l> {
    /// `None` if it names an attribute that no entity of the closure has.
    pub(super) fn place(&mut self, expr: &Expr, steps: &mut Vec<Step>) -> Option<Place<'l>> {
        match &expr.kind {
            ExprKind::Variable(variable) => self.places.get(variable).cloned(),
            ExprKind::Attribute(whole, _) | ExprKind::AttributeNamed(whole, _) => {
                let operator = self.attribute_operator(expr)?;
                self.part(whole, operator, &[], steps)
            }
            ExprKind::Group(whole, entity) => {
                let operator = Operator::Group(self.lowering.numbers.ty(*entity));
                self.part(whole, operator, &[], steps)
            }
            ExprKind::Index(whole, index) => self.part(whole, Operator::Index, &[index], steps),
            ExprKind::Range(operands) => {
                let [whole, from, to] = &**operands;
                self.part(whole, Operator::Range, &[from, to], steps)
            }
            _ => None,
        }
    }

    fn part(
        &mut self,
        whole: &Expr,
        operator: Operator,
        indices: &[&Expr],
        steps: &mut Vec<Step>,
    ) -> Option<Place<'l>> {
        let mut place = self.place(whole, steps)?;
        let indices = indices
            .iter()
            .map(|index| self.fixed_index(index, steps))
            .collect();
        place.qualifiers.push(Qualifier { operator, indices });
        Some(place)
    }

    fn fixed_index(&mut self, index: &Expr, steps: &mut Vec<Step>) -> Node {
        let index = self.expression(index);
        match index.op {
            Op::Integer(_) => index,
            _ => self.temporary("index", index, steps),
        }
    }

    /// Works the value out once, and gives a node that reads it.
    pub(super) fn temporary(&mut self, name: &str, value: Node, steps: &mut Vec<Step>) -> Node {
        let slot = self.slot(name);
        let read = Node::new(Op::Local(slot), value.span);
        steps.push(Step::Let(slot, value));
        read
    }

    pub(super) fn assign(&mut self, place: Option<Place<'l>>, value: Node, steps: &mut Vec<Step>) {
        let step = match place {
            None => Step::fail(
                "an assignment goes to an attribute that no entity has",
                value.span,
            ),
            Some(place) if self.read_only.contains(&place.slot) => Step::fail(
                "a function assigns to a variable outside itself",
                value.span,
            ),
            Some(place) if place.qualifiers.is_empty() => {
                Step::Assign(place.slot, self.coerced(value, place.ty))
            }
            Some(place) => Step::Assign(place.slot, self.with_part(place, value)),
        };
        steps.push(step);
    }

    /// The variable's new value, built from the last qualifier back to the first.
    fn with_part(&mut self, mut place: Place<'l>, mut value: Node) -> Node {
        let mut has_set_attribute = false;
        while let Some(qualifier) = place.qualifiers.pop() {
            let operator = match qualifier.operator {
                Operator::Attribute(attribute) | Operator::AttributeLike(attribute, _) => {
                    Operator::WithAttribute(attribute)
                }
                // The attribute's own entity needs no qualifier.
                Operator::Group(_) if has_set_attribute => continue,
                Operator::Group(entity) => Operator::WithGroup(entity),
                Operator::Index if place.qualifiers.is_empty() => Operator::StoreElement,
                Operator::Index => Operator::WithElement,
                _ => Operator::WithRange,
            };
            has_set_attribute = matches!(operator, Operator::WithAttribute(_));

            let mut whole = place.read(value.span);
            if qualifier.operator == Operator::Index
                && let Some(ty) = self.declared_type(&place)
            {
                whole = self.or_empty(whole, ty);
            }
            whole.wrap(operator, qualifier.indices.into_iter().chain([value]));
            value = whole;
        }
        value
    }

    /// Of a variable or of its elements. `None` under any other qualifier.
    fn declared_type(&self, place: &Place<'l>) -> Option<&'l Type> {
        let mut ty = place.ty;
        for qualifier in &place.qualifiers {
            if qualifier.operator != Operator::Index {
                return None;
            }
            ty = self.element_type(ty)?;
        }
        Some(ty)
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
