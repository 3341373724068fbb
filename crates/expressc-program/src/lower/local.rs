//! The initial values of local variables (9.5.4).
//!
//! In `LOCAL a : INTEGER := b + 1; b : INTEGER := 1; END_LOCAL;` the value of `b` is needed first.
//! Each variable is set after those that it reads, and otherwise in the order of the text. Where
//! they form a cycle, which the standard forbids, the read that closes it gives `?`.

use rustc_hash::FxHashSet;

use super::Frame;
use crate::{Node, Op, Slot, Step};
use expressc_resolve::ir::{Body, Expr, Span, VariableId};

impl<'l> Frame<'_, '_, 'l> {
    pub(super) fn locals(&mut self, body: &'l Body) -> Vec<Step> {
        let mut slots = Vec::new();
        for (variable, _) in &body.locals {
            slots.push(self.variable(*variable));
        }
        let mut values = Vec::new();
        let mut needs = Vec::new();
        for (variable, initial) in &body.locals {
            let value = self.initial_value(*variable, initial.as_ref());
            let mut needed = Vec::new();
            self.find_needed(&value, &slots, &mut needed);
            values.push(value);
            needs.push(needed);
        }

        let mut unset: FxHashSet<_> = slots.iter().copied().collect();
        let mut steps = Vec::new();
        for position in needed_first(&needs) {
            let mut value = values[position].take();
            replace_reads(&mut value, &unset);
            unset.remove(&slots[position]);
            steps.push(Step::Let(slots[position], value));
        }
        steps
    }

    fn initial_value(&mut self, variable: VariableId, initial: Option<&Expr>) -> Node {
        let Some(initial) = initial else {
            return Node::new(Op::Unset, Span::default());
        };
        let value = self.expression(initial);
        self.coerced(value, &self.library()[variable].ty)
    }

    /// Finds the positions of the local variables that the node reads.
    fn find_needed(&self, node: &Node, locals: &[Slot], needed: &mut Vec<usize>) {
        match &node.op {
            Op::Local(read) => needed.extend(locals.binary_search(read)),
            Op::Call(function, arguments) => {
                // A nested function is also handed variables that only those beside it use.
                let id = self.lowering.index.algorithms[*function as usize];
                let own_parameters = self.library()[id].parameters.len();
                for (position, parameter) in self.lowering.parameters(id).iter().enumerate() {
                    if position < own_parameters || self.lowering.uses(id, parameter.variable) {
                        self.find_needed(&arguments[position], locals, needed);
                    }
                }
            }
            _ => node.for_each_child(&mut |child| self.find_needed(child, locals, needed)),
        }
    }
}

/// All positions, each after those that it needs: a depth-first search, without recursion.
fn needed_first(needs: &[Vec<usize>]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; needs.len()];
    for start in 0..needs.len() {
        if is_seen[start] {
            continue;
        }
        is_seen[start] = true;
        let mut path = vec![(start, needs[start].iter())];
        while let Some((position, needed)) = path.last_mut() {
            if let Some(&next) = needed.find(|&&next| !is_seen[next]) {
                is_seen[next] = true;
                path.push((next, needs[next].iter()));
            } else {
                order.push(*position);
                path.pop();
            }
        }
    }
    order
}

fn replace_reads(node: &mut Node, unset: &FxHashSet<Slot>) {
    match &node.op {
        Op::Local(slot) if unset.contains(slot) => node.op = Op::Unset,
        _ => node.for_each_child_mut(&mut |child| replace_reads(child, unset)),
    }
}
