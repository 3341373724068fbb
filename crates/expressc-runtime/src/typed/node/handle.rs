//! A node without its Rust type: it finds the value of an attribute, or says why there is none.

use std::ptr;

use super::held::{Found, Held, Origin};
use super::users::Users;
use super::view::View;
use super::{AggregateView, Node};
use crate::dictionary::{Attr, Dictionary, Slot, Source, Ty};
use crate::error::{Error, ErrorKind};
use crate::part21::render_cell;
use crate::population::Use;
use crate::store::{Cell, Parameter};
use crate::typed::decode::Decoder;
use crate::typed::instances::Instances;
use crate::typed::reference::Key;
use crate::typed::{Entity, Schema};

/// The last number that a record can have in a `Ref`. No model that fits in memory gets there.
const NO_RECORD: u32 = i32::MAX as u32;

/// What a node and each of its generated views hold.
#[derive(Clone, Copy)]
pub struct Handle<'m> {
    pub(super) instances: &'m Instances,
    pub(super) target: Target,
    /// The entity that the instance should be, or `GENERIC_ENTITY`.
    pub(super) expected: Ty,
}

/// Where a reference leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Instance(Key),
    /// The parameter names an instance that the file lacks, or one in another file.
    Nothing(Cell),
}

impl Target {
    pub fn key(self) -> Key {
        match self {
            Self::Instance(key) => key,
            Self::Nothing(_) => Key::of_record(NO_RECORD),
        }
    }

    pub fn show(self, instances: &Instances) -> String {
        let store = instances.population.store();
        let key = match self {
            Self::Instance(key) => key,
            Self::Nothing(cell) => return render_cell(store, cell),
        };
        if let Some(record) = key.record()
            && record < store.len()
        {
            return format!("#{}", store.name(record));
        }
        let decoder = Decoder::new(instances);
        match decoder.value(key) {
            Ok(constructed) => decoder.cx.show(constructed),
            Err(_) => "#?".to_owned(),
        }
    }
}

