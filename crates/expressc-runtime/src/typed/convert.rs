//! From the value of an attribute to the datum that its Rust type is made from.

use super::datum::Repr;
use super::decode::Decoder;
use super::reference::Key;
use super::{Binary, Datum, Logical, Ref, Untyped};
use crate::dictionary::{Aggregate, Select, Ty, TypeKind};
use crate::express::{Kind, Value};
use crate::store::MAX_NESTING;

/// Each list of a parameter may stand inside a select, which takes a level of its own here.
const MAX_DEPTH: usize = 2 * MAX_NESTING;

impl Decoder<'_> {
    /// `None` if the value is not of that type.
    pub fn datum(&self, value: Value, ty: Ty, depth: usize) -> Option<Datum> {
        if depth > MAX_DEPTH {
            return None;
        }
        let cx = &self.cx;
        let repr = match (cx.dictionary.fundamental(ty), value.kind()) {
            (TypeKind::Real | TypeKind::Number, _) => Repr::Real(value.as_number()?),
            (TypeKind::Integer, _) => Repr::Integer(value.as_whole()?),
            (TypeKind::Boolean, Kind::Logical) if logical(value) == Logical::Unknown => {
                return None;
            }
            (TypeKind::Boolean | TypeKind::Logical, Kind::Logical) => Repr::Logical(logical(value)),
            (TypeKind::String(_), Kind::String) => Repr::String(cx.with_text(value, str::to_owned)),
            (TypeKind::Binary(_), Kind::Binary) => {
                Repr::Binary(cx.with_text(value, Binary::from_digits))
            }
            (TypeKind::Enumeration(_), Kind::Item) => {
                Repr::Item(cx.item_position(ty, value.body() as u32)?)
            }
            (TypeKind::Entity(_) | TypeKind::GenericEntity, Kind::Instance | Kind::Constructed) => {
                self.reference(value, ty)?
            }
            (TypeKind::Aggregate(aggregate), Kind::Aggregate) => {
                self.list(value, ty, aggregate, depth)?
            }
            (TypeKind::Select(select), _) => self.member(value, select, depth)?,
            (TypeKind::Generic, _) => Repr::Untyped(Box::new(self.untyped(value, depth)?)),
            _ => return None,
        };
        Some(Datum(repr))
    }

    #[inline]
    fn reference(&self, entity: Value, ty: Ty) -> Option<Repr> {
        let fits = match entity.as_instance() {
            Some(record) => self.cx.may_refer(ty, record),
            None => ty == Ty::GENERIC_ENTITY || self.cx.is_member(entity, ty),
        };
        if !fits {
            return None;
        }
        self.key(entity).map(Repr::Instance)
    }

    /// A constructed entity is kept in the model, since its value ends with this decoder.
    fn key(&self, entity: Value) -> Option<Key> {
        if let Some(record) = entity.as_instance() {
            return Some(Key::of_record(record));
        }
        let frozen = self.cx.freeze(entity, 0)?;
        Some(self.instances.constructed.add(frozen))
    }

    #[inline]
    fn list(&self, value: Value, ty: Ty, aggregate: &Aggregate, depth: usize) -> Option<Repr> {
        let has_optional_elements = aggregate.optional && is_from_schema(ty);
        let mut elements = Vec::with_capacity(value.len());
        for element in self.cx.elements(value) {
            if has_optional_elements && element == Value::UNSET {
                elements.push(Datum(Repr::Unset));
            } else {
                elements.push(self.datum(element, aggregate.element, depth + 1)?);
            }
        }
        Some(Repr::List(elements))
    }

    /// The variant of a select's enum.
    fn member(&self, value: Value, select: &Select, depth: usize) -> Option<Repr> {
        let dictionary = self.cx.dictionary;
        let as_member = |member| {
            let datum = self.datum(value, member, depth + 1)?;
            Some(Repr::Member(member, Box::new(datum)))
        };
        let best = match value.as_instance() {
            Some(record) => {
                dictionary.best_member(select, &self.cx.population.layout(record).shape.types)
            }
            None => dictionary.best_member(select, &self.cx.types_of(value)),
        };
        if let Some(member) = best {
            return as_member(member);
        }
        // A derivation may give a plain number or string for a select. The first member that fits takes it.
        if !value.is_entity()
            && !is_from_schema(value.ty())
            && let Some(variant) = dictionary
                .leaves_of(select)
                .iter()
                .copied()
                .find_map(as_member)
        {
            return Some(variant);
        }
        if !select.has_other {
            return None;
        }
        Some(Repr::Untyped(Box::new(self.untyped(value, depth)?)))
    }

    /// The value as a file would have it, inside the keyword of its defined type if it has one.
    fn untyped(&self, value: Value, depth: usize) -> Option<Untyped> {
        if depth > MAX_NESTING {
            return None;
        }
        let cx = &self.cx;
        if let Some(cell) = value.misfit() {
            return Some(Untyped::read(cx.store, cell));
        }
        let plain = match value.kind() {
            Kind::Failed => return None,
            Kind::Unset => return Some(Untyped::Unset),
            Kind::Instance | Kind::Constructed => {
                return Some(Untyped::Instance(Ref::new(self.key(value)?)));
            }
            Kind::Integer => Untyped::Integer(value.as_integer()?),
            Kind::Real => Untyped::Real(value.as_number()?),
            Kind::Logical => Untyped::Enumeration(logical(value).letter().to_owned()),
            Kind::Item => Untyped::Enumeration(cx.dictionary.items[value.body() as usize].clone()),
            Kind::String => Untyped::String(cx.with_text(value, str::to_owned)),
            Kind::Binary => Untyped::Binary(cx.with_text(value, Binary::from_digits)),
            Kind::Aggregate => {
                let elements = cx
                    .elements(value)
                    .map(|element| self.untyped(element, depth + 1));
                Untyped::List(elements.collect::<Option<_>>()?)
            }
        };
        match cx.dictionary.keyword(value.ty()) {
            "" => Some(plain),
            keyword => Some(Untyped::Typed(keyword.to_owned(), Box::new(plain))),
        }
    }
}

/// As opposed to the types that every table starts with.
fn is_from_schema(ty: Ty) -> bool {
    ty > Ty::AGGREGATE
}

fn logical(value: Value) -> Logical {
    if value.is_true() {
        Logical::True
    } else if value.is_false() {
        Logical::False
    } else {
        Logical::Unknown
    }
}
