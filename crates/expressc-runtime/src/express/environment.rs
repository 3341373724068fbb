//! What an evaluation runs in: a population, and the code of its schema.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::context::Context;
use super::join::Joins;
use super::value::Value;
use crate::dictionary::Dictionary;
use crate::population::Population;
use crate::store::{Cell, Form, Store};

/// A schema's rule bodies, compiled or interpreted.
pub trait Code: Send + Sync {
    /// Evaluates the body with that number in the table.
    fn run(&self, cx: &Context<'_>, body: u32, this: Value) -> Value;

    /// The facts that made the body FALSE.
    fn explain(&self, _cx: &Context<'_>, _body: u32, _this: Value) -> Vec<String> {
        Vec::new()
    }
}

/// A schema's dictionary and code.
pub struct Definition {
    dictionary: Arc<Dictionary>,
    pub(super) code: Box<dyn Code>,
    pub(super) remembers: bool,
}

impl Definition {
    #[must_use]
    pub fn new(table: &str, code: Box<dyn Code>) -> Self {
        Self {
            dictionary: Arc::new(Dictionary::from_table(table)),
            code,
            remembers: true,
        }
    }

    /// Works every call out again. Results are the same, which tests rely on.
    #[must_use]
    pub fn forgetful(self) -> Self {
        Self {
            remembers: false,
            ..self
        }
    }

    pub(crate) fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Definition")
            .field("schema", &self.dictionary.root)
            .finish_non_exhaustive()
    }
}

/// A population on which rules can run. The contexts of all threads share it.
#[derive(Clone, Debug)]
pub struct Environment {
    population: Population,
    pub(super) definition: Arc<Definition>,
    pub(super) joins: Joins,
    /// See [`kept_copy`](Self::kept_copy).
    copy: OnceLock<Arc<Environment>>,
}

impl Environment {
    #[must_use]
    pub fn new(definition: Arc<Definition>, store: Store) -> Self {
        Self {
            population: Population::new(Arc::clone(&definition.dictionary), store),
            definition,
            joins: Joins::default(),
            copy: OnceLock::new(),
        }
    }

    /// Whether a result may be used again.
    #[inline]
    pub(crate) fn remembers(&self) -> bool {
        self.definition.remembers
    }

    pub(crate) fn definition(&self) -> Arc<Definition> {
        Arc::clone(&self.definition)
    }

    /// The same instances under the interpreter's definition. The copy is kept until they change.
    pub(crate) fn kept_copy(&self, interpreted: &Arc<Definition>) -> &Self {
        let copy = || Arc::new(Self::new(Arc::clone(interpreted), self.store().clone()));
        self.copy.get_or_init(copy)
    }

    /// For making values and for the header. Records change through [`put`](Self::put).
    pub(crate) fn store_mut(&mut self) -> &mut Store {
        self.copy.take();
        self.population.store_mut()
    }

    /// Adds or overwrites a record, which outdates the indexes of joins.
    pub(crate) fn put(&mut self, record: Option<u32>, form: Form, cells: &[Cell]) -> u32 {
        self.joins = Joins::default();
        self.copy.take();
        self.population.put(record, form, cells)
    }
}

impl Deref for Environment {
    type Target = Population;

    #[inline]
    fn deref(&self) -> &Population {
        &self.population
    }
}
