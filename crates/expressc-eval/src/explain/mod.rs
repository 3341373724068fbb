//! Says why a rule is FALSE: the values of the operands that decided it, followed into queries and functions.
//!
//! ```text
//! WHERE sound : (mass > 0.0) AND (SIZEOF(QUERY(p <* parts | NOT small(p))) = 0);
//! ```
//!
//! If the mass is sound, the second operand has decided the AND. So the explanation names the first part that the QUERY
//! finds, runs `small` on it once more, and gives the RETURN that it reaches, with the condition that led there.
//! EXPRESS cannot change the model, so evaluating a part of the rule again gives the value that it had the first time.

mod call;
mod describe;
mod fact;
mod quote;
mod trace;

use std::collections::HashMap;

use expressc_program::{Builtin, Node, Op, Operator, Query, Routine, Slot};
use expressc_runtime::__private::v2::{Context, Value};

use crate::interpret::Frame;
use crate::routines::Interpreter;
use fact::{Fact, Facts, QueryResult};
use trace::{Moment, Trace};

/// The facts that make the rule in `routine` FALSE for `this`, each as a sentence.
pub(crate) fn why(
    interpreter: &Interpreter,
    cx: &Context<'_>,
    routine: &Routine,
    this: Value,
) -> Vec<String> {
    let mut explanation = Explanation::default();
    interpreter.enter(cx, routine, &[this], |frame| {
        let mut trace = Trace::default();
        if let Some(end) = trace.run(frame, routine) {
            let mut explainer = Explainer {
                frame,
                routine,
                changes: trace.changes,
                explanation: &mut explanation,
            };
            explainer.condition(end.node);
        }
    });
    explanation.facts.into_sentences()
}

#[derive(Default)]
struct Explanation {
    facts: Facts,
    calls_followed: usize,
}

/// Adds the facts that lie in one routine, which has just been run in `frame`.
struct Explainer<'e> {
    frame: Frame<'e>,
    routine: &'e Routine,
    /// The last change of each logical variable, unless that is explained already.
    changes: HashMap<Slot, Moment<'e>>,
    explanation: &'e mut Explanation,
}

