//! Gives a shortcut to a function that asks an instance and all its ancestors for their users in one role.
//!
//! ```text
//! FUNCTION above (item; seen) : SET OF node;         FUNCTION owners (item) : SET OF owner;
//!   for each user of item that is a node               add each of USEDIN(item, 'S.OWNER.NODES')
//!     if it is not in seen + item                      for each ancestor in above(item, [])
//!       add it, and above(user, seen + item)             add each of USEDIN(ancestor, 'S.OWNER.NODES')
//! ```
//!
//! Unless the data has a cycle, `above` gives all that leads to the item by way of nodes. So the owners of an item are
//! its own and those of its parents, and the runtime (`express/ancestor.rs`) works that out once for each instance.
//! `owners` first asks the runtime, and goes on as it is written if that has no answer.

use super::collector::{self, Addition, collection_kind, is_empty_aggregate};
use super::{Functions, Optimiser};
use crate::{Attr, Builtin, Function, Node, Op, Operator, Routine, Slot, Step, Ty};
use expressc_resolve::ir::Span;

const ITEM: Slot = Slot(0);
const SEEN: Slot = Slot(1);

pub(super) struct Shortcut {
    operator: Operator,
    result_type: Ty,
    span: Span,
}

/// The shortcut, if the function has the form of `owners`.
pub(super) fn find(
    optimiser: &Optimiser<'_>,
    function: &Function,
    functions: Functions<'_, '_>,
) -> Option<Shortcut> {
    let (result_type, additions) = collector::describe(optimiser, &function.routine)?;
    if function.routine.parameters != 1 || collection_kind(optimiser, result_type) != Some("SET") {
        return None;
    }
    let [
        own,
        Addition::Each {
            source,
            element,
            additions,
        },
    ] = &additions[..]
    else {
        return None;
    };
    let role = role_added(own, ITEM)?;
    let [of_ancestor] = &additions[..] else {
        return None;
    };
    let Op::Call(walk, arguments) = &source.op else {
        return None;
    };
    let starts_afresh =
        matches!(&arguments[..], [item, seen] if is(item, ITEM) && is_empty_aggregate(seen));
    if !starts_afresh || role_added(of_ancestor, *element) != Some(role) {
        return None;
    }
    let through = parent_types(optimiser, *walk, functions)?;
    Some(Shortcut {
        operator: Operator::UsersOfAncestors(role.0, role.1, through),
        result_type,
        span: source.span,
    })
}

impl Shortcut {
    /// Puts `known := …; IF EXISTS(known) THEN RETURN (known); END_IF;` first.
    pub fn add_to(self, routine: &mut Routine) {
        let known = Slot(routine.slots.len() as u32);
        routine.slots.push("known".to_owned());
        let apply = |operator, slot| {
            Node::apply(operator, [Node::new(Op::Local(slot), self.span)], self.span)
        };
        let exists = apply(Operator::Builtin(Builtin::Exists), known);
        let result = apply(Operator::Coerce(self.result_type), known);
        let steps = [
            Step::Let(known, apply(self.operator, ITEM)),
            Step::Branch(vec![(exists, vec![Step::Return(result)])], Vec::new()),
        ];
        routine.steps.splice(..0, steps);
    }
}

fn is(node: &Node, slot: Slot) -> bool {
    node.as_local() == Some(slot)
}

/// The aggregate, if the addition adds just its elements.
fn aggregate_added(addition: &Addition) -> Option<&Node> {
    let Addition::Each {
        source,
        element,
        additions,
    } = addition
    else {
        return None;
    };
    matches!(&additions[..], [Addition::One(added)] if is(added, *element)).then_some(source)
}

/// The role, if the addition adds the users of `used` in one.
fn role_added(addition: &Addition, used: Slot) -> Option<(Ty, Attr)> {
    match &aggregate_added(addition)?.op {
        Op::Apply(Operator::UsedBy(entity, attribute), operands) if is(&operands[0], used) => {
            Some((*entity, *attribute))
        }
        _ => None,
    }
}

/// The types of the users that the function climbs to, if it has the form of `above`.
fn parent_types(
    optimiser: &Optimiser<'_>,
    walk: u32,
    functions: Functions<'_, '_>,
) -> Option<Box<[Ty]>> {
    let (_, additions) = collector::describe(optimiser, &functions(walk).routine)?;
    let [
        Addition::Each {
            source,
            element,
            additions,
        },
    ] = &additions[..]
    else {
        return None;
    };
    let [Addition::If(condition, additions)] = &additions[..] else {
        return None;
    };
    let [Addition::One(parent), Addition::One(further)] = &additions[..] else {
        return None;
    };
    let Op::Call(callee, arguments) = &further.op else {
        return None;
    };
    let climbs_on =
        *callee == walk && is(&arguments[0], *element) && is_seen_and_item(&arguments[1]);
    if !climbs_on || !is(parent, *element) || !tests_if_unseen(condition, *element) {
        return None;
    }

    let Op::Query(query) = &source.op else {
        return None;
    };
    let users = without_copying(optimiser, &query.source, functions);
    if query.enough.is_some() || !is(&users.operands_of(&Operator::UsedAnywhere)?[0], ITEM) {
        return None;
    }
    types_tested(&query.condition, query.variable)
}

fn is_seen_and_item(node: &Node) -> bool {
    matches!(node.operands_of(&Operator::Add), Some([seen, item]) if is(seen, SEEN) && is(item, ITEM))
}

/// Whether it is `NOT (user IN seen + item)`.
fn tests_if_unseen(condition: &Node, user: Slot) -> bool {
    let Some([test]) = condition.operands_of(&Operator::Not) else {
        return false;
    };
    let Op::Apply(Operator::Member | Operator::Visited, operands) = &test.op else {
        return false;
    };
    is(&operands[0], user) && is_seen_and_item(&operands[1])
}

/// The argument, if the node calls a function that only copies that into an aggregate of another kind.
fn without_copying<'n>(
    optimiser: &Optimiser<'_>,
    node: &'n Node,
    functions: Functions<'_, '_>,
) -> &'n Node {
    if let Op::Call(function, arguments) = &node.op
        && let [argument] = &arguments[..]
        && let Some((_, additions)) = collector::describe(optimiser, &functions(*function).routine)
        && let [addition] = &additions[..]
        && aggregate_added(addition).is_some_and(|copied| is(copied, Slot(0)))
    {
        return argument;
    }
    node
}

/// The types of `('S.A' IN TYPEOF(variable)) OR ('S.B' IN TYPEOF(variable))`.
fn types_tested(condition: &Node, variable: Slot) -> Option<Box<[Ty]>> {
    let tests = match &condition.op {
        Op::Any(operands) => &operands[..],
        _ => std::slice::from_ref(condition),
    };
    let tested = |test: &Node| match &test.op {
        Op::Apply(Operator::Is(ty), operands) if is(&operands[0], variable) => Some(*ty),
        _ => None,
    };
    tests.iter().map(tested).collect()
}
