//! Reduces a form to what it means for an old file, in which new entities have no instances.
//!
//! If `slab` is new, this rule cannot be violated by an old file:
//!
//! ```text
//! SIZEOF(QUERY(i <* items | 'MILL.SLAB' IN TYPEOF(i))) = 0
//! SIZEOF(QUERY(i <* items | FALSE)) = 0
//! SIZEOF([]) = 0
//! TRUE
//! ```
//!
//! The form is rewritten from its leaves up. Each step replaces a part by the value that it has in
//! every old file, or by another spelling of itself. So that more rules look alike, numeric
//! constants become their values, and `>` and `>=` are turned round.

use expressc_resolve::ir::{
    AttributeKind, BinaryOp, Builtin, ConstantId, ExprKind, Item, Type, UnaryOp,
};

use crate::comparison::Comparison;
use crate::form::{Access, Form, Label};
use crate::side::Side;

impl Comparison<'_> {
    /// Whether a form of each edition has the same value in every old file.
    pub fn same_in_old_files(&self, old: Form, new: Form) -> bool {
        let old = self.simplify(&self.old, old);
        let new = self.simplify(&self.new, new);
        self.same(&old, &new)
    }

    /// `side` is the edition that the form comes from.
    pub fn simplify(&self, side: &Side, form: Form) -> Form {
        let parts = form.parts.into_iter().map(|part| self.simplify(side, part));
        let form = Form::new(form.label, parts.collect());
        if let Some(value) = self.known_value(side, &form) {
            return value;
        }
        match (&form.label, &form.parts[..]) {
            (Label::Operator(BinaryOp::Multiply), [left, right])
                if is_typeof(left) || is_typeof(right) =>
            {
                self.type_intersection(form)
            }
            (&Label::Operator(operator @ (BinaryOp::And | BinaryOp::Or)), _) => {
                junction(operator, form.parts)
            }
            (&Label::Operator(operator), [_, _]) => comparison(operator, form.parts),
            (Label::Syntax("interval"), [lower, upper]) if has_literal_bounds(lower, upper) => {
                junction(BinaryOp::And, form.parts)
            }
            (Label::If, _) => branch_taken(form),
            (Label::Repeat, [from, to, by, ..]) if never_runs(from, to, by) => {
                Form::leaf(Label::Block)
            }
            (Label::Block, _) => flattened_block(form.parts),
            (Label::GlobalRule, [body, condition, locals @ ..]) => self
                .without_locals(side, body, condition, locals)
                .unwrap_or(form),
            _ => form,
        }
    }

    /// The value that an expression has in every old file, if that is plain to see.
    fn known_value(&self, side: &Side, form: &Form) -> Option<Form> {
        let is_new = std::ptr::addr_eq(side, &self.new);
        let value = match (&form.label, &form.parts[..]) {
            (&Label::Item(Item::Constant(id)), _) => numeric_constant(side, id)?,
            (&Label::Population(entity), _) if is_new && !self.has_old_instances(entity) => empty(),
            (Label::Attribute(access), _) if is_new && self.is_empty_inverse(access) => empty(),
            (Label::Builtin(Builtin::Usedin), [_, role]) if self.names_new_type(role) => empty(),
            (Label::Query, [source, _]) if is_empty(source) => empty(),
            (Label::Query, [_, condition]) if is_logical(condition, false) => empty(),
            (Label::Builtin(Builtin::Sizeof | Builtin::Hiindex), [operand])
                if is_empty(operand) =>
            {
                Form::leaf(Label::Integer(0))
            }
            (Label::Operator(BinaryOp::In), [name, types])
                if is_typeof(types) && self.names_new_type(name) =>
            {
                logical(false)
            }
            (Label::Unary(UnaryOp::Not), [operand]) if is_logical(operand, true) => logical(false),
            (Label::Unary(UnaryOp::Not), [operand]) if is_logical(operand, false) => logical(true),
            _ => return None,
        };
        Some(value)
    }

    /// Takes the names of new types out of `['S.A', 'S.B'] * TYPEOF(x)`.
    fn type_intersection(&self, mut form: Form) -> Form {
        for operand in &mut form.parts {
            if operand.label == Label::Aggregate {
                operand.parts.retain(|name| !self.names_new_type(name));
            }
        }
        if form.parts.iter().any(is_empty) {
            return empty();
        }
        form
    }

    /// Whether it is the name of a type that no value in an old file has.
    fn names_new_type(&self, form: &Form) -> bool {
        let Label::Name { text, .. } = &form.label else {
            return false;
        };
        let Some(meaning) = self.new.meaning(text) else {
            return false;
        };
        self.new.closure.contains(meaning.item) && !self.has_old_values(meaning.item)
    }

    /// Whether it reads a SET or BAG of referrers that no old file can have.
    fn is_empty_inverse(&self, access: &Access) -> bool {
        let Some(id) = access.attribute else {
            return false;
        };
        let AttributeKind::Inverse { entity, .. } = self.new[id].kind else {
            return false;
        };
        matches!(self.new[id].ty, Type::Aggregate(_)) && !self.has_old_instances(entity)
    }

    /// A global rule's condition with the values of its variables, if its body only gives them
    /// literals.
    fn without_locals(
        &self,
        side: &Side,
        body: &Form,
        condition: &Form,
        locals: &[Form],
    ) -> Option<Form> {
        let mut values: Vec<_> = locals.iter().map(initial_literal).collect();
        for statement in &body.parts {
            let (Label::Assign, [place, value]) = (&statement.label, &statement.parts[..]) else {
                return None;
            };
            let Label::Local(number) = place.label else {
                return None;
            };
            let value = self.simplify(side, substitute(value, &values)?);
            values[number] = as_literal(&value);
        }
        Some(self.simplify(side, substitute(condition, &values)?))
    }
}

