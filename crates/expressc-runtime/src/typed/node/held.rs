//! The places where a value may lie, and one way to look at all of them.

use std::fmt;

use super::handle::{Handle, Target};
use super::users::Users;
use crate::dictionary::{Attr, Dictionary, Ty};
use crate::error::{Error, ErrorKind};
use crate::express::{Frozen, Kind, Value};
use crate::population::Population;
use crate::store::{Cell, ListId, Parameter, Store, Symbol, TextId};
use crate::typed::decode::Decoder;
use crate::typed::instances::Instances;
use crate::typed::reference::Key;

/// An attribute's value, or an element of one.
#[derive(Clone, Copy)]
pub struct Found<'m> {
    pub(super) origin: Origin<'m>,
    pub(super) held: Held<'m>,
    /// What it is declared as.
    pub(super) ty: Ty,
}

/// The attribute that a value is from, for messages.
#[derive(Clone, Copy)]
pub(super) struct Origin<'m> {
    pub instances: &'m Instances,
    pub owner: Key,
    pub attribute: Attr,
}

#[derive(Clone, Copy)]
pub(super) enum Held<'m> {
    /// The record ends before the attribute.
    Absent,
    /// A parameter of a record.
    Cell(Cell),
    /// A derived value that needs no memory of its own: a number, or something that the model has.
    Plain(Value),
    /// A derived text, aggregate or entity.
    Kept(&'m Frozen),
    /// The value of an inverse attribute.
    Users(Users<'m>),
}

/// What a value is, without the keywords around it.
#[derive(Clone, Copy)]
pub(super) enum Content<'m> {
    Unset,
    Integer(i64),
    Real(f64),
    /// An enumeration's item or a logical value, in upper case. It has a number if the schema has such an item.
    Item(&'m str, Option<u32>),
    String(&'m str),
    /// As `0`s and `1`s.
    Binary(&'m str),
    Reference(Target),
    List(Items<'m>),
    /// `*`, or a value outside the file.
    Other(Cell),
}

/// The elements of an aggregate.
#[derive(Clone, Copy)]
pub(super) enum Items<'m> {
    Cells(&'m [Cell]),
    Kept(&'m [Frozen]),
    Users(Users<'m>),
}

impl<'m> Origin<'m> {
    #[inline]
    pub fn population(&self) -> &'m Population {
        &self.instances.population
    }

    #[inline]
    pub fn handle(&self, target: Target, expected: Ty) -> Handle<'m> {
        Handle {
            instances: self.instances,
            target,
            expected,
        }
    }

    /// `fault` goes on from the attribute's name.
    #[cold]
    pub fn error(&self, fault: &str) -> Error {
        let name = self
            .population()
            .dictionary()
            .attribute_name(self.attribute);
        let owner = self.handle(Target::Instance(self.owner), Ty::GENERIC_ENTITY);
        owner.error(ErrorKind::Faulty, format!("{name} {fault}"))
    }
}

impl<'m> Held<'m> {
    /// Makes the result of an evaluation last as long as the model. `None` if it is too deep or too large.
    pub fn keep(decoder: &Decoder<'m>, value: Value) -> Option<Self> {
        match decoder.cx.freeze(value, 0)? {
            Frozen::Plain(value) => Some(Self::of_plain(value)),
            frozen => Some(Self::Kept(decoder.instances.kept.add(frozen))),
        }
    }

    fn of_kept(frozen: &'m Frozen) -> Self {
        match frozen {
            Frozen::Plain(value) => Self::of_plain(*value),
            _ => Self::Kept(frozen),
        }
    }

    /// A derivation may pass on a faulty parameter, which is then shown as the file has it.
    fn of_plain(value: Value) -> Self {
        value.misfit().map_or(Self::Plain(value), Self::Cell)
    }
}

impl<'m> Found<'m> {
    #[inline]
    pub(super) fn dictionary(&self) -> &'m Dictionary {
        self.origin.population().dictionary()
    }

    #[inline]
    pub(super) fn store(&self) -> &'m Store {
        self.origin.population().store()
    }

    #[inline]
    pub(super) fn is_unset(&self) -> bool {
        match self.held {
            Held::Absent => true,
            Held::Cell(cell) => cell == Cell::UNSET,
            Held::Plain(value) => value.is(Kind::Unset),
            Held::Kept(_) | Held::Users(_) => false,
        }
    }

    /// The innermost keyword of a typed parameter: `MASS` for `BOXED(MASS(1.5))`.
    #[inline]
    pub(super) fn keyword(&self) -> Option<Symbol> {
        let Held::Cell(mut cell) = self.held else {
            return None;
        };
        let mut innermost = None;
        while let Parameter::Typed(keyword, inner) = self.store().view(cell) {
            innermost = Some(keyword);
            cell = inner;
        }
        innermost
    }

    /// The defined type that a derivation gave the value.
    pub(super) fn derived_type(&self) -> Option<Ty> {
        let ty = match self.held {
            Held::Plain(value) if !value.is_entity() => value.ty(),
            Held::Kept(
                Frozen::String(ty, _) | Frozen::Binary(ty, _) | Frozen::Aggregate(ty, _),
            ) => *ty,
            _ => return None,
        };
        self.dictionary()[ty].declaration.is_some().then_some(ty)
    }

    #[inline]
    pub(super) fn content(&self) -> Content<'m> {
        match self.held {
            Held::Absent => Content::Unset,
            Held::Cell(cell) => match cell.as_real() {
                // Most of a model is coordinates, and this spares them a call.
                Some(real) => Content::Real(real),
                None => self.content_of_cell(cell),
            },
            Held::Plain(value) => self.content_of_plain(value),
            Held::Kept(frozen) => self.content_of_kept(frozen),
            Held::Users(users) => Content::List(Items::Users(users)),
        }
    }

    fn content_of_cell(&self, cell: Cell) -> Content<'m> {
        let store = self.store();
        match store.view(cell) {
            Parameter::Unset => Content::Unset,
            Parameter::Derived => Content::Other(cell),
            Parameter::Integer(integer) => Content::Integer(integer),
            Parameter::Real(real) => Content::Real(real),
            Parameter::String(text) => Content::String(store.text(text)),
            Parameter::Binary(bits) => Content::Binary(store.text(bits)),
            Parameter::Enumeration(symbol) => {
                let number = self.origin.population().meaning(symbol).item;
                Content::Item(store.symbol_text(symbol), number)
            }
            Parameter::Reference(record) => reference(Key::of_record(record)),
            Parameter::Dangling(_) => Content::Reference(Target::Nothing(cell)),
            Parameter::External(text) => self.content_of_external(cell, text),
            Parameter::List(list) => Content::List(Items::Cells(store.list(list))),
            Parameter::Typed(_, inner) => self.content_of_cell(inner),
        }
    }

    /// A parameter of edition 3 may name one of the schema's constants, or something in another file.
    #[cold]
    fn content_of_external(&self, cell: Cell, text: TextId) -> Content<'m> {
        if let Some(held) = self.constant(cell) {
            return Self { held, ..*self }.content();
        }
        if self.store().text(text).starts_with('#') {
            return Content::Reference(Target::Nothing(cell));
        }
        Content::Other(cell)
    }

    fn constant(&self, cell: Cell) -> Option<Held<'m>> {
        let decoder = Decoder::new(self.origin.instances);
        let load = || decoder.cx.load(cell, Ty::GENERIC, false, Value::UNSET);
        let value = decoder.cx.evaluate(0, load).ok()?;
        if value.is(Kind::Unset) {
            return None;
        }
        Held::keep(&decoder, value)
    }

    fn content_of_plain(&self, value: Value) -> Content<'m> {
        let store = self.store();
        let body = value.body();
        match value.kind() {
            Kind::Logical if value.is_true() => Content::Item("T", None),
            Kind::Logical if value.is_false() => Content::Item("F", None),
            Kind::Logical => Content::Item("U", None),
            Kind::Integer => Content::Integer(body as i64),
            Kind::Real => Content::Real(f64::from_bits(body)),
            Kind::Item => Content::Item(&self.dictionary().items[body as usize], Some(body as u32)),
            Kind::Instance => reference(Key::of_record(body as u32)),
            Kind::String => Content::String(store.text(TextId(body))),
            Kind::Binary => Content::Binary(store.text(TextId(body))),
            Kind::Aggregate if value.len() == 0 => Content::List(Items::Cells(&[])),
            Kind::Aggregate => Content::List(Items::Cells(store.list(ListId(body)))),
            // An error ends its evaluation, and a constructed entity is never plain.
            Kind::Unset | Kind::Failed | Kind::Constructed => Content::Unset,
        }
    }

    fn content_of_kept(&self, frozen: &'m Frozen) -> Content<'m> {
        match frozen {
            Frozen::Plain(value) => self.content_of_plain(*value),
            Frozen::String(_, text) => Content::String(text),
            Frozen::Binary(_, bits) => Content::Binary(bits),
            Frozen::Aggregate(_, elements) => Content::List(Items::Kept(elements)),
            Frozen::Entity { .. } => {
                reference(self.origin.instances.constructed.add(frozen.clone()))
            }
        }
    }

    /// The elements of an aggregate that this value is or holds, each declared as `ty`.
    pub(super) fn elements(&self, mut items: Items<'m>, ty: Ty) -> impl Iterator<Item = Self> {
        let origin = self.origin;
        std::iter::from_fn(move || {
            let held = items.pop_first(origin.population())?;
            Some(Self { origin, held, ty })
        })
    }
}

