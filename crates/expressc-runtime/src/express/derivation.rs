//! Reads the derived attributes of the model's instances, and keeps the latest values.
//!
//! ```text
//! WHERE same_dim : SIZEOF(QUERY(p <* polygon | p.dim <> polygon[1].dim)) = 0;
//! ```
//!
//! `dim` is too cheap for the memory of results, which never forgets. But it is asked for again and again, since a point
//! lies in several polygons that stand close together in the file. So each value goes into a small table, where it
//! replaces whatever had its place.

use super::context::Context;
use super::value::{Space, Value};

const PLACES: usize = 2048;
/// Most contexts derive little, and would not earn the cost of the table.
const WORTH_A_TABLE: usize = 64;

#[derive(Default)]
pub(super) struct Derivations {
    table: Vec<Option<Derivation>>,
    /// How many have come before there was a table.
    passed_over: usize,
}

#[derive(Clone, Copy)]
struct Derivation {
    record: u32,
    body: u32,
    value: Value,
}

/// Neighbouring records get neighbouring places, and the attributes of one record get distant ones.
#[inline]
fn place_of(record: u32, body: u32) -> usize {
    const SPREAD: u32 = 613;
    record.wrapping_add(body.wrapping_mul(SPREAD)) as usize % PLACES
}

impl Derivations {
    #[inline]
    fn get(&self, record: u32, body: u32) -> Option<Value> {
        let kept = self.table.get(place_of(record, body))?.as_ref()?;
        (kept.record == record && kept.body == body).then_some(kept.value)
    }

    fn insert(&mut self, derivation: Derivation) {
        if self.passed_over < WORTH_A_TABLE {
            self.passed_over += 1;
            return;
        }
        self.table.resize(PLACES, None);
        self.table[place_of(derivation.record, derivation.body)] = Some(derivation);
    }
}

impl Context<'_> {
    #[inline]
    pub(super) fn derived_value(&self, record: u32, body: u32) -> Value {
        let kept = self.derivations.borrow().get(record, body);
        kept.unwrap_or_else(|| self.derive(record, body))
    }

    #[inline(never)]
    fn derive(&self, record: u32, body: u32) -> Value {
        let value = self.run(body, Value::instance(record));
        let lasts = value.space() != Space::Scratch && self.environment.definition.remembers;
        if lasts && self.is_sound(value) && !self.in_doubt.get() {
            self.derivations.borrow_mut().insert(Derivation {
                record,
                body,
                value,
            });
        }
        value
    }
}
