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

use super::identity::{Identity, Parameter};
use super::{Counter, Functions};
use crate::{Candidates, Comparison, Narrowing, Node, Op, Operator, Slot};

pub(super) struct Narrower<'n, 'f> {
    pub identity: Identity<'n>,
    pub functions: Functions<'f, 'n>,
    pub joins: &'n Counter,
    /// Those that witnesses are passed to.
    pub witnessed: Vec<Parameter>,
}

/// A comparison of a `key` that depends on the variable alone with a `value` that does not depend on it.
pub(super) struct Join<'j> {
    comparison: Comparison,
    key: &'j Node,
    pub value: &'j Node,
}

impl Narrower<'_, '_> {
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
        if let Some(join) = best_join(joins_in(condition, variable), self.joins) {
            return Some(join);
        }
        for operand in linking_operands(condition, variable) {
            if let Some((test, reached)) = self.identity.noting(operand, variable, self.functions) {
                self.witnessed.extend(reached);
                return Some(Narrowing::Witness(test));
            }
        }
        None
    }
}

/// The operands of the condition's AND that read the variable and another. With no other, a query runs once anyway.
fn linking_operands(condition: &Node, variable: Slot) -> impl Iterator<Item = &Node> {
    let operands = match &condition.op {
        Op::All(operands) => &operands[..],
        _ => std::slice::from_ref(condition),
    };
    let is_link = move |operand: &&Node| operand.reads(variable) && reads_other(operand, variable);
    operands.iter().filter(is_link)
}

pub(super) fn joins_in(condition: &Node, variable: Slot) -> impl Iterator<Item = Join<'_>> {
    linking_operands(condition, variable).filter_map(move |operand| as_join(operand, variable))
}

/// `=` hashes an entity by its attributes, which costs more than the other comparisons.
pub(super) fn best_join<'j>(
    joins: impl Iterator<Item = Join<'j>>,
    numbers: &Counter,
) -> Option<Narrowing> {
    let join = joins.min_by_key(|join| join.comparison == Comparison::Equal)?;
    Some(Narrowing::Join {
        number: numbers.next(),
        comparison: join.comparison,
        value: join.value.clone(),
        key: join.key.clone(),
    })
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

pub(super) fn reads_other(node: &Node, variable: Slot) -> bool {
    node.has(&|node| node.as_local().is_some_and(|slot| slot != variable))
}
