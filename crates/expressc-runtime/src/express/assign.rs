//! Assignment to a part of a value (13.3.2). Each operation gives the new value of the whole.

use super::context::Context;
use super::list::Holder;
use super::value::{Kind, Space, Value};
use crate::dictionary::{AggregateKind, Attr, Ty};

impl Context<'_> {
    /// `whole[index] := element` on a copy.
    pub fn with_element(&self, whole: Value, index: Value, element: Value) -> Value {
        let changed = self.store_element(self.share(whole), index, element);
        self.share(changed)
    }

    /// `variable[index] := element`, in place if nothing else has the variable's value.
    /// Any read that may pass that whole value on must go through [`share`](Self::share).
    pub fn store_element(&self, variable: Value, index: Value, element: Value) -> Value {
        if element.is(Kind::Failed) {
            return element;
        }
        if variable.is_text() {
            return self.with_range(variable, index, index, element);
        }
        let (Kind::Aggregate, Some(whole_index)) = (variable.kind(), index.as_whole()) else {
            return self.misassigned(&[variable, index]);
        };

        // Published functions fill a variable element by element, up to its declared size.
        let capacity = self.declared_size(variable).max(variable.len());
        let position = match self.position_of_index(variable, whole_index) {
            Some(position) if position < capacity => position,
            _ => return self.index_outside(variable, index),
        };
        let len = match self.aggregate_kind(variable) {
            AggregateKind::Array => capacity,
            _ => variable.len().max(position + 1),
        };

        let element = self.coerce(element, self.aggregate_type(variable).element);
        let bounds = self.computed_bounds(variable);
        let own = self.own(Holder::Variable, variable);
        if !self.afford(len - variable.len()) {
            return self.stopped();
        }
        let changed = self.heap.borrow_mut().lengthen(own, len);
        self.heap.borrow_mut().store(changed, position, element);
        match bounds {
            Some(bounds) => self.with_bounds(changed, bounds),
            None => changed,
        }
    }

    /// The most elements that its bounds allow, or 0 if it has no upper bound.
    fn declared_size(&self, aggregate: Value) -> usize {
        let Some(mut size) = self.upper_bound(aggregate) else {
            return 0;
        };
        if self.aggregate_kind(aggregate) == AggregateKind::Array {
            let first = self.lower_bound(aggregate);
            size = size.saturating_sub(first).saturating_add(1);
        }
        usize::try_from(size).unwrap_or(0)
    }

    /// Notes that a variable's value is now held elsewhere too.
    #[inline]
    pub fn share(&self, value: Value) -> Value {
        if value.is(Kind::Aggregate) && value.space() == Space::Scratch {
            self.heap.borrow_mut().buffer_mut(value).exclusive = false;
        }
        value
    }

    /// `whole[from:to] := part`
    pub fn with_range(&self, whole: Value, from: Value, to: Value, part: Value) -> Value {
        let replaced = self.range(whole, from, to);
        if !part.is_text() || !replaced.is(part.kind()) {
            return self.misassigned(&[whole, from, to, part]);
        }
        if !self.afford_text(self.byte_length(whole) + self.byte_length(part)) {
            return self.stopped();
        }
        let characters_before = from.as_count().unwrap_or(1) - 1;
        let characters_to_end = to.as_count().unwrap_or(0);
        let joined = self.with_text(whole, |text| {
            let mut joined: String = text.chars().take(characters_before).collect();
            self.with_text(part, |part| joined.push_str(part));
            joined.extend(text.chars().skip(characters_to_end));
            joined
        });
        self.text(whole.kind(), &joined).typed(whole.ty())
    }

    /// `entity.attribute := value`. A constructed entity changes for all who share it. The model and
    /// constants never change, so their entities are copied first.
    pub fn with_attribute(&self, entity: Value, value: Value, attribute: Attr) -> Value {
        if value.is(Kind::Failed) {
            return value;
        }
        let entity = match entity.kind() {
            Kind::Unset => self.blank(self.dictionary[attribute].owner),
            Kind::Constructed if entity.space() == Space::Scratch => entity,
            Kind::Constructed | Kind::Instance => {
                let parts = self.parts(entity.typed(Ty::GENERIC));
                self.new_entity(&parts.entities, &parts.values)
            }
            _ => return self.misassigned(&[entity]),
        };
        if let Some(slot) = self.find_slot(entity, attribute)
            && let Some(position) = slot.position
        {
            let value = self.coerce(value, slot.ty);
            let mut heap = self.heap.borrow_mut();
            heap.set_attribute(entity, position as usize, value);
            return entity.typed(Ty::GENERIC);
        }
        let name = &self.dictionary[attribute].name;
        self.fail(&format!("{} has no explicit {name}", self.show(entity)))
    }

    /// `entity\group := part`
    pub fn with_group(&self, mut entity: Value, part: Value, group: Ty) -> Value {
        if !self.group(entity, group).is_entity() || !self.group(part, group).is_entity() {
            return self.misassigned(&[entity, part]);
        }
        for attribute in self.dictionary.own_explicit(group) {
            let value = self.attribute(part, attribute);
            entity = self.with_attribute(entity, value, attribute);
        }
        entity
    }

    #[cold]
    fn index_outside(&self, aggregate: Value, index: Value) -> Value {
        let index = self.show(index);
        let aggregate = self.show(aggregate);
        self.fail(&format!("index {index} is outside {aggregate}"))
    }

    #[cold]
    fn misassigned(&self, operands: &[Value]) -> Value {
        let if_unset = self.fail("an assignment goes to a part of `?`, or through one");
        self.unusable("an assignment", operands, if_unset)
    }
}
