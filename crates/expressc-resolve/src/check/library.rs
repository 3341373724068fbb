//! Fills the tables of the library: the data model on one thread, and the algorithms on another.

use expressc_syntax::Diagnostic;

use super::Checker;
use crate::ir::{EntityId, Library, NameUse, Names, SchemaId, TypeId};
use crate::link::Environment;
use crate::parallel::side_by_side;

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
    let (model, code) = both_halves(env);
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

fn both_halves(env: &Environment) -> (Half, Half) {
    let unspent = env.suggestions.left();
    // If the threads use up the suggestions, chance decides which errors get one, so the work is done again in order.
    if let Some(halves) = side_by_side(env, || data_model(env), || algorithms(env))
        && env.suggestions.left() > 0
    {
        return halves;
    }
    env.suggestions.refill(unspent);
    (data_model(env), algorithms(env))
}

fn data_model(env: &Environment) -> Half {
    let mut checker = Checker::new(env);
    let type_ids = (0..env.types.len() as u32).map(TypeId);
    let entity_ids = (0..env.entities.len() as u32).map(EntityId);
    let constraints = env.subtype_constraints.iter();
    let library = Library {
        types: type_ids.map(|id| checker.defined_type(id)).collect(),
        entities: entity_ids.map(|id| checker.entity(id)).collect(),
        attributes: env
            .attributes
            .iter()
            .map(|each| checker.attribute(each))
            .collect(),
        subtype_constraints: constraints
            .map(|each| checker.subtype_constraint(each))
            .collect(),
        ..Library::default()
    };
    Half::new(library, checker)
}

fn algorithms(env: &Environment) -> Half {
    let mut checker = Checker::new(env);
    let schema_ids = (0..env.units.len() as u32).map(SchemaId);
    let library = Library {
        schemas: schema_ids.map(|id| checker.schema(id)).collect(),
        constants: checker.constants(),
        algorithms: env
            .algorithms
            .iter()
            .map(|each| checker.algorithm(each))
            .collect(),
        rules: env
            .rules
            .iter()
            .map(|each| checker.global_rule(each))
            .collect(),
        variables: checker.variables(),
        ..Library::default()
    };
    Half::new(library, checker)
}
