//! The entities that derived attributes have constructed. They have a `Ref`, but are no instances of the model.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::reference::Key;
use crate::express::Frozen;

/// Equal entities are held once, so asking an accessor again takes no more memory.
#[derive(Debug, Default)]
pub(super) struct Constructed(Mutex<Entities>);

#[derive(Clone, Debug, Default)]
struct Entities {
    all: Vec<Arc<Frozen>>,
    keys: FxHashMap<Arc<Frozen>, Key>,
}

impl Constructed {
    fn entities(&self) -> MutexGuard<'_, Entities> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, entity: Frozen) -> Key {
        let mut entities = self.entities();
        if let Some(&key) = entities.keys.get(&entity) {
            return key;
        }
        let key = Key::of_constructed(entities.all.len());
        let entity = Arc::new(entity);
        entities.all.push(Arc::clone(&entity));
        entities.keys.insert(entity, key);
        key
    }

    pub fn get(&self, key: Key) -> Option<Arc<Frozen>> {
        let number = key.constructed()?;
        self.entities().all.get(number).cloned()
    }
}

impl Clone for Constructed {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.entities().clone()))
    }
}
