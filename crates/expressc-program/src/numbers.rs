//! The numbers that types, attributes and enumeration items have in the table.

use rustc_hash::FxHashMap;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeId, Item};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Attr(pub u32);

/// The types that every table starts with.
const BUILT_IN: [&str; 14] = [
    "GENERIC",
    "GENERIC_ENTITY",
    "BOOLEAN",
    "LOGICAL",
    "INTEGER",
    "REAL",
    "NUMBER",
    "STRING",
    "BINARY",
    "ARRAY",
    "BAG",
    "LIST",
    "SET",
    "AGGREGATE",
];

impl Ty {
    /// No value has this among its types.
    pub const GENERIC: Self = Self(0);

    pub(super) fn built_in(name: &str) -> Option<Self> {
        BUILT_IN
            .iter()
            .position(|&listed| listed == name)
            .map(|position| Self(position as u32))
    }
}

#[derive(Clone, Debug)]
pub enum TypeOrigin {
    BuiltIn(&'static str),
    Declared(Item),
    /// An aggregate, or a string or binary with a width.
    Anonymous {
        /// Its line of the table, after the number.
        line: String,
        /// As in `LIST`.
        kind: &'static str,
        element: Option<Ty>,
    },
}

#[derive(Debug, Default)]
pub struct Numbers {
    pub types: Vec<TypeOrigin>,
    /// First declarations.
    pub attributes: Vec<AttributeId>,
    /// In upper case.
    pub items: Vec<String>,
    /// The type that each declaration and redeclaration gives its attribute.
    pub attribute_types: FxHashMap<AttributeId, Ty>,
    of_declared: FxHashMap<Item, Ty>,
    of_anonymous: FxHashMap<String, Ty>,
    of_attributes: FxHashMap<AttributeId, Attr>,
    of_items: FxHashMap<String, u32>,
}

impl Numbers {
    pub(super) fn new(closure: &Closure<'_>) -> Self {
        let mut numbers = Self {
            types: BUILT_IN.map(TypeOrigin::BuiltIn).into(),
            ..Self::default()
        };
        for item in closure.named_types() {
            numbers
                .of_declared
                .insert(item, Ty(numbers.types.len() as u32));
            numbers.types.push(TypeOrigin::Declared(item));
        }
        for &attribute in closure
            .entities()
            .flat_map(|entity| &closure.library[entity].attributes)
        {
            if closure.library[attribute].redeclares.is_none() {
                numbers
                    .of_attributes
                    .insert(attribute, Attr(numbers.attributes.len() as u32));
                numbers.attributes.push(attribute);
            }
        }
        numbers
    }

    /// `GENERIC` for what is not in the closure.
    pub fn ty(&self, item: impl Into<Item>) -> Ty {
        self.of_declared
            .get(&item.into())
            .copied()
            .unwrap_or(Ty::GENERIC)
    }

    /// Of a first declaration, if its entity is in the closure.
    pub fn attribute(&self, attribute: AttributeId) -> Option<Attr> {
        self.of_attributes.get(&attribute).copied()
    }

    pub(super) fn item(&mut self, name: &str) -> u32 {
        *self
            .of_items
            .entry(name.to_ascii_uppercase())
            .or_insert_with_key(|name| {
                self.items.push(name.clone());
                self.items.len() as u32 - 1
            })
    }

    pub(super) fn anonymous(
        &mut self,
        line: String,
        kind: &'static str,
        element: Option<Ty>,
    ) -> Ty {
        *self.of_anonymous.entry(line).or_insert_with_key(|line| {
            self.types.push(TypeOrigin::Anonymous {
                line: line.clone(),
                kind,
                element,
            });
            Ty(self.types.len() as u32 - 1)
        })
    }
}
