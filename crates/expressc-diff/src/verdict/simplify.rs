//! Reduces a form to what it means for an old file, in which new entities have no instances.

use expressc_resolve::ir::{AttributeKind, BinaryOp, Builtin, ExprKind, Item, Type, UnaryOp};

use crate::comparison::Comparison;
use crate::form::{Access, Form, Label};
use crate::side::Side;

impl Comparison<'_> {
    /// Numeric constants are replaced by their values, and `>` and `>=` are turned round.
    pub fn simplify(&self, side: &Side, form: Form) -> Form {
        let mut parts: Vec<_> = form
            .parts
            .into_iter()
            .map(|part| self.simplify(side, part))
            .collect();
        let is_new_side = std::ptr::addr_eq(side, &self.new);
        let is_typeof = |form: &Form| form.label == Label::Builtin(Builtin::Typeof);
        match (&form.label, &parts[..]) {
            (&Label::Item(Item::Constant(id)), _) => {
                let value = &side[id].value;
                let literal = side.integer(value).map(Label::Integer);
                let literal = if let ExprKind::Real(real) = value.kind {
                    Some(Label::Real(real))
                } else {
                    literal
                };
                return Form::leaf(literal.unwrap_or(form.label));
            }
            (&Label::Population(entity), _) if is_new_side && self.heirs(entity).is_empty() => {
                return empty();
            }
            (Label::Attribute(access), _) if is_new_side && self.is_empty_inverse(access) => {
                return empty();
            }
            (Label::Builtin(Builtin::Usedin), [_, role]) if self.names_novelty(role) => {
                return empty();
            }
            (Label::Query, [source, condition]) if is_empty(source) || is(condition, false) => {
                return empty();
            }
            (Label::Builtin(Builtin::Sizeof | Builtin::Hiindex), [operand])
                if is_empty(operand) =>
            {
                return Form::leaf(Label::Integer(0));
            }
            (Label::Operator(BinaryOp::In), [name, types])
                if is_typeof(types) && self.names_novelty(name) =>
            {
                return logical(false);
            }
            (Label::Operator(BinaryOp::Multiply), [a, b]) if is_typeof(a) || is_typeof(b) => {
                let lists = parts
                    .iter_mut()
                    .filter(|part| part.label == Label::Aggregate);
                lists.for_each(|list| list.parts.retain(|name| !self.names_novelty(name)));
                if parts.iter().any(is_empty) {
                    return empty();
                }
            }
            (
                Label::Unary(UnaryOp::Not),
                [
                    Form {
                        label: Label::Logical(Some(value)),
                        ..
                    },
                ],
            ) => return logical(!value),
            (&Label::Operator(operator @ (BinaryOp::And | BinaryOp::Or)), _) => {
                return junction(operator, parts);
            }
            (Label::Syntax("interval"), [low, high])
                if low
                    .parts
                    .first()
                    .and_then(Form::number)
                    .and(high.parts.last().and_then(Form::number))
                    .is_some() =>
            {
                return junction(BinaryOp::And, parts);
            }
            (&Label::Operator(operator), [_, _]) => return comparison(operator, parts),
            (
                Label::If,
                [
                    Form {
                        label: Label::Logical(value),
                        ..
                    },
                    _,
                    _,
                ],
            ) => {
                return parts.swap_remove(if *value == Some(true) { 1 } else { 2 });
            }
            (
                Label::Repeat,
                [
                    from,
                    to,
                    Form {
                        label: Label::Integer(1),
                        ..
                    },
                    ..,
                ],
            ) if from
                .number()
                .zip(to.number())
                .is_some_and(|(from, to)| from > to) =>
            {
                return Form::leaf(Label::Block);
            }
            (Label::Block, _) => {
                parts = parts
                    .into_iter()
                    .flat_map(|s| {
                        if s.label == Label::Block {
                            s.parts
                        } else {
                            vec![s]
                        }
                    })
                    .collect();
            }
            (Label::GlobalRule, [body, condition, locals @ ..]) => {
                if let Some(condition) = self.without_locals(side, body, condition, locals) {
                    return condition;
                }
            }
            _ => {}
        }
        Form::new(form.label, parts)
    }

    /// Whether it is the name of a type that no value in an old file has.
    fn names_novelty(&self, form: &Form) -> bool {
        let Label::Name { text, .. } = &form.label else {
            return false;
        };
        self.new
            .meaning(text)
            .is_some_and(|(item, _)| self.new.closure.contains(item) && !self.has_old_values(item))
    }

    fn is_empty_inverse(&self, access: &Access) -> bool {
        access.attribute.map(|id| &self.new[id]).is_some_and(|attribute| {
            matches!(attribute.ty, Type::Aggregate(_))
                && matches!(attribute.kind, AttributeKind::Inverse { entity, .. } if self.heirs(entity).is_empty())
        })
    }

    /// A global rule's condition with the values of its variables, if its body only gives them literals.
    fn without_locals(
        &self,
        side: &Side,
        body: &Form,
        condition: &Form,
        locals: &[Form],
    ) -> Option<Form> {
        let literal = |form: &Form| {
            (is_empty(form) || matches!(form.label, Label::Integer(_) | Label::Logical(_)))
                .then(|| form.clone())
        };
        let initial = |local: &Form| {
            local
                .parts
                .get(1)
                .filter(|_| local.label == Label::Syntax("variable"))
                .and_then(literal)
        };
        let mut values: Vec<_> = locals.iter().map(initial).collect();
        for statement in &body.parts {
            let (
                Label::Assign,
                [
                    Form {
                        label: Label::Local(n),
                        ..
                    },
                    value,
                ],
            ) = (&statement.label, &statement.parts[..])
            else {
                return None;
            };
            values[*n] = literal(&self.simplify(side, substitute(value, &values)?));
        }
        Some(self.simplify(side, substitute(condition, &values)?))
    }
}