impl Explainer<'_> {
    /// Explains why a logical expression has its value.
    fn condition(&mut self, node: &Node) {
        if self.explanation.facts.is_full() {
            return;
        }
        match &node.op {
            Op::All(operands) => self.connective(operands, Value::is_false),
            Op::Any(operands) => self.connective(operands, Value::is_true),
            Op::Apply(Operator::Not | Operator::Xor, operands) => self.conditions(operands),
            Op::Apply(Operator::Is(ty), operands) => {
                self.type_test(node, &operands[0], self.type_name(*ty));
            }
            Op::Apply(Operator::Member, operands)
                if let Some(tested) = type_of_argument(&operands[1]) =>
            {
                self.type_test(node, tested, unqualified_name(&operands[0]));
            }
            Op::Apply(operator, operands) if is_test(operator) => self.operands(operands),
            _ => self.operand(node),
        }
    }

    fn conditions(&mut self, nodes: &[Node]) {
        for node in nodes {
            self.condition(node);
        }
    }

    /// One operand decides an AND or an OR, or else all do.
    fn connective(&mut self, operands: &[Node], decides: fn(Value) -> bool) {
        let is_decisive = |operand: &&Node| decides(self.frame.value(operand));
        match operands.iter().find(is_decisive) {
            Some(operand) => self.condition(operand),
            None => self.conditions(operands),
        }
    }

    /// Gives the value of an expression that a condition tests, or what that value comes from.
    fn operand(&mut self, node: &Node) {
        if self.explanation.facts.is_full() || is_literal(node) {
            return;
        }
        match &node.op {
            Op::Query(query) => self.query(query),
            Op::Call(function, arguments) => self.call(node, *function, arguments),
            Op::Local(slot) => match self.changes.remove(slot) {
                Some(change) => self.change(node, &change),
                None => self.value(node),
            },
            Op::All(_) | Op::Any(_) => self.condition(node),
            Op::Apply(operator, operands) => self.operation(node, operator, operands),
            _ => self.value(node),
        }
    }

    fn operands(&mut self, nodes: &[Node]) {
        for node in nodes {
            self.operand(node);
        }
    }

    fn operation(&mut self, node: &Node, operator: &Operator, operands: &[Node]) {
        match operator {
            Operator::Builtin(Builtin::Typeof) | Operator::CountTypes(_) => {
                self.value_and_type(&operands[0], "");
            }
            Operator::Construct(_) if operands.iter().all(is_literal) => {}
            Operator::Coerce(_) | Operator::Share | Operator::Compared => {
                self.operand(&operands[0])
            }
            Operator::Builtin(Builtin::Sizeof) => self.size(&operands[0]),
            Operator::Not | Operator::Is(_) => self.condition(node),
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => {
                if quote::is_whole(self.text(node)) {
                    self.value(node);
                }
                self.operands(operands);
            }
            _ if is_test(operator) => self.condition(node),
            _ => self.value(node),
        }
    }

    /// Explains `SIZEOF(aggregate)`, which often asks for types: `SIZEOF(['S.A', 'S.B'] * TYPEOF(x))`.
    fn size(&mut self, aggregate: &Node) {
        if let Some(factors) = aggregate.operands_of(&Operator::Multiply)
            && let Some(tested) = factors.iter().find_map(type_of_argument)
        {
            let matches = self.frame.cx.elements(self.frame.value(aggregate));
            let count = match matches.count() {
                0 => "none".to_owned(),
                count => count.to_string(),
            };
            self.value_and_type(tested, &format!(", which is {count} of the types listed"));
        } else if let Op::Query(_) = aggregate.op {
            self.operand(aggregate);
        } else {
            self.value(aggregate);
        }
    }

    /// Why it finds the first element that it finds, or else why it refuses the first.
    fn query(&mut self, query: &Query) {
        let cx = self.frame.cx;
        let first_of = |all| cx.elements(all).find(|&one| cx.exists(one).is_true());
        let count_of = |all| cx.elements(all).count();

        let found = self.frame.query(query, None);
        let source = self.frame.value(&query.source);
        let (result, element) = if let Some(first) = first_of(found) {
            (QueryResult::Finds(count_of(found)), first)
        } else if let Some(first) = first_of(source) {
            (QueryResult::RefusesAll(count_of(source)), first)
        } else {
            return self.operand(&query.source);
        };
        self.add(Fact::Query {
            result,
            variable: self.routine.slots[query.variable.0 as usize].clone(),
            first: self.show(element).into(),
        });
        self.frame.set(query.variable, element);
        self.condition(&query.condition);
    }

    fn add(&mut self, fact: Fact) {
        self.explanation.facts.add(fact);
    }
}

/// The `x` of `TYPEOF(x)`.
fn type_of_argument(node: &Node) -> Option<&Node> {
    node.operands_of(&Operator::Builtin(Builtin::Typeof))?
        .first()
}

/// The `circle` of `'SHAPES.CIRCLE'`.
fn unqualified_name(node: &Node) -> Option<String> {
    let Op::String(qualified) = &node.op else {
        return None;
    };
    qualified.rsplit('.').next().map(str::to_ascii_lowercase)
}

/// Whether the operator gives a logical from operands that are none.
fn is_test(operator: &Operator) -> bool {
    matches!(
        operator,
        Operator::Equal
            | Operator::NotEqual
            | Operator::Same
            | Operator::NotSame
            | Operator::Less
            | Operator::LessEqual
            | Operator::Greater
            | Operator::GreaterEqual
            | Operator::Interval(_)
            | Operator::Member
            | Operator::Visited
            | Operator::Like
            | Operator::Builtin(Builtin::Exists)
    )
}

/// Whether the rule's text shows the value already.
fn is_literal(node: &Node) -> bool {
    match &node.op {
        Op::Unset
        | Op::Integer(_)
        | Op::Real(_)
        | Op::Logical(_)
        | Op::String(_)
        | Op::Binary(_)
        | Op::Item(..) => true,
        Op::Apply(Operator::Aggregate | Operator::Parameter(_) | Operator::Coerce(_), parts) => {
            parts.iter().all(is_literal)
        }
        _ => false,
    }
}
