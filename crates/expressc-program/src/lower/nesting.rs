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
    for outer in std::iter::successors(library[id].head.enclosing, |&item| {
        library.head(item).enclosing
    }) {
        let (parameters, body) = match outer {
            Item::Algorithm(outer) => (&library[outer].parameters[..], &library[outer].body),
            Item::Rule(outer) => (&[][..], &library[outer].body),
            _ => continue,
        };
        variables.extend(
            parameters
                .iter()
                .map(|parameter| parameter.variable)
                .chain(body.locals.iter().map(|local| local.0)),
        );
    }
    variables
}

/// The variables that nested algorithms use, each with whether one of those assigns to it.
pub(super) fn captured(closure: &Closure<'_>) -> FxHashMap<VariableId, bool> {
    let mut captured = FxHashMap::default();
    for &item in &closure.items {
        let Item::Algorithm(id) = item else { continue };
        let outer: FxHashSet<_> = outer_variables(closure.library, id).into_iter().collect();
        if !outer.is_empty() {
            let mut assigned = FxHashSet::default();
            note_assigned(
                closure.library,
                &closure.library[id].body.statements,
                &mut assigned,
            );
            mentions(closure.library, item, &mut |mention| match mention {
                Mention::Expression(&Expr {
                    kind: ExprKind::Variable(variable),
                    ..
                }) if outer.contains(&variable) => {
                    *captured.entry(variable).or_default() |= assigned.contains(&variable);
                }
                _ => {}
            });
        }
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
                let pairs = library[*procedure].parameters.iter().zip(arguments);
                assigned.extend(
                    pairs
                        .filter(|(parameter, _)| parameter.by_reference)
                        .filter_map(|(_, place)| root(place)),
                );
            }
            StatementKind::Alias {
                variable,
                place,
                body,
            } => {
                note_assigned(library, body, assigned);
                assigned.extend(root(place).filter(|_| assigned.contains(variable)));
            }
            StatementKind::Case {
                actions, otherwise, ..
            } => {
                actions
                    .iter()
                    .map(|action| &action.1)
                    .chain([otherwise])
                    .for_each(|b| note_assigned(library, b, assigned));
            }
            StatementKind::If {
                then, otherwise, ..
            } => {
                [then, otherwise]
                    .into_iter()
                    .for_each(|block| note_assigned(library, block, assigned));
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
        let library = self.closure.library;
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
        let algorithm = &self.closure.library[id];
        let added = outer_variables(self.closure.library, id)
            .into_iter()
            .filter_map(|variable| {
                Some(Parameter {
                    variable,
                    by_reference: *self.captured.get(&variable)? && algorithm.result.is_none(),
                })
            });
        algorithm.parameters.iter().copied().chain(added).collect()
    }
}
