//! Tests the cheap operands of AND and OR first. The order cannot change a result, since the operand that decides
//! wins even over an error.

use crate::{Builtin, Node, Numbers, Op, Operator};
use expressc_resolve::ir::{AttributeKind, Library};

/// Operands of one class keep the author's order, which usually guards the later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    Constant,
    /// Of a collection that the instance holds or that refers to it.
    Scan,
    /// Runs a function or a derivation.
    Call,
    /// Goes through a population.
    Search,
}

pub(super) fn reorder(node: &mut Node, library: &Library, numbers: &Numbers) {
    Reorder { library, numbers }.node(node);
}

struct Reorder<'r> {
    library: &'r Library,
    numbers: &'r Numbers,
}

impl Reorder<'_> {
    fn node(&self, node: &mut Node) -> Cost {
        if let Op::All(operands) | Op::Any(operands) = &mut node.op {
            let mut ranked: Vec<_> = operands
                .drain(..)
                .map(|mut operand| (self.node(&mut operand), operand))
                .collect();
            ranked.sort_by_key(|(cost, _)| *cost);
            let highest = ranked.last().map_or(Cost::Constant, |(cost, _)| *cost);
            operands.extend(ranked.into_iter().map(|(_, operand)| operand));
            return highest;
        }
        let mut highest = self.own_cost(&node.op);
        node.for_each_child_mut(&mut |child| highest = highest.max(self.node(child)));
        highest
    }

    fn own_cost(&self, op: &Op) -> Cost {
        match op {
            Op::Instances(_) => Cost::Search,
            Op::Call(..) => Cost::Call,
            Op::Query(_)
            | Op::Apply(
                Operator::UsedAnywhere
                | Operator::UsedBy(..)
                | Operator::Builtin(Builtin::Usedin)
                | Operator::Builtin(Builtin::Rolesof),
                _,
            ) => Cost::Scan,
            Op::Apply(
                Operator::Attribute(attribute) | Operator::AttributeLike(attribute, _),
                _,
            ) => match self.library[self.numbers.attributes[attribute.0 as usize]].kind {
                AttributeKind::Explicit { .. } => Cost::Constant,
                AttributeKind::Inverse { .. } => Cost::Scan,
                AttributeKind::Derived(_) => Cost::Call,
            },
            _ => Cost::Constant,
        }
    }
}
