//! The interpreter: it walks a routine's steps and nodes, and calls the runtime for each operation.

use std::cell::Cell;

use expressc_program::{
    Calling, Candidates, Comparison, Function, Loop, Narrowing, Node, Op, Operator, Query, Routine,
    Slot, Step,
};
use expressc_runtime::__private::internal::Code;
use expressc_runtime::__private::v2::{Attr, Context, Ty, Value};

use crate::operator;
use crate::routines::Interpreter;

/// Frames and argument lists up to this size stay on the stack.
const SMALL: usize = 16;
/// Most are no larger than this, and would spend their time on clearing the rest.
const TINY: usize = 3;

/// A running routine.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'f> {
    pub interpreter: &'f Interpreter,
    pub cx: &'f Context<'f>,
    pub slots: &'f [Cell<Value>],
}

/// How a block ends early.
pub(crate) enum Exit<'r> {
    Escape,
    Skip,
    /// With the expression still to evaluate.
    Return(&'r Node),
}

/// Is told how a routine comes to its result. `()` takes no notice.
pub(crate) trait Observer<'r> {
    /// The block of the arm `taken` starts, or the last block if there is none.
    fn branch(&mut self, _arms: &'r [(Node, Vec<Step>)], _taken: Option<usize>) {}

    /// That block has ended, other than by RETURN.
    fn merge(&mut self) {}

    fn assign(&mut self, _frame: Frame<'_>, _slot: Slot, _node: &'r Node, _value: Value) {}
}

impl Observer<'_> for () {}

impl Code for Interpreter {
    fn run(&self, cx: &Context<'_>, body: u32, this: Value) -> Value {
        self.routine(cx, self.body(body), &[this])
    }

    fn explain(&self, cx: &Context<'_>, body: u32, this: Value) -> Vec<String> {
        let mut facts = crate::explain::why(self, cx, self.plain_body(body), this);
        if facts.is_empty() {
            facts.extend(self.program.message(body, this.as_count()));
        }
        facts
    }
}

impl Interpreter {
    #[inline]
    fn routine(&self, cx: &Context<'_>, routine: &Routine, arguments: &[Value]) -> Value {
        self.enter(cx, routine, arguments, |frame| {
            // Most routines are one expression.
            if let [Step::Return(result)] = &routine.steps[..] {
                return frame.value(result);
            }
            match frame.result(routine, &mut ()) {
                Some(result) => frame.value(result),
                None => Value::UNSET,
            }
        })
    }

    #[inline]
    pub fn enter<T>(
        &self,
        cx: &Context<'_>,
        routine: &Routine,
        arguments: &[Value],
        run: impl FnOnce(Frame<'_>) -> T,
    ) -> T {
        with_buffer(routine.slots.len(), |slots| {
            for (slot, &argument) in slots.iter_mut().zip(arguments) {
                *slot = argument;
            }
            run(Frame {
                interpreter: self,
                cx,
                slots: Cell::from_mut(slots).as_slice_of_cells(),
            })
        })
    }
}

#[inline]
fn with_buffer<T>(len: usize, work: impl FnOnce(&mut [Value]) -> T) -> T {
    if len <= TINY {
        return work(&mut [Value::UNSET; TINY][..len]);
    }
    with_larger_buffer(len, work)
}

#[inline(never)]
fn with_larger_buffer<T>(len: usize, work: impl FnOnce(&mut [Value]) -> T) -> T {
    if len <= SMALL {
        return work(&mut [Value::UNSET; SMALL][..len]);
    }
    work(&mut vec![Value::UNSET; len])
}

impl Frame<'_> {
    #[inline]
    pub fn set(&self, slot: Slot, value: Value) {
        self.slots[slot.0 as usize].set(value);
    }

