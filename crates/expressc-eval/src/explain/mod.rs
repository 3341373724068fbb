//! Says why a rule is FALSE: the values of the operands that decided it, followed into queries and functions.

mod quote;
mod trace;

use std::collections::HashMap;

use expressc_program::{
    Builtin, Function, Node, Op, Operator, Query, Routine, Slot, Ty, TypeOrigin,
};
use expressc_runtime::__private::v2::{Context, Value};

use crate::interpret::{Frame, Interpreter};
use trace::{Moment, Trace};

const MAX_FACTS: usize = 8;
/// Each call that is followed runs once more.
const MAX_CALLS: usize = 3;
const GUARDS_EXPLAINED: usize = 2;

pub(crate) fn why(
    interpreter: &Interpreter,
    cx: &Context<'_>,
    routine: &Routine,
    this: Value,
) -> Option<String> {
    let mut facts = Facts {
        lines: Vec::new(),
        calls: 0,
    };
    interpreter.enter(cx, routine, &[this], |frame| {
        let mut trace = Trace::default();
        let result = trace.run(frame, routine)?;
        Explanation {
            frame,
            routine,
            changes: trace.changes,
            facts: &mut facts,
        }
        .condition(result.node);
        Some(())
    });
    (!facts.lines.is_empty()).then(|| facts.lines.join(crate::FACT_SEPARATOR))
}

struct Facts {
    lines: Vec<String>,
    calls: usize,
}

/// The part of an explanation that lies in one routine.
struct Explanation<'e> {
    frame: Frame<'e>,
    routine: &'e Routine,
    changes: HashMap<Slot, Moment<'e>>,
    facts: &'e mut Facts,
}

