//! Global rules (9.6).
//!
//! Most have the form `SIZEOF(QUERY(x <* entity | fault)) = 0`. That is TRUE unless `fault` is TRUE
//! for some instance, so it becomes the test `NOT fault` of each. The runtime can then share out the
//! instances among its threads, and name those at fault.
//!
//! The other WHERE rules of a RULE share one routine, which is told which of them to give.

use super::{Lowering, SELF};
use crate::{Node, Op, Operator, Origin, Routine, Step, Ty};
use expressc_resolve::ir::{DomainRule, RuleId};

/// A routine to run on each instance of an entity.
struct InstanceTest {
    entity: Ty,
    routine: Routine,
}

impl Lowering<'_, '_> {
    /// For each WHERE rule, its body, and the entity if that body tests its instances one by one.
    pub fn global_rule(&mut self, id: RuleId) -> Vec<(u32, Option<Ty>)> {
        let declaration = &self.closure.library[id];
        let is_bare = declaration.body.locals.is_empty() && declaration.body.statements.is_empty();
        let mut tests = Vec::new();
        let mut others = Vec::new();
        for (position, rule) in declaration.where_rules.iter().enumerate() {
            let test = if is_bare {
                self.instance_test(rule)
            } else {
                None
            };
            if test.is_none() {
                others.push(position);
            }
            tests.push(test);
        }

        let mut shared_body = 0;
        if !others.is_empty() {
            let routine = self.shared_routine(id, &others);
            shared_body = self.add_body(Origin::Global(id), routine);
        }
        let mut bodies = Vec::new();
        for (position, test) in tests.into_iter().enumerate() {
            let Some(test) = test else {
                bodies.push((shared_body, None));
                continue;
            };
            let body = self.add_body(Origin::Each(id, position), test.routine);
            bodies.push((body, Some(test.entity)));
        }
        bodies
    }

    /// Runs the rule's statements, and then gives the WHERE rule at one of the `positions`.
    fn shared_routine(&mut self, id: RuleId, positions: &[usize]) -> Routine {
        let declaration = &self.closure.library[id];
        let mut frame = self.frame();
        let which = frame.parameter("which");
        let mut steps = frame.body(&declaration.body);
        let mut arms = Vec::new();
        for &position in positions {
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

    fn instance_test(&mut self, rule: &DomainRule) -> Option<InstanceTest> {
        let mut frame = self.frame();
        let node = frame.expression(&rule.condition);
        let [size, number] = node.operands_of(&Operator::Equal)? else {
            return None;
        };
        let (Op::Query(query), Op::Integer(0)) = (&size.op, &number.op) else {
            return None;
        };
        let Op::Instances(entity) = query.source.op else {
            return None;
        };
        // The query's variable becomes the routine's one parameter.
        if query.enough.is_none() || query.variable != SELF {
            return None;
        }
        frame.routine.parameters = 1;
        let fault = &query.condition;
        let holds = Node::apply(Operator::Not, [fault.clone()], fault.span);
        let routine = frame.finish(vec![Step::Return(holds)]);
        Some(InstanceTest { entity, routine })
    }
}
