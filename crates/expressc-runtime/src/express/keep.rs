//! Copies of values that outlive scratch memory.

use super::context::Context;
use super::value::{Kind, Space, Value};

/// What nests deeper may be a cycle.
const MAX_NESTING: usize = 16;
/// In values. A part that stands in several places is copied for each, so a copy may dwarf its original.
const MAX_INNER_WEIGHT: usize = 1_000_000;

impl Context<'_> {
    /// Constructed entities lose their identity, so they are copied only on request.
    pub(super) fn keep(&self, value: Value, entities: bool) -> Option<Value> {
        if value.space() != Space::Scratch {
            return Some(value);
        }
        let mut room = value.len() + MAX_INNER_WEIGHT;
        let fits = self.is_keepable(value, entities, 0, &mut room);
        (self.spend((value.len() + MAX_INNER_WEIGHT - room) / 8) && fits)
            .then(|| self.kept_copy(value))
    }

    /// Whether it is a constructed entity, or an aggregate that starts with one.
    pub(super) fn holds_constructed(&self, value: Value) -> bool {
        let firsts = std::iter::successors(Some(value), |&value| self.elements(value).next());
        firsts
            .take_while(|value| value.space() == Space::Scratch)
            .take(MAX_NESTING)
            .any(|v| v.is(Kind::Constructed))
    }

    fn is_keepable(&self, value: Value, entities: bool, depth: usize, room: &mut usize) -> bool {
        if value.space() != Space::Scratch {
            return true;
        }
        let is_text = matches!(value.kind(), Kind::String | Kind::Binary);
        let Some(left) = room.checked_sub(if is_text {
            value.len() / size_of::<Value>()
        } else {
            value.len()
        }) else {
            return false;
        };
        *room = left;
        if is_text || depth == MAX_NESTING || (value.is(Kind::Constructed) && !entities) {
            return is_text;
        }
        let heap = self.heap.borrow();
        heap.buffer(value).values[..value.len()]
            .iter()
            .all(|&part| self.is_keepable(part, entities, depth + 1, room))
    }

    fn kept_copy(&self, value: Value) -> Value {
        if value.space() != Space::Scratch {
            return value;
        }
        if matches!(value.kind(), Kind::String | Kind::Binary) {
            let text = self.with_text(value, str::to_owned);
            return value.moved(
                Space::Kept,
                self.heap.borrow_mut().kept.add_text(&text),
                text.len(),
            );
        }
        let (mut values, shape, bounds) = {
            let heap = self.heap.borrow();
            let buffer = heap.buffer(value);
            (
                buffer.values[..value.len()].to_vec(),
                buffer.shape,
                buffer.bounds,
            )
        };
        values
            .iter_mut()
            .for_each(|part| *part = self.kept_copy(*part));
        let kept = &mut self.heap.borrow_mut().kept;
        kept.weight += values.len();
        let (place, buffer) = kept.allocate();
        (buffer.values, buffer.shape, buffer.bounds) = (values, shape, bounds);
        value.moved(Space::Kept, place, value.len())
    }
}