fn substitute(form: &Form, values: &[Option<Form>]) -> Option<Form> {
    if let Label::Local(n) = form.label {
        return values[n].clone();
    }
    Some(Form::new(
        form.label.clone(),
        form.parts
            .iter()
            .map(|part| substitute(part, values))
            .collect::<Option<_>>()?,
    ))
}

fn junction(operator: BinaryOp, mut operands: Vec<Form>) -> Form {
    let decisive = operator == BinaryOp::Or;
    if operands.iter().any(|operand| is(operand, decisive)) {
        return logical(decisive);
    }
    operands.retain(|operand| !is(operand, !decisive));
    match operands.len() {
        0 => logical(!decisive),
        1 => operands.remove(0),
        _ => Form::new(Label::Operator(operator), operands),
    }
}

fn comparison(operator: BinaryOp, mut operands: Vec<Form>) -> Form {
    let turned = match operator {
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        _ => operator,
    };
    if turned != operator {
        operands.reverse();
    }
    let (a, b) = (&operands[0], &operands[1]);
    let numbers = if is_empty(a) && is_empty(b) {
        Some((0.0, 0.0))
    } else {
        a.number().zip(b.number())
    };
    match (turned, numbers) {
        (BinaryOp::Equal, Some((a, b))) => logical(a == b),
        (BinaryOp::NotEqual, Some((a, b))) => logical(a != b),
        (BinaryOp::Less, Some((a, b))) => logical(a < b),
        (BinaryOp::LessEqual, Some((a, b))) => logical(a <= b),
        _ => Form::new(Label::Operator(turned), operands),
    }
}

fn logical(value: bool) -> Form {
    Form::leaf(Label::Logical(Some(value)))
}

fn is(form: &Form, value: bool) -> bool {
    form.label == Label::Logical(Some(value))
}

fn empty() -> Form {
    Form::leaf(Label::Aggregate)
}

fn is_empty(form: &Form) -> bool {
    form.label == Label::Aggregate && form.parts.is_empty()
}
