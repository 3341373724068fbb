//! Assignment to a part of a value (13.3.2), and INSERT and REMOVE (16). Each gives the new value of the whole.

use super::context::Context;
use super::value::{Kind, Space, Value};
use crate::dictionary::{AggregateKind, Attr, Ty};

impl Context<'_> {
    /// `whole[index] := element` on a copy.
    pub fn with_element(&self, whole: Value, index: Value, element: Value) -> Value {
        self.share(self.store_element(self.share(whole), index, element))
    }

    /// `variable[index] := element`, in place if nothing else has the variable's value.
    /// Any other read of that whole variable must go through [`share`](Self::share).
    pub fn store_element(&self, variable: Value, index: Value, element: Value) -> Value {
        let position = match (variable.kind(), index.as_whole()) {
            _ if element.is(Kind::Failed) => return element,
            (Kind::String | Kind::Binary, _) => {
                return self.with_range(variable, index, index, element);
            }
            (Kind::Aggregate, Some(index)) => {
                usize::try_from(index.saturating_sub(self.first_index(variable))).ok()
            }
            _ => return self.misassigned(&[variable, index]),
        };
        // Published functions fill a variable element by element, up to its declared size.
        let (lower, upper) = self.bounds(variable);
        let is_array = self.aggregate_kind(variable) == AggregateKind::Array;
        let room = upper.map_or(0, |upper| {
            if is_array {
                upper.saturating_sub(lower).saturating_add(1)
            } else {
                upper
            }
        });
        let Some(position) =
            position.filter(|&position| position < variable.len() || (position as i64) < room)
        else {
            return self.fail(&format!(
                "index {} is outside {}",
                self.show(index),
                self.show(variable)
            ));
        };
        let len = variable
            .len()
            .max(if is_array { room as usize } else { 0 })
            .max(position + 1);
        if !self.afford(len - variable.len()) {
            return self.stopped();
        }

        let element = self.coerce(element, self.aggregate_type(variable).element);
        let bounds = self.computed_bounds(variable);
        let exclusive =
            variable.space() == Space::Scratch && self.heap.borrow().buffer(variable).exclusive;
        let target = if exclusive {
            variable
        } else {
            self.copy(variable)
        };
        let mut heap = self.heap.borrow_mut();
        let buffer = heap.buffer_mut(target);
        buffer.values.resize(len, Value::UNSET);
        buffer.values[position] = element;
        (buffer.exclusive, buffer.bounds, buffer.index) = (true, bounds, None);
        target.moved(Space::Scratch, target.body(), len)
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
        if !self.range(whole, from, to).is(part.kind())
            || !matches!(part.kind(), Kind::String | Kind::Binary)
        {
            return self.misassigned(&[whole, from, to, part]);
        }
        let (from, to) = (
            from.as_whole().unwrap_or(1) as usize,
            to.as_whole().unwrap_or(0) as usize,
        );
        let (before, after): (String, String) = self.with_text(whole, |text| {
            (
                text.chars().take(from - 1).collect(),
                text.chars().skip(to).collect(),
            )
        });
        let joined = self.with_text(part, |part| [&before, part, &after].concat());
        self.text(whole.kind(), &joined).typed(whole.ty())
    }

    /// `entity.attribute := value`. A constructed entity changes for all who share it; the model and constants never
    /// change, so those are copied first.
    pub fn with_attribute(&self, entity: Value, value: Value, attribute: Attr) -> Value {
        let entity = match entity.kind() {
            _ if value.is(Kind::Failed) => return value,
            Kind::Unset => self.blank(self.dictionary[attribute].owner),
            Kind::Constructed if entity.space() == Space::Scratch => entity,
            Kind::Constructed | Kind::Instance => self.join(&self.parts(entity.typed(Ty::GENERIC))),
            _ => return self.misassigned(&[entity]),
        };
        match self
            .find_slot(entity, attribute)
            .and_then(|slot| Some((slot.position?, slot.ty)))
        {
            Some((position, ty)) => {
                let value = self.coerce(value, ty);
                self.heap
                    .borrow_mut()
                    .set_attribute(entity, position as usize, value);
                entity.typed(Ty::GENERIC)
            }
            None => self.fail(&format!(
                "{} has no explicit {}",
                self.show(entity),
                self.dictionary[attribute].name
            )),
        }
    }

    /// `entity\group := part`
    pub fn with_group(&self, entity: Value, part: Value, group: Ty) -> Value {
        if !self.group(entity, group).is_entity() || !self.group(part, group).is_entity() {
            return self.misassigned(&[entity, part]);
        }
        let attributes = self.dictionary.own_explicit(group);
        attributes.fold(entity, |entity, attribute| {
            self.with_attribute(entity, self.attribute(part, attribute), attribute)
        })
    }

    /// Puts `element` after `position`. With a `?` among the arguments, nothing happens.
    pub fn insert(&self, list: Value, element: Value, position: Value) -> Value {
        match position
            .as_whole()
            .and_then(|position| usize::try_from(position).ok())
        {
            Some(at)
                if list.is(Kind::Aggregate)
                    && at <= list.len()
                    && self.exists(element).is_true() =>
            {
                let element = self.coerce(element, self.aggregate_type(list).element);
                if at == list.len() {
                    self.push(list, element)
                } else {
                    self.edited(list, |all| all.insert(at, element))
                }
            }
            _ => self.unusable("INSERT", &[list, element, position], list),
        }
    }

    /// Counts from 1.
    pub fn remove(&self, list: Value, position: Value) -> Value {
        match position
            .as_whole()
            .and_then(|position| usize::try_from(position).ok())
        {
            Some(at) if list.is(Kind::Aggregate) && (1..=list.len()).contains(&at) => {
                self.edited(list, |all| _ = all.remove(at - 1))
            }
            _ => self.unusable("REMOVE", &[list, position], list),
        }
    }

    fn edited(&self, list: Value, edit: impl FnOnce(&mut Vec<Value>)) -> Value {
        let copy = self.copy(list);
        let mut heap = self.heap.borrow_mut();
        let values = &mut heap.buffer_mut(copy).values;
        edit(values);
        copy.moved(Space::Scratch, copy.body(), values.len())
    }

    #[cold]
    fn misassigned(&self, operands: &[Value]) -> Value {
        self.unusable(
            "an assignment",
            operands,
            self.fail("an assignment goes to a part of `?`, or through one"),
        )
    }
}
