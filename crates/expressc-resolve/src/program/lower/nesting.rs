//! Nested algorithms, which get the outer variables that they use as further parameters.

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::closure::{Closure, Mention, mentions};
use crate::ir::{AlgorithmId, Item, Library, Parameter, VariableId};

/// The parameters and local variables of all that is around an algorithm.
fn outer_variables(library: &Library, id: AlgorithmId) -> Vec<VariableId> {
    let mut variables = Vec::new();
    for outer in std::iter::successors(library[id].head.enclosing, |&item| library.head(item).enclosing) {
        let (parameters, body) = match outer {
            Item::Algorithm(outer) => (&library[outer].parameters[..], &library[outer].body),
            Item::Rule(outer) => (&[][..], &library[outer].body),
            _ => continue,
        };
        variables.extend(
            parameters.iter().map(|parameter| parameter.variable).chain(body.locals.iter().map(|local| local.0)),
        );
    }
    variables
}

pub(super) fn captured(closure: &Closure<'_>) -> FxHashSet<VariableId> {
    let mut captured = FxHashSet::default();
    for &item in &closure.items {
        let Item::Algorithm(id) = item else { continue };
        let outer: FxHashSet<_> = outer_variables(closure.library, id).into_iter().collect();
        if !outer.is_empty() {
            mentions(closure.library, item, &mut |mention| match mention {
                Mention::Variable(variable) if outer.contains(&variable) => _ = captured.insert(variable),
                _ => {}
            });
        }
    }
    captured
}

impl Lowering<'_, '_> {
    /// Its own, then the outer variables that it or an algorithm beside it uses.
    pub(super) fn parameters(&self, id: AlgorithmId) -> Vec<Parameter> {
        let algorithm = &self.closure.library[id];
        let outer =
            outer_variables(self.closure.library, id).into_iter().filter(|variable| self.captured.contains(variable));
        let added = outer.map(|variable| Parameter { variable, by_reference: algorithm.result.is_none() });
        algorithm.parameters.iter().copied().chain(added).collect()
    }
}
