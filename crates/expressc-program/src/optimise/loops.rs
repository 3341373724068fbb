//! What the passes on loops need to know about them.

use rustc_hash::FxHashSet;

use crate::{Builtin, Loop, Node, Op, Operator, Slot, Step};

/// The counter and the aggregate of `REPEAT i := 1 TO HIINDEX(aggregate)`, which may also have LOINDEX or SIZEOF.
/// Unless the aggregate is an ARRAY, the counter then picks each of its elements.
pub(super) fn counted_aggregate(repeat: &Loop) -> Option<(Slot, &Node)> {
    let (counter, [from, to, by]) = repeat.counter.as_ref()?;
    let aggregate = argument_of(to, Builtin::Hiindex).or(argument_of(to, Builtin::Sizeof))?;
    let starts_at_first = match argument_of(from, Builtin::Loindex) {
        Some(other) => name_one_aggregate(aggregate, other),
        None => matches!(from.op, Op::Integer(1)),
    };
    (starts_at_first && matches!(by.op, Op::Integer(1))).then_some((*counter, aggregate))
}

pub(super) fn argument_of(node: &Node, function: Builtin) -> Option<&Node> {
    node.operands_of(&Operator::Builtin(function))?.first()
}

/// Whether both are the same variable, or the same population.
pub(super) fn name_one_aggregate(first: &Node, second: &Node) -> bool {
    match (&first.op, &second.op) {
        (Op::Local(first), Op::Local(second)) => first == second,
        (Op::Instances(first), Op::Instances(second)) => first == second,
        _ => false,
    }
}

/// Whether it has no UNTIL, and no WHILE that does more than read a variable.
pub(super) fn has_plain_controls(repeat: &Loop) -> bool {
    let reads_variable = |condition: &Node| condition.as_local().is_some();
    repeat.until_condition.is_none() && repeat.while_condition.iter().all(reads_variable)
}

/// The variables that the steps set, in nested blocks too.
pub(super) fn assigned(steps: &[Step]) -> FxHashSet<Slot> {
    let mut slots = FxHashSet::default();
    Step::for_each(steps, &mut |step| {
        if let Step::Let(slot, _) | Step::Assign(slot, _) = step {
            slots.insert(*slot);
        }
    });
    slots
}

/// Whether the steps may change an entity, which any number of variables may hold. A call of a procedure is a `Let`.
pub(super) fn may_change_entities(steps: &[Step]) -> bool {
    let changes = |node: &Node| {
        matches!(
            node.op,
            Op::Apply(Operator::WithAttribute(_) | Operator::WithGroup(_), _)
        )
    };
    Step::any(steps, &|step| match step {
        Step::Let(_, value) => matches!(value.op, Op::Call(..)),
        Step::Assign(_, value) => value.has(&changes),
        _ => false,
    })
}

pub(super) fn reads_any(node: &Node, slots: &FxHashSet<Slot>) -> bool {
    node.has(&|node| node.as_local().is_some_and(|slot| slots.contains(&slot)))
}

/// The blocks directly inside a step.
pub(super) fn blocks_mut(step: &mut Step) -> Vec<&mut Vec<Step>> {
    match step {
        Step::Branch(arms, otherwise) => {
            let blocks = arms.iter_mut().map(|(_, block)| block);
            blocks.chain([otherwise]).collect()
        }
        Step::Loop(repeat) => vec![&mut repeat.body],
        _ => Vec::new(),
    }
}
