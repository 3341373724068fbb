//! Rewrites that make routines cheaper and leave every result as it is. None knows any schema.

mod cheap_first;
mod type_names;

use super::{Node, Program, Step};

pub(super) fn optimise(program: &mut Program<'_>) {
    let Program { closure, numbers, bodies, functions, .. } = program;
    let names = type_names::Names::new(closure, numbers);
    let routines = bodies.iter_mut().map(|body| &mut body.routine).chain(functions.iter_mut().map(|f| &mut f.routine));
    for routine in routines {
        Step::for_each_node_mut(&mut routine.steps, &mut |node| {
            bottom_up(node, &mut |node| names.fold(node));
            cheap_first::reorder(node, closure.library, numbers);
        });
    }
}

fn bottom_up(node: &mut Node, rewrite: &mut impl FnMut(&mut Node)) {
    node.for_each_child_mut(&mut |child| bottom_up(child, rewrite));
    rewrite(node);
}
