//! The state of an evaluation: its model, its memory, its errors and its limits.

use std::cell::{Cell, RefCell};
use std::fmt;

use rustc_hash::FxHashMap;

use super::call::Memo;
use super::construct::Shapes;
use super::heap::{Heap, Mark};
use super::trace::Traces;
use super::value::{Kind, Value};
use crate::dictionary::{Attr, Dictionary, Ty};
use crate::population::Population;
use crate::store::{FormId, Store};

/// Calls, derivations and comparisons inside one another.
const MAX_DEPTH: u32 = 30_000;
const DEEP: u32 = 500;
const BASE_STEPS: u64 = 20_000_000;
/// In values of 16 bytes.
const BASE_MEMORY: usize = 8_000_000;
const MEMORY_PER_INSTANCE: usize = 32;
/// Errors that AND and OR absorb could otherwise pile up.
const MAX_FAILURES: usize = 1024;
const STACK_MARGIN: usize = 512 << 10;
const STACK_SEGMENT: usize = 8 << 20;

/// A schema's rule bodies, compiled or interpreted.
pub trait Code: Send + Sync {
    /// Evaluates the body with that number in the table.
    fn run(&self, cx: &Context<'_>, body: u32, this: Value) -> Value;

    /// Says which operands made the body FALSE.
    fn explain(&self, _cx: &Context<'_>, _body: u32, _this: Value) -> Option<String> {
        None
    }
}

/// Evaluates EXPRESS over one model, on one thread.
pub struct Context<'p> {
    pub(crate) population: &'p Population,
    pub(crate) dictionary: &'p Dictionary,
    pub(crate) store: &'p Store,
    pub(crate) code: &'p dyn Code,
    pub(super) heap: RefCell<Heap>,
    pub(super) memo: RefCell<Memo>,
    pub(super) traces: RefCell<Traces>,
    /// While a condition is run for one.
    pub(super) witness: Cell<Option<Value>>,
    pub(super) shapes: RefCell<Shapes>,
    pub(super) cache: RefCell<FxHashMap<Cached, Value>>,
    pub(super) roles: RefCell<FxHashMap<String, Option<(Ty, Attr)>>>,
    /// The function that is running, for messages.
    pub(super) function: Cell<Option<u32>>,
    /// The error that a statement of the running function has met.
    pub(super) failure: Cell<Option<Value>>,
    pub(super) steps_left: Cell<u64>,
    /// Whether the result may depend on an instance that an open schema does not know.
    pub(crate) in_doubt: Cell<bool>,
    failures: RefCell<Vec<String>>,
    limit: Cell<Option<Limit>>,
    depth: Cell<u32>,
    has_gone_deep: Cell<bool>,
}

/// Something that is worked out once for a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cached {
    Constant(u32),
    Once(u32),
    Population(Ty),
    Witness(Ty),
    Intersection(Value, Value),
    StoredAggregate(Value),
    Users(u32, Ty, Option<Attr>, bool),
    FormTypes(FormId),
    ConstructedTypes(u32),
    ValueTypes(Ty, Ty),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Depth,
    Steps,
    Memory,
}

/// Why an evaluation gave no value.
#[derive(Debug)]
pub(crate) struct Failure {
    pub cause: String,
    pub limit: Option<Limit>,
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("schema", &self.dictionary.root)
            .finish_non_exhaustive()
    }
}

impl<'p> Context<'p> {
    pub(crate) fn new(population: &'p Population) -> Self {
        Self {
            population,
            dictionary: population.dictionary(),
            store: population.store(),
            code: population.code(),
            heap: RefCell::default(),
            memo: RefCell::default(),
            traces: RefCell::default(),
            witness: Cell::new(None),
            shapes: RefCell::default(),
            cache: RefCell::default(),
            roles: RefCell::default(),
            function: Cell::new(None),
            failure: Cell::new(None),
            steps_left: Cell::new(BASE_STEPS),
            in_doubt: Cell::new(false),
            failures: RefCell::default(),
            limit: Cell::new(None),
            depth: Cell::new(0),
            has_gone_deep: Cell::new(false),
        }
    }

    /// Runs one evaluation under fresh limits, which grow by `steps_per_instance` with the model.
    /// Its memory stays until the caller releases it.
    pub(crate) fn evaluate(
        &self,
        steps_per_instance: u64,
        run: impl FnOnce() -> Value,
    ) -> Result<Value, Failure> {
        let steps = BASE_STEPS + steps_per_instance * u64::from(self.store.len());
        self.steps_left.set(steps);
        self.in_doubt.set(false);
        let value = run();
        let value = self.failure.take().unwrap_or(value);
        let limit = self.limit.take();
        let cause = match limit {
            Some(Limit::Depth) => {
                format!("calls nest more than {MAX_DEPTH} deep; the data may have a cycle")
            }
            Some(Limit::Steps) => format!("it takes more than {steps} steps"),
            Some(Limit::Memory) => {
                format!(
                    "its aggregates and strings outgrow {} MB",
                    self.memory_limit() * 16 / 1_000_000
                )
            }
            None if value.is(Kind::Failed) => self.failure_text(value),
            None => {
                self.failures.borrow_mut().clear();
                return Ok(value);
            }
        };
        self.failures.borrow_mut().clear();
        Err(Failure { cause, limit })
    }

