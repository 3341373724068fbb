//! Typed references to instances.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::Is;

/// A reference to an instance of the entity `T`, or of a subtype, in one [`Model`](super::Model).
///
/// **A `Ref` belongs to its model.** It is a position there, which stays valid while the model is edited, and in clones
/// of the model. In any other model it silently stands for whatever has that position. So do not add a struct that one
/// model gave you to another: [`Model::import`](super::Model::import) copies an instance with all that it refers to.
///
/// ```
/// use expressc_runtime::Ref;
/// # use iso10303::mim::{LengthUnit, Model, NamedUnit, SiUnit, SiUnitName};
///
/// let mut model = Model::new();
/// let metre = model.add(SiUnit { prefix: None, name: SiUnitName::Metre });
/// let unit: Ref<NamedUnit> = metre.upcast();
/// assert_eq!(model.downcast::<SiUnit>(unit), Some(metre));
/// assert_eq!(model.downcast::<LengthUnit>(unit), None);
/// assert_eq!(model.name(unit), Some(1));
/// ```
pub struct Ref<T> {
    pub(super) key: Key,
    entity: PhantomData<fn() -> T>,
}

/// Stands for any entity, known to the schema or not, in a `Ref<AnyEntity>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AnyEntity {}

/// A record's index or, with the top bit, the number of a constructed entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(u32);

const CONSTRUCTED: u32 = 1 << 31;

impl Key {
    pub fn of_record(record: u32) -> Self {
        Self(record)
    }

    pub fn of_constructed(number: usize) -> Self {
        Self(number as u32 | CONSTRUCTED)
    }

    pub fn record(self) -> Option<u32> {
        if self.0 < CONSTRUCTED {
            Some(self.0)
        } else {
            None
        }
    }

    pub fn constructed(self) -> Option<usize> {
        let number = self.0.checked_sub(CONSTRUCTED)?;
        Some(number as usize)
    }
}

impl<T> Ref<T> {
    pub(super) fn new(key: Key) -> Self {
        Self {
            key,
            entity: PhantomData,
        }
    }

    pub(super) fn of_record(record: u32) -> Self {
        Self::new(Key::of_record(record))
    }

    /// The same instance as one of its supertypes. [`Model::downcast`](super::Model::downcast) goes the other way.
    #[must_use]
    pub fn upcast<Supertype>(self) -> Ref<Supertype>
    where
        T: Is<Supertype>,
    {
        Ref::new(self.key)
    }

    /// The same instance, with its entity forgotten.
    #[must_use]
    pub fn erase(self) -> Ref<AnyEntity> {
        Ref::new(self.key)
    }
}

// These are not derived, since that would ask them of `T` too.
impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<T> Eq for Ref<T> {}

impl<T> PartialOrd for Ref<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The order of the model's instances.
impl<T> Ord for Ref<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

/// Shows the position in the model. [`Model::name`](super::Model::name) gives the name in the file.
impl<T> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.key.constructed() {
            Some(number) => write!(f, "Ref(constructed {number})"),
            None => write!(f, "Ref({})", self.key.0),
        }
    }
}

/// Serialises as the position in its model.
#[cfg(feature = "serde")]
impl<T> serde::Serialize for Ref<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.key.0.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, T> serde::Deserialize<'de> for Ref<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u32::deserialize(deserializer).map(|key| Self::new(Key(key)))
    }
}
