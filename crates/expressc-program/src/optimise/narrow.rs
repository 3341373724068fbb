//! Lets a QUERY over a population look only at the instances that one operand of its AND can hold for.
//!
//! ```text
//! QUERY(p <* product | SIZEOF(QUERY(v <* version | (v.of_product :=: p) AND is_released(v))) = 0)
//! ```
//!
//! `v.of_product :=: p` has one side that depends on `v` alone, and one that does not depend on it.
//! So the runtime can index all versions by the first side, and look the second up: a hash join.
//! Where no operand has that form, `identity` may still narrow the query.
//!
//! Only the query's source changes, and its whole condition still runs on each candidate. That is
//! right because an AND is not TRUE unless each operand is, so an instance for which one operand
//! cannot be TRUE would not have been selected.

use super::identity::Identity;
use crate::{Candidates, Comparison, Function, Narrowing, Node, Op, Operator, Slot};

pub(super) struct Narrower<'n, 'i> {
    identity: &'n mut Identity<'i>,
    functions: &'n [Function],
    /// How many joins have a number so far.
    joins: u32,
}

/// A comparison of a `key` that depends on the variable alone with a `value` that does not depend on it.
struct Join<'j> {
    comparison: Comparison,
    key: &'j Node,
    value: &'j Node,
}

impl<'n, 'i> Narrower<'n, 'i> {
    pub fn new(identity: &'n mut Identity<'i>, functions: &'n [Function]) -> Self {
        Self {
            identity,
            functions,
            joins: 0,
        }
    }

    pub fn narrow(&mut self, node: &mut Node) {
        let Op::Query(query) = &mut node.op else {
            return;
        };
        let Op::Instances(entity) = query.source.op else {
            return;
        };
        let Some(narrowing) = self.narrowing(&query.condition, query.variable) else {
            return;
        };
        query.source.op = Op::Candidates(Box::new(Candidates {
            entity,
            variable: query.variable,
            narrowing,
        }));
    }

    fn narrowing(&mut self, condition: &Node, variable: Slot) -> Option<Narrowing> {
        let mut operands: Vec<_> = match &condition.op {
            Op::All(operands) => operands.iter().collect(),
            _ => vec![condition],
        };
        // A query that reads no other variable runs once anyway.
        operands.retain(|operand| operand.reads(variable) && reads_other(operand, variable));

        // `=` hashes an entity by its attributes, which costs more than the other comparisons.
        let joins = operands
            .iter()
            .filter_map(|operand| as_join(operand, variable));
        if let Some(join) = joins.min_by_key(|join| join.comparison == Comparison::Equal) {
            let number = self.joins;
            self.joins += 1;
            return Some(Narrowing::Join {
                number,
                comparison: join.comparison,
                value: join.value.clone(),
                key: join.key.clone(),
            });
        }
        for operand in operands {
            if let Some(test) = self.identity.noting(operand, variable, self.functions) {
                return Some(Narrowing::Witness(test));
            }
        }
        None
    }
}

fn as_join(operand: &Node, variable: Slot) -> Option<Join<'_>> {
    let Op::Apply(operator, operands) = &operand.op else {
        return None;
    };
    let comparison = match operator {
        Operator::Same => Comparison::Same,
        Operator::Equal => Comparison::Equal,
        Operator::Member => Comparison::Member,
        _ => return None,
    };
    let with_key_at = |side: usize| {
        let key = &operands[side];
        let value = &operands[1 - side];
        if reads_other(key, variable) || value.reads(variable) {
            return None;
        }
        Some(Join {
            comparison,
            key,
            value,
        })
    };
    match comparison {
        Comparison::Member => with_key_at(1),
        Comparison::Same | Comparison::Equal => with_key_at(0).or_else(|| with_key_at(1)),
    }
}

fn reads_other(node: &Node, variable: Slot) -> bool {
    node.has(&|node| node.as_local().is_some_and(|slot| slot != variable))
}