    /// Runs `work`, whose result is no value, and frees the memory that it took.
    #[inline]
    pub(crate) fn scoped<T>(&self, work: impl FnOnce() -> T) -> T {
        let mark = self.mark();
        let result = work();
        self.release(mark, Value::UNSET);
        result
    }

    #[inline]
    pub(crate) fn mark(&self) -> Mark {
        self.heap.borrow_mut().mark()
    }

    #[inline]
    pub(crate) fn release(&self, mark: Mark, result: Value) {
        self.heap.borrow_mut().release(mark, result);
    }

    /// A run-time error.
    #[cold]
    pub fn fail(&self, cause: &str) -> Value {
        let mut failures = self.failures.borrow_mut();
        if failures.len() == MAX_FAILURES {
            failures.pop();
        }
        failures.push(
            match self
                .function
                .get()
                .and_then(|function| self.dictionary.functions.get(function as usize))
            {
                Some(function) => format!("{cause}, in {function}"),
                None => cause.to_owned(),
            },
        );
        Value::scalar(Kind::Failed, failures.len() as u64 - 1)
    }

    pub(super) fn failure_text(&self, failed: Value) -> String {
        self.failures
            .borrow()
            .get(failed.body() as usize)
            .cloned()
            .unwrap_or_default()
    }

    /// What an operator gives when it cannot use its operands: an operand's error, else `if_unset` for a `?` among
    /// them, else an error of its own.
    #[cold]
    pub(super) fn unusable(&self, operator: &str, operands: &[Value], if_unset: Value) -> Value {
        if let Some(&failed) = operands.iter().find(|operand| operand.is(Kind::Failed)) {
            return failed;
        }
        if operands.iter().any(|operand| operand.is(Kind::Unset)) {
            return if_unset;
        }
        let operands: Vec<_> = operands.iter().map(|&operand| self.show(operand)).collect();
        self.fail(&format!(
            "{operator} cannot take {}",
            operands.join(" and ")
        ))
    }

    /// Counts work, and says whether evaluation may go on.
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        match self.steps_left.get().checked_sub(steps as u64) {
            Some(left) => self.steps_left.set(left),
            None => self.stop(Limit::Steps),
        }
        self.failure.get().is_none()
    }

    /// The error to give once `spend` or `afford` has refused.
    #[cold]
    pub(super) fn stopped(&self) -> Value {
        self.failure
            .get()
            .unwrap_or(Value::scalar(Kind::Failed, u64::MAX))
    }

    /// Ends the whole evaluation: with no steps left, every caller's next step fails too.
    #[cold]
    fn stop(&self, limit: Limit) {
        self.limit.set(self.limit.get().or(Some(limit)));
        self.steps_left.set(0);
        self.failure.set(Some(self.stopped()));
    }

    fn memory_limit(&self) -> usize {
        BASE_MEMORY + MEMORY_PER_INSTANCE * self.store.len() as usize
    }

    /// Whether evaluation is within its limit of memory. Small values are only noted when made, so loops ask this.
    #[inline]
    pub(super) fn has_memory(&self) -> bool {
        let has_memory = self.heap.borrow().scratch.weight <= self.memory_limit();
        if !has_memory {
            self.stop(Limit::Memory);
        }
        has_memory
    }

    /// Accounts for `values` more values, and says whether they may be made.
    pub(super) fn afford(&self, values: usize) -> bool {
        {
            let scratch = &mut self.heap.borrow_mut().scratch;
            scratch.weight = scratch.weight.saturating_add(values);
        }
        self.has_memory() && self.spend(values / 8)
    }

    /// Runs one level of a recursion that data or rules steer.
    #[inline]
    pub(crate) fn deeper<T>(&self, too_deep: T, work: impl FnOnce() -> T) -> T {
        let depth = self.depth.get();
        if depth >= DEEP {
            self.has_gone_deep.set(true);
            if depth == MAX_DEPTH {
                self.stop(Limit::Depth);
                return too_deep;
            }
        }
        self.depth.set(depth + 1);
        let result = stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, work);
        self.depth.set(depth);
        result
    }

    /// Whether a recursion has been deep enough to outgrow a thread's stack.
    pub(crate) fn has_gone_deep(&self) -> bool {
        self.has_gone_deep.get()
    }

    /// Whether nothing has gone wrong that would make a result unfit to remember.
    pub(super) fn is_sound(&self, value: Value) -> bool {
        !value.is(Kind::Failed) && self.failure.get().is_none() && self.limit.get().is_none()
    }

    pub(super) fn cached(&self, key: Cached, make: impl FnOnce() -> Value) -> Value {
        if let Some(&value) = self.cache.borrow().get(&key) {
            return value;
        }
        let mark = self.mark();
        let mut value = make();
        if self.is_sound(value)
            && let Some(kept) = self.keep(value, true)
        {
            self.cache.borrow_mut().insert(key, kept);
            value = kept;
        }
        self.release(mark, value);
        value
    }
}
