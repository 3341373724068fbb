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
        let Entities { all, keys } = &mut *self.entities();
        *keys.entry(Arc::new(entity)).or_insert_with_key(|entity| {
            all.push(Arc::clone(entity));
            Key::of_constructed(all.len() - 1)
        })
    }

    pub fn get(&self, key: Key) -> Option<Arc<Frozen>> {
        self.entities().all.get(key.constructed()?).cloned()
    }
}

impl Clone for Constructed {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.entities().clone()))
    }
}
