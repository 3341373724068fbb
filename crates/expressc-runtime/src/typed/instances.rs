//! All of a model that need not be compiled for each schema, and what a reference means in it.

use super::constructed::Constructed;
use super::decode::Decoder;
use super::import::Imports;
use super::node::Kept;
use super::reference::Key;
use crate::dictionary::Ty;
use crate::error::{Error, ErrorKind};
use crate::express::Environment;
use crate::store::{Cell, Part};

#[derive(Clone)]
pub(super) struct Instances {
    pub population: Environment,
    pub constructed: Constructed,
    pub imports: Imports,
    pub kept: Kept,
}

impl Instances {
    pub fn new(population: Environment) -> Self {
        Self {
            population,
            constructed: Constructed::default(),
            imports: Imports::default(),
            kept: Kept::default(),
        }
    }

    /// `None` if it has been removed, is a constructed entity, or is beyond this model.
    #[inline]
    pub fn record(&self, key: Key) -> Option<u32> {
        let store = self.population.store();
        key.record()
            .filter(|&record| record < store.len() && !store.is_removed(record))
    }

    /// As [`record`](Self::record), with the reason if there is none.
    pub fn require(&self, key: Key) -> Result<u32, Error> {
        self.record(key).ok_or_else(|| self.missing(key))
    }

    #[cold]
    pub fn missing(&self, key: Key) -> Error {
        let store = self.population.store();
        let missing = |message: &str| Error::new(ErrorKind::Missing, message.to_owned());
        match key.record() {
            Some(record) if record < store.len() => {
                missing("it has been removed").at(store.name(record))
            }
            None if self.constructed.get(key).is_some() => {
                missing("a derived attribute constructed it, so it is no instance")
            }
            _ => missing("the reference is from another model"),
        }
    }

    pub fn is(&self, key: Key, ty: Ty) -> bool {
        if let Some(record) = self.record(key) {
            return self.population.layout(record).shape.types.contains(ty);
        }
        let decoder = Decoder::new(self);
        decoder
            .value(key)
            .is_ok_and(|entity| decoder.cx.is_member(entity, ty))
    }

    /// Each once, in order.
    pub fn referrers(&self, key: Key) -> Vec<Key> {
        let Some(record) = self.record(key) else {
            return Vec::new();
        };
        let uses = self.population.uses_of(record);
        let mut users: Vec<_> = uses
            .iter()
            .map(|usage| Key::of_record(usage.user))
            .collect();
        users.dedup();
        users
    }

    /// Each keyword of a record, with its parameters.
    pub fn parts(&self, record: u32) -> impl Iterator<Item = (Part, &[Cell])> {
        let store = self.population.store();
        let form = store.form(record);
        let mut rest = store.cells(record);
        form.parts().iter().map(move |&part| {
            let cells = rest.split_off(..part.count as usize).unwrap_or_default();
            (part, cells)
        })
    }
}
