//! Parameters as a file has them, for what the schema gives no Rust type.

use super::{AnyEntity, Binary, Ref};
use crate::store::{Cell, Parameter, Store};

/// A parameter of ISO 10303-21: the `Other` of a SELECT, a GENERIC value, or a value of an unknown entity.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Untyped {
    /// `$`
    Unset,
    /// `*`
    Derived,
    /// `12`
    Integer(i64),
    /// `1.5`
    Real(f64),
    /// `'text'`
    String(String),
    /// `"0A"`
    Binary(Binary),
    /// `.METRE.`, in upper case and without the dots.
    Enumeration(String),
    /// `#26`
    Instance(Ref<AnyEntity>),
    /// `#26` where the file has no such instance.
    Dangling(u64),
    /// A reference of edition 3 to something outside the file, as written.
    External(String),
    /// `(1,2)`
    List(Vec<Untyped>),
    /// `LENGTH_MEASURE(1.5)`
    Typed(String, Box<Untyped>),
}

impl Untyped {
    pub(super) fn read_all(store: &Store, cells: &[Cell]) -> Vec<Self> {
        cells.iter().map(|&cell| Self::read(store, cell)).collect()
    }

    pub(super) fn read(store: &Store, cell: Cell) -> Self {
        match store.view(cell) {
            Parameter::Unset => Self::Unset,
            Parameter::Derived => Self::Derived,
            Parameter::Integer(integer) => Self::Integer(integer),
            Parameter::Real(real) => Self::Real(real),
            Parameter::String(text) => Self::String(store.text(text).to_owned()),
            Parameter::Binary(bits) => Self::Binary(Binary::from_digits(store.text(bits))),
            Parameter::Enumeration(item) => Self::Enumeration(store.symbol_text(item).to_owned()),
            Parameter::Reference(record) => Self::Instance(Ref::of_record(record)),
            Parameter::Dangling(name) => Self::Dangling(name),
            Parameter::External(text) => Self::External(store.text(text).to_owned()),
            Parameter::List(list) => Self::List(Self::read_all(store, store.list(list))),
            Parameter::Typed(keyword, inner) => {
                let keyword = store.symbol_text(keyword).to_owned();
                Self::Typed(keyword, Box::new(Self::read(store, inner)))
            }
        }
    }
}