fn reference<'m>(key: Key) -> Content<'m> {
    Content::Reference(Target::Instance(key))
}

impl<'m> Items<'m> {
    #[inline]
    pub fn len(&self, population: &Population) -> usize {
        match self {
            Self::Cells(cells) => cells.len(),
            Self::Kept(elements) => elements.len(),
            Self::Users(users) => users.count(population),
        }
    }

    #[inline]
    pub fn get(self, position: usize, population: &Population) -> Option<Held<'m>> {
        match self {
            Self::Cells(cells) => cells.get(position).copied().map(Held::Cell),
            Self::Kept(elements) => elements.get(position).map(Held::of_kept),
            Self::Users(mut users) => {
                std::iter::from_fn(|| users.pop_first(population)).nth(position)
            }
        }
    }

    #[inline]
    pub fn pop_first(&mut self, population: &Population) -> Option<Held<'m>> {
        match self {
            Self::Cells(cells) => cells.split_off_first().copied().map(Held::Cell),
            Self::Kept(elements) => elements.split_off_first().map(Held::of_kept),
            Self::Users(users) => users.pop_first(population),
        }
    }

    #[inline]
    pub fn pop_last(&mut self, population: &Population) -> Option<Held<'m>> {
        match self {
            Self::Cells(cells) => cells.split_off_last().copied().map(Held::Cell),
            Self::Kept(elements) => elements.split_off_last().map(Held::of_kept),
            Self::Users(users) => users.pop_last(population),
        }
    }
}

impl fmt::Debug for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_untyped().fmt(f)
    }
}
