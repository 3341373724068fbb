//! The numbers that types, attributes and enumeration items have in the table.

use std::ops::Deref;

use rustc_hash::FxHashMap;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeId, Item};

/// A type's number. Entities are types too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub u32);

/// An attribute's number. A redeclaration has the number of the first declaration.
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
        let position = BUILT_IN.iter().position(|&listed| listed == name)?;
        Some(Self(position as u32))
    }
}

/// What a type's number stands for.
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

/// A thing's number is its position in one of the three vectors. The maps lead back from the thing.
#[derive(Debug, Default)]
pub struct Numbers {
    pub types: Vec<TypeOrigin>,
    /// First declarations.
    pub attributes: Vec<AttributeId>,
    /// The names of enumeration items, in upper case.
    pub items: Vec<String>,
    /// The type that each declaration and redeclaration gives its attribute.
    pub attribute_types: FxHashMap<AttributeId, Ty>,
    of_declared: FxHashMap<Item, Ty>,
    of_anonymous: FxHashMap<String, Ty>,
    of_attributes: FxHashMap<AttributeId, Attr>,
    of_items: FxHashMap<String, u32>,
}

impl Numbers {
    /// Numbers what is declared. Anonymous types and enumeration items get theirs when they are first needed.
    pub(super) fn new(closure: &Closure<'_>) -> Self {
        let mut numbers = Self {
            types: BUILT_IN.map(TypeOrigin::BuiltIn).into(),
            ..Self::default()
        };
        for item in closure.named_types() {
            let ty = numbers.add_type(TypeOrigin::Declared(item));
            numbers.of_declared.insert(item, ty);
        }
        let library = closure.library;
        for entity in closure.entities() {
            for &attribute in &library[entity].attributes {
                if library[attribute].redeclares.is_none() {
                    numbers.add_attribute(attribute);
                }
            }
        }
        numbers
    }

    fn add_type(&mut self, origin: TypeOrigin) -> Ty {
        let ty = Ty(self.types.len() as u32);
        self.types.push(origin);
        ty
    }

    fn add_attribute(&mut self, attribute: AttributeId) {
        let number = Attr(self.attributes.len() as u32);
        self.attributes.push(attribute);
        self.of_attributes.insert(attribute, number);
    }

    /// `GENERIC` for what is not in the closure.
    pub fn ty(&self, item: impl Into<Item>) -> Ty {
        let ty = self.of_declared.get(&item.into());
        ty.copied().unwrap_or(Ty::GENERIC)
    }

    /// Of a first declaration, if its entity is in the closure.
    pub fn attribute(&self, attribute: AttributeId) -> Option<Attr> {
        self.of_attributes.get(&attribute).copied()
    }

    fn add_item(&mut self, name: String) -> u32 {
        let number = self.items.len() as u32;
        self.items.push(name.clone());
        self.of_items.insert(name, number);
        number
    }
}

/// The numbers as lowering has them.
pub(super) enum Numbering<'n> {
    /// The table is still being written.
    Open(&'n mut Numbers),
    /// All that a routine could ask for has its number.
    Complete(&'n Numbers),
}

impl Deref for Numbering<'_> {
    type Target = Numbers;

    fn deref(&self) -> &Numbers {
        match self {
            Self::Open(numbers) => numbers,
            Self::Complete(numbers) => numbers,
        }
    }
}

impl Numbering<'_> {
    fn open(&mut self) -> &mut Numbers {
        match self {
            Self::Open(numbers) => numbers,
            Self::Complete(_) => unreachable!("the table has a number for all that routines use"),
        }
    }

    pub fn set_attribute_type(&mut self, attribute: AttributeId, ty: Ty) {
        self.open().attribute_types.insert(attribute, ty);
    }

    /// Items that are spelled alike share a number, because a file gives only the spelling.
    pub fn item(&mut self, name: &str) -> u32 {
        let name = name.to_ascii_uppercase();
        match self.of_items.get(&name) {
            Some(&number) => number,
            None => self.open().add_item(name),
        }
    }

    /// Anonymous types whose lines are equal share a number.
    pub fn anonymous(&mut self, line: String, kind: &'static str, element: Option<Ty>) -> Ty {
        if let Some(&ty) = self.of_anonymous.get(&line) {
            return ty;
        }
        let numbers = self.open();
        let ty = numbers.add_type(TypeOrigin::Anonymous {
            line: line.clone(),
            kind,
            element,
        });
        numbers.of_anonymous.insert(line, ty);
        ty
    }
}
