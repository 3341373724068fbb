//! Builds an aggregate of literals once, and not each time that it is reached.
//!
//! ```text
//! SELF.name IN ['width', 'height', 'depth']
//! ```
//!
//! The list is the same for every instance, so the runtime keeps the first. That is right because
//! nothing can change a kept aggregate: an assignment to one of its elements works on a copy.

use super::Counter;
use crate::{Node, Op, Operator};

/// A shorter one is as quick to build as to look up.
const SHORTEST: usize = 3;

pub(super) fn hoist(node: &mut Node, numbers: &Counter) {
    if is_constant_aggregate(node) {
        node.op = Op::Once(numbers.next(), Box::new(node.take()));
    } else {
        node.for_each_child_mut(&mut |child| hoist(child, numbers));
    }
}

fn is_constant_aggregate(node: &Node) -> bool {
    match &node.op {
        Op::Apply(Operator::Aggregate, elements) => {
            elements.len() >= SHORTEST && elements.iter().all(is_literal)
        }
        Op::Apply(Operator::Coerce(_) | Operator::Parameter(_), operands) => {
            is_constant_aggregate(&operands[0])
        }
        _ => false,
    }
}

fn is_literal(node: &Node) -> bool {
    matches!(
        node.op,
        Op::Integer(_) | Op::Real(_) | Op::String(_) | Op::Item(..)
    )
}
