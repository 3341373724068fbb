//! Tests the cheap operands of AND and OR first.
//!
//! ```text
//! is_acyclic(SELF) OR (SELF.kind = leaf)       becomes       (SELF.kind = leaf) OR is_acyclic(SELF)
//! ```
//!
//! The order cannot change a verdict. No operand has a side effect, and one that decides the result
//! wins even over an error in another.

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
    Sorter { library, numbers }.sort(node);
}

struct Sorter<'r> {
    library: &'r Library,
    numbers: &'r Numbers,
}

impl Sorter<'_> {
    /// Sorts each AND and OR in the node, and gives the cost of its costliest part.
    fn sort(&self, node: &mut Node) -> Cost {
        if let Op::All(operands) | Op::Any(operands) = &mut node.op {
            return self.sort_operands(operands);
        }
        let mut highest = self.own_cost(&node.op);
        node.for_each_child_mut(&mut |child| highest = highest.max(self.sort(child)));
        highest
    }

    fn sort_operands(&self, operands: &mut Vec<Node>) -> Cost {
        let mut highest = Cost::Constant;
        let mut ranked = Vec::new();
        for mut operand in operands.drain(..) {
            let cost = self.sort(&mut operand);
            highest = highest.max(cost);
            ranked.push((cost, operand));
        }
        ranked.sort_by_key(|(cost, _)| *cost);
        operands.extend(ranked.into_iter().map(|(_, operand)| operand));
        highest
    }

    fn own_cost(&self, op: &Op) -> Cost {
        match op {
            Op::Instances(_) => Cost::Search,
            Op::Call(..) => Cost::Call,
            Op::Query(_) => Cost::Scan,
            Op::Apply(operator, _) => self.operator_cost(operator),
            _ => Cost::Constant,
        }
    }

    fn operator_cost(&self, operator: &Operator) -> Cost {
        match operator {
            Operator::UsedAnywhere
            | Operator::UsedBy(..)
            | Operator::Builtin(Builtin::Usedin | Builtin::Rolesof) => Cost::Scan,
            Operator::Attribute(attribute) | Operator::AttributeLike(attribute, _) => {
                let id = self.numbers.attributes[attribute.0 as usize];
                match self.library[id].kind {
                    AttributeKind::Explicit { .. } => Cost::Constant,
                    AttributeKind::Inverse { .. } => Cost::Scan,
                    AttributeKind::Derived(_) => Cost::Call,
                }
            }
            _ => Cost::Constant,
        }
    }
}
