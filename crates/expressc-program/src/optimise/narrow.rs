//! Lets a QUERY over a population look only at the instances that one operand of its AND can hold for.

use super::identity::Identity;
use crate::{Candidates, Comparison, Function, Narrowing, Node, Op, Operator, Query, Slot};

pub(super) struct Narrower<'n, 'f> {
    pub identity: Identity<'n>,
    pub functions: &'f [Function],
    pub joins: u32,
}

impl Narrower<'_, '_> {
    pub fn narrow(&mut self, node: &mut Node) {
        let Op::Query(query) = &mut node.op else {
            return;
        };
        let Query {
            variable,
            source:
                Node {
                    op: Op::Instances(entity),
                    ..
                },
            ref condition,
            ..
        } = **query
        else {
            return;
        };
        let operands = if let Op::All(operands) = &condition.op {
            operands
        } else {
            std::slice::from_ref(condition)
        };
        let related = || {
            operands
                .iter()
                .filter(|operand| operand.reads(variable) && reads_other(operand, variable))
        };
        let join = related()
            .filter_map(|operand| join(operand, variable))
            .min_by_key(|join| join.0 == Comparison::Equal);
        let narrowing = match join {
            Some((comparison, key, value)) => {
                self.joins += 1;
                Some(Narrowing::Join {
                    number: self.joins - 1,
                    comparison,
                    value: value.clone(),
                    key: key.clone(),
                })
            }
            None => related()
                .find_map(|test| self.identity.noting(test, variable, self.functions))
                .map(Narrowing::Witness),
        };
        if let Some(narrowing) = narrowing {
            query.source.op = Op::Candidates(Box::new(Candidates {
                entity,
                variable,
                narrowing,
            }));
        }
    }
}

/// A key that depends on the variable alone, and a value that does not depend on it.
fn join(operand: &Node, variable: Slot) -> Option<(Comparison, &Node, &Node)> {
    let Op::Apply(operator, operands) = &operand.op else {
        return None;
    };
    let (comparison, key_sides) = match operator {
        Operator::Same => (Comparison::Same, 0..2),
        Operator::Equal => (Comparison::Equal, 0..2),
        Operator::Member => (Comparison::Member, 1..2),
        _ => return None,
    };
    let mut sides = key_sides.map(|side| (comparison, &operands[side], &operands[1 - side]));
    sides.find(|(_, key, value)| !reads_other(key, variable) && !value.reads(variable))
}

fn reads_other(node: &Node, variable: Slot) -> bool {
    node.has(&|node| matches!(node.op, Op::Local(slot) if slot != variable))
}
