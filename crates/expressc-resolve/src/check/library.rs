//! Fills the tables of the library: the data model on one core, and the algorithms on another.

use std::{panic, thread};

use expressc_syntax::{Diagnostic, limits};

use super::Checker;
use crate::ir::{EntityId, Library, NameUse, Names, SchemaId, TypeId};
use crate::link::Environment;

/// With fewer algorithms and rules, a thread costs more than it saves.
const WORTH_A_THREAD: usize = 40;

/// What one thread has lowered.
struct Half {
    library: Library,
    diagnostics: Vec<Diagnostic>,
    uses: Vec<NameUse>,
}

impl Half {
    fn new(library: Library, checker: Checker) -> Half {
        Half {
            library,
            diagnostics: checker.diagnostics,
            uses: checker.uses,
        }
    }
}

/// The library, without its sources and remarks, and what is wrong with it.
pub(crate) fn lower(env: &Environment) -> (Library, Vec<Diagnostic>) {
    let unspent = env.suggestions.left();
    let (model, code) = in_parallel(env).unwrap_or_else(|| {
        env.suggestions.refill(unspent);
        (data_model(env), algorithms(env))
    });
    let library = Library {
        schemas: code.library.schemas,
        constants: code.library.constants,
        algorithms: code.library.algorithms,
        rules: code.library.rules,
        variables: code.library.variables,
        names: Names::new(vec![model.uses, code.uses]),
        ..model.library
    };
    let mut diagnostics = model.diagnostics;
    diagnostics.extend(code.diagnostics);
    (library, diagnostics)
}

/// `None` also if the threads used up the suggestions, since chance would then decide which errors got one.
fn in_parallel(env: &Environment) -> Option<(Half, Half)> {
    if env.algorithms.len() + env.rules.len() < WORTH_A_THREAD {
        return None;
    }
    let halves = thread::scope(|scope| {
        let other = thread::Builder::new()
            .stack_size(limits::STACK_SIZE)
            .spawn_scoped(scope, || algorithms(env))
            .ok()?;
        Some((
            data_model(env),
            other
                .join()
                .unwrap_or_else(|payload| panic::resume_unwind(payload)),
        ))
    });
    halves.filter(|_| env.suggestions.left() > 0)
}

fn data_model(env: &Environment) -> Half {
    let mut checker = Checker::new(env);
    let library = Library {
        types: (0..env.types.len() as u32)
            .map(|id| checker.defined_type(TypeId(id)))
            .collect(),
        entities: (0..env.entities.len() as u32)
            .map(|id| checker.entity(EntityId(id)))
            .collect(),
        attributes: env
            .attributes
            .iter()
            .map(|attribute| checker.attribute(attribute))
            .collect(),
        subtype_constraints: env
            .subtype_constraints
            .iter()
            .map(|each| checker.subtype_constraint(each))
            .collect(),
        ..Library::default()
    };
    Half::new(library, checker)
}

fn algorithms(env: &Environment) -> Half {
    let mut checker = Checker::new(env);
    let library = Library {
        schemas: (0..env.units.len() as u32)
            .map(|id| checker.schema(SchemaId(id)))
            .collect(),
        constants: checker.constants(),
        algorithms: env
            .algorithms
            .iter()
            .map(|algorithm| checker.algorithm(algorithm))
            .collect(),
        rules: env
            .rules
            .iter()
            .map(|rule| checker.global_rule(rule))
            .collect(),
        variables: checker.variables(),
        ..Library::default()
    };
    Half::new(library, checker)
}
