//! The view of a value whose type only the file knows: a SELECT's, or that of an attribute which is read by its name.

use std::fmt;
use std::marker::PhantomData;

use super::handle::Target;
use super::held::{Content, Found, Held, Items};
use super::view::MayRefer;
use super::{AggregateView, Node};
use crate::dictionary::Ty;
use crate::error::Error;
use crate::express::Value;
use crate::part21::render_cell;
use crate::typed::decode::Decoder;
use crate::typed::{AnyEntity, Binary, Datum, Entity, Ref, Select, Untyped};

/// A value of the SELECT `S`, in a model that it borrows. Without `S`, it is a value of any type.
///
/// It need not be one of the members that this edition of the schema lists. Only [`to_enum`](Self::to_enum) asks that.
///
/// ```
/// # use iso10303::mim::{LengthMeasure, MeasureValue, MeasureWithUnit, Model, NamedUnit};
/// let model = Model::from_bytes(
///     "ISO-10303-21; DATA;
///      #1=MEASURE_WITH_UNIT(LENGTH_MEASURE(2.5),#2);
///      #2=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.));
///      ENDSEC; END-ISO-10303-21;",
/// )?;
/// let measure = model.nodes::<MeasureWithUnit>().next().unwrap();
/// let value = measure.value_component()?;
/// assert_eq!(value.as_f64(), Some(2.5));
/// assert_eq!(value.type_name(), Some("length_measure"));
/// assert_eq!(value.to_enum()?, MeasureValue::LengthMeasure(LengthMeasure(2.5)));
///
/// let unit = measure.unit_component()?.cast::<NamedUnit>().unwrap();
/// assert_eq!(unit.dimensions()?.length_exponent()?, 1.0);
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
pub struct ValueView<'m, S = Untyped> {
    found: Found<'m>,
    select: PhantomData<fn() -> S>,
}

impl<'m, S> ValueView<'m, S> {
    #[inline]
    pub(super) fn of(found: Found<'m>) -> Self {
        Self {
            found,
            select: PhantomData,
        }
    }

    /// The instance that it refers to, if that is a `U`.
    #[must_use]
    pub fn cast<U: Entity>(self) -> Option<Node<'m, U>>
    where
        Self: MayRefer<'m, U::Schema>,
    {
        self.referent()?.cast()
    }

    /// Whether it refers to a `U`, or to an instance of a subtype of `U`.
    #[must_use]
    pub fn is_a<U: Entity>(self) -> bool
    where
        Self: MayRefer<'m, U::Schema>,
    {
        self.cast::<U>().is_some()
    }

    /// What it refers to, whatever the entity, if it is a reference.
    #[must_use]
    pub fn as_node(self) -> Option<Node<'m, AnyEntity>> {
        let Content::Reference(target) = self.found.content() else {
            return None;
        };
        let handle = self.found.origin.handle(target, Ty::GENERIC_ENTITY);
        Some(Node::new(handle))
    }

    /// Any INTEGER, REAL or NUMBER, of whatever defined type.
    #[must_use]
    pub fn as_f64(self) -> Option<f64> {
        self.found.content().as_f64()
    }

    /// Any number that is whole.
    #[must_use]
    pub fn as_i64(self) -> Option<i64> {
        self.found.content().as_i64()
    }

    /// A BOOLEAN, or a LOGICAL that is not UNKNOWN.
    #[must_use]
    pub fn as_bool(self) -> Option<bool> {
        self.found.content().as_bool()
    }

    /// Any STRING, of whatever defined type.
    #[must_use]
    pub fn as_str(self) -> Option<&'m str> {
        self.found.content().as_str()
    }

    /// Any aggregate, of whatever defined type.
    #[must_use]
    pub fn as_aggregate(self) -> Option<AggregateView<'m, ValueView<'m>>> {
        let Content::List(_) = self.found.content() else {
            return None;
        };
        Some(AggregateView::with_elements_of(self.found, Ty::GENERIC))
    }

    /// The defined type that the file or a derivation gives the value: `length_measure` for `LENGTH_MEASURE(2.5)`.
    ///
    /// It is spelled as in the schema, or as in the file if the schema lacks it.
    #[must_use]
    pub fn type_name(self) -> Option<&'m str> {
        let found = self.found;
        let name_of = |ty: Ty| Some(found.dictionary()[ty].declaration.as_ref()?.name.as_str());
        let Some(keyword) = found.keyword() else {
            return name_of(found.derived_type()?);
        };
        match found.origin.population().meaning(keyword).ty {
            Some(ty) => name_of(ty),
            None => Some(found.store().symbol_text(keyword)),
        }
    }

    /// A copy of the value as a file has it.
    #[must_use]
    pub fn to_untyped(self) -> Untyped {
        self.found.to_untyped()
    }
}

