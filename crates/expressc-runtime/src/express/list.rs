//! INSERT and REMOVE (16). Each gives the new value of the list.
//!
//! At either end they only move the list's window. In the middle they shift elements, in a copy
//! unless a variable has the list to itself.

use super::context::Context;
use super::value::{Kind, Space, Value};

/// Shifting this many elements is one step.
const SHIFTS_PER_STEP: usize = 128;

/// Who else may hold a list that is edited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holder {
    Anyone,
    /// The variable that gets the result. Its other reads go through [`Context::share`].
    Variable,
}

impl Context<'_> {
    /// Puts `element` after `position`. With a `?` among the arguments, nothing happens.
    pub fn insert(&self, list: Value, element: Value, position: Value) -> Value {
        self.insert_for(Holder::Anyone, list, element, position)
    }

    /// [`insert`](Self::insert), on the terms of [`store_element`](Self::store_element).
    pub fn insert_in_place(&self, variable: Value, element: Value, position: Value) -> Value {
        self.insert_for(Holder::Variable, variable, element, position)
    }

    /// Counts from 1.
    pub fn remove(&self, list: Value, position: Value) -> Value {
        self.remove_for(Holder::Anyone, list, position)
    }

    /// [`remove`](Self::remove), on the terms of [`store_element`](Self::store_element).
    pub fn remove_in_place(&self, variable: Value, position: Value) -> Value {
        self.remove_for(Holder::Variable, variable, position)
    }

    fn insert_for(&self, holder: Holder, list: Value, element: Value, position: Value) -> Value {
        let can_insert = list.is(Kind::Aggregate) && !element.is_missing();
        match position.as_count() {
            Some(position) if can_insert && position <= list.len() => {
                let element = self.coerce(element, self.aggregate_type(list).element);
                self.insert_at(holder, list, position, element)
            }
            _ => self.unusable("INSERT", &[list, element, position], list),
        }
    }

    fn insert_at(&self, holder: Holder, list: Value, position: usize, element: Value) -> Value {
        if position == list.len() && self.heap.borrow().can_append(list) {
            return self.push(list, element);
        }
        if position == 0 && self.heap.borrow().can_prepend(list) {
            return self.push_front(list, element);
        }
        let own = if position > 0 {
            self.spend((list.len() - position) / SHIFTS_PER_STEP);
            self.own(holder, list)
        } else if self.may_edit(holder, list) && list.window().start > 0 {
            list
        } else {
            self.claim(holder, self.prependable_copy(list))
        };
        if self.has_stopped() {
            return self.stopped();
        }
        self.heap.borrow_mut().insert(own, position, element)
    }

    fn remove_for(&self, holder: Holder, list: Value, position: Value) -> Value {
        match position.as_count() {
            Some(position @ 1..) if list.is(Kind::Aggregate) && position <= list.len() => {
                self.remove_at(holder, list, position - 1)
            }
            _ => self.unusable("REMOVE", &[list, position], list),
        }
    }

    /// By its position from 0, which is in range.
    pub(super) fn remove_at(&self, holder: Holder, list: Value, position: usize) -> Value {
        if list.space() != Space::Model {
            let window = list.window();
            if position == 0 {
                return list.with_window(window.start + 1..window.end);
            }
            if position == list.len() - 1 {
                return list.with_window(window.start..window.end - 1);
            }
        }
        let own = self.own(holder, list);
        if !self.spend((list.len() - position) / SHIFTS_PER_STEP) {
            return self.stopped();
        }
        self.heap.borrow_mut().remove(own, position)
    }

    fn may_edit(&self, holder: Holder, aggregate: Value) -> bool {
        holder == Holder::Variable && self.heap.borrow().is_exclusive(aggregate)
    }

    /// The aggregate in a buffer that nothing else holds. It is whole unless evaluation has stopped.
    pub(super) fn own(&self, holder: Holder, aggregate: Value) -> Value {
        if self.may_edit(holder, aggregate) {
            return aggregate;
        }
        self.claim(holder, self.copy(aggregate))
    }

    /// Lets a variable go on editing its new copy in place.
    fn claim(&self, holder: Holder, copy: Value) -> Value {
        self.heap.borrow_mut().buffer_mut(copy).exclusive = holder == Holder::Variable;
        copy
    }
}
