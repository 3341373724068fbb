//! Keeps an expression valid when pruning has taken away the entity that justified it.
//!
//! With `c` a `curve`, `c.radius` is valid because the subtype `circle` has a radius (12.7.3). If the closure has no
//! `circle`, the expression is always `?`, and in a long form it would be an error. It is written `as_generic(c).radius`,
//! with a function that returns its argument: that has the same value, but no declared type to be held against. The
//! same is done for a group qualifier or a comparison whose two types have lost all that they had in common.

use expressc_resolve::ir::{Expr, ExprKind, Item, Library, Span, Statement, StatementKind, Ty};
use expressc_syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

use crate::edits::Edits;
use crate::expressions::Expressions;
use crate::family::Families;
use crate::plan::Plan;

pub fn loosen(plan: &Plan, expressions: &Expressions, families: &mut Families, edits: &mut Edits) {
    // A set, since several names may share one initial value.
    let mut operands = FxHashSet::default();
    for &(owner, expression) in &expressions.qualifiers {
        let operand = match &expression.kind {
            ExprKind::AttributeNamed(operand, name) if !families.can_have(operand.ty, name) => {
                operand
            }
            ExprKind::Group(operand, entity)
                if !families.can_meet(operand.ty, Ty::entity(*entity)) =>
            {
                operand
            }
            _ => continue,
        };
        let statements = statements_of(plan.library, owner);
        match statement_changing(plan.library, statements, expression) {
            Some(statement) => drop_statement(expression, statement, edits),
            None => operands.extend([operand.span]),
        }
    }
    for &[left, right] in &expressions.comparisons {
        if !families.can_meet(left.ty, right.ty) {
            operands.insert(left.span);
        }
    }

    let function = plan.names.unused("as_generic");
    for operand in &operands {
        edits.insert(operand.start, format!(" {function}("));
        edits.insert(operand.end, ")");
    }
    if !operands.is_empty() {
        edits.added += &format!(
            "(*\"{function}\" Hides a declared type, where an expression relies on an entity that is left out. *)
            FUNCTION {function} (item : GENERIC : t) : GENERIC : t; RETURN (item); END_FUNCTION;"
        );
    }
}

/// What is assigned to cannot be a call.
fn drop_statement(place: &Expr, statement: Span, edits: &mut Edits) {
    if matches!(place.kind, ExprKind::Group(..)) {
        return;
    }
    edits.cut(statement, ";");
    let message = "no entity of the long form has this attribute, so the statement is left out";
    let warning = Diagnostic::warning(Code::UnknownAttribute, place.span, message);
    edits.diagnostics.push(warning);
}

fn statements_of(library: &Library, item: Item) -> &[Statement] {
    match item {
        Item::Algorithm(id) => &library[id].body.statements,
        Item::Rule(id) => &library[id].body.statements,
        _ => &[],
    }
}

/// The statement that has `expression` at the start of what it changes.
fn statement_changing(
    library: &Library,
    statements: &[Statement],
    expression: &Expr,
) -> Option<Span> {
    let statement = statements
        .iter()
        .find(|each| each.span.contains(expression.span))?;
    let mut places: Vec<&Expr> = Vec::new();
    let mut blocks: Vec<&[Statement]> = Vec::new();
    match &statement.kind {
        StatementKind::Assign { place, .. }
        | StatementKind::Insert { place, .. }
        | StatementKind::Remove { place, .. } => places.push(place),
        StatementKind::Alias { place, body, .. } => {
            places.push(place);
            blocks.push(body);
        }
        StatementKind::Call(procedure, arguments) => {
            let pairs = library[*procedure].parameters.iter().zip(arguments);
            let changed = pairs.filter(|(parameter, _)| parameter.by_reference);
            places.extend(changed.map(|(_, argument)| argument));
        }
        StatementKind::Case {
            actions, otherwise, ..
        } => {
            blocks.extend(actions.iter().map(|(_, body)| body.as_slice()));
            blocks.push(otherwise);
        }
        StatementKind::If {
            then, otherwise, ..
        } => blocks.extend([&then[..], otherwise]),
        StatementKind::Repeat(repeat) => blocks.push(&repeat.body),
        _ => {}
    }
    if places
        .iter()
        .any(|place| place.span.start == expression.span.start)
    {
        return Some(statement.span);
    }
    blocks
        .into_iter()
        .find_map(|block| statement_changing(library, block, expression))
}