impl<S: Select> ValueView<'_, S> {
    /// A copy of the value as the SELECT's generated enum, to `match` on or to put in a struct.
    ///
    /// # Errors
    /// If it is none of the members, and the enum has no variant `Other`.
    pub fn to_enum(self) -> Result<S, Error> {
        self.found.to_datum().map(S::decode)
    }
}

impl<'m> Found<'m> {
    /// Runs `work` on the value as rules see it.
    pub(super) fn with_value<T>(&self, work: impl FnOnce(&Decoder<'m>, Value) -> T) -> T {
        let decoder = Decoder::new(self.origin.instances);
        let cx = &decoder.cx;
        let value = match self.held {
            Held::Absent => Value::UNSET,
            Held::Cell(cell) => {
                let owner = decoder.value(self.origin.owner).unwrap_or(Value::UNSET);
                // A subtype may have narrowed the attribute, and then the file has the keywords of the wider type.
                cx.load(cell, self.ty, true, owner)
            }
            Held::Plain(value) => value,
            Held::Kept(frozen) => cx.thaw(frozen),
            Held::Users(users) => {
                let mut instances = Vec::new();
                for user in self.elements(Items::Users(users), Ty::GENERIC_ENTITY) {
                    if let Held::Cell(cell) = user.held {
                        instances.extend(cell.as_reference().map(Value::instance));
                    }
                }
                cx.aggregate(&instances)
            }
        };
        work(&decoder, value)
    }

    fn to_datum(self) -> Result<Datum, Error> {
        self.with_value(|decoder, value| decoder.datum(value, self.ty, 0))
            .ok_or_else(|| self.is_no_such_value("holds"))
    }

    pub(super) fn to_untyped(self) -> Untyped {
        let store = self.store();
        if let Held::Cell(cell) = self.held {
            return Untyped::read(store, cell);
        }
        let plain = match self.content() {
            Content::Unset => Untyped::Unset,
            Content::Integer(integer) => Untyped::Integer(integer),
            Content::Real(real) => Untyped::Real(real),
            Content::Item(name, _) => Untyped::Enumeration(name.to_owned()),
            Content::String(text) => Untyped::String(text.to_owned()),
            Content::Binary(bits) => Untyped::Binary(Binary::from_digits(bits)),
            Content::Reference(Target::Instance(key)) => Untyped::Instance(Ref::new(key)),
            Content::Reference(Target::Nothing(cell)) | Content::Other(cell) => {
                Untyped::read(store, cell)
            }
            Content::List(items) => {
                let elements = self.elements(items, Ty::GENERIC);
                Untyped::List(elements.map(Self::to_untyped).collect())
            }
        };
        match self.derived_type() {
            Some(ty) => Untyped::Typed(self.dictionary().keyword(ty).to_owned(), Box::new(plain)),
            None => plain,
        }
    }
}

// These are not derived, since that would ask them of `S` too.
impl<S> Clone for ValueView<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for ValueView<'_, S> {}

/// Shows the value for people, without its type or quotes: `2.5`, `steel`, `.T.`, `#26`, `(1, 2)`.
impl<S> fmt::Display for ValueView<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = self.found;
        match found.content() {
            Content::Unset => f.write_str("$"),
            Content::Integer(integer) => integer.fmt(f),
            Content::Real(real) => real.fmt(f),
            Content::Item(name, _) => write!(f, ".{name}."),
            Content::String(text) | Content::Binary(text) => f.write_str(text),
            Content::Reference(target) => f.write_str(&target.show(found.origin.instances)),
            Content::Other(cell) => f.write_str(&render_cell(found.store(), cell)),
            Content::List(items) => {
                f.write_str("(")?;
                for (position, element) in found.elements(items, Ty::GENERIC).enumerate() {
                    if position > 0 {
                        f.write_str(", ")?;
                    }
                    fmt::Display::fmt(&Self::of(element), f)?;
                }
                f.write_str(")")
            }
        }
    }
}

impl<S> fmt::Debug for ValueView<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.found, f)
    }
}
