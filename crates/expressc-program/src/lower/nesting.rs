//! Nested algorithms, which get the outer variables that they use as further parameters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use expressc_resolve::closure::{Closure, Mention, mentions};
use expressc_resolve::ir::{
    AlgorithmId, Expr, ExprKind, Item, Library, Parameter, Statement, StatementKind, VariableId,
};

/// The parameters and local variables of all that is around an algorithm.
fn outer_variables(library: &Library, id: AlgorithmId) -> Vec<VariableId> {
    let mut variables = Vec::new();
    let mut enclosing = library[id].head.enclosing;
    while let Some(outer) = enclosing {
        enclosing = library.head(outer).enclosing;
        let body = match outer {
            Item::Algorithm(outer) => {
                let parameters = &library[outer].parameters;
                variables.extend(parameters.iter().map(|parameter| parameter.variable));
                &library[outer].body
            }
            Item::Rule(outer) => &library[outer].body,
            _ => continue,
        };
        variables.extend(body.locals.iter().map(|(variable, _)| *variable));
    }
    variables
}

/// The variables that nested algorithms use, each with whether one of those assigns to it.
pub(super) fn captured(closure: &Closure<'_>) -> FxHashMap<VariableId, bool> {
    let mut captured = FxHashMap::default();
    for &item in &closure.items {
        let Item::Algorithm(id) = item else { continue };
        let outer: FxHashSet<_> = outer_variables(closure.library, id).into_iter().collect();
        if outer.is_empty() {
            continue;
        }
        let library = closure.library;
        let mut assigned = FxHashSet::default();
        note_assigned(library, &library[id].body.statements, &mut assigned);
        mentions(library, item, &mut |mention| {
            if let Mention::Expression(expr) = mention
                && let ExprKind::Variable(variable) = expr.kind
                && outer.contains(&variable)
            {
                *captured.entry(variable).or_default() |= assigned.contains(&variable);
            }
        });
    }
    captured
}

fn note_assigned(
    library: &Library,
    statements: &[Statement],
    assigned: &mut FxHashSet<VariableId>,
) {
    for statement in statements {
        match &statement.kind {
            StatementKind::Assign { place, .. }
            | StatementKind::Insert { place, .. }
            | StatementKind::Remove { place, .. } => {
                assigned.extend(root(place));
            }
            StatementKind::Call(procedure, arguments) => {
                for (parameter, argument) in library[*procedure].parameters.iter().zip(arguments) {
                    if parameter.by_reference {
                        assigned.extend(root(argument));
                    }
                }
            }
            StatementKind::Alias {
                variable,
                place,
                body,
            } => {
                note_assigned(library, body, assigned);
                if assigned.contains(variable) {
                    assigned.extend(root(place));
                }
            }
            StatementKind::Case {
                actions, otherwise, ..
            } => {
                for (_, body) in actions {
                    note_assigned(library, body, assigned);
                }
                note_assigned(library, otherwise, assigned);
            }
            StatementKind::If {
                then, otherwise, ..
            } => {
                note_assigned(library, then, assigned);
                note_assigned(library, otherwise, assigned);
            }
            StatementKind::Repeat(repeat) => note_assigned(library, &repeat.body, assigned),
            StatementKind::Escape
            | StatementKind::Return(_)
            | StatementKind::Skip
            | StatementKind::Fault(_) => {}
        }
    }
}

/// The variable under a place's qualifiers.
fn root(place: &Expr) -> Option<VariableId> {
    match &place.kind {
        ExprKind::Variable(variable) => Some(*variable),
        ExprKind::Attribute(whole, _)
        | ExprKind::AttributeNamed(whole, _)
        | ExprKind::Group(whole, _)
        | ExprKind::Index(whole, _) => root(whole),
        ExprKind::Range(operands) => root(&operands[0]),
        _ => None,
    }
}

impl Lowering<'_, '_> {
    /// Whether the algorithm, or a nested one that it calls, names the variable.
    pub(super) fn uses(&self, id: AlgorithmId, variable: VariableId) -> bool {
        let library = self.library;
        let mut seen = FxHashSet::from_iter([id]);
        let mut pending = vec![id];
        let mut is_used = false;
        while let Some(caller) = pending.pop() {
            mentions(
                library,
                Item::Algorithm(caller),
                &mut |mention| match mention {
                    Mention::Expression(expr) => {
                        is_used |=
                            matches!(expr.kind, ExprKind::Variable(named) if named == variable);
                    }
                    Mention::Item(Item::Algorithm(callee)) => {
                        if library[callee].head.enclosing.is_some() && seen.insert(callee) {
                            pending.push(callee);
                        }
                    }
                    Mention::Item(_) => {}
                },
            );
        }
        is_used
    }

    /// Its own, then the outer variables that it or an algorithm beside it uses.
    pub(super) fn parameters(&self, id: AlgorithmId) -> Vec<Parameter> {
        let algorithm = &self.library[id];
        let is_procedure = algorithm.result.is_none();
        let mut parameters = algorithm.parameters.to_vec();
        for variable in outer_variables(self.library, id) {
            if let Some(&is_assigned) = self.index.captured.get(&variable) {
                parameters.push(Parameter {
                    variable,
                    by_reference: is_assigned && is_procedure,
                });
            }
        }
        parameters
    }
}
