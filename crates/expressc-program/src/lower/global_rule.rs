//! Global rules (9.6).
//!
//! Most have the form `SIZEOF(QUERY(x <* entity | fault)) = 0`. That is TRUE unless `fault` is TRUE
//! for some instance, so it becomes the test `NOT fault` of each. The runtime can then share out the
//! instances among its threads, and name those at fault.
//!
//! The other WHERE rules of a RULE share one routine, which is told which of them to give.

use super::Lowering;
use crate::{Node, Op, Operator, Origin, Routine, Step, Ty};
use expressc_resolve::ir::{
    BinaryOp, Builtin, EntityId, Expr, ExprKind, GlobalRule, RuleId, VariableId,
};

/// The parts of `SIZEOF(QUERY(variable <* entity | fault)) = 0`.
struct InstanceTest<'l> {
    variable: VariableId,
    entity: EntityId,
    fault: &'l Expr,
}

/// The WHERE rule at that position, if it has that form and needs no variable of its RULE.
fn instance_test(rule: &GlobalRule, position: usize) -> Option<InstanceTest<'_>> {
    if !rule.body.locals.is_empty() || !rule.body.statements.is_empty() {
        return None;
    }
    let ExprKind::Chain(size, rest) = &rule.where_rules[position].condition.kind else {
        return None;
    };
    let [(BinaryOp::Equal, number)] = &rest[..] else {
        return None;
    };
    let (ExprKind::Builtin(Builtin::Sizeof, operands), ExprKind::Integer(0)) =
        (&size.kind, &number.kind)
    else {
        return None;
    };
    let ExprKind::Query {
        variable,
        source,
        condition,
    } = &operands[0].kind
    else {
        return None;
    };
    let ExprKind::Population(entity) = source.kind else {
        return None;
    };
    Some(InstanceTest {
        variable: *variable,
        entity,
        fault: condition,
    })
}

/// The positions of the WHERE rules that look at the model as a whole.
fn other_rules(rule: &GlobalRule) -> impl Iterator<Item = usize> {
    (0..rule.where_rules.len()).filter(|&position| instance_test(rule, position).is_none())
}

impl Lowering<'_, '_> {
    /// For each WHERE rule, its body, and the entity if that body tests its instances one by one.
    pub fn global_rule(&mut self, id: RuleId) -> Vec<(u32, Option<Ty>)> {
        let declaration = &self.library[id];
        let mut shared_body = 0;
        if other_rules(declaration).next().is_some() {
            shared_body = self.add_body(Origin::Global(id));
        }
        let mut bodies = Vec::new();
        for position in 0..declaration.where_rules.len() {
            let Some(test) = instance_test(declaration, position) else {
                bodies.push((shared_body, None));
                continue;
            };
            let body = self.add_body(Origin::Each(id, position));
            bodies.push((body, Some(self.numbers.ty(test.entity))));
        }
        bodies
    }

    /// Runs the rule's statements, and then gives the WHERE rule at the position that it is asked for.
    pub(super) fn shared_routine(&mut self, id: RuleId) -> Routine {
        let declaration = &self.library[id];
        let mut frame = self.frame();
        let which = frame.parameter("which");
        let mut steps = frame.body(&declaration.body);
        let mut arms = Vec::new();
        for position in other_rules(declaration) {
            let rule = &declaration.where_rules[position];
            let wanted = Node::new(Op::Local(which), rule.span);
            let this_one = Node::new(Op::Integer(position as i64), rule.span);
            let is_wanted = Node::apply(Operator::Equal, [wanted, this_one], rule.span);
            let verdict = frame.expression(&rule.condition);
            arms.push((is_wanted, vec![Step::Return(verdict)]));
        }
        // The last needs no test.
        let (_, last) = arms.pop().expect("there is a position");
        if arms.is_empty() {
            steps.extend(last);
        } else {
            steps.push(Step::Branch(arms, last));
        }
        frame.finish(steps)
    }

    /// The query's variable becomes the routine's one parameter.
    pub(super) fn instance_routine(&mut self, id: RuleId, position: usize) -> Routine {
        let test = instance_test(&self.library[id], position).expect("the rule has that form");
        let mut frame = self.frame();
        frame.variable(test.variable);
        frame.routine.parameters = 1;
        let mut holds = frame.expression(test.fault);
        holds.wrap(Operator::Not, []);
        frame.finish(vec![Step::Return(holds)])
    }
}