impl Explanation<'_> {
    fn is_full(&self) -> bool {
        self.facts.lines.len() >= MAX_FACTS
    }

    fn condition(&mut self, node: &Node) {
        match &node.op {
            _ if self.is_full() => {}
            Op::All(operands) => self.connective(operands, Value::is_false),
            Op::Any(operands) => self.connective(operands, Value::is_true),
            Op::Apply(Operator::Not | Operator::Xor, operands) => {
                operands.iter().for_each(|o| self.condition(o))
            }
            Op::Apply(Operator::Is(ty), operands) => {
                self.type_test(node, &operands[0], self.type_name(*ty))
            }
            Op::Apply(Operator::Member, operands)
                if let Some([value]) =
                    operands[1].operands_of(&Operator::Builtin(Builtin::Typeof)) =>
            {
                let name = if let Op::String(name) = &operands[0].op {
                    name.rsplit('.').next()
                } else {
                    None
                };
                self.type_test(node, value, name.map(str::to_ascii_lowercase));
            }
            Op::Apply(operator, operands) if is_test(operator) => {
                operands.iter().for_each(|o| self.operand(o))
            }
            _ => self.operand(node),
        }
    }

    /// One operand decides an AND or an OR, or else all do.
    fn connective(&mut self, operands: &[Node], decides: fn(Value) -> bool) {
        match operands
            .iter()
            .find(|operand| decides(self.frame.value(operand)))
        {
            Some(operand) => self.condition(operand),
            None => operands.iter().for_each(|operand| self.condition(operand)),
        }
    }

    fn operand(&mut self, node: &Node) {
        match &node.op {
            _ if self.is_full() || is_literal(node) => {}
            Op::Query(query) => self.query(query),
            Op::Call(function, arguments) => self.call(node, *function, arguments),
            Op::Local(slot) if let Some(change) = self.changes.remove(slot) => {
                let value = self.show(self.frame.value(node));
                self.add(format!(
                    "`{}` becomes {value} at {}",
                    self.quote(node),
                    self.place(change.node)
                ));
                self.moment(&change);
            }
            Op::Apply(Operator::Builtin(Builtin::Typeof) | Operator::CountTypes(_), operands) => {
                self.typed(&operands[0], "")
            }
            Op::Apply(Operator::Construct(_), arguments) if arguments.iter().all(is_literal) => {}
            Op::Apply(Operator::Coerce(_) | Operator::Share, operands) => {
                self.operand(&operands[0])
            }
            Op::Apply(Operator::Builtin(Builtin::Sizeof), operands) => self.size(&operands[0]),
            Op::All(_) | Op::Any(_) | Op::Apply(Operator::Not | Operator::Is(_), _) => {
                self.condition(node)
            }
            Op::Apply(operator, _) if is_test(operator) => self.condition(node),
            Op::Apply(
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide,
                operands,
            ) => {
                if quote::is_whole(self.text(node)) {
                    self.value(node);
                }
                operands.iter().for_each(|operand| self.operand(operand));
            }
            _ => self.value(node),
        }
    }

    fn size(&mut self, aggregate: &Node) {
        let factors = aggregate
            .operands_of(&Operator::Multiply)
            .unwrap_or_default();
        match factors
            .iter()
            .find_map(|factor| factor.operands_of(&Operator::Builtin(Builtin::Typeof)))
        {
            Some(operands) => {
                let count = self.frame.cx.elements(self.frame.value(aggregate)).count();
                let count = if count == 0 {
                    "none".to_owned()
                } else {
                    count.to_string()
                };
                self.typed(
                    &operands[0],
                    &format!(", which is {count} of the types listed"),
                );
            }
            None if matches!(aggregate.op, Op::Query(_)) => self.operand(aggregate),
            None => self.value(aggregate),
        }
    }

    /// Why it finds the first element that it finds, or else why it refuses the first.
    fn query(&mut self, query: &Query) {
        let (cx, name) = (
            self.frame.cx,
            &self.routine.slots[query.variable.0 as usize],
        );
        let first = |all| {
            cx.elements(all)
                .find(|&element| cx.exists(element).is_true())
        };
        let (found, source) = (
            self.frame.query(query, None),
            self.frame.value(&query.source),
        );
        let (fact, element) = match (
            first(found),
            first(source),
            cx.elements(found).count(),
            cx.elements(source).count(),
        ) {
            (Some(one), _, 1, _) => (
                format!("the QUERY finds `{name}` = {}", self.show(one)),
                one,
            ),
            (Some(one), _, count, _) => (
                format!(
                    "the QUERY finds {count}, first `{name}` = {}",
                    self.show(one)
                ),
                one,
            ),
            (None, Some(one), _, 1) => (
                format!(
                    "the QUERY refuses its only candidate, `{name}` = {}",
                    self.show(one)
                ),
                one,
            ),
            (None, Some(one), _, count) => (
                format!(
                    "the QUERY refuses all {count} candidates, first `{name}` = {}",
                    self.show(one)
                ),
                one,
            ),
            (None, None, ..) => return self.operand(&query.source),
        };
        self.add(fact);
        self.frame.set(query.variable, element);
        self.condition(&query.condition);
    }

    /// A logical result is followed to the statement that decided it.
    fn call(&mut self, node: &Node, function: u32, arguments: &[Node]) {
        let (
            Frame {
                interpreter, cx, ..
            },
            result,
        ) = (self.frame, self.frame.value(node));
        if self.facts.calls == MAX_CALLS || !(result.is_true() || result.is_false()) {
            self.value(node);
            return arguments.iter().for_each(|argument| self.operand(argument));
        }
        self.facts.calls += 1;
        let Function {
            algorithm, routine, ..
        } = &interpreter.functions[function as usize];
        let name = &interpreter.library[*algorithm].head.name;
        let call = if quote::is_whole(self.text(node)) {
            self.quote(node)
        } else {
            format!("{name}(…)")
        };
        let (told, nodes) = (self.facts.lines.len(), arguments);
        let arguments: Vec<_> = nodes
            .iter()
            .map(|argument| self.frame.value(argument))
            .collect();
        interpreter.enter(cx, routine, &arguments, |frame| {
            let mut trace = Trace::default();
            let Some(end) = trace.run(frame, routine) else {
                return;
            };
            let mut callee = Explanation {
                frame,
                routine,
                changes: trace.changes,
                facts: self.facts,
            };
            callee.add(format!(
                "`{call}` returns {} at {}",
                cx.show(result),
                callee.place(end.node)
            ));
            callee.moment(&end);
        });
        if self.facts.lines.len() == told + 1 {
            nodes.iter().for_each(|argument| self.operand(argument));
        }
    }

    fn moment(&mut self, moment: &Moment<'_>) {
        let frame = self.frame;
        let swap = |values: &[Value]| {
            frame
                .slots
                .iter()
                .zip(values)
                .map(|(slot, &value)| slot.replace(value))
                .collect()
        };
        let now: Vec<_> = swap(&moment.slots);
        self.condition(moment.node);
        if is_literal(moment.node) {
            moment
                .guards
                .iter()
                .take(GUARDS_EXPLAINED)
                .for_each(|guard| self.condition(guard));
        }
        swap(&now);
    }

    /// With the variables of its indices. An instance that is SELF stands in the report anyway.
    fn value(&mut self, node: &Node) {
        if self.quote(node).eq_ignore_ascii_case("self")
            && self.frame.cx.show(self.frame.value(node)).starts_with('#')
        {
            return;
        }
        self.state(node, self.show(self.frame.value(node)));
        let mut part = node;
        while let Op::Apply(operator, operands) = &part.op
            && let Some(whole) = operands.first()
        {
            if *operator == Operator::Index {
                self.variables(&operands[1]);
            }
            part = whole;
        }
    }

    fn variables(&mut self, node: &Node) {
        match &node.op {
            Op::Local(_) => self.value(node),
            Op::Apply(Operator::Add | Operator::Subtract, operands) => {
                operands.iter().for_each(|o| self.variables(o))
            }
            _ => {}
        }
    }

    fn type_test(&mut self, test: &Node, value: &Node, name: Option<String>) {
        let (holds, own) = (
            self.frame.value(test).is_true(),
            self.frame.cx.show_type(self.frame.value(value)),
        );
        let remark = match name {
            Some(name) if !holds => format!(", which is no {name}"),
            Some(name) if !own.split(" & ").any(|own| own.eq_ignore_ascii_case(&name)) => {
                format!(", a kind of {name}")
            }
            _ => String::new(),
        };
        self.typed(value, &remark);
    }

    /// An instance shows its entity anyway.
    fn typed(&mut self, node: &Node, remark: &str) {
        let (cx, value) = (self.frame.cx, self.frame.value(node));
        let (shown, ty) = (cx.show(value), cx.show_type(value));
        self.state(
            node,
            match cx.exists(value).is_true() {
                true if !shown.contains(&ty) => format!("{shown} ({ty}){remark}"),
                true => shown + remark,
                false => self.show(value),
            },
        );
    }

    /// What there is to say of a query's variable joins the fact that has just introduced it.
    fn state(&mut self, node: &Node, value: String) {
        let quoted = self.quote(node);
        let introduction = format!("`{quoted}` = ");
        let last = self.facts.lines.last_mut();
        match last
            .and_then(|fact| Some((value.strip_prefix(fact.split_once(&introduction)?.1)?, fact)))
        {
            Some((more, fact)) => fact.push_str(more),
            None => self.add(format!("`{quoted}` is {value}")),
        }
    }

    fn add(&mut self, fact: String) {
        if !self.is_full() && !self.facts.lines.contains(&fact) {
            self.facts.lines.push(fact);
        }
    }

    fn show(&self, value: Value) -> String {
        match self.frame.cx.show(value) {
            unset if unset == "?" => "? (it has no value)".to_owned(),
            empty if empty == "[]" => "empty".to_owned(),
            shown => shown,
        }
    }

    fn quote(&self, node: &Node) -> String {
        quote::quote(self.text(node))
    }

    fn text(&self, node: &Node) -> &str {
        self.frame.interpreter.library.sources.text(node.span)
    }

    fn place(&self, node: &Node) -> String {
        let place = self.frame.interpreter.library.sources.location(node.span);
        format!(
            "{}:{}",
            place.file.rsplit(['/', '\\']).next().unwrap_or_default(),
            place.line
        )
    }

    fn type_name(&self, ty: Ty) -> Option<String> {
        match &self.frame.interpreter.types[ty.0 as usize] {
            TypeOrigin::Declared(item) => {
                Some(self.frame.interpreter.library.head(*item).name.clone())
            }
            TypeOrigin::BuiltIn(name) if ty != Ty::GENERIC => Some((*name).to_owned()),
            _ => None,
        }
    }
}

fn is_test(operator: &Operator) -> bool {
    use Operator as O;
    matches!(
        operator,
        O::Equal
            | O::NotEqual
            | O::Same
            | O::NotSame
            | O::Member
            | O::Visited
            | O::Like
            | O::Builtin(Builtin::Exists)
    ) || matches!(
        operator,
        O::Less | O::LessEqual | O::Greater | O::GreaterEqual | O::Interval(_)
    )
}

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
