//! Narrows a QUERY over a population whose condition compares something of its variable with an outer value.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::context::Context;
use super::query::Condition;
use super::value::{Kind, Value};
use crate::dictionary::Ty;

/// A smaller population is quicker to go through.
const FEW: usize = 8;
const STEPS_PER_KEY: u64 = 1000;

/// The index of each join, by its number. All tasks share them.
#[derive(Debug, Default)]
pub(crate) struct Joins(Mutex<FxHashMap<u32, Arc<Index>>>);

#[derive(Debug, Default)]
struct Index {
    /// Hashes with their records, sorted.
    entries: Vec<(u64, u32)>,
    /// The records for which the comparison need not be FALSE, whatever they are compared with.
    irregular: Vec<u32>,
}

#[derive(Clone, Copy)]
enum Comparison {
    Same,
    Equal,
    Member,
}

/// A clone of a model may go on to differ.
impl Clone for Joins {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Context<'_> {
    /// The instances of `entity`, less some whose `key` is not `:=:` the value.
    pub fn join_same(&self, number: u32, entity: Ty, value: Value, key: Condition<'_>) -> Value {
        self.joined(number, entity, Comparison::Same, value, key)
    }

    /// The instances of `entity`, less some whose `key` is not `=` the value.
    pub fn join_equal(&self, number: u32, entity: Ty, value: Value, key: Condition<'_>) -> Value {
        self.joined(number, entity, Comparison::Equal, value, key)
    }

    /// The instances of `entity`, less some whose `key` the value is not IN.
    pub fn join_member(&self, number: u32, entity: Ty, value: Value, key: Condition<'_>) -> Value {
        self.joined(number, entity, Comparison::Member, value, key)
    }

    fn joined(
        &self,
        number: u32,
        entity: Ty,
        comparison: Comparison,
        value: Value,
        key: Condition<'_>,
    ) -> Value {
        let all = self.instances(entity);
        let Some(hash) = self
            .join_hash(comparison, value)
            .filter(|_| all.len() >= FEW)
        else {
            return all;
        };
        let indexes = || {
            self.population
                .joins()
                .0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let known = indexes().get(&number).cloned();
        let Some(index) = known.or_else(|| {
            let index = Arc::new(self.index_by(all, comparison, key)?);
            indexes().insert(number, Arc::clone(&index));
            Some(index)
        }) else {
            return all;
        };
        let from = index.entries.partition_point(|entry| entry.0 < hash);
        let found = index.entries[from..]
            .iter()
            .take_while(|entry| entry.0 == hash)
            .map(|entry| entry.1);
        self.set_of_records(found.chain(index.irregular.iter().copied()).collect())
    }

    /// Whichever task comes first makes the index, so its steps are not that task's.
    fn index_by(
        &self,
        instances: Value,
        comparison: Comparison,
        key: Condition<'_>,
    ) -> Option<Index> {
        let (steps, in_doubt, mut index) =
            (self.steps_left.get(), self.in_doubt.get(), Index::default());
        for instance in self.elements(instances) {
            self.steps_left.set(steps.max(STEPS_PER_KEY));
            let record = instance.body() as u32;
            let hashes: Option<Vec<_>> = self.scoped(|| match (comparison, key(instance)) {
                (Comparison::Member, key) if !key.is(Kind::Aggregate) => None,
                (Comparison::Member, key) => self
                    .elements(key)
                    .map(|e| self.join_hash(comparison, e))
                    .collect(),
                (_, key) => self.join_hash(comparison, key).map(|hash| vec![hash]),
            });
            match hashes {
                _ if !self.is_sound(instance) => return None,
                Some(hashes) => index
                    .entries
                    .extend(hashes.into_iter().map(|hash| (hash, record))),
                None => index.irregular.push(record),
            }
        }
        self.steps_left.set(steps);
        self.in_doubt.set(in_doubt);
        index.entries.sort_unstable();
        Some(index)
    }

    /// Values with different hashes never compare as TRUE.
    fn join_hash(&self, comparison: Comparison, value: Value) -> Option<u64> {
        match (value.kind(), comparison) {
            // An entity's place in one context means nothing in another, and an aggregate may hold one.
            (Kind::Unset | Kind::Failed | Kind::Constructed | Kind::Aggregate, _) => None,
            (Kind::Instance, Comparison::Equal) => {
                (value.ty() == Ty::GENERIC).then(|| self.value_hash(value))
            }
            _ => Some(self.hash(value)),
        }
    }

    pub(super) fn set_of_records(&self, mut records: Vec<u32>) -> Value {
        records.sort_unstable();
        records.dedup();
        self.collect(
            Ty::SET,
            &Vec::from_iter(records.into_iter().map(Value::instance)),
        )
    }
}
