//! Lets the runtime change a variable's aggregate in place.
//!
//! ```text
//! a[1] := 5;  b := a;  a[2] := 6;
//! ```
//!
//! Assignment copies an aggregate, so `b` must not get the 6. But to copy at each `a[i] := …` would
//! make a loop quadratic. The runtime copies at the first, and marks the copy as `a`'s alone. This
//! pass wraps each read that may pass the whole value on, as `b := a` does, in a `Share`, which takes
//! that mark off.

use rustc_hash::FxHashSet;

use crate::{Builtin, Node, Op, Operator, Slot, Step};

pub(super) fn mark(steps: &mut [Step]) {
    let mut changed = FxHashSet::default();
    Step::for_each_node(steps, &mut |node| changed.extend(changed_in_place(node)));
    if !changed.is_empty() {
        Step::for_each_node_mut(steps, &mut |node| share_reads(node, &changed));
    }
}

/// The variable that the right side of an assignment changes in place.
fn changed_in_place(node: &Node) -> Option<Slot> {
    let Op::Apply(operator, operands) = &node.op else {
        return None;
    };
    match operator {
        Operator::Coerce(_) | Operator::Bounded => changed_in_place(&operands[0]),
        _ if changes_first_operand(operator) => {
            let whole = &operands[0];
            match whole.operands_of(&Operator::Builtin(Builtin::Nvl)) {
                Some(variable_or_empty) => variable_or_empty[0].as_local(),
                None => whole.as_local(),
            }
        }
        _ => None,
    }
}

fn changes_first_operand(operator: &Operator) -> bool {
    matches!(
        operator,
        Operator::StoreElement | Operator::InsertInPlace | Operator::RemoveInPlace
    )
}

fn share_reads(node: &mut Node, changed: &FxHashSet<Slot>) {
    match &mut node.op {
        Op::Local(slot) if changed.contains(slot) => node.wrap(Operator::Share, []),
        Op::Apply(operator, operands) => {
            for (position, operand) in operands.iter_mut().enumerate() {
                let is_target = position == 0 && changes_first_operand(operator);
                let is_inspected =
                    operand.as_local().is_some() && only_inspects(operator, position);
                if !is_target && !is_inspected {
                    share_reads(operand, changed);
                }
            }
        }
        _ => node.for_each_child_mut(&mut |child| share_reads(child, changed)),
    }
}

/// Whether the operator's result cannot be, or hold, its operand at that position.
fn only_inspects(operator: &Operator, position: usize) -> bool {
    use Builtin::{Hiindex, Loindex, Sizeof};
    match operator {
        Operator::Index | Operator::Builtin(Sizeof | Hiindex | Loindex) => position == 0,
        Operator::Member => true,
        _ => false,
    }
}
