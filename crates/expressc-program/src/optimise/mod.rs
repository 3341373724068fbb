//! Rewrites that make routines cheaper and leave every result as it is. None knows any schema.

mod cheap_first;
mod guard;
mod identity;
mod narrow;
mod once;
mod type_names;

use super::{Node, Op, Operator, Origin, Program, Step};

pub(super) fn optimise(program: &mut Program<'_>) {
    let Program {
        closure,
        numbers,
        bodies,
        functions,
        ..
    } = program;
    let (library, names, mut hoisted) =
        (closure.library, type_names::Names::new(closure, numbers), 0);
    let routines = bodies
        .iter_mut()
        .map(|body| &mut body.routine)
        .chain(functions.iter_mut().map(|f| &mut f.routine));
    for routine in routines {
        Step::for_each_node_mut(&mut routine.steps, &mut |node| {
            bottom_up(node, &mut |node| names.fold(node));
            once::hoist(node, &mut hoisted);
            cheap_first::reorder(node, library, numbers);
        });
    }
    (0..)
        .zip(functions.iter_mut())
        .for_each(|(number, function)| guard::mark(number, function));

    let identity = identity::Identity {
        library,
        numbers,
        parameters: Default::default(),
    };
    let mut narrower = narrow::Narrower {
        identity,
        functions,
        joins: 0,
    };
    for body in bodies
        .iter_mut()
        .filter(|body| matches!(body.origin, Origin::Global(_) | Origin::Each(..)))
    {
        Step::for_each_node_mut(&mut body.routine.steps, &mut |node| {
            bottom_up(node, &mut |node| narrower.narrow(node))
        });
    }
    let identity = narrower.identity;
    identity.add_notes_to(functions);
}

fn bottom_up(node: &mut Node, rewrite: &mut impl FnMut(&mut Node)) {
    node.for_each_child_mut(&mut |child| bottom_up(child, rewrite));
    rewrite(node);
}

/// Makes the node the first operand of `operator`.
fn wrap(node: &mut Node, operator: Operator, further: impl IntoIterator<Item = Node>) {
    let first = Node {
        op: std::mem::take(&mut node.op),
        span: node.span,
    };
    node.op = Op::Apply(operator, [first].into_iter().chain(further).collect());
}
