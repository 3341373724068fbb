//! Follows a logical result into the function that gave it, and a logical variable to its assignment.

use expressc_program::Node;
use expressc_runtime::__private::v2::Value;

use super::fact::Fact;
use super::trace::{Moment, Trace};
use super::{Explainer, is_literal, quote};

/// Each call that is followed runs once more.
const MAX_CALLS: usize = 3;
const GUARDS_EXPLAINED: usize = 2;

impl Explainer<'_> {
    pub(super) fn call(&mut self, node: &Node, function: u32, arguments: &[Node]) {
        let result = self.frame.value(node);
        let is_logical = result.is_true() || result.is_false();
        if !is_logical || self.explanation.calls_followed == MAX_CALLS {
            self.value(node);
            self.operands(arguments);
            return;
        }
        self.explanation.calls_followed += 1;

        let facts_before = self.explanation.facts.count();
        self.follow(node, function, arguments, result);
        // If the function has told only where it returns, its arguments must speak for it.
        if self.explanation.facts.count() == facts_before + 1 {
            self.operands(arguments);
        }
    }

    fn follow(&mut self, node: &Node, function: u32, arguments: &[Node], result: Value) {
        let interpreter = self.frame.interpreter;
        let function = interpreter.function(function);
        let routine = &function.routine;
        let call = if quote::is_whole(self.text(node)) {
            self.quote(node)
        } else {
            format!(
                "{}(…)",
                interpreter.program.library[function.algorithm].head.name
            )
        };
        let values: Vec<Value> = arguments
            .iter()
            .map(|argument| self.frame.value(argument))
            .collect();

        interpreter.enter(self.frame.cx, routine, &values, |frame| {
            let mut trace = Trace::default();
            let Some(end) = trace.run(frame, routine) else {
                return;
            };
            let mut callee = Explainer {
                frame,
                routine,
                changes: trace.changes,
                explanation: self.explanation,
            };
            callee.add(Fact::Returns {
                call,
                value: callee.show(result),
                place: callee.place(end.node),
            });
            callee.moment(&end);
        });
    }

    pub(super) fn change(&mut self, variable: &Node, change: &Moment<'_>) {
        self.add(Fact::Becomes {
            variable: self.quote(variable),
            value: self.show(self.frame.value(variable)),
            place: self.place(change.node),
        });
        self.moment(change);
    }

    /// Explains a RETURN or an assignment, with the variables as they were then.
    fn moment(&mut self, moment: &Moment<'_>) {
        let present = self.swap_variables(&moment.slots);
        self.condition(moment.node);
        // `RETURN (FALSE)` says nothing, but the conditions around it do.
        if is_literal(moment.node) {
            for guard in moment.guards.iter().take(GUARDS_EXPLAINED) {
                self.condition(guard);
            }
        }
        self.swap_variables(&present);
    }

    /// Returns the values that the variables had.
    fn swap_variables(&self, values: &[Value]) -> Vec<Value> {
        let mut replaced = Vec::with_capacity(values.len());
        for (slot, &value) in self.frame.slots.iter().zip(values) {
            replaced.push(slot.replace(value));
        }
        replaced
    }
}
