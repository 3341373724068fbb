//! Rewrites that make routines cheaper and leave every verdict as it is. None knows any schema.
//!
//! `docs/contributing/optimiser.md` has the overview, and each pass opens with why it is right.

mod cheap_first;
mod guard;
mod identity;
mod narrow;
mod once;
mod type_names;

use super::{Node, Origin, Program, Step};
use identity::Identity;
use narrow::Narrower;
use type_names::Names;

pub(super) fn optimise(program: &mut Program<'_>) {
    simplify_expressions(program);
    for (number, function) in (0..).zip(&mut program.functions) {
        guard::mark(number, function);
    }
    narrow_queries(program);
}

/// The passes that look at one expression at a time.
fn simplify_expressions(program: &mut Program<'_>) {
    let names = Names::new(&program.closure, &program.numbers);
    let bodies = program.bodies.iter_mut().map(|body| &mut body.routine);
    let functions = program
        .functions
        .iter_mut()
        .map(|function| &mut function.routine);
    let mut hoisted = 0;
    for routine in bodies.chain(functions) {
        Step::for_each_node_mut(&mut routine.steps, &mut |node| {
            bottom_up(node, &mut |node| names.fold(node));
            once::hoist(node, &mut hoisted);
            cheap_first::reorder(node, program.closure.library, &program.numbers);
        });
    }
}

/// Only global rules can name a population.
fn narrow_queries(program: &mut Program<'_>) {
    let mut identity = Identity::new(program.closure.library, &program.numbers);
    let mut narrower = Narrower::new(&mut identity, &program.functions);
    for body in &mut program.bodies {
        if matches!(body.origin, Origin::Global(_) | Origin::Each(..)) {
            Step::for_each_node_mut(&mut body.routine.steps, &mut |node| {
                bottom_up(node, &mut |node| narrower.narrow(node));
            });
        }
    }
    identity.add_notes_to(&mut program.functions);
}

fn bottom_up(node: &mut Node, rewrite: &mut impl FnMut(&mut Node)) {
    node.for_each_child_mut(&mut |child| bottom_up(child, rewrite));
    rewrite(node);
}
