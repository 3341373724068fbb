//! Finds the recursive functions that carry the instances they have passed, only to stop at a cycle.
//! The runtime can remember their results although that aggregate differs at every call.

use rustc_hash::FxHashSet;

use super::bottom_up;
use crate::{Calling, Function, Node, Op, Operator, Slot, Step};

pub(super) fn mark(number: u32, function: &mut Function) {
    if function.calling != Calling::Plain {
        return;
    }
    let steps = &mut function.routine.steps;
    let mut is_recursive = false;
    Step::for_each_node(steps, &mut |node| {
        is_recursive |= node.has(&|node| matches!(node.op, Op::Call(f, _) if f == number))
    });
    let positions = 0..if is_recursive {
        function.routine.parameters
    } else {
        0
    };
    let Some(guard) = positions
        .map(|position| Guard::new(number, position, steps))
        .find(|guard| guard.holds(steps))
    else {
        return;
    };
    Step::for_each_node_mut(steps, &mut |node| {
        bottom_up(node, &mut |node| match &mut node.op {
            Op::Apply(operator @ Operator::Member, operands) if guard.carries(&operands[1]) => {
                *operator = Operator::Visited
            }
            _ => {}
        });
    });
    function.calling = Calling::Guarded(guard.position);
}

struct Guard {
    function: u32,
    position: usize,
    /// The parameter, and the variables that are made of it.
    slots: FxHashSet<Slot>,
}

impl Guard {
    fn new(function: u32, position: usize, steps: &[Step]) -> Self {
        let mut guard = Self {
            function,
            position,
            slots: FxHashSet::from_iter([Slot(position as u32)]),
        };
        let assignments = assignments(steps);
        while let Some((slot, _)) = assignments
            .iter()
            .find(|(slot, node)| !guard.slots.contains(slot) && guard.carries(node))
        {
            guard.slots.insert(*slot);
        }
        guard
    }

    /// Whether the node is the aggregate with more added.
    fn carries(&self, node: &Node) -> bool {
        match &node.op {
            Op::Local(slot) => self.slots.contains(slot),
            Op::Apply(Operator::Coerce(_) | Operator::Parameter(_), operands) => {
                self.carries(&operands[0])
            }
            Op::Apply(Operator::Add, operands) => match &operands[..] {
                [a, b] => {
                    (self.carries(a) && !self.is_read_by(b))
                        || (self.carries(b) && !self.is_read_by(a))
                }
                _ => false,
            },
            _ => false,
        }
    }

    fn is_read_by(&self, node: &Node) -> bool {
        node.has(&|node| matches!(&node.op, Op::Local(slot) if self.slots.contains(slot)))
    }

    fn holds(&self, steps: &[Step]) -> bool {
        let assignments = assignments(steps);
        let is_assigned = |node: &Node| {
            assignments
                .iter()
                .any(|(_, assigned)| std::ptr::eq(*assigned, node))
        };
        let (mut holds, mut is_asked) = (true, false);
        Step::for_each_node(steps, &mut |node| {
            holds &= (is_assigned(node) && self.carries(node)) || self.allows(node);
            is_asked |= node.has(&|node| {
                node.operands_of(&Operator::Member)
                    .is_some_and(|operands| self.carries(&operands[1]))
            });
        });
        holds && is_asked
    }

    /// Whether the node's value depends on the aggregate only through IN.
    fn allows(&self, node: &Node) -> bool {
        let permitted = match &node.op {
            Op::Local(slot) => return !self.slots.contains(slot),
            Op::Apply(Operator::Member, operands) => Some(&operands[1]),
            Op::Call(function, arguments) if *function == self.function => {
                Some(&arguments[self.position])
            }
            _ => None,
        };
        let mut allows = true;
        node.for_each_child(&mut |child| {
            allows &= (permitted.is_some_and(|permitted| std::ptr::eq(permitted, child))
                && self.carries(child))
                || self.allows(child);
        });
        allows
    }
}

fn assignments(steps: &[Step]) -> Vec<(Slot, &Node)> {
    let mut found = Vec::new();
    for step in steps {
        match step {
            Step::Let(slot, node) | Step::Assign(slot, node) => found.push((*slot, node)),
            Step::Branch(arms, otherwise) => found.extend(
                arms.iter()
                    .map(|arm| &arm.1)
                    .chain([otherwise])
                    .flat_map(|b| assignments(b)),
            ),
            Step::Loop(repeat) => found.extend(assignments(&repeat.body)),
            Step::Escape | Step::Skip | Step::Return(_) => {}
        }
    }
    found
}