fn numeric_constant(side: &Side, id: ConstantId) -> Option<Form> {
    let value = &side[id].value;
    let label = match value.kind {
        ExprKind::Real(real) => Label::Real(real),
        _ => Label::Integer(side.integer(value)?),
    };
    Some(Form::leaf(label))
}

/// An interval is UNKNOWN if any operand is `?`. With literals for bounds, so is the AND of its
/// halves.
fn has_literal_bounds(lower_half: &Form, upper_half: &Form) -> bool {
    let low = lower_half.parts.first().and_then(Form::number);
    let high = upper_half.parts.last().and_then(Form::number);
    low.is_some() && high.is_some()
}

/// UNKNOWN takes the ELSE branch, as FALSE does (13.7).
fn branch_taken(mut statement: Form) -> Form {
    match statement.parts[0].label {
        Label::Logical(Some(true)) => statement.parts.swap_remove(1),
        Label::Logical(_) => statement.parts.swap_remove(2),
        _ => statement,
    }
}

fn never_runs(from: &Form, to: &Form, by: &Form) -> bool {
    let (Some(from), Some(to)) = (from.number(), to.number()) else {
        return false;
    };
    by.label == Label::Integer(1) && from > to
}

fn flattened_block(statements: Vec<Form>) -> Form {
    let mut flat = Vec::new();
    for statement in statements {
        if statement.label == Label::Block {
            flat.extend(statement.parts);
        } else {
            flat.push(statement);
        }
    }
    Form::new(Label::Block, flat)
}

fn initial_literal(declaration: &Form) -> Option<Form> {
    match (&declaration.label, &declaration.parts[..]) {
        (Label::Syntax("variable"), [_, initial_value]) => as_literal(initial_value),
        _ => None,
    }
}

fn as_literal(form: &Form) -> Option<Form> {
    if is_empty(form) || matches!(form.label, Label::Integer(_) | Label::Logical(_)) {
        return Some(form.clone());
    }
    None
}

/// Replaces each local by its value. `None` if that of one is not known.
fn substitute(form: &Form, values: &[Option<Form>]) -> Option<Form> {
    if let Label::Local(number) = form.label {
        return values[number].clone();
    }
    let mut parts = Vec::new();
    for part in &form.parts {
        parts.push(substitute(part, values)?);
    }
    Some(Form::new(form.label.clone(), parts))
}

/// An AND or an OR without its literal operands.
fn junction(operator: BinaryOp, mut operands: Vec<Form>) -> Form {
    // One TRUE decides an OR, and one FALSE an AND.
    let decisive = operator == BinaryOp::Or;
    if operands.iter().any(|operand| is_logical(operand, decisive)) {
        return logical(decisive);
    }
    operands.retain(|operand| !is_logical(operand, !decisive));
    match operands.len() {
        0 => logical(!decisive),
        1 => operands.remove(0),
        _ => Form::new(Label::Operator(operator), operands),
    }
}

/// An operator with two operands. A comparison of literals becomes its value.
fn comparison(operator: BinaryOp, mut operands: Vec<Form>) -> Form {
    let turned = match operator {
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        _ => operator,
    };
    if turned != operator {
        operands.reverse();
    }
    let numbers = if operands.iter().all(is_empty) {
        // Two empty aggregates compare as two equal numbers do.
        Some((0.0, 0.0))
    } else {
        operands[0].number().zip(operands[1].number())
    };
    match (turned, numbers) {
        (BinaryOp::Equal, Some((left, right))) => logical(left == right),
        (BinaryOp::NotEqual, Some((left, right))) => logical(left != right),
        (BinaryOp::Less, Some((left, right))) => logical(left < right),
        (BinaryOp::LessEqual, Some((left, right))) => logical(left <= right),
        _ => Form::new(Label::Operator(turned), operands),
    }
}

fn logical(value: bool) -> Form {
    Form::leaf(Label::Logical(Some(value)))
}

fn is_typeof(form: &Form) -> bool {
    form.label == Label::Builtin(Builtin::Typeof)
}

fn is_logical(form: &Form, value: bool) -> bool {
    form.label == Label::Logical(Some(value))
}

fn empty() -> Form {
    Form::leaf(Label::Aggregate)
}

fn is_empty(form: &Form) -> bool {
    form.label == Label::Aggregate && form.parts.is_empty()
}
