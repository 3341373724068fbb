//! A value of any EXPRESS type, in two machine words.

use std::ops::Range;

use crate::dictionary::Ty;
use crate::store::Cell;

/// A scalar, or a handle to something that its [`Context`](super::Context) or the model holds.
///
/// Rust's equality is of the bits; EXPRESS's is [`Context::equal`](super::Context::equal).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    /// From the low end: kind (4 bits), space (2), flags (5), type (21), length (32).
    head: u64,
    /// The scalar itself, or where the content is. For an aggregate or an entity in the heap, the
    /// low half numbers its buffer, and the high half is the position where it starts in that.
    body: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `?`, the indeterminate value.
    Unset,
    /// A run-time error.
    Failed,
    Logical,
    Integer,
    Real,
    /// An enumeration item.
    Item,
    /// An instance of the model. Its type is the entity of a group qualifier, if it has one.
    Instance,
    /// An entity that a rule has constructed. Its type is as that of an `Instance`.
    Constructed,
    String,
    /// Held as a string of `0` and `1`.
    Binary,
    Aggregate,
}

/// Where a value's content is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    /// In the value itself or in the model.
    Model,
    /// Until the call or rule that made it ends.
    Scratch,
    /// As long as the context.
    Kept,
}

#[derive(Clone, Copy)]
pub(crate) enum Flag {
    /// On a stored aggregate: its elements are encoded as a wider type.
    Narrowed = 1 << 6,
    /// On `?`: the record has a value, but of another type. The body is its cell.
    Misfit = 1 << 7,
    /// On an aggregate: its type's lower bound no longer applies.
    NoLowerBound = 1 << 8,
    /// On an aggregate: its type's upper bound no longer applies.
    NoUpperBound = 1 << 9,
    /// On an aggregate: its buffer holds the bounds that apply in place of its type's.
    ComputedBounds = 1 << 10,
}

const KIND_MASK: u64 = 0b1111;
const SPACE_SHIFT: u32 = 4;
const SPACE_MASK: u64 = 0b11 << SPACE_SHIFT;
const TYPE_SHIFT: u32 = 11;
const TYPE_MASK: u64 = (u32::MAX << TYPE_SHIFT) as u64;
const LEN_SHIFT: u32 = 32;
const LEN_MASK: u64 = u64::MAX << LEN_SHIFT;
const START_SHIFT: u32 = 32;

impl Value {
    /// `?`
    pub const UNSET: Self = Self::scalar(Kind::Unset, 0);
    pub const FALSE: Self = Self::scalar(Kind::Logical, 0);
    pub const UNKNOWN: Self = Self::scalar(Kind::Logical, 1);
    pub const TRUE: Self = Self::scalar(Kind::Logical, 2);
    /// `[]`
    pub const EMPTY: Self = Self::empty(Ty::AGGREGATE);

    #[inline]
    #[must_use]
    pub const fn integer(value: i64) -> Self {
        Self::scalar(Kind::Integer, value as u64)
    }

    #[inline]
    #[must_use]
    pub const fn real(value: f64) -> Self {
        Self::scalar(Kind::Real, value.to_bits())
    }

    /// An enumeration item, by its number in the table.
    #[inline]
    #[must_use]
    pub const fn item(ty: Ty, item: u32) -> Self {
        Self::scalar(Kind::Item, item as u64).typed(ty)
    }

