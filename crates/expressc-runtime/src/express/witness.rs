//! Narrows a QUERY over a population whose condition only asks *which* instance its variable is.
//!
//! ```text
//! QUERY(c <* context | item_in_context(item, c))
//! ```
//!
//! The function walks up from `item`, and at each step asks `… :=: c`. It never reads an attribute
//! of `c`. So it is run once for a *witness*, a new entity that is the same as no instance, and
//! notes each instance that it compares the witness with.
//!
//! For any context that was not noted, each comparison would have come out as it did for the
//! witness, so the run would have been the same. If that run gave FALSE, only the noted contexts
//! can pass, and the query tests only those. The optimiser proves which conditions qualify.

use super::call::Body;
use super::context::Context;
use super::memo::Cached;
use super::query::Condition;
use super::trace::Purpose;
use super::value::Value;
use crate::dictionary::{Attr, Source, Ty};

/// A smaller population is quicker to go through.
const FEW: usize = 4;

impl Context<'_> {
    /// The instances of `entity`, less some for which `test` is FALSE.
    pub fn candidates(&self, entity: Ty, test: Condition<'_>) -> Value {
        let all = self.instances(entity);
        if all.len() < FEW || self.witness.get().is_some() {
            return all;
        }
        let witness = self.cached(Cached::Witness(entity), || self.blank(entity));
        self.witness.set(Some(witness));
        let verdict = self.scoped(|| test(witness));
        self.witness.set(None);

        let compared = self.traces.borrow_mut().witness.finish();
        let Some(mut records) = compared else {
            return all;
        };
        if !verdict.is_false() {
            return all;
        }
        records.retain(|&record| self.population.layout(record).shape.types.contains(entity));
        records.sort_unstable();
        self.set_of_records(records)
    }

    /// [`call`](Self::call), for a function that a witness may be passed to.
    pub fn call_witnessed(&self, function: u32, arguments: &[Value], body: Body<'_>) -> Value {
        match self.witness.get() {
            Some(witness) if arguments.contains(&witness) => {
                self.call_traced(Purpose::Witness, function, arguments, body)
            }
            _ => self.call(function, arguments, body),
        }
    }

    /// Notes an instance, or the instances of an aggregate, that a witness may be compared with.
    #[inline]
    pub fn compared(&self, value: Value) -> Value {
        if self.witness.get().is_none() {
            return value;
        }
        self.spend(value.len() / 8);
        for compared in self.elements(value).chain([value]) {
            if let Some(record) = compared.as_instance() {
                self.traces.borrow_mut().witness.note(record);
            }
        }
        value
    }

    /// For `users * entity.inverse`: notes the instances whose inverse has any of `users`.
    pub fn compared_users(&self, users: Value, entity: Value, inverse: Attr) -> Value {
        if self.witness.get() != Some(entity) {
            return users;
        }
        let slot = self.with_shape(entity, |shape| shape.slot(inverse));
        let Some(Source::Inverse(inverse)) = slot.map(|slot| slot.source) else {
            // A subtype may have the attribute that the witness lacks.
            self.traces.borrow_mut().witness.note_unknown();
            return users;
        };
        for user in self.elements(users).filter_map(Value::as_instance) {
            let trace = &mut self.traces.borrow_mut().witness;
            let mut references = 0;
            self.population.for_each_use_by(user, |target, usage| {
                references += 1;
                if usage.attribute == inverse.attribute {
                    trace.note(target);
                }
            });
            self.spend(1 + references / 64);
        }
        users
    }
}
