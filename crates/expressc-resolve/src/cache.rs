//! Remembers sets that are costly to find, such as all members of a SELECT, within a bound on memory.
//!
//! In a chain of n SELECTs that each contain the last, the n sets have n² / 2 entries between them. So the cache
//! starts afresh when it is full.

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

/// How many entries all the sets of one cache may have together.
const CAPACITY: usize = 1 << 20;

pub(crate) trait Entries {
    fn entries(&self) -> usize;
}

pub(crate) struct Cache<K, V> {
    sets: FxHashMap<K, Rc<V>>,
    entries: usize,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache {
            sets: FxHashMap::default(),
            entries: 0,
        }
    }
}

impl<K: Eq + Hash, V: Entries> Cache<K, V> {
    pub fn get_or_find(&mut self, key: K, find: impl FnOnce() -> V) -> Rc<V> {
        if let Some(set) = self.sets.get(&key) {
            return Rc::clone(set);
        }
        if self.entries > CAPACITY {
            *self = Cache::default();
        }
        let set = Rc::new(find());
        self.entries += set.entries();
        self.sets.insert(key, Rc::clone(&set));
        set
    }
}
