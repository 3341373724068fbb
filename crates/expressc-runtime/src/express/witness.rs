//! Narrows a QUERY over a population whose condition only asks *which* instance its variable is.
//!
//! Such a condition has one value for all the instances that it never compares the variable with. So it is run once
//! for a witness, a new entity that is no instance. If that gives FALSE, only those it was compared with can pass.

use super::context::{Cached, Context};
use super::query::Condition;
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

        let tested = self.traces.borrow_mut().witness.finish();
        let Some(mut tested) = tested.filter(|_| verdict.is_false()) else {
            return all;
        };
        tested.retain(|&record| self.population.layout(record).shape.types.contains(entity));
        self.set_of_records(tested)
    }

    /// [`call`](Self::call), for a function that a witness may be passed to.
    pub fn call_witnessed(
        &self,
        function: u32,
        arguments: &[Value],
        body: &mut dyn FnMut() -> Value,
    ) -> Value {
        if !self
            .witness
            .get()
            .is_some_and(|witness| arguments.contains(&witness))
        {
            return self.call(function, arguments, body);
        }
        let key = self.trace_key(function, arguments, None);
        self.traced(
            |traces| &mut traces.witness,
            function,
            arguments,
            key,
            Value::EMPTY,
            body,
        )
    }

    /// Notes an instance, or the instances of an aggregate, that a witness may be compared with.
    #[inline]
    pub fn compared(&self, value: Value) -> Value {
        if self.witness.get().is_some() {
            self.spend(value.len() / 8);
            for record in self
                .elements(value)
                .chain([value])
                .filter_map(Value::as_instance)
            {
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
            let (witness, mut references) = (&mut self.traces.borrow_mut().witness, 0);
            self.population.for_each_use_by(user, |target, usage| {
                references += 1;
                if usage.attribute == inverse.attribute {
                    witness.note(target);
                }
            });
            self.spend(1 + references / 64);
        }
        users
    }
}
