//! Builds an aggregate of literals once, and not each time that it is reached.

use crate::{Node, Op, Operator};

/// A shorter one is as quick to build as to look up.
const SHORTEST: usize = 3;

pub(super) fn hoist(node: &mut Node, count: &mut u32) {
    if !is_constant(node) {
        return node.for_each_child_mut(&mut |child| hoist(child, count));
    }
    node.op = Op::Once(
        *count,
        Box::new(Node {
            op: std::mem::take(&mut node.op),
            span: node.span,
        }),
    );
    *count += 1;
}

fn is_constant(node: &Node) -> bool {
    let is_literal = |node: &Node| {
        matches!(
            node.op,
            Op::Integer(_) | Op::Real(_) | Op::String(_) | Op::Item(..)
        )
    };
    match &node.op {
        Op::Apply(Operator::Aggregate, elements) => {
            elements.len() >= SHORTEST && elements.iter().all(is_literal)
        }
        Op::Apply(Operator::Coerce(_) | Operator::Parameter(_), operands) => {
            is_constant(&operands[0])
        }
        _ => false,
    }
}
