//! The texts, aggregates and entities that derived attributes have given, so that views can borrow them.
//!
//! Values are added through a shared reference, while earlier ones are borrowed, so none may ever move. They stand on
//! shelves of 1, 2, 4, 8… places, and each shelf is made when it is first needed: value 5 is the second on shelf 2.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::express::Frozen;

type Shelf = Box<[OnceLock<Arc<Frozen>>]>;

/// Equal values are held once, so asking again takes no more memory.
pub struct Kept {
    /// From 1.
    numbers: Mutex<FxHashMap<Arc<Frozen>, usize>>,
    shelves: Box<[OnceLock<Shelf>]>,
}

impl Kept {
    pub(super) fn add(&self, value: Frozen) -> &Frozen {
        let value = Arc::new(value);
        let number = self.number(&value);
        let shelf = number.ilog2() as usize;
        let places = 1 << shelf;
        let shelf = self.shelves[shelf].get_or_init(|| empty_places(places));
        shelf[number - places].get_or_init(|| value)
    }

    fn number(&self, value: &Arc<Frozen>) -> usize {
        let mut numbers = self.numbers.lock().unwrap_or_else(PoisonError::into_inner);
        let next = numbers.len() + 1;
        *numbers.entry(Arc::clone(value)).or_insert(next)
    }
}

fn empty_places<T>(count: usize) -> Box<[OnceLock<T>]> {
    (0..count).map(|_| OnceLock::new()).collect()
}

impl Default for Kept {
    fn default() -> Self {
        Self {
            numbers: Mutex::default(),
            shelves: empty_places(usize::BITS as usize),
        }
    }
}

/// No view borrows from a new clone, so it starts empty.
impl Clone for Kept {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dictionary::Ty;

    #[test]
    fn values_stay_in_place_and_are_held_once() {
        let text = |number: usize| Frozen::String(Ty::STRING, number.to_string());
        let kept = Kept::default();
        let first: Vec<&Frozen> = (0..100).map(|number| kept.add(text(number))).collect();
        for (number, value) in first.into_iter().enumerate() {
            assert_eq!(*value, text(number));
            assert!(std::ptr::eq(value, kept.add(text(number))));
        }
    }
}
