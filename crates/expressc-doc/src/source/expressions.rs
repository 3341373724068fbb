//! Visits the expressions of a declaration.

use expressc_resolve::ir::{AttributeKind, Body, Expr, ExprKind, Item, Library, Statement, StatementKind, Type};

/// Every expression and subexpression, in no particular order.
pub(super) fn expressions(library: &Library, item: Item) -> Vec<&Expr> {
    let mut found: Vec<_> = library.where_rules(item).iter().map(|rule| &rule.condition).collect();
    match item {
        Item::Entity(entity) => {
            for attribute in library[entity].attributes.iter().map(|&id| &library[id]) {
                add_bounds(&attribute.ty, &mut found);
                if let AttributeKind::Derived(value) = &attribute.kind {
                    found.push(value);
                }
            }
        }
        Item::Algorithm(id) => add_body(library, &library[id].body, &mut found),
        Item::Rule(id) => add_body(library, &library[id].body, &mut found),
        Item::Constant(id) => found.push(&library[id].value),
        Item::Type(_) | Item::SubtypeConstraint(_) => {}
    }
    for next in 0.. {
        let Some(&expr) = found.get(next) else { break };
        add_operands(expr, &mut found);
    }
    found
}

fn add_bounds<'l>(mut ty: &'l Type, found: &mut Vec<&'l Expr>) {
    while let Type::Aggregate(aggregate) = ty {
        found.extend(aggregate.bounds.iter().flat_map(|(lower, upper)| [lower, upper]));
        ty = &aggregate.element;
    }
}

fn add_body<'l>(library: &'l Library, body: &'l Body, found: &mut Vec<&'l Expr>) {
    for (variable, initial) in &body.locals {
        add_bounds(&library[*variable].ty, found);
        found.extend(initial);
    }
    let mut pending: Vec<&Statement> = body.statements.iter().collect();
    while let Some(statement) = pending.pop() {
        match &statement.kind {
            StatementKind::Alias { place, body, .. } => {
                found.push(place);
                pending.extend(body);
            }
            StatementKind::Assign { place, value } => found.extend([place, value]),
            StatementKind::Case { selector, actions, otherwise } => {
                found.extend(actions.iter().flat_map(|(labels, _)| labels).chain([selector]));
                pending.extend(actions.iter().flat_map(|(_, body)| body).chain(otherwise));
            }
            StatementKind::If { condition, then, otherwise } => {
                found.push(condition);
                pending.extend(then.iter().chain(otherwise));
            }
            StatementKind::Call(_, arguments) => found.extend(arguments),
            StatementKind::Insert { place, element, position } => found.extend([place, element, position]),
            StatementKind::Remove { place, position } => found.extend([place, position]),
            StatementKind::Repeat(repeat) => {
                found.extend(repeat.increment.iter().flat_map(|step| step.by.iter().chain([&step.from, &step.to])));
                found.extend(repeat.while_condition.iter().chain(&repeat.until_condition));
                pending.extend(&repeat.body);
            }
            StatementKind::Return(value) => found.extend(value),
            StatementKind::Escape | StatementKind::Skip | StatementKind::Fault(_) => {}
        }
    }
}

fn add_operands<'l>(expr: &'l Expr, found: &mut Vec<&'l Expr>) {
    match &expr.kind {
        ExprKind::Attribute(operand, _)
        | ExprKind::AttributeNamed(operand, _)
        | ExprKind::Group(operand, _)
        | ExprKind::Unary(_, operand) => found.push(operand),
        ExprKind::Index(a, b) | ExprKind::Query { source: a, condition: b, .. } => found.extend([&**a, b]),
        ExprKind::Range(operands) | ExprKind::Interval(operands, _) => found.extend(&**operands),
        ExprKind::Chain(first, rest) => found.extend(rest.iter().map(|(_, operand)| operand).chain([&**first])),
        ExprKind::Aggregate(elements) => {
            found.extend(elements.iter().flat_map(|(element, count)| count.iter().chain([element])));
        }
        ExprKind::Call(_, arguments) | ExprKind::Builtin(_, arguments) | ExprKind::Construct(_, arguments) => {
            found.extend(arguments);
        }
        _ => {}
    }
}