impl<'m> Handle<'m> {
    /// The value of an attribute, as the view `V` of the type that the node's entity gives it. Both are numbers in the
    /// schema's table.
    ///
    /// # Errors
    /// If the node is not of its entity, or the value is not of that kind.
    #[inline]
    pub fn read<V: View<'m>>(&self, attribute: u32, ty: u32) -> Result<V, Error> {
        let found = self.find_checked(Attr(attribute), Ty(ty), V::IS_OPTIONAL)?;
        Ok(V::new(found))
    }

    fn find_checked(&self, attribute: Attr, ty: Ty, is_optional: bool) -> Result<Found<'m>, Error> {
        let found = self.find(attribute, ty)?;
        if found.is_unset() && is_optional {
            return Ok(found);
        }
        found.check()?;
        Ok(found)
    }

    /// The value as it is, whether or not it is a `ty`.
    #[inline]
    pub(super) fn find(&self, attribute: Attr, ty: Ty) -> Result<Found<'m>, Error> {
        let held = match self.stored_slot(attribute) {
            Some((record, slot)) => self.held_in(record, slot, ty)?,
            None => {
                self.require(|| self.dictionary().attribute_name(attribute))?;
                self.evaluate(attribute)?
            }
        };
        Ok(self.found(attribute, held, ty))
    }

    #[inline]
    pub(super) fn found(&self, attribute: Attr, held: Held<'m>, ty: Ty) -> Found<'m> {
        let origin = Origin {
            instances: self.instances,
            owner: self.target.key(),
            attribute,
        };
        Found { origin, held, ty }
    }

    /// `None` unless the node is a record of the entity that it should be.
    #[inline]
    fn stored_slot(&self, attribute: Attr) -> Option<(u32, Slot)> {
        let record = self.record()?;
        let shape = &self.instances.population.layout(record).shape;
        if self.expected != Ty::GENERIC_ENTITY && !shape.types.contains(self.expected) {
            return None;
        }
        Some((record, shape.slot(attribute)?))
    }

    #[inline]
    fn held_in(&self, record: u32, slot: Slot, ty: Ty) -> Result<Held<'m>, Error> {
        let population = &self.instances.population;
        match (slot.source, slot.position) {
            (Source::Given { .. }, Some(position)) => {
                let cells = population.store().cells(record);
                Ok(Held::Cell(cells[position as usize]))
            }
            (Source::Given { .. }, None) => Ok(Held::Absent),
            (Source::Derived { .. }, _) => self.evaluate(slot.attribute),
            (Source::Inverse(inverse), _) => {
                let users = Users::of_inverse(population, record, inverse, slot.ty);
                if self.dictionary().aggregate(ty).is_some() {
                    return Ok(Held::Users(users));
                }
                Ok(users.as_single(population))
            }
        }
    }

    /// A derived attribute, or any attribute of a constructed entity.
    fn evaluate(&self, attribute: Attr) -> Result<Held<'m>, Error> {
        let decoder = Decoder::new(self.instances);
        let entity = decoder.value(self.target.key())?;
        let value = decoder.evaluate(entity, attribute)?;
        Held::keep(&decoder, value).ok_or_else(|| {
            let name = self.dictionary().attribute_name(attribute);
            let message = format!("{name}: its value is too large or too deeply nested");
            self.error(ErrorKind::Unevaluated, message)
        })
    }

    /// Fails unless the node is an instance of the entity that it should be. `attribute` names what was to be read.
    pub(super) fn require(&self, attribute: impl FnOnce() -> String) -> Result<(), Error> {
        match self.fault() {
            None => Ok(()),
            Some((kind, fault)) => {
                let message = format!("cannot read {}: {fault}", attribute());
                Err(self.error(kind, message))
            }
        }
    }

    fn fault(&self) -> Option<(ErrorKind, String)> {
        let decoder = Decoder::new(self.instances);
        let Ok(entity) = decoder.value(self.target.key()) else {
            return Some((ErrorKind::Missing, self.why_missing()));
        };
        if self.expected == Ty::GENERIC_ENTITY || decoder.cx.is_member(entity, self.expected) {
            return None;
        }
        let found = decoder.cx.show_type(entity);
        let expected = self.dictionary().describe(self.expected);
        let fault = format!("it is {found}, not {expected}");
        Some((ErrorKind::WrongEntity, fault))
    }

    fn why_missing(&self) -> String {
        match (self.target, self.instance_name()) {
            (Target::Instance(_), Some(_)) => "it has been removed".to_owned(),
            (Target::Instance(_), None) => {
                "the reference is to no instance of this model".to_owned()
            }
            (Target::Nothing(_), Some(_)) => "the file has no such instance".to_owned(),
            (Target::Nothing(_), None) => {
                format!("{} is outside the file", self.target.show(self.instances))
            }
        }
    }

    /// 26 for `#26`, even if there is no such instance.
    fn instance_name(&self) -> Option<u64> {
        let store = self.instances.population.store();
        match self.target {
            Target::Instance(key) => {
                let record = key.record().filter(|&record| record < store.len())?;
                Some(store.name(record))
            }
            Target::Nothing(cell) => match store.view(cell) {
                Parameter::Dangling(name) => Some(name),
                _ => None,
            },
        }
    }

    #[cold]
    pub(super) fn error(&self, kind: ErrorKind, message: String) -> Error {
        let error = Error::new(kind, message);
        match self.instance_name() {
            Some(name) => error.at(name),
            None => error,
        }
    }

    #[inline]
    pub(super) fn record(&self) -> Option<u32> {
        self.instances.record(self.target.key())
    }

    #[inline]
    pub(super) fn dictionary(&self) -> &'m Dictionary {
        self.instances.population.dictionary()
    }

    #[inline]
    pub(super) fn expecting(self, expected: Ty) -> Self {
        Self { expected, ..self }
    }

    /// The number of an entity means nothing in another schema. rustc can rule that out, but not for `AnyEntity`.
    #[inline]
    fn knows<U: Entity>(&self) -> bool {
        let theirs = U::Schema::compiled().definition().dictionary();
        ptr::eq(self.dictionary(), theirs)
    }

    #[inline]
    pub(super) fn cast<U: Entity>(self) -> Option<Node<'m, U>> {
        if !self.knows::<U>() || !self.instances.is(self.target.key(), U::TYPE) {
            return None;
        }
        Some(Node::new(self.expecting(U::TYPE)))
    }

    pub(super) fn users<U: Entity>(self) -> AggregateView<'m, Node<'m, U>> {
        let users = match self.record() {
            Some(record) if self.knows::<U>() => {
                Users::of_entity(&self.instances.population, record, U::TYPE)
            }
            _ => Users::NONE,
        };
        // A node keeps no origin, so the attribute is never looked at.
        let found = self.found(Use::NO_ATTRIBUTE, Held::Users(users), Ty::SET);
        AggregateView::with_elements_of(found, U::TYPE)
    }
}

impl std::fmt::Debug for Handle<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.target.show(self.instances))
    }
}
