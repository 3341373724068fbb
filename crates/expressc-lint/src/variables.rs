//! Parameters and variables that nothing reads, and a QUERY whose condition is the same for every element.

use expressc_resolve::ir::{ExprKind, Item, Library, Span, StatementKind, Target, VariableId};
use expressc_syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

use crate::walk;

pub(crate) fn check(library: &Library, item: Item, warnings: &mut Vec<Diagnostic>) {
    check_queries(library, item, warnings);
    let Some(body) = walk::body(library, item) else {
        return;
    };
    let mut variables: Vec<VariableId> = body.locals.iter().map(|(id, _)| *id).collect();
    let mut assignments: FxHashSet<Span> = FxHashSet::default();
    for statement in walk::statements(library, item) {
        match &statement.kind {
            StatementKind::Alias { variable, .. } => variables.push(*variable),
            StatementKind::Assign { place, .. } if matches!(place.kind, ExprKind::Variable(_)) => {
                assignments.insert(place.span);
            }
            _ => {}
        }
    }

    // The text of nested algorithms is included, since they may use the variables too.
    let mut named = FxHashSet::default();
    let mut read = FxHashSet::default();
    for name in library.names.uses_in(library.head(item).span) {
        if let Target::Variable(id) = name.target {
            named.insert(id);
            if !assignments.contains(&name.span) {
                read.insert(id);
            }
        }
    }

    let mut warn = |code: Code, id: VariableId, noun: &str, complaint: &str| {
        let message = format!("the {noun} `{}` {complaint}", library[id].name);
        warnings.push(Diagnostic::warning(code, library[id].name_span, message));
    };
    for (position, id) in variables.into_iter().enumerate() {
        // An assignment to an alias changes what that stands for.
        let is_local = position < body.locals.len();
        if !named.contains(&id) {
            warn(Code::UnusedVariable, id, "variable", "is never used");
        } else if is_local && !read.contains(&id) {
            warn(
                Code::UnusedVariable,
                id,
                "variable",
                "is assigned, but never read",
            );
        }
    }
    let Item::Algorithm(algorithm) = item else {
        return;
    };
    for parameter in &library[algorithm].parameters {
        let id = parameter.variable;
        if !named.contains(&id) {
            warn(Code::UnusedParameter, id, "parameter", "is never used");
        } else if !parameter.by_reference && !read.contains(&id) {
            warn(
                Code::UnusedParameter,
                id,
                "parameter",
                "is assigned, but never read",
            );
        }
    }
}

fn check_queries(library: &Library, item: Item, warnings: &mut Vec<Diagnostic>) {
    for expr in walk::expressions(library, item) {
        let ExprKind::Query {
            variable,
            condition,
            ..
        } = &expr.kind
        else {
            continue;
        };
        // `QUERY(x <* all | TRUE)` is a way to copy an aggregate.
        let is_copy = matches!(condition.kind, ExprKind::Logical(Some(true)));
        if is_copy || walk::is_named_in(library, *variable, condition.span) {
            continue;
        }
        let variable = &library[*variable];
        let message = format!("the condition of this QUERY ignores `{}`", variable.name);
        let warning = Diagnostic::warning(Code::QueryIgnoresVariable, variable.name_span, message);
        warnings.push(warning.related(condition.span, "this selects all elements or none"));
    }
}
