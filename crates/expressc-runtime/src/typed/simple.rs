//! The types that generated structs need and Rust lacks.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

/// A LOGICAL value, ordered as in EXPRESS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Logical {
    /// `.F.`
    False,
    /// `.U.`
    Unknown,
    /// `.T.`
    True,
}

impl Logical {
    /// What stands between the dots in a file.
    pub(super) fn letter(self) -> &'static str {
        match self {
            Self::False => "F",
            Self::Unknown => "U",
            Self::True => "T",
        }
    }
}

impl From<bool> for Logical {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl From<Logical> for Option<bool> {
    fn from(value: Logical) -> Self {
        match value {
            Logical::False => Some(false),
            Logical::Unknown => None,
            Logical::True => Some(true),
        }
    }
}

impl Not for Logical {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl BitAnd for Logical {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.min(other)
    }
}

impl BitOr for Logical {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.max(other)
    }
}

/// A BINARY value: any number of bits. It displays as `0`s and `1`s.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Binary(Vec<bool>);

impl Binary {
    /// Eight bits for each byte, the most significant first.
    #[must_use]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let bits_of = |byte: u8| (0..8).rev().map(move |bit| (byte >> bit) & 1 == 1);
        bytes.iter().copied().flat_map(bits_of).collect()
    }

    /// The bytes, if the bits fill whole ones.
    #[must_use]
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        if !self.0.len().is_multiple_of(8) {
            return None;
        }
        let byte_of = |bits: &[bool]| {
            bits.iter()
                .fold(0, |byte, &bit| (byte << 1) | u8::from(bit))
        };
        Some(self.0.chunks(8).map(byte_of).collect())
    }

    /// The bits, from the left.
    pub fn bits(&self) -> impl ExactSizeIterator<Item = bool> {
        self.0.iter().copied()
    }

    pub(super) fn from_digits(digits: &str) -> Self {
        digits.bytes().map(|digit| digit == b'1').collect()
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self(bits.into_iter().collect())
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for bit in self.bits() {
            f.write_str(if bit { "1" } else { "0" })?;
        }
        Ok(())
    }
}

/// An attribute that some instances give and others derive, because a subtype redeclares it under DERIVE.
///
/// ```
/// use expressc_runtime::Derivable;
/// # use iso10303::mim::{LengthUnit, Model, NamedUnit, SiUnit, SiUnitName};
///
/// let mut model = Model::new();
/// let metre = model.add(SiUnit { prefix: None, name: SiUnitName::Metre });
/// let length = model.add_part(metre, LengthUnit { dimensions: Derivable::Derived })?;
/// assert_eq!(model.get(length)?.dimensions.given(), None);
///
/// let dimensions = NamedUnit::dimensions(&model, length)?.unwrap();
/// assert_eq!(model.get(dimensions)?.length_exponent, 1.0);
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Derivable<T> {
    /// The instance holds the value.
    Given(T),
    /// The file has `*`. The attribute's accessor works the value out.
    Derived,
}

impl<T> Derivable<T> {
    /// The value, if the instance holds it.
    pub fn given(self) -> Option<T> {
        match self {
            Self::Given(value) => Some(value),
            Self::Derived => None,
        }
    }
}

impl<T> From<T> for Derivable<T> {
    fn from(value: T) -> Self {
        Self::Given(value)
    }
}
