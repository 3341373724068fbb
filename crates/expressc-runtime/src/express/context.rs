//! The state of an evaluation: its model, its memory, its errors and its limits.

use std::cell::{Cell, RefCell};
use std::fmt;

use rustc_hash::FxHashMap;

use super::ancestor::Ancestry;
use super::construct::Shapes;
use super::derivation::Derivations;
use super::environment::{Code, Environment};
use super::heap::{Heap, Mark};
use super::limit::{BASE_STEPS, Limit, Recursion};
use super::memo::{Cached, Memo};
use super::trace::Traces;
use super::value::{Kind, Value};
use super::view::View;
use crate::dictionary::{Attr, Dictionary, Ty};
use crate::population::Population;
use crate::store::Store;

/// Evaluates EXPRESS over one model, on one thread.
pub struct Context<'p> {
    pub(super) environment: &'p Environment,
    pub(crate) population: &'p Population,
    pub(crate) dictionary: &'p Dictionary,
    pub(crate) store: &'p Store,
    pub(crate) code: &'p dyn Code,
    pub(super) view: View<'p>,

    pub(super) heap: RefCell<Heap>,
    pub(super) shapes: RefCell<Shapes>,
    pub(super) memo: RefCell<Memo>,
    pub(super) derivations: RefCell<Derivations>,
    pub(super) ancestries: RefCell<Vec<Ancestry>>,
    pub(super) cache: RefCell<FxHashMap<Cached, Value>>,
    /// What each computed role of USEDIN has turned out to name.
    pub(super) roles: RefCell<FxHashMap<String, Option<(Ty, Attr)>>>,
    pub(super) traces: RefCell<Traces>,
    /// The witness for which a condition is being run, if any.
    pub(super) witness: Cell<Option<Value>>,
    /// Whether the result may depend on an instance that an open schema does not know.
    pub(crate) in_doubt: Cell<bool>,
    /// Whether the evaluation has asked the model anything but the types of an instance.
    pub(crate) has_read_model: Cell<bool>,

    /// The function that is running, for messages.
    pub(super) function: Cell<Option<u32>>,
    /// The error that a statement of the running function has met.
    pub(super) failure: Cell<Option<Value>>,
    /// The text of each error. An error's value holds its position here.
    pub(super) failure_texts: RefCell<Vec<String>>,

    pub(super) steps_left: Cell<u64>,
    pub(super) recursion: Recursion,
    /// The limit that has ended the evaluation.
    pub(super) limit: Cell<Option<Limit>>,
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
    pub(crate) fn new(environment: &'p Environment) -> Self {
        Self {
            environment,
            population: environment,
            dictionary: environment.dictionary(),
            store: environment.store(),
            code: &*environment.definition.code,
            view: View::default(),
            heap: RefCell::default(),
            shapes: RefCell::default(),
            memo: RefCell::default(),
            derivations: RefCell::default(),
            ancestries: RefCell::default(),
            cache: RefCell::default(),
            roles: RefCell::default(),
            traces: RefCell::default(),
            witness: Cell::new(None),
            in_doubt: Cell::new(false),
            has_read_model: Cell::new(false),
            function: Cell::new(None),
            failure: Cell::new(None),
            failure_texts: RefCell::default(),
            steps_left: Cell::new(BASE_STEPS),
            recursion: Recursion::default(),
            limit: Cell::new(None),
        }
    }

    /// Runs one evaluation under fresh limits, which grow by `steps_per_instance` with the model.
    /// Its memory stays until the caller releases it.
    #[inline]
    pub(crate) fn evaluate(
        &self,
        steps_per_instance: u64,
        run: impl FnOnce() -> Value,
    ) -> Result<Value, Failure> {
        let steps = BASE_STEPS + steps_per_instance * u64::from(self.store.len());
        self.steps_left.set(steps);
        self.in_doubt.set(false);
        self.has_read_model.set(false);

        let value = run();
        if self.is_sound(value) && self.failure_texts.borrow().is_empty() {
            return Ok(value);
        }
        self.recover(value, steps)
    }

    /// Ends an evaluation that has met an error, which AND or OR may have absorbed.
    #[cold]
    fn recover(&self, value: Value, steps: u64) -> Result<Value, Failure> {
        let value = self.failure.take().unwrap_or(value);
        let limit = self.limit.take();
        let cause = match limit {
            Some(limit) => Some(self.describe_limit(limit, steps)),
            None if value.is(Kind::Failed) => Some(self.failure_text(value)),
            None => None,
        };
        self.failure_texts.borrow_mut().clear();
        match cause {
            Some(cause) => Err(Failure { cause, limit }),
            None => Ok(value),
        }
    }

    /// Runs `work`, whose result refers to no scratch memory, and frees the memory that it took.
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

    /// Puts the result in doubt if a part of it was.
    #[inline]
    pub(super) fn inherit_doubt(&self, in_doubt: bool) {
        self.in_doubt.set(self.in_doubt.get() | in_doubt);
    }
}