    #[inline]
    pub(crate) const fn boolean(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    #[inline]
    pub(crate) const fn count(count: usize) -> Self {
        Self::integer(count as i64)
    }

    #[inline]
    pub(crate) const fn instance(record: u32) -> Self {
        Self::scalar(Kind::Instance, record as u64)
    }

    #[inline]
    pub(crate) const fn empty(ty: Ty) -> Self {
        Self::scalar(Kind::Aggregate, 0).typed(ty)
    }

    #[inline]
    pub(crate) const fn scalar(kind: Kind, body: u64) -> Self {
        Self {
            head: kind as u64,
            body,
        }
    }

    #[inline]
    pub(crate) const fn handle(kind: Kind, space: Space, body: u64, len: usize) -> Self {
        Self {
            head: kind as u64 | (space as u64) << SPACE_SHIFT | (len as u64) << LEN_SHIFT,
            body,
        }
    }

    /// The same value, with its content elsewhere.
    #[inline]
    pub(crate) const fn moved(self, space: Space, body: u64, len: usize) -> Self {
        let rest = self.head & !(LEN_MASK | SPACE_MASK | Flag::Narrowed as u64);
        Self {
            head: rest | (space as u64) << SPACE_SHIFT | (len as u64) << LEN_SHIFT,
            body,
        }
    }

    /// An aggregate of the same type, with other positions of the same buffer. Computed bounds do
    /// not carry over to it.
    #[inline]
    pub(super) const fn with_window(self, window: Range<usize>) -> Self {
        let body = self.buffer() as u64 | (window.start as u64) << START_SHIFT;
        self.moved(self.space(), body, window.end - window.start)
            .flagged(Flag::ComputedBounds, false)
    }

    /// The number of the buffer of an aggregate or an entity in the heap.
    #[inline]
    pub(super) const fn buffer(self) -> usize {
        self.body as u32 as usize
    }

    /// The positions in that buffer that are its elements or attributes.
    #[inline]
    pub(super) const fn window(self) -> Range<usize> {
        let start = (self.body >> START_SHIFT) as usize;
        start..start + self.len()
    }

    #[inline]
    pub(crate) const fn typed(self, ty: Ty) -> Self {
        Self {
            head: self.head & !TYPE_MASK | (ty.0 as u64) << TYPE_SHIFT,
            body: self.body,
        }
    }

    #[inline]
    pub(crate) const fn flagged(self, flag: Flag, on: bool) -> Self {
        let head = if on {
            self.head | flag as u64
        } else {
            self.head & !(flag as u64)
        };
        Self {
            head,
            body: self.body,
        }
    }

    #[inline]
    pub(crate) const fn has(self, flag: Flag) -> bool {
        self.head & flag as u64 != 0
    }

    #[inline]
    pub(crate) const fn kind(self) -> Kind {
        match self.head & KIND_MASK {
            0 => Kind::Unset,
            1 => Kind::Failed,
            2 => Kind::Logical,
            3 => Kind::Integer,
            4 => Kind::Real,
            5 => Kind::Item,
            6 => Kind::Instance,
            7 => Kind::Constructed,
            8 => Kind::String,
            9 => Kind::Binary,
            _ => Kind::Aggregate,
        }
    }

    #[inline]
    pub(crate) const fn is(self, kind: Kind) -> bool {
        self.head & KIND_MASK == kind as u64
    }

    #[inline]
    pub(crate) const fn is_entity(self) -> bool {
        self.is(Kind::Instance) || self.is(Kind::Constructed)
    }

    #[inline]
    pub(super) const fn is_number(self) -> bool {
        self.is(Kind::Integer) || self.is(Kind::Real)
    }

    /// Whether it is a string or a binary.
    #[inline]
    pub(super) const fn is_text(self) -> bool {
        self.is(Kind::String) || self.is(Kind::Binary)
    }

    /// Whether it is `?` or an error, with which most operators can do nothing.
    #[inline]
    pub(super) const fn is_missing(self) -> bool {
        self.is(Kind::Unset) || self.is(Kind::Failed)
    }

    #[inline]
    pub(crate) const fn space(self) -> Space {
        match (self.head & SPACE_MASK) >> SPACE_SHIFT {
            0 => Space::Model,
            1 => Space::Scratch,
            _ => Space::Kept,
        }
    }

    /// `GENERIC` if no declaration gave it a type.
    #[inline]
    pub(crate) const fn ty(self) -> Ty {
        Ty((self.head as u32) >> TYPE_SHIFT)
    }

    /// Elements, or bytes of text in the heap.
    #[inline]
    pub(crate) const fn len(self) -> usize {
        (self.head >> LEN_SHIFT) as usize
    }

    #[inline]
    pub(crate) const fn body(self) -> u64 {
        self.body
    }

    #[inline]
    pub(crate) fn as_instance(self) -> Option<u32> {
        self.is(Kind::Instance).then_some(self.body as u32)
    }

    #[inline]
    pub(crate) fn as_integer(self) -> Option<i64> {
        self.is(Kind::Integer).then_some(self.body as i64)
    }

    #[inline]
    pub(crate) fn as_number(self) -> Option<f64> {
        match self.kind() {
            Kind::Real => Some(f64::from_bits(self.body)),
            Kind::Integer => Some(self.body as i64 as f64),
            _ => None,
        }
    }

    /// An integer, or a real that equals one.
    #[inline]
    pub(crate) fn as_whole(self) -> Option<i64> {
        self.as_integer().or_else(|| whole(self.as_number()?))
    }

    /// A whole number that is not negative.
    #[inline]
    #[must_use]
    pub fn as_count(self) -> Option<usize> {
        usize::try_from(self.as_whole()?).ok()
    }

    #[inline]
    #[must_use]
    pub const fn is_true(self) -> bool {
        self.is(Kind::Logical) && self.body == Self::TRUE.body
    }

    #[inline]
    #[must_use]
    pub const fn is_false(self) -> bool {
        self.is(Kind::Logical) && self.body == Self::FALSE.body
    }

    /// The `?` that stands for a cell of the wrong type.
    pub(super) fn misfit_of(cell: Cell) -> Self {
        Self::scalar(Kind::Unset, cell.bits()).flagged(Flag::Misfit, true)
    }

    /// What the record holds, if this `?` stands for a cell of the wrong type.
    pub(crate) fn misfit(self) -> Option<Cell> {
        if self.is(Kind::Unset) && self.has(Flag::Misfit) {
            Some(Cell::from_bits(self.body))
        } else {
            None
        }
    }
}

/// The integer that equals `real`, if there is one.
#[inline]
pub(crate) fn whole(real: f64) -> Option<i64> {
    let integer = real as i64;
    // 2^63 saturates to `i64::MAX`, which rounds back to 2^63.
    let is_exact = integer as f64 == real && integer != i64::MAX;
    is_exact.then_some(integer)
}
