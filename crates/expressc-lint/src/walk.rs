//! Goes through the statements and expressions of a declaration. The declarations nested in it are not entered.

use expressc_resolve::closure::{Mention, mentions};
use expressc_resolve::ir::{
    Body, Expr, ExprKind, Item, Library, Span, Statement, StatementKind, Target, VariableId,
};

pub(crate) fn body(library: &Library, item: Item) -> Option<&Body> {
    match item {
        Item::Algorithm(id) => Some(&library[id].body),
        Item::Rule(id) => Some(&library[id].body),
        _ => None,
    }
}

/// Each comes before its operands.
pub(crate) fn expressions(library: &Library, item: Item) -> Vec<&Expr> {
    let mut found = Vec::new();
    mentions(library, item, &mut |mention| {
        if let Mention::Expression(expr) = mention {
            found.push(expr);
        }
    });
    found
}

/// In the order of the text.
pub(crate) fn statements(library: &Library, item: Item) -> Vec<&Statement> {
    let mut found = Vec::new();
    if let Some(body) = body(library, item) {
        collect(&body.statements, &mut found);
    }
    found
}

fn collect<'l>(statements: &'l [Statement], found: &mut Vec<&'l Statement>) {
    for statement in statements {
        found.push(statement);
        match &statement.kind {
            StatementKind::Alias { body, .. } => collect(body, found),
            StatementKind::Repeat(repeat) => collect(&repeat.body, found),
            StatementKind::If {
                then, otherwise, ..
            } => {
                collect(then, found);
                collect(otherwise, found);
            }
            StatementKind::Case {
                actions, otherwise, ..
            } => {
                for (_, body) in actions {
                    collect(body, found);
                }
                collect(otherwise, found);
            }
            _ => {}
        }
    }
}

pub(crate) fn has_fault(library: &Library, item: Item) -> bool {
    let is_faulty_statement =
        |statement: &&Statement| matches!(statement.kind, StatementKind::Fault(_));
    let is_faulty_expression = |expr: &&Expr| matches!(expr.kind, ExprKind::Fault(_));
    statements(library, item).iter().any(is_faulty_statement)
        || expressions(library, item).iter().any(is_faulty_expression)
}

pub(crate) fn is_named_in(library: &Library, variable: VariableId, span: Span) -> bool {
    let uses = library.names.uses_in(span);
    uses.iter()
        .any(|name| name.target == Target::Variable(variable))
}
