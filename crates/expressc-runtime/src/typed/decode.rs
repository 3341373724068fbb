//! From instances to the data of their structs' fields, or to an error that says why there are none.

use super::Datum;
use super::datum::Repr;
use super::instances::Instances;
use super::reference::Key;
use crate::dictionary::{Attr, Field, Source, Ty};
use crate::error::{Error, ErrorKind};
use crate::express::{Context, Value};
use crate::finding::Severity;
use crate::part21::render_cell;
use crate::store::Cell;

/// What a derivation may take for each instance of the model, beyond the base limit.
const STEPS_PER_INSTANCE: u64 = 100;

pub(super) struct Decoder<'m> {
    pub instances: &'m Instances,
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
        if let Some(record) = self.instances.record(key) {
            return Ok(Value::instance(record));
        }
        match self.instances.constructed.get(key) {
            Some(entity) => Ok(self.cx.thaw(&entity)),
            None => Err(self.instances.missing(key)),
        }
    }

    /// What `key` refers to, if that is a `ty`.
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
        if let Some(record) = entity.as_instance()
            && let Some(fault) = self.fault(record)
        {
            return Err(self.error(entity, ErrorKind::Faulty, fault));
        }
        let fields = self
            .cx
            .dictionary
            .entity(ty)
            .map_or(&[][..], |entity| &entity.fields);
        let mut data = Vec::with_capacity(fields.len());
        for field in fields {
            let Some(datum) = self.field(entity, field) else {
                return Err(self.misfit(entity, field.attribute, field.ty));
            };
            data.push(datum);
        }
        Ok(data)
    }

    /// Why the record gives no struct at all: its entities, its number of values, or the type of one.
    fn fault(&self, record: u32) -> Option<String> {
        let findings = &self.cx.population.layout(record).findings;
        if let Some(finding) = findings
            .iter()
            .find(|finding| finding.severity == Severity::Error)
        {
            return Some(finding.message.clone());
        }
        self.cx.type_fault(record)
    }

    /// `None` if the value is missing or not of the field's type.
    #[inline]
    fn field(&self, entity: Value, field: &Field) -> Option<Datum> {
        let slot = self
            .cx
            .with_shape(entity, |shape| shape.slot(field.attribute))?;
        let value = match slot.source {
            Source::Derived { .. } if field.derivable => return Some(Datum(Repr::Derived)),
            // The subtype that derives it has no struct, so the field cannot say so, and takes the result.
            Source::Derived { .. } => self.evaluate(entity, field.attribute).ok()?,
            _ => self.cx.read(entity, slot),
        };
        if field.derivable && value.misfit() == Some(Cell::DERIVED) {
            return Some(Datum(Repr::Derived));
        }
        if value == Value::UNSET && field.optional {
            return Some(Datum(Repr::Unset));
        }
        if value == Value::UNSET {
            return None;
        }
        self.datum(value, field.ty, 0)
    }

    /// The value of any attribute, as the type `ty` that the entity `owner` gives it.
    pub fn attribute(&self, key: Key, owner: Ty, attribute: Attr, ty: Ty) -> Result<Datum, Error> {
        let entity = self.entity(key, owner)?;
        let value = self.evaluate(entity, attribute)?;
        if value == Value::UNSET {
            return Ok(Datum(Repr::Unset));
        }
        self.datum(value, ty, 0)
            .ok_or_else(|| self.misfit(entity, attribute, ty))
    }

    pub fn evaluate(&self, entity: Value, attribute: Attr) -> Result<Value, Error> {
        let result = self
            .cx
            .evaluate(STEPS_PER_INSTANCE, || self.cx.attribute(entity, attribute));
        result.map_err(|failure| {
            let name = self.cx.dictionary.attribute_name(attribute);
            self.error(
                entity,
                ErrorKind::Unevaluated,
                format!("{name}: {}", failure.cause),
            )
        })
    }

    /// Why the attribute gives no value of the type `ty`.
    #[cold]
    fn misfit(&self, entity: Value, attribute: Attr, ty: Ty) -> Error {
        let value = match self.evaluate(entity, attribute) {
            Ok(value) => value,
            Err(unevaluated) => return unevaluated,
        };
        let shown = match value.misfit() {
            Some(cell) => render_cell(self.cx.store, cell),
            None => self.cx.show(value),
        };
        let name = self.cx.dictionary.attribute_name(attribute);
        let expected = self.cx.dictionary.describe(ty);
        self.error(
            entity,
            ErrorKind::Faulty,
            format!("{name} is {shown}, which is no {expected}"),
        )
    }
}
