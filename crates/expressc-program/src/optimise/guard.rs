//! Lets the runtime remember the results of a recursive walk that guards against cycles:
//!
//! ```text
//! FUNCTION ancestors (item : node; seen : SET OF node) : SET OF node;
//!   … IF NOT (parent IN seen) THEN result := result + ancestors(parent, seen + parent); …
//! ```
//!
//! `seen` differs at each call, so no two calls look alike, and the walk runs once for each path.
//!
//! A parameter is a *guard* if the function does only three things with it: adds to it, hands it on
//! to itself in the same position, and asks it with IN. The result then depends on the guard only
//! through the answers of those INs. This pass turns them into `Visited`, which notes what was
//! asked, so the runtime can reuse a result for any guard that would give the same answers.

use rustc_hash::FxHashSet;

use super::bottom_up;
use crate::{Calling, Function, Node, Op, Operator, Routine, Slot, Step};

pub(super) fn mark(number: u32, function: &mut Function) {
    if function.calling != Calling::Plain || !calls(&function.routine, number) {
        return;
    }
    let Some(guard) = find_guard(number, &function.routine) else {
        return;
    };
    Step::for_each_node_mut(&mut function.routine.steps, &mut |node| {
        bottom_up(node, &mut |node| {
            if guard.is_asked_by(node)
                && let Op::Apply(operator, _) = &mut node.op
            {
                *operator = Operator::Visited;
            }
        });
    });
    function.calling = Calling::Guarded(guard.position);
}

fn calls(routine: &Routine, function: u32) -> bool {
    let is_call = |node: &Node| matches!(node.op, Op::Call(callee, _) if callee == function);
    has_node(&routine.steps, &is_call)
}

fn has_node(steps: &[Step], test: &impl Fn(&Node) -> bool) -> bool {
    let mut found = false;
    Step::for_each_node(steps, &mut |node| found |= node.has(test));
    found
}

fn find_guard(function: u32, routine: &Routine) -> Option<Guard> {
    let mut assignments = Vec::new();
    find_assignments(&routine.steps, &mut assignments);
    for position in 0..routine.parameters {
        let guard = Guard::new(function, position, &assignments);
        let is_asked = has_node(&routine.steps, &|node| guard.is_asked_by(node));
        if is_asked && guard.has_no_other_use(&routine.steps, &assignments) {
            return Some(guard);
        }
    }
    None
}

struct Assignment<'n> {
    target: Slot,
    value: &'n Node,
}

fn find_assignments<'s>(steps: &'s [Step], found: &mut Vec<Assignment<'s>>) {
    for step in steps {
        match step {
            &Step::Let(target, ref value) | &Step::Assign(target, ref value) => {
                found.push(Assignment { target, value });
            }
            Step::Branch(arms, otherwise) => {
                for (_, block) in arms {
                    find_assignments(block, found);
                }
                find_assignments(otherwise, found);
            }
            Step::Loop(repeat) => find_assignments(&repeat.body, found),
            Step::Escape | Step::Skip | Step::Return(_) => {}
        }
    }
}

/// A parameter that may be a guard.
struct Guard {
    function: u32,
    position: usize,
    /// The parameter, and the variables that are made of it.
    slots: FxHashSet<Slot>,
}

impl Guard {
    fn new(function: u32, position: usize, assignments: &[Assignment<'_>]) -> Self {
        let mut guard = Self {
            function,
            position,
            slots: FxHashSet::from_iter([Slot(position as u32)]),
        };
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for assignment in assignments {
                if guard.is_carried_by(assignment.value) {
                    has_grown |= guard.slots.insert(assignment.target);
                }
            }
        }
        guard
    }

    /// Whether the node is the guard, perhaps with more added.
    fn is_carried_by(&self, node: &Node) -> bool {
        match &node.op {
            Op::Local(slot) => self.slots.contains(slot),
            Op::Apply(Operator::Coerce(_) | Operator::Parameter(_), operands) => {
                self.is_carried_by(&operands[0])
            }
            Op::Apply(Operator::Add, operands) => {
                let extends = |guard, more| self.is_carried_by(guard) && !self.is_read_by(more);
                extends(&operands[0], &operands[1]) || extends(&operands[1], &operands[0])
            }
            _ => false,
        }
    }

    fn is_read_by(&self, node: &Node) -> bool {
        node.has(&|node| matches!(&node.op, Op::Local(slot) if self.slots.contains(slot)))
    }

    /// Whether the node is `… IN guard`.
    fn is_asked_by(&self, node: &Node) -> bool {
        let operands = node.operands_of(&Operator::Member);
        operands.is_some_and(|operands| self.is_carried_by(&operands[1]))
    }

    fn has_no_other_use(&self, steps: &[Step], assignments: &[Assignment<'_>]) -> bool {
        let is_assigned = |node: &Node| {
            let mut values = assignments.iter().map(|assignment| assignment.value);
            values.any(|value| std::ptr::eq(value, node))
        };
        let mut has_other_use = false;
        Step::for_each_node(steps, &mut |node| {
            let is_kept_in_variable = self.is_carried_by(node) && is_assigned(node);
            has_other_use |= !is_kept_in_variable && !self.is_only_asked_in(node);
        });
        !has_other_use
    }

    /// Whether the node's value depends on the guard only through IN.
    fn is_only_asked_in(&self, node: &Node) -> bool {
        let place_for_guard = match &node.op {
            Op::Local(slot) => return !self.slots.contains(slot),
            Op::Apply(Operator::Member, operands) => Some(&operands[1]),
            Op::Call(function, arguments) if *function == self.function => {
                Some(&arguments[self.position])
            }
            _ => None,
        };
        let mut is_only_asked = true;
        node.for_each_child(&mut |child| {
            let may_be_guard = place_for_guard.is_some_and(|place| std::ptr::eq(place, child));
            let is_guard = may_be_guard && self.is_carried_by(child);
            is_only_asked &= is_guard || self.is_only_asked_in(child);
        });
        is_only_asked
    }
}
