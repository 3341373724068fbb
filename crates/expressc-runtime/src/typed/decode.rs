//! From instances and values to data for generated types.

use super::datum::Repr;
use super::model::Instances;
use super::reference::Key;
use super::{Binary, Datum, Logical, Ref, Untyped};
use crate::dictionary::{Attr, Field, Source, Ty, TypeKind};
use crate::error::{Error, ErrorKind};
use crate::express::{Context, Kind, Value};
use crate::finding::Severity;
use crate::store::{Cell, MAX_NESTING};
use crate::validate::Strictness;

const STEPS_PER_INSTANCE: u64 = 100;

pub(super) struct Decoder<'m> {
    instances: &'m Instances,
    pub cx: Context<'m>,
}

impl<'m> Decoder<'m> {
    #[inline]
    pub fn new(instances: &'m Instances) -> Self {
        Self {
            instances,
            cx: Context::new(&instances.population),
        }
    }

    /// What `key` refers to.
    #[inline]
    pub fn value(&self, key: Key) -> Result<Value, Error> {
        match self.instances.record(key) {
            Some(record) => Ok(Value::instance(record)),
            None => self
                .instances
                .constructed
                .get(key)
                .map(|entity| self.cx.thaw(&entity))
                .ok_or_else(|| self.instances.missing(key)),
        }
    }

    #[inline]
    fn entity(&self, key: Key, ty: Ty) -> Result<Value, Error> {
        let entity = self.value(key)?;
        if self.cx.is_member(entity, ty) {
            return Ok(entity);
        }
        let message = format!(
            "it is {}, not {}",
            self.cx.show_type(entity),
            self.cx.dictionary.describe(ty)
        );
        Err(self.error(entity, ErrorKind::WrongEntity, message))
    }

    #[cold]
    fn error(&self, entity: Value, kind: ErrorKind, message: String) -> Error {
        let error = Error::new(kind, message);
        match entity.as_instance() {
            Some(record) => error.at(self.cx.store.name(record)),
            None => error,
        }
    }

    /// The fields of the struct of `ty`.
    pub fn fields(&self, key: Key, ty: Ty) -> Result<Vec<Datum>, Error> {
        let entity = self.entity(key, ty)?;
        if let Some(fault) = entity.as_instance().and_then(|record| self.fault(record)) {
            return Err(self.error(entity, ErrorKind::Faulty, fault));
        }
        let fields = self
            .cx
            .dictionary
            .entity(ty)
            .map_or(&[][..], |entity| &entity.fields);
        let mut data = Vec::with_capacity(fields.len());
        for field in fields {
            match self.field(entity, field) {
                Some(datum) => data.push(datum),
                None => {
                    return Err(self.misfit(entity, ErrorKind::Faulty, field.attribute, field.ty));
                }
            }
        }
        Ok(data)
    }

    fn fault(&self, record: u32) -> Option<String> {
        let findings = &self.cx.population.layout(record).findings;
        let of_form = findings
            .iter()
            .find(|finding| finding.severity == Severity::Error)
            .map(|f| f.message.clone());
        of_form.or_else(|| {
            self.cx
                .attribute_faults(record, Strictness::Types)
                .into_iter()
                .next()
                .map(|(_, fault)| fault)
        })
    }

    #[cold]
    fn misfit(&self, entity: Value, kind: ErrorKind, attribute: Attr, ty: Ty) -> Error {
        let (dictionary, value) = (self.cx.dictionary, self.cx.attribute(entity, attribute));
        let shown = value.misfit().map_or_else(
            || self.cx.show(value),
            |cell| crate::part21::render_cell(self.cx.store, cell),
        );
        let message = format!(
            "{} is {shown}, which is no {}",
            dictionary.attribute_name(attribute),
            dictionary.describe(ty)
        );
        self.error(entity, kind, message)
    }

    #[inline]
    fn field(&self, entity: Value, field: &Field) -> Option<Datum> {
        let slot = self
            .cx
            .with_shape(entity, |shape| shape.slot(field.attribute))?;
        if field.derivable && matches!(slot.source, Source::Derived { .. }) {
            return Some(Datum(Repr::Derived));
        }
        match self.cx.read(entity, slot) {
            value if field.derivable && value.misfit() == Some(Cell::DERIVED) => {
                Some(Datum(Repr::Derived))
            }
            Value::UNSET => field.optional.then_some(Datum(Repr::Unset)),
            value => self.datum(value, field.ty, 0),
        }
    }

    /// The value of any attribute, as the type `ty` that the entity `owner` gives it.
    pub fn attribute(&self, key: Key, owner: Ty, attribute: Attr, ty: Ty) -> Result<Datum, Error> {
        let (entity, name) = (self.entity(key, owner)?, || {
            self.cx.dictionary.attribute_name(attribute)
        });
        match self
            .cx
            .evaluate(STEPS_PER_INSTANCE, || self.cx.attribute(entity, attribute))
        {
            Ok(Value::UNSET) => Ok(Datum(Repr::Unset)),
            Ok(value) => self
                .datum(value, ty, 0)
                .ok_or_else(|| self.misfit(entity, ErrorKind::Faulty, attribute, ty)),
            Err(failure) => Err(self.error(
                entity,
                ErrorKind::Unevaluated,
                format!("{}: {}", name(), failure.cause),
            )),
        }
    }

