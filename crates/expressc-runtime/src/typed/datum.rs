//! The form in which values pass between generated types and the runtime.
//!
//! The runtime checks a value against the table before it makes a datum of it, so decoding cannot fail. That keeps
//! error paths out of generated code.

use super::reference::Key;
use super::{AnyEntity, Binary, Derivable, Logical, Ref, Untyped};
use crate::dictionary::Ty;

/// One value on its way into or out of a struct.
#[derive(Debug)]
pub struct Datum(pub(super) Repr);

#[derive(Debug)]
pub(super) enum Repr {
    Unset,
    Derived,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    String(String),
    Binary(Binary),
    /// Its position in its enumeration.
    Item(usize),
    Instance(Key),
    List(Vec<Datum>),
    /// A select's value, with the member that it is.
    Member(Ty, Box<Datum>),
    Untyped(Box<Untyped>),
}

/// A Rust type that stands for an EXPRESS type.
pub trait Codec: Sized {
    #[doc(hidden)]
    fn decode(datum: Datum) -> Self;

    #[doc(hidden)]
    fn encode(self) -> Datum;
}

/// The values of a struct's fields, in order.
#[derive(Debug)]
pub struct Fields(pub(super) std::vec::IntoIter<Datum>);

impl Fields {
    pub fn take<T: Codec>(&mut self) -> T {
        let datum = self.0.next().unwrap_or(Datum(Repr::Unset));
        T::decode(datum)
    }
}

impl Datum {
    pub fn of<T: Codec>(value: T) -> Self {
        value.encode()
    }

    #[must_use]
    pub fn item(position: usize) -> Self {
        Self(Repr::Item(position))
    }

    pub fn member<T: Codec>(ty: Ty, value: T) -> Self {
        Self(Repr::Member(ty, Box::new(value.encode())))
    }

    /// The position of an enumeration's item.
    #[must_use]
    pub fn position(self) -> usize {
        match self.0 {
            Repr::Item(position) => position,
            _ => self.misfit(),
        }
    }

    /// The number of a select's member; 0 for `Other`.
    #[must_use]
    pub fn member_number(&self) -> u32 {
        match self.0 {
            Repr::Member(ty, _) => ty.0,
            _ => 0,
        }
    }

    /// The value of a select's member.
    #[must_use]
    pub fn value<T: Codec>(self) -> T {
        match self.0 {
            Repr::Member(_, value) => T::decode(*value),
            _ => T::decode(self),
        }
    }

    /// The instance that it refers to, inside a select or not.
    pub(super) fn instance(self) -> Option<Ref<AnyEntity>> {
        match self.0 {
            Repr::Instance(key) => Some(Ref::new(key)),
            Repr::Member(_, value) => value.instance(),
            Repr::Untyped(other) => match *other {
                Untyped::Instance(instance) => Some(instance),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether a record would hold the same for both.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Unset, Repr::Unset) | (Repr::Derived, Repr::Derived) => true,
            (Repr::Integer(own), Repr::Integer(other)) => own == other,
            // `0.` and `-0.` are equal numbers, but are written differently.
            (Repr::Real(own), Repr::Real(other)) => own.to_bits() == other.to_bits(),
            (Repr::Logical(own), Repr::Logical(other)) => own == other,
            (Repr::String(own), Repr::String(other)) => own == other,
            (Repr::Binary(own), Repr::Binary(other)) => own == other,
            (Repr::Item(own), Repr::Item(other)) => own == other,
            (Repr::Instance(own), Repr::Instance(other)) => own == other,
            (Repr::Untyped(own), Repr::Untyped(other)) => own == other,
            (Repr::Member(own_type, own), Repr::Member(other_type, other)) => {
                own_type == other_type && own.is_same_as(other)
            }
            (Repr::List(own), Repr::List(other)) => {
                let mut pairs = own.iter().zip(other);
                own.len() == other.len() && pairs.all(|(own, other)| own.is_same_as(other))
            }
            _ => false,
        }
    }

    /// # Panics
    /// Always. Only generated code that was edited by hand can get here.
    #[cold]
    pub fn misfit(self) -> ! {
        panic!(
            "a generated type does not match its schema table, which gave {:?}",
            self.0
        )
    }
}

/// Implements `Codec` for types that a variant of `Repr` holds as they are.
macro_rules! codecs {
    ($($ty:ty: $variant:ident),*) => {$(
        impl Codec for $ty {
            #[inline]
            fn decode(datum: Datum) -> Self {
                match datum.0 {
                    Repr::$variant(value) => value,
                    _ => datum.misfit(),
                }
            }

            #[inline]
            fn encode(self) -> Datum {
                Datum(Repr::$variant(self))
            }
        }
    )*};
}

codecs!(i64: Integer, f64: Real, Logical: Logical, String: String, Binary: Binary);

impl Codec for bool {
    fn decode(datum: Datum) -> Self {
        Logical::decode(datum) == Logical::True
    }

    fn encode(self) -> Datum {
        Logical::from(self).encode()
    }
}

impl Codec for Untyped {
    fn decode(datum: Datum) -> Self {
        match datum.0 {
            Repr::Untyped(value) => *value,
            Repr::Instance(key) => Self::Instance(Ref::new(key)),
            _ => datum.misfit(),
        }
    }

    fn encode(self) -> Datum {
        Datum(Repr::Untyped(Box::new(self)))
    }
}

impl<T> Codec for Ref<T> {
    #[inline]
    fn decode(datum: Datum) -> Self {
        match datum.0 {
            Repr::Instance(key) => Self::new(key),
            _ => datum.misfit(),
        }
    }

    #[inline]
    fn encode(self) -> Datum {
        Datum(Repr::Instance(self.key))
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn decode(datum: Datum) -> Self {
        let Repr::List(elements) = datum.0 else {
            datum.misfit()
        };
        // Collecting in place would leave the user the larger memory of the data.
        let mut decoded = Self::with_capacity(elements.len());
        decoded.extend(elements.into_iter().map(T::decode));
        decoded
    }

    fn encode(self) -> Datum {
        Datum(Repr::List(self.into_iter().map(T::encode).collect()))
    }
}

impl<T: Codec> Codec for Option<T> {
    fn decode(datum: Datum) -> Self {
        match datum.0 {
            Repr::Unset => None,
            _ => Some(T::decode(datum)),
        }
    }

    fn encode(self) -> Datum {
        self.map_or(Datum(Repr::Unset), T::encode)
    }
}

impl<T: Codec> Codec for Derivable<T> {
    fn decode(datum: Datum) -> Self {
        match datum.0 {
            Repr::Derived => Self::Derived,
            _ => Self::Given(T::decode(datum)),
        }
    }

    fn encode(self) -> Datum {
        self.given().map_or(Datum(Repr::Derived), T::encode)
    }
}
