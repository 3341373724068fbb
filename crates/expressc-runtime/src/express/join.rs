//! Hash joins, for a QUERY over a population whose condition compares something of its variable
//! with an outer value.
//!
//! ```text
//! QUERY(p <* product | SIZEOF(QUERY(v <* version | (v.of_product :=: p) AND …)) = 0)
//! ```
//!
//! As written, this tests each version once for each product. Instead, all versions are indexed
//! once by the hash of the *key* `v.of_product`. The inner query then runs only on those that have
//! the hash of the *value* `p`.
//!
//! That is right because values with different hashes never compare as TRUE, so the AND could not
//! have been TRUE for a version that is left out. The query still tests its whole condition on the
//! others. Where a key or a value has no usable hash, as `?` and errors have not, nothing is left out.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::context::Context;
use super::query::Condition;
use super::value::{Kind, Value};
use crate::dictionary::Ty;

/// A smaller population is quicker to go through.
const FEW: usize = 8;
/// The steps that each key may take at the least.
const STEPS_PER_KEY: u64 = 1000;

/// The index of each join, by its number. All tasks share them.
#[derive(Debug, Default)]
pub(super) struct Joins(Mutex<FxHashMap<u32, Arc<Index>>>);

impl Joins {
    fn get(&self, number: u32) -> Option<Arc<Index>> {
        let indexes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        indexes.get(&number).cloned()
    }

    fn insert(&self, number: u32, index: Index) -> Arc<Index> {
        let index = Arc::new(index);
        let mut indexes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        indexes.insert(number, Arc::clone(&index));
        index
    }
}

/// A clone of a model may go on to differ, so it starts without indexes.
impl Clone for Joins {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Debug, Default)]
struct Index {
    /// Sorted.
    entries: Vec<Entry>,
    /// The records whose keys have no usable hash. They are candidates for every value.
    unhashed: Vec<u32>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    hash: u64,
    record: u32,
}

impl Index {
    /// In the order of the file.
    fn candidates(&self, hash: u64) -> Vec<u32> {
        let first = self.entries.partition_point(|entry| entry.hash < hash);
        let from_first = self.entries[first..].iter();
        let matching = from_first.take_while(|entry| entry.hash == hash);
        let mut records: Vec<_> = matching.map(|entry| entry.record).collect();
        records.extend(&self.unhashed);
        records.sort_unstable();
        records.dedup();
        records
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Comparison {
    Same,
    Equal,
    Member,
}

impl Context<'_> {
    /// The instances of `entity`, less some whose `key` is not `:=:` the value.
    pub fn join_same(&self, number: u32, entity: Ty, value: Value, key: Condition<'_>) -> Value {
        self.join(number, entity, Comparison::Same, value, key)
    }

    /// The instances of `entity`, less some whose `key` is not `=` the value.
    pub fn join_equal(&self, number: u32, entity: Ty, value: Value, key: Condition<'_>) -> Value {
        self.join(number, entity, Comparison::Equal, value, key)
    }

    /// The instances of `entity`, less some whose `key` the value is not IN.
    pub fn join_member(&self, number: u32, entity: Ty, value: Value, key: Condition<'_>) -> Value {
        self.join(number, entity, Comparison::Member, value, key)
    }

    fn join(
        &self,
        number: u32,
        entity: Ty,
        comparison: Comparison,
        value: Value,
        key: Condition<'_>,
    ) -> Value {
        let all = self.instances(entity);
        if all.len() < FEW {
            return all;
        }
        let Some(hash) = self.join_hash(comparison, value) else {
            return all;
        };
        let joins = &self.environment.joins;
        let index = match joins.get(number) {
            Some(index) => index,
            None => match self.build_index(all, comparison, key) {
                Some(index) => joins.insert(number, index),
                None => return all,
            },
        };
        self.set_of_records(index.candidates(hash))
    }

    /// `None` if a key meets a limit.
    ///
    /// Whichever task comes first builds the index. Its steps and doubts are not counted as that
    /// task's, or a verdict would depend on scheduling.
    fn build_index(
        &self,
        instances: Value,
        comparison: Comparison,
        key: Condition<'_>,
    ) -> Option<Index> {
        let steps_left = self.steps_left.get();
        let in_doubt = self.in_doubt.get();
        let mut index = Index::default();
        for instance in self.elements(instances) {
            self.steps_left.set(steps_left.max(STEPS_PER_KEY));
            let hashes = self.scoped(|| self.hashes_of_key(comparison, key(instance)));
            if !self.is_sound(instance) || !self.has_room_for(index.entries.len()) {
                return None;
            }
            let record = instance.as_instance()?;
            let Some(hashes) = hashes else {
                index.unhashed.push(record);
                continue;
            };
            for hash in hashes {
                index.entries.push(Entry { hash, record });
            }
        }
        self.steps_left.set(steps_left);
        self.in_doubt.set(in_doubt);
        index.entries.sort_unstable();
        Some(index)
    }

    /// The hashes of the values that the key may match.
    fn hashes_of_key(&self, comparison: Comparison, key: Value) -> Option<Vec<u64>> {
        if comparison != Comparison::Member {
            return Some(vec![self.join_hash(comparison, key)?]);
        }
        if !key.is(Kind::Aggregate) {
            return None;
        }
        self.elements(key)
            .map(|element| self.join_hash(comparison, element))
            .collect()
    }

    fn join_hash(&self, comparison: Comparison, value: Value) -> Option<u64> {
        match value.kind() {
            Kind::Unset | Kind::Failed => None,
            // An entity's place in one context means nothing in another, and an aggregate may hold one.
            Kind::Constructed | Kind::Aggregate => None,
            Kind::Instance if comparison == Comparison::Equal => {
                // Under a group qualifier, only some of its attributes would be compared.
                if value.ty() != Ty::GENERIC {
                    return None;
                }
                Some(self.value_hash(value))
            }
            _ => Some(self.hash(value)),
        }
    }
}