    /// Runs the routine up to its RETURN, and gives the expression there.
    #[inline]
    pub fn result<'r>(
        &self,
        routine: &'r Routine,
        observer: &mut impl Observer<'r>,
    ) -> Option<&'r Node> {
        if let Err(Exit::Return(result)) = self.block(&routine.steps, observer) {
            Some(result)
        } else {
            None
        }
    }

    fn block<'r>(
        &self,
        steps: &'r [Step],
        observer: &mut impl Observer<'r>,
    ) -> Result<(), Exit<'r>> {
        for step in steps {
            match step {
                Step::Let(slot, node) | Step::Assign(slot, node) => {
                    let value = self.cx.settle(self.value(node));
                    observer.assign(*self, *slot, node, value);
                    self.set(*slot, value);
                }
                Step::Branch(arms, otherwise) => {
                    let taken = arms.iter().position(|(condition, _)| self.holds(condition));
                    observer.branch(arms, taken);
                    let block = match taken {
                        Some(arm) => &arms[arm].1,
                        None => otherwise,
                    };
                    let exit = self.block(block, observer);
                    if !matches!(exit, Err(Exit::Return(_))) {
                        observer.merge();
                    }
                    exit?;
                }
                Step::Loop(repeat) => self.repeat(repeat, observer)?,
                Step::Escape => return Err(Exit::Escape),
                Step::Skip => return Err(Exit::Skip),
                Step::Return(result) => return Err(Exit::Return(result)),
            }
        }
        Ok(())
    }

    #[inline]
    fn holds(&self, condition: &Node) -> bool {
        self.cx.holds(self.value(condition))
    }

    fn repeat<'r>(
        &self,
        repeat: &'r Loop,
        observer: &mut impl Observer<'r>,
    ) -> Result<(), Exit<'r>> {
        let mut counter = repeat.counter.as_ref().map(|(slot, range)| {
            let [from, to, by] = range.each_ref().map(|bound| self.value(bound));
            (*slot, self.cx.counter(from, to, by))
        });
        loop {
            if let Some((slot, counts)) = &mut counter {
                let Some(count) = counts.next() else { break };
                self.set(*slot, count);
            } else if !self.cx.proceeds() {
                break;
            }
            if let Some(condition) = &repeat.while_condition
                && !self.holds(condition)
            {
                break;
            }
            match self.block(&repeat.body, observer) {
                Ok(()) | Err(Exit::Skip) => {}
                Err(Exit::Escape) => break,
                returned => return returned,
            }
            if let Some(condition) = &repeat.until_condition
                && self.holds(condition)
            {
                break;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn value(&self, node: &Node) -> Value {
        match &node.op {
            Op::Local(slot) => self.slots[slot.0 as usize].get(),
            Op::Integer(integer) => Value::integer(*integer),
            Op::Apply(Operator::Attribute(attribute), operands) => {
                self.attribute(&operands[0], Attr(attribute.0))
            }
            Op::Apply(operator, operands) => operator::apply(self, operator, operands),
            op => self.other_value(op),
        }
    }

    /// The commonest operator by far.
    #[inline(never)]
    fn attribute(&self, entity: &Node, attribute: Attr) -> Value {
        self.cx.attribute(self.value(entity), attribute)
    }

    fn other_value(&self, op: &Op) -> Value {
        let cx = self.cx;
        match op {
            Op::Unset => Value::UNSET,
            Op::Real(real) => Value::real(*real),
            Op::Logical(Some(true)) => Value::TRUE,
            Op::Logical(Some(false)) => Value::FALSE,
            Op::Logical(None) => Value::UNKNOWN,
            Op::String(text) => cx.string(text),
            Op::Binary(bits) => cx.binary(bits),
            Op::Item(ty, item) => Value::item(Ty(ty.0), *item),
            Op::Constant(body) => cx.constant(*body),
            Op::Instances(entity) => cx.instances(Ty(entity.0)),
            Op::Fail(cause) => cx.fail(cause),
            Op::Fold(first, steps) => self.fold(first, steps),
            Op::All(operands) => self.connect(operands, Value::TRUE, Value::is_false, Context::and),
            Op::Any(operands) => self.connect(operands, Value::FALSE, Value::is_true, Context::or),
            Op::Query(query) => self.query(query, query.enough),
            Op::Call(function, arguments) => self.call(*function, arguments),
            Op::Once(number, node) => cx.once(*number, &|| self.value(node)),
            Op::Candidates(candidates) => self.candidates(candidates),
            Op::Local(_) | Op::Apply(..) | Op::Integer(_) => {
                unreachable!("`value` has taken these")
            }
        }
    }

    fn fold(&self, first: &Node, steps: &[(Operator, Vec<Node>)]) -> Value {
        let mut result = self.value(first);
        for (operator, further) in steps {
            result = operator::apply_to(self.cx, operator, |position| match position {
                0 => result,
                _ => self.value(&further[position - 1]),
            });
        }
        result
    }

    #[inline]
    pub fn with_values<T>(&self, nodes: &[Node], work: impl FnOnce(&[Value]) -> T) -> T {
        with_buffer(nodes.len(), |values| {
            for (value, node) in values.iter_mut().zip(nodes) {
                *value = self.value(node);
            }
            work(values)
        })
    }

    #[inline(never)]
    fn call(&self, function: u32, arguments: &[Node]) -> Value {
        let Self {
            interpreter, cx, ..
        } = *self;
        let Function {
            routine, calling, ..
        } = interpreter.function(function);
        self.with_values(arguments, |arguments| {
            let body = &mut || interpreter.routine(cx, routine, arguments);
            match calling {
                Calling::Plain => cx.call(function, arguments, body),
                Calling::Guarded(position) => cx.call_guarded(function, arguments, *position, body),
                Calling::Procedure(shared) => {
                    let shared: Vec<_> = shared
                        .iter()
                        .map(|slot| arguments[slot.0 as usize])
                        .collect();
                    cx.call_procedure(function, arguments, &shared, body)
                }
                Calling::Witnessed => cx.call_witnessed(function, arguments, body),
            }
        })
    }

    #[inline]
    fn value_with(&self, variable: Slot, value: Value, node: &Node) -> Value {
        self.set(variable, value);
        self.value(node)
    }

    #[inline(never)]
    fn candidates(&self, candidates: &Candidates) -> Value {
        let entity = Ty(candidates.entity.0);
        match &candidates.narrowing {
            Narrowing::Witness(test) => {
                let test = |witness| self.value_with(candidates.variable, witness, test);
                self.cx.candidates(entity, &test)
            }
            Narrowing::Join {
                number,
                comparison,
                value,
                key,
            } => {
                let value = self.value(value);
                let key = |instance| self.value_with(candidates.variable, instance, key);
                match comparison {
                    Comparison::Same => self.cx.join_same(*number, entity, value, &key),
                    Comparison::Equal => self.cx.join_equal(*number, entity, value, &key),
                    Comparison::Member => self.cx.join_member(*number, entity, value, &key),
                }
            }
        }
    }

    #[inline(never)]
    pub fn query(&self, query: &Query, enough: Option<i64>) -> Value {
        let condition = |element| self.value_with(query.variable, element, &query.condition);
        let source = self.value(&query.source);
        match enough {
            Some(enough) => self.cx.count(source, enough, &condition),
            None => self.cx.query(source, &condition),
        }
    }
}

impl<'f> Frame<'f> {
    /// AND and OR. No operand runs once the result is decided.
    #[inline]
    fn connect(
        &self,
        operands: &[Node],
        neutral: Value,
        decides: impl Fn(Value) -> bool,
        join: impl Fn(&Context<'f>, Value, Value) -> Value,
    ) -> Value {
        let mut result = neutral;
        for operand in operands {
            result = join(self.cx, result, self.value(operand));
            if decides(result) {
                break;
            }
        }
        result
    }
}
