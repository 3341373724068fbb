//! Checks the IR against the "Rules and restrictions" of ISO 10303-11 that do not decide what a schema means.
//!
//! `check` reports what keeps a text from being lowered. This pass reports the rest, such as a path without RETURN or
//! a redeclaration that widens a type. Published schemas have such breaches and still work, so each is a warning, and
//! the pass changes nothing. Where it cannot be sure, as with a generic operand or a faulty declaration, it is silent.

mod algorithm;
mod assignment;
mod builtin;
mod compatibility;
mod data_type;
mod entity;
mod expression;
mod fold;
mod format;
mod instance;
mod operator;
mod redeclaration;
mod return_path;
mod specialization;
mod statement;
mod type_label;

use expressc_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::ir::{
    AlgorithmId, EntityId, Library, RuleId, SchemaId, SubtypeConstraint, TypeId, VariableId,
};
use crate::link::Environment;
use crate::parallel::side_by_side;

/// Adds a warning for each breach, unless `diagnostics` already has something to say about that very text.
pub(crate) fn check(env: &Environment, library: &Library, diagnostics: &mut Vec<Diagnostic>) {
    let in_data_model = || Inspector::new(env, library).data_model();
    let in_algorithms = || Inspector::new(env, library).algorithms();
    let (first, second) = side_by_side(env, in_data_model, in_algorithms)
        .unwrap_or_else(|| (in_data_model(), in_algorithms()));

    let mut blamed: FxHashSet<Span> = diagnostics.iter().map(|earlier| earlier.span).collect();
    for warning in first.into_iter().chain(second) {
        if blamed.insert(warning.span) {
            diagnostics.push(warning);
        }
    }
}

struct Inspector<'l, 'a> {
    env: &'l Environment<'a>,
    library: &'l Library,
    warnings: Vec<Diagnostic>,
    /// The subtype constraints for each entity.
    constraints: Vec<Vec<&'l SubtypeConstraint>>,
    known: compatibility::Known,
    /// What the expressions that were inspected since this was last cleared refer to.
    mentioned: Mentioned,
    /// The variables of the REPEATs around the statement being inspected, and their aliases.
    counters: Vec<VariableId>,
}

#[derive(Default)]
struct Mentioned {
    /// SELF or an attribute, or faulty text that may have been one.
    this: bool,
    variables: Vec<VariableId>,
}

impl<'l, 'a> Inspector<'l, 'a> {
    fn new(env: &'l Environment<'a>, library: &'l Library) -> Self {
        let mut constraints = vec![Vec::new(); library.entities.len()];
        for constraint in &library.subtype_constraints {
            if let Some(of_entity) = constraints.get_mut(constraint.entity.index()) {
                of_entity.push(constraint);
            }
        }
        Inspector {
            env,
            library,
            warnings: Vec::new(),
            constraints,
            known: compatibility::Known::default(),
            mentioned: Mentioned::default(),
            counters: Vec::new(),
        }
    }

    fn data_model(mut self) -> Vec<Diagnostic> {
        let library = self.library;
        for index in 0..library.schemas.len() as u32 {
            self.schema(SchemaId(index));
        }
        for index in 0..library.types.len() as u32 {
            self.defined_type(TypeId(index));
        }
        self.select_cycles();
        for index in 0..library.entities.len() as u32 {
            self.entity(EntityId(index));
        }
        self.generalized_attributes();
        self.warnings
    }

    fn algorithms(mut self) -> Vec<Diagnostic> {
        let library = self.library;
        for constant in &library.constants {
            self.constant(constant);
        }
        for index in 0..library.algorithms.len() as u32 {
            self.algorithm(AlgorithmId(index));
        }
        for index in 0..library.rules.len() as u32 {
            self.global_rule(RuleId(index));
        }
        self.warnings
    }

    fn schema(&mut self, id: SchemaId) {
        for interface in &self.library[id].interfaces {
            if interface.schema == id {
                let message = "a schema cannot import from itself";
                self.warn(Code::UnknownImport, interface.span, "11", message);
            }
        }
    }

    /// Reports a breach of `clause`.
    #[cold]
    fn warn(&mut self, code: Code, span: Span, clause: &str, message: impl Into<String>) {
        self.warnings
            .push(Diagnostic::warning(code, span, message).citing(clause));
    }

    /// Adds a second place to the last warning.
    fn point_at(&mut self, span: Span, label: &str) {
        if let Some(warning) = self.warnings.last_mut() {
            warning.related.push((span, label.to_owned()));
        }
    }

    fn entity_name(&self, entity: EntityId) -> &'l str {
        &self.library[entity].head.name
    }

    /// Whether a fault that has been reported may hide some of its supertypes or attributes.
    fn is_incomplete(&self, entity: EntityId) -> bool {
        self.env.entities[entity.index()].is_incomplete
    }

    fn is_abstract(&self, entity: EntityId) -> bool {
        let constraints = &self.constraints[entity.index()];
        self.library[entity].is_abstract || constraints.iter().any(|each| each.is_abstract)
    }
}