    /// `None` if the value is not of that type.
    pub fn datum(&self, value: Value, ty: Ty, depth: usize) -> Option<Datum> {
        let (cx, dictionary) = (&self.cx, self.cx.dictionary);
        Some(Datum(match (dictionary.fundamental(ty), value.kind()) {
            _ if depth > 2 * MAX_NESTING => return None,
            (TypeKind::Real | TypeKind::Number, _) => Repr::Real(value.as_number()?),
            (TypeKind::Integer, _) => Repr::Integer(value.as_whole()?),
            (TypeKind::Boolean | TypeKind::Logical, Kind::Logical)
                if value.is_true() || value.is_false() =>
            {
                Repr::Logical(value.is_true().into())
            }
            (TypeKind::Logical, Kind::Logical) => Repr::Logical(Logical::Unknown),
            (TypeKind::String(_), Kind::String) => Repr::String(cx.with_text(value, str::to_owned)),
            (TypeKind::Binary(_), Kind::Binary) => {
                Repr::Binary(cx.with_text(value, Binary::from_digits))
            }
            (TypeKind::Enumeration(_), Kind::Item) => {
                Repr::Item(cx.item_position(ty, value.body() as u32)?)
            }
            (TypeKind::Entity(_) | TypeKind::GenericEntity, Kind::Instance | Kind::Constructed) => {
                let fits = value.as_instance().map_or_else(
                    || ty == Ty::GENERIC_ENTITY || cx.is_member(value, ty),
                    |r| cx.may_refer(ty, r),
                );
                Repr::Instance(self.key(value).filter(|_| fits)?)
            }
            (TypeKind::Aggregate(aggregate), Kind::Aggregate) => {
                let mut elements = Vec::with_capacity(value.len());
                for element in cx.elements(value) {
                    let is_hole =
                        aggregate.optional && ty > Ty::AGGREGATE && element == Value::UNSET;
                    elements.push(if is_hole {
                        Datum(Repr::Unset)
                    } else {
                        self.datum(element, aggregate.element, depth + 1)?
                    });
                }
                Repr::List(elements)
            }
            (TypeKind::Select(select), _) => {
                let member = match value.as_instance() {
                    Some(record) => {
                        dictionary.best_member(select, &cx.population.layout(record).shape.types)
                    }
                    None => dictionary.best_member(select, &cx.types_of(value)),
                };
                // A derivation may give a plain number or string for a select.
                let plain = || {
                    dictionary
                        .leaves_of(select)
                        .iter()
                        .find_map(|&leaf| Some((leaf, self.datum(value, leaf, depth + 1)?)))
                };
                match member {
                    Some(member) => {
                        Repr::Member(member, Box::new(self.datum(value, member, depth + 1)?))
                    }
                    None => match (!value.is_entity() && value.ty() <= Ty::AGGREGATE)
                        .then(plain)
                        .flatten()
                    {
                        Some((member, datum)) => Repr::Member(member, Box::new(datum)),
                        None => Repr::Untyped(Box::new(
                            self.untyped(value, depth).filter(|_| select.has_other)?,
                        )),
                    },
                }
            }
            (TypeKind::Generic, _) => Repr::Untyped(Box::new(self.untyped(value, depth)?)),
            _ => return None,
        }))
    }

    fn key(&self, entity: Value) -> Option<Key> {
        match entity.as_instance() {
            Some(record) => Some(Key::of_record(record)),
            None => Some(self.instances.constructed.add(self.cx.freeze(entity, 0)?)),
        }
    }

    fn untyped(&self, value: Value, depth: usize) -> Option<Untyped> {
        let cx = &self.cx;
        let plain = match value.kind() {
            _ if depth > MAX_NESTING => return None,
            Kind::Failed => return None,
            Kind::Unset => {
                return Some(
                    value
                        .misfit()
                        .map_or(Untyped::Unset, |cell| Untyped::read(cx.store, cell)),
                );
            }
            Kind::Instance | Kind::Constructed => {
                return Some(Untyped::Instance(Ref::new(self.key(value)?)));
            }
            Kind::Integer => Untyped::Integer(value.as_integer()?),
            Kind::Real => Untyped::Real(value.as_number()?),
            Kind::Logical => {
                Untyped::Enumeration(["F", "U", "T"][value.body() as usize].to_owned())
            }
            Kind::Item => Untyped::Enumeration(cx.dictionary.items[value.body() as usize].clone()),
            Kind::String => Untyped::String(cx.with_text(value, str::to_owned)),
            Kind::Binary => Untyped::Binary(cx.with_text(value, Binary::from_digits)),
            Kind::Aggregate => Untyped::List(
                cx.elements(value)
                    .map(|e| self.untyped(e, depth + 1))
                    .collect::<Option<_>>()?,
            ),
        };
        Some(match cx.dictionary.keyword(value.ty()) {
            "" => plain,
            keyword => Untyped::Typed(keyword.to_owned(), Box::new(plain)),
        })
    }
}
