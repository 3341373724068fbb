//! Memory for the strings, aggregates and entities that rules make.
//!
//! A [`Value`] is `Copy`, so nothing tells the heap when one dies. Scratch memory is freed in the
//! order of a stack instead:
//!
//! ```text
//! SIZEOF(QUERY(p <* points | SIZEOF(neighbours(p) * corners) > 2))
//! ```
//!
//! The heap is marked before each point is tested, and released to that mark afterwards, which
//! frees both sets at once. Each call is marked in the same way.
//!
//! That is right if no value that lives on refers to what is freed. Only two can: the result, and
//! an older entity whose attribute has been assigned since the mark. [`Heap::release`] looks for
//! both, and then leaves the memory to an outer mark. An older aggregate cannot refer to it, since
//! an aggregate's elements never change while anything else holds it (see `buffer`).
//!
//! What must outlive its rule, such as a remembered result, is copied to the kept region, which is
//! never freed.

mod buffer;
mod text;

pub(super) use buffer::{Bounds, Buffer, Index};
pub(super) use text::Side;
use text::Text;

use super::value::{Kind, Space, Value};

/// The first buffers of the scratch region are used again and again, so they keep their memory when
/// they are freed, unless it is more than `RETAINED_CAPACITY` values.
const RETAINING_BUFFERS: usize = 4096;
const RETAINED_CAPACITY: usize = 256;
/// The garbage, in values, for which it pays to move a result.
const WORTH_MOVING: usize = 4096;
/// What a [`Change`] costs, in values.
const CHANGE_WEIGHT: usize = 2;

#[derive(Debug, Default)]
pub(super) struct Heap {
    pub scratch: Region,
    pub kept: Region,
    /// The oldest entity that was assigned to since the latest mark. It may now refer to newer memory.
    oldest_changed: Oldest,
    /// The buffers below this one were made before the running call.
    first_own_buffer: usize,
    /// What the calls under way have assigned to entities that are older than they are.
    changes: Vec<Change>,
}

#[derive(Debug, Default)]
pub(super) struct Region {
    /// Those from `live` on are empty, and wait to be used again.
    buffers: Vec<Buffer>,
    live: usize,
    text: Text,
    /// The size of all but the text, in values.
    weight: usize,
}

/// An assignment to an attribute of a constructed entity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub buffer: usize,
    position: usize,
    /// The value that the attribute does not have at present.
    other: Value,
}

/// A state of the scratch region to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    live: usize,
    text: usize,
    oldest_changed: Oldest,
}

/// The lowest number among some buffers. With no buffers, it is higher than any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Oldest(usize);

impl Default for Oldest {
    #[inline]
    fn default() -> Self {
        Self(usize::MAX)
    }
}

/// The state in which a call has begun.
#[derive(Clone, Copy)]
pub(super) struct CallMark {
    mark: Mark,
    weight: usize,
    changes: usize,
    callers_first_buffer: usize,
}

impl CallMark {
    /// Whether the call itself has made the entity.
    pub fn has_made(&self, entity: Value) -> bool {
        entity.buffer() >= self.mark.live
    }
}

impl Region {
    /// Its size, in values.
    #[inline]
    pub fn weight(&self) -> usize {
        self.weight + self.text.len() / size_of::<Value>()
    }

    /// Counts memory that lies elsewhere, but lives as long as the region.
    pub fn add_weight(&mut self, values: usize) {
        self.weight += values;
    }

    /// Adds a buffer, which `fill` is given empty, and gives its number.
    #[inline]
    pub fn add_buffer(&mut self, fill: impl FnOnce(&mut Buffer)) -> u64 {
        let number = self.live;
        if number == self.buffers.len() {
            self.buffers.push(Buffer::default());
        }
        self.live += 1;
        let buffer = &mut self.buffers[number];
        fill(buffer);
        self.weight += buffer.weight();
        number as u64
    }

    /// Gives the position where the text starts.
    #[inline]
    pub fn add_text(&mut self, text: &str) -> u64 {
        self.text.add(text) as u64
    }
}

impl Heap {
    #[inline]
    fn region(&self, space: Space) -> &Region {
        if space == Space::Kept {
            &self.kept
        } else {
            &self.scratch
        }
    }

    #[inline]
    fn region_mut(&mut self, space: Space) -> &mut Region {
        if space == Space::Kept {
            &mut self.kept
        } else {
            &mut self.scratch
        }
    }

    #[inline]
    pub fn buffer(&self, value: Value) -> &Buffer {
        &self.region(value.space()).buffers[value.buffer()]
    }

    #[inline]
    pub fn buffer_mut(&mut self, value: Value) -> &mut Buffer {
        &mut self.region_mut(value.space()).buffers[value.buffer()]
    }

    #[inline]
    pub fn mark(&mut self) -> Mark {
        Mark {
            live: self.scratch.live,
            text: self.scratch.text.len(),
            oldest_changed: std::mem::take(&mut self.oldest_changed),
        }
    }

