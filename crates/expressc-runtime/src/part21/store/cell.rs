//! One parameter in eight bytes.
//!
//! A double has some 2^53 bit patterns that mean NaN, and an exchange file has no use for any of them. So a real is held
//! as itself, and every other parameter hides among those patterns:
//!
//! ```text
//! 1.5     3FF8 0000 0000 0000
//! 7       FFF3 0000 0000 0007     a tag, and a payload of 48 bits
//! 'abc'   FFF5 <the place of its text>
//! ```

use super::Symbol;

/// A parameter: a real as its own bits, anything else as a tag and 48 bits inside a negative NaN.
///
/// Equality is of those bits, so equal strings or lists in different places differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

/// A cell, unpacked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    /// `$`
    Unset,
    /// `*`
    Derived,
    Integer(i64),
    Real(f64),
    String(TextId),
    /// Its text is the bits, as `0` and `1`.
    Binary(TextId),
    Enumeration(Symbol),
    /// The index of a record.
    Reference(u32),
    /// A name that no record has.
    Dangling(u64),
    /// Something that the DATA sections do not define, as written: a [constant](super::Store::constant), or a `#1` or
    /// `@1` that leads to another file. Text that only looks like these, such as `#nan`, is held in the same way.
    External(TextId),
    List(ListId),
    /// `LENGTH_MEASURE(1.5)`
    Typed(Symbol, Cell),
}

/// The place of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextId(pub u64);

/// The place of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ListId(pub u64);

/// The top 16 bits of the cells that are not reals. `0xFFF0` is minus infinity.
pub(super) mod tag {
    pub const UNSET: u16 = 0xFFF1;
    pub const DERIVED: u16 = 0xFFF2;
    pub const INTEGER: u16 = 0xFFF3;
    /// An integer that needs more than 48 bits. The payload is its place.
    pub const WIDE_INTEGER: u16 = 0xFFF4;
    pub const STRING: u16 = 0xFFF5;
    pub const BINARY: u16 = 0xFFF6;
    pub const REFERENCE: u16 = 0xFFF7;
    pub const EXTERNAL: u16 = 0xFFF8;
    pub const LIST: u16 = 0xFFF9;
    pub const TYPED: u16 = 0xFFFA;
    pub const ENUMERATION: u16 = 0xFFFB;
    /// An instance name that is not linked to a record.
    pub const NAME: u16 = 0xFFFC;
    pub const WIDE_NAME: u16 = 0xFFFD;
}

pub(super) const PAYLOAD: u64 = (1 << 48) - 1;

/// A NaN that is positive, and so cannot be taken for a tag.
const PLAIN_NAN: u64 = 0x7FF8 << 48;

/// The signed integer in the low 48 bits.
#[inline]
pub(super) const fn sign_extend(payload: u64) -> i64 {
    (payload as i64) << 16 >> 16
}

impl Cell {
    pub const UNSET: Self = Self::tagged(tag::UNSET, 0);
    pub const DERIVED: Self = Self::tagged(tag::DERIVED, 0);

    #[inline]
    pub const fn real(value: f64) -> Self {
        if value.is_nan() {
            return Self(PLAIN_NAN);
        }
        Self(value.to_bits())
    }

    #[inline]
    pub const fn reference(record: u32) -> Self {
        Self::tagged(tag::REFERENCE, record as u64)
    }

    #[inline]
    pub const fn enumeration(symbol: Symbol) -> Self {
        Self::tagged(tag::ENUMERATION, symbol.0 as u64)
    }

    #[inline]
    pub fn as_reference(self) -> Option<u32> {
        if self.tag() != tag::REFERENCE {
            return None;
        }
        Some(self.payload() as u32)
    }

    #[inline]
    pub fn as_real(self) -> Option<f64> {
        if self.tag() >= tag::UNSET {
            return None;
        }
        Some(f64::from_bits(self.0))
    }

    #[inline]
    pub(crate) fn as_text(self) -> Option<TextId> {
        (self.tag() == tag::STRING).then_some(TextId(self.payload()))
    }

    #[inline]
    pub(crate) fn as_list(self) -> Option<ListId> {
        (self.tag() == tag::LIST).then_some(ListId(self.payload()))
    }

    #[inline]
    pub(crate) const fn string(text: TextId) -> Self {
        Self::tagged(tag::STRING, text.0)
    }

    pub(crate) const fn binary(bits: TextId) -> Self {
        Self::tagged(tag::BINARY, bits.0)
    }

    pub(crate) const fn external(text: TextId) -> Self {
        Self::tagged(tag::EXTERNAL, text.0)
    }

    #[inline]
    pub(super) const fn tagged(tag: u16, payload: u64) -> Self {
        Self((tag as u64) << 48 | payload)
    }

    #[inline]
    pub(super) const fn tag(self) -> u16 {
        (self.0 >> 48) as u16
    }

    #[inline]
    pub(super) const fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    #[inline]
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }
}
