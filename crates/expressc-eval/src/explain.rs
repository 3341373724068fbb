//! Says why a rule is FALSE: the values of the operands that decided it.

use expressc_resolve::program::{Node, Op, Operator, Query};
use expressc_runtime::__private::v1::Value;

use crate::interpret::Frame;

const MAX_FACTS: usize = 6;
const CHARACTERS_QUOTED: usize = 72;

pub(crate) fn why(frame: Frame<'_>, condition: &Node) -> Option<String> {
    let mut explanation = Explanation { frame, facts: Vec::new() };
    explanation.condition(condition);
    (!explanation.facts.is_empty()).then(|| explanation.facts.join(crate::FACT_SEPARATOR))
}

struct Explanation<'f> {
    frame: Frame<'f>,
    facts: Vec<String>,
}

impl Explanation<'_> {
    fn is_full(&self) -> bool {
        self.facts.len() >= MAX_FACTS
    }

    fn condition(&mut self, node: &Node) {
        match &node.op {
            _ if self.is_full() => {}
            Op::All(operands) => self.connective(operands, Value::is_false),
            Op::Any(operands) => self.connective(operands, Value::is_true),
            Op::Apply(Operator::Not | Operator::Xor, operands) => {
                operands.iter().for_each(|operand| self.condition(operand))
            }
            Op::Apply(operator, operands) if is_test(operator) => {
                operands.iter().for_each(|operand| self.operand(operand))
            }
            _ => self.operand(node),
        }
    }

    /// One operand decides an AND or an OR, or else all do.
    fn connective(&mut self, operands: &[Node], decides: fn(Value) -> bool) {
        match operands.iter().find(|operand| decides(self.frame.value(operand))) {
            Some(operand) => self.condition(operand),
            None => operands.iter().for_each(|operand| self.condition(operand)),
        }
    }

    fn operand(&mut self, node: &Node) {
        match &node.op {
            _ if self.is_full() || is_literal(node) => {}
            Op::Query(query) => self.query(query),
            Op::Apply(Operator::TypeOf, operands) => self.typed(&operands[0]),
            Op::Apply(Operator::SizeOf, operands) if matches!(operands[0].op, Op::Query(_)) => {
                self.operand(&operands[0])
            }
            Op::Apply(Operator::SizeOf, operands) => match operands[0].operands_of(&Operator::Multiply) {
                Some(factors) if factors.iter().any(|factor| factor.operands_of(&Operator::TypeOf).is_some()) => {
                    factors.iter().for_each(|factor| self.operand(factor));
                }
                _ => self.value(&operands[0]),
            },
            Op::All(_) | Op::Any(_) | Op::Apply(Operator::Not, _) => self.condition(node),
            Op::Apply(operator, _) if is_test(operator) => self.condition(node),
            Op::Call(_, arguments)
            | Op::Apply(Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide, arguments) => {
                self.value(node);
                arguments.iter().for_each(|argument| self.operand(argument));
            }
            _ => self.value(node),
        }
    }

    /// What it found, and why it found the first of those.
    fn query(&mut self, query: &Query) {
        let (cx, found) = (self.frame.cx, self.frame.query(query, None));
        let source = self.quote(&query.source);
        match cx.elements(found).find(|&element| cx.exists(element).is_true()) {
            Some(first) => {
                self.add(format!("the QUERY over `{source}` finds {}", cx.show(found)));
                self.frame.set(query.variable, first);
                self.condition(&query.condition);
            }
            None if matches!(query.source.op, Op::Query(_)) => {
                self.add(format!("the QUERY finds nothing in {}", cx.show(self.frame.value(&query.source))));
            }
            None => self.add(format!(
                "the QUERY finds nothing in `{source}`, which is {}",
                cx.show(self.frame.value(&query.source))
            )),
        }
    }

    fn value(&mut self, node: &Node) {
        self.add(format!("`{}` is {}", self.quote(node), self.frame.cx.show(self.frame.value(node))));
    }

    /// An instance shows its entity anyway.
    fn typed(&mut self, node: &Node) {
        let (cx, value) = (self.frame.cx, self.frame.value(node));
        let (shown, ty) = (cx.show(value), cx.show_type(value));
        let shown = if shown.contains(&ty) || !cx.exists(value).is_true() { shown } else { format!("{shown} ({ty})") };
        self.add(format!("`{}` is {shown}", self.quote(node)));
    }

    fn add(&mut self, fact: String) {
        if !self.is_full() && !self.facts.contains(&fact) {
            self.facts.push(fact);
        }
    }

    fn quote(&self, node: &Node) -> String {
        let words: Vec<_> = self.frame.interpreter.library.sources.text(node.span).split_whitespace().collect();
        let text: Vec<_> = words.join(" ").chars().collect();
        if text.len() <= CHARACTERS_QUOTED {
            return text.into_iter().collect();
        }
        let (start, end) = (&text[..CHARACTERS_QUOTED / 3], &text[text.len() - CHARACTERS_QUOTED * 2 / 3..]);
        start.iter().chain(&['…']).chain(end).collect()
    }
}

fn is_test(operator: &Operator) -> bool {
    use Operator::{
        Equal, Exists, Greater, GreaterEqual, Interval, Less, LessEqual, Like, Member, NotEqual, NotSame, Same,
    };
    matches!(
        operator,
        Equal
            | NotEqual
            | Same
            | NotSame
            | Less
            | LessEqual
            | Greater
            | GreaterEqual
            | Interval(_)
            | Member
            | Like
            | Exists
    )
}

fn is_literal(node: &Node) -> bool {
    match &node.op {
        Op::Unset | Op::Integer(_) | Op::Real(_) | Op::Logical(_) | Op::String(_) | Op::Binary(_) | Op::Item(..) => {
            true
        }
        Op::Apply(Operator::Aggregate | Operator::Parameter(_), elements) => elements.iter().all(is_literal),
        _ => false,
    }
}