    /// Ends a mark, and frees what was made since, unless `result` or an older entity may refer to it.
    #[inline]
    pub fn release(&mut self, mark: Mark, result: Value) {
        // Most conditions make nothing. Then nothing is newer than the mark, either.
        if self.scratch.live == mark.live && self.scratch.text.len() == mark.text {
            self.oldest_changed = self.oldest_changed.min(mark.oldest_changed);
        } else {
            self.release_memory(mark, result);
        }
    }

    #[inline(never)]
    fn release_memory(&mut self, mark: Mark, result: Value) {
        let is_referred_to = self.has_changed_before(mark);
        self.oldest_changed = if is_referred_to {
            self.oldest_changed.min(mark.oldest_changed)
        } else {
            mark.oldest_changed
        };
        if !is_referred_to && result.space() != Space::Scratch {
            self.truncate(mark);
        }
    }

    /// Whether an entity that is older than the latest mark has been assigned to since.
    #[inline]
    fn has_changed_before(&self, mark: Mark) -> bool {
        self.oldest_changed.0 < mark.live
    }

    #[inline]
    fn truncate(&mut self, mark: Mark) {
        let scratch = &mut self.scratch;
        for number in mark.live..scratch.live {
            let buffer = &mut scratch.buffers[number];
            scratch.weight -= buffer.weight();
            if number < RETAINING_BUFFERS && buffer.values.capacity() <= RETAINED_CAPACITY {
                buffer.clear();
            } else {
                *buffer = Buffer::default();
            }
        }
        scratch.live = mark.live;
        scratch.text.truncate(mark.text);
    }

    #[inline]
    pub fn begin_call(&mut self) -> CallMark {
        let callers_first_buffer = self.first_own_buffer;
        self.first_own_buffer = self.scratch.live;
        CallMark {
            mark: self.mark(),
            weight: self.scratch.weight(),
            changes: self.changes.len(),
            callers_first_buffer,
        }
    }

    /// As `release`, but an aggregate that is small beside the call's garbage is moved, so that the
    /// garbage can go. A recursion that builds a list would otherwise hold each of its versions.
    #[inline]
    pub fn end_call(&mut self, call: CallMark, result: Value) -> Value {
        self.first_own_buffer = call.callers_first_buffer;
        let is_worth_moving = result.is(Kind::Aggregate)
            && result.space() == Space::Scratch
            && self.scratch.weight() > call.weight + WORTH_MOVING + 3 * result.len();
        if is_worth_moving && self.can_move(call.mark, result) {
            return self.move_down(call.mark, result);
        }
        self.release(call.mark, result);
        result
    }

    #[cold]
    fn can_move(&self, mark: Mark, aggregate: Value) -> bool {
        let elements = self.values(aggregate);
        let is_flat = elements
            .iter()
            .all(|element| element.space() != Space::Scratch);
        is_flat && !self.has_changed_before(mark)
    }

    #[cold]
    fn move_down(&mut self, mark: Mark, aggregate: Value) -> Value {
        let copy = self.detached(aggregate);
        self.release(mark, Value::UNSET);
        let number = self.scratch.add_buffer(|buffer| *buffer = copy);
        aggregate.moved(Space::Scratch, number, aggregate.len())
    }

    pub fn set_attribute(&mut self, entity: Value, position: usize, value: Value) {
        debug_assert!(entity.is(Kind::Constructed) && entity.space() == Space::Scratch);
        let before = std::mem::replace(&mut self.values_mut(entity)[position], value);
        if before == value {
            return;
        }
        self.oldest_changed = self.oldest_changed.min(Oldest(entity.buffer()));
        if entity.buffer() < self.first_own_buffer {
            self.note_change(Change {
                buffer: entity.buffer(),
                position,
                other: before,
            });
        }
    }

    fn note_change(&mut self, change: Change) {
        self.changes.push(change);
        self.scratch.weight += CHANGE_WEIGHT;
    }

    /// Whether the call has assigned to an entity that is older than the call.
    #[inline]
    pub fn has_changes(&self, call: &CallMark) -> bool {
        self.changes.len() > call.changes
    }

    /// Those assignments, from the first to the last.
    pub fn take_changes(&mut self, call: &CallMark) -> Vec<Change> {
        let changes = self.changes.split_off(call.changes);
        self.scratch.weight -= CHANGE_WEIGHT * changes.len();
        self.oldest_changed = Oldest::default();
        changes
    }

    /// Lets an assignment outlast its call, as if the caller had made it.
    pub fn pass_to_caller(&mut self, call: &CallMark, change: Change) {
        self.oldest_changed = self.oldest_changed.min(Oldest(change.buffer));
        if change.buffer < call.callers_first_buffer {
            self.note_change(change);
        }
    }

    pub fn undo(&mut self, changes: &mut [Change]) {
        for change in changes.iter_mut().rev() {
            self.toggle(change);
        }
    }

    pub fn redo(&mut self, changes: &mut [Change]) {
        for change in changes {
            self.toggle(change);
        }
    }

    fn toggle(&mut self, change: &mut Change) {
        let attribute = &mut self.scratch.buffers[change.buffer].values[change.position];
        std::mem::swap(attribute, &mut change.other);
    }
}
