//! Memory for the strings, aggregates and entities that rules make.
//!
//! An aggregate is a prefix of a buffer, so adding to the longest one needs no copy. Scratch memory is released
//! in the order of a stack, wherever a call or a query's condition gives a result that cannot refer to it.

use rustc_hash::FxHashMap;

use super::value::{Kind, Space, Value};

/// A buffer that grew past this gives its memory back when it is released.
const RETAINED_CAPACITY: usize = 256;
/// What a buffer costs beside its values, in values.
const BUFFER_WEIGHT: usize = 6;
/// In values.
const WORTH_MOVING: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Buffer {
    pub values: Vec<Value>,
    /// Of a constructed entity.
    pub shape: u32,
    /// Only one variable has it, so that variable's elements can be assigned in place.
    pub exclusive: bool,
    /// Computed bounds, in place of its type's.
    pub bounds: Option<(i32, Option<i32>)>,
    pub index: Option<Box<Index>>,
}

/// The first position of each hash among the first `len` values of a buffer.
#[derive(Debug, Default)]
pub(super) struct Index {
    pub first: FxHashMap<u64, u32>,
    pub len: usize,
}

#[derive(Debug, Default)]
pub(super) struct Region {
    buffers: Vec<Buffer>,
    live: usize,
    text: String,
    /// Its size, in values.
    pub weight: usize,
}

#[derive(Debug, Default)]
pub(super) struct Heap {
    pub scratch: Region,
    pub kept: Region,
    /// The oldest entity that was assigned to since the latest mark. It may now refer to newer memory.
    oldest_changed: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    live: usize,
    text: usize,
    weight: usize,
    oldest_changed: Option<usize>,
}

impl Region {
    pub fn allocate(&mut self) -> (u64, &mut Buffer) {
        if self.live == self.buffers.len() {
            self.buffers.push(Buffer::default());
        }
        self.live += 1;
        self.weight += BUFFER_WEIGHT;
        (self.live as u64 - 1, &mut self.buffers[self.live - 1])
    }

    pub fn add_text(&mut self, text: &str) -> u64 {
        self.weight += text.len() / size_of::<Value>();
        self.text.push_str(text);
        (self.text.len() - text.len()) as u64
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
    pub fn region_mut(&mut self, space: Space) -> &mut Region {
        if space == Space::Kept {
            &mut self.kept
        } else {
            &mut self.scratch
        }
    }

    #[inline]
    pub fn buffer(&self, value: Value) -> &Buffer {
        &self.region(value.space()).buffers[value.body() as usize]
    }

    #[inline]
    pub fn buffer_mut(&mut self, value: Value) -> &mut Buffer {
        &mut self.region_mut(value.space()).buffers[value.body() as usize]
    }

    #[inline]
    pub fn text(&self, value: Value) -> &str {
        &self.region(value.space()).text[value.body() as usize..][..value.len()]
    }

    /// Joins two strings, in place if the left one is the newest.
    pub fn append_text(&mut self, left: Value, right: &str) -> Option<Value> {
        let newest = left.space() == Space::Scratch
            && left.body() as usize + left.len() == self.scratch.text.len();
        newest.then(|| {
            self.scratch.add_text(right);
            Value::handle(
                left.kind(),
                Space::Scratch,
                left.body(),
                left.len() + right.len(),
            )
        })
    }

    pub fn set_attribute(&mut self, entity: Value, position: usize, value: Value) {
        debug_assert!(entity.is(Kind::Constructed) && entity.space() == Space::Scratch);
        self.buffer_mut(entity).values[position] = value;
        self.oldest_changed = oldest(self.oldest_changed, Some(entity.body() as usize));
    }

    #[inline]
    pub fn mark(&mut self) -> Mark {
        let Region { live, weight, .. } = self.scratch;
        Mark {
            live,
            text: self.scratch.text.len(),
            weight,
            oldest_changed: self.oldest_changed.take(),
        }
    }

    /// Ends a mark, and frees what was made since unless `result` or an older entity may refer to it.
    #[inline]
    pub fn release(&mut self, mark: Mark, result: Value) {
        let escaped = self.oldest_changed.filter(|&entity| entity < mark.live);
        self.oldest_changed = oldest(mark.oldest_changed, escaped);
        if escaped.is_none() && result.space() != Space::Scratch {
            self.truncate(mark);
        }
    }

    /// As `release`, but a flat aggregate that is small beside the rest is moved, so that the rest can go.
    /// A recursion that builds a list would otherwise hold each of its versions.
    #[inline]
    pub fn release_around(&mut self, mark: Mark, result: Value) -> Value {
        let is_small = result.is(Kind::Aggregate)
            && result.space() == Space::Scratch
            && self.scratch.weight > mark.weight + WORTH_MOVING + 3 * result.len();
        if is_small && self.oldest_changed.is_none_or(|entity| entity >= mark.live) {
            return self.move_down(mark, result);
        }
        self.release(mark, result);
        result
    }

    #[cold]
    fn move_down(&mut self, mark: Mark, aggregate: Value) -> Value {
        let (values, bounds) = (
            self.buffer(aggregate).values[..aggregate.len()].to_vec(),
            self.buffer(aggregate).bounds,
        );
        if values
            .iter()
            .any(|element| element.space() == Space::Scratch)
        {
            self.release(mark, aggregate);
            return aggregate;
        }
        self.release(mark, Value::UNSET);
        self.scratch.weight += values.len();
        let (place, buffer) = self.scratch.allocate();
        (buffer.values, buffer.bounds) = (values, bounds);
        aggregate.moved(Space::Scratch, place, aggregate.len())
    }

    #[inline]
    fn truncate(&mut self, mark: Mark) {
        for buffer in &mut self.scratch.buffers[mark.live..self.scratch.live] {
            if buffer.values.capacity() > RETAINED_CAPACITY {
                buffer.values = Vec::new();
            }
            buffer.values.clear();
            (buffer.exclusive, buffer.bounds, buffer.index) = (false, None, None);
        }
        self.scratch.text.truncate(mark.text);
        (self.scratch.live, self.scratch.weight) = (mark.live, mark.weight);
    }
}

#[inline]
fn oldest(a: Option<usize>, b: Option<usize>) -> Option<usize> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}
