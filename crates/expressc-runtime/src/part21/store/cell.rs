//! One parameter in eight bytes.

use super::Symbol;

/// A parameter: a real as its own bits, anything else as a tag and 48 bits inside a negative NaN.
///
/// Equality is of those bits, so equal strings or lists in different places differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

/// A cell, unpacked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    Unset,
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
    /// Edition 3: `@1`, `#NAME`, `@NAME`, `<uri>`, or a `#1` that the REFERENCE section defines, as written.
    External(TextId),
    List(ListId),
    Typed(Symbol, Cell),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextId(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ListId(pub u64);

/// The top 16 bits of the cells that are not reals. `0xFFF0` is minus infinity.
pub(super) mod tag {
    pub const UNSET: u16 = 0xFFF1;
    pub const DERIVED: u16 = 0xFFF2;
    pub const INTEGER: u16 = 0xFFF3;
    pub const WIDE_INTEGER: u16 = 0xFFF4;
    pub const STRING: u16 = 0xFFF5;
    pub const BINARY: u16 = 0xFFF6;
    pub const REFERENCE: u16 = 0xFFF7;
    pub const EXTERNAL: u16 = 0xFFF8;
    pub const LIST: u16 = 0xFFF9;
    pub const TYPED: u16 = 0xFFFA;
    pub const ENUMERATION: u16 = 0xFFFB;
    pub const NAME: u16 = 0xFFFC;
    pub const WIDE_NAME: u16 = 0xFFFD;
}

pub(super) const PAYLOAD: u64 = (1 << 48) - 1;

impl Cell {
    pub const UNSET: Self = Self::tagged(tag::UNSET, 0);
    pub const DERIVED: Self = Self::tagged(tag::DERIVED, 0);

    #[inline]
    pub const fn real(value: f64) -> Self {
        Self(if value.is_nan() {
            0x7FF8 << 48
        } else {
            value.to_bits()
        })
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
        (self.tag() == tag::REFERENCE).then_some(self.0 as u32)
    }

    #[inline]
    pub fn as_real(self) -> Option<f64> {
        (self.tag() < tag::UNSET).then_some(f64::from_bits(self.0))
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
