//! The literals of generated rules, and the two tests that AND and OR make.

use super::Ty;
use crate::express;

/// A value of any EXPRESS type.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Value(pub(super) express::Value);

impl Value {
    /// `?`
    pub const UNSET: Self = Self(express::Value::UNSET);
    pub const FALSE: Self = Self(express::Value::FALSE);
    pub const UNKNOWN: Self = Self(express::Value::UNKNOWN);
    pub const TRUE: Self = Self(express::Value::TRUE);
    /// `[]`
    pub const EMPTY: Self = Self(express::Value::EMPTY);

    #[inline]
    #[must_use]
    pub const fn integer(value: i64) -> Self {
        Self(express::Value::integer(value))
    }

    #[inline]
    #[must_use]
    pub const fn real(value: f64) -> Self {
        Self(express::Value::real(value))
    }

    /// An enumeration item, by its number in the table.
    #[inline]
    #[must_use]
    pub const fn item(ty: Ty, item: u32) -> Self {
        Self(express::Value::item(ty, item))
    }

    #[inline]
    #[must_use]
    pub const fn is_true(self) -> bool {
        self.0.is_true()
    }

    #[inline]
    #[must_use]
    pub const fn is_false(self) -> bool {
        self.0.is_false()
    }
}
