//! Entity constructors and `||` (9.2.6, 12.10).

use rustc_hash::FxHashMap;

use super::context::Context;
use super::value::{Kind, Space, Value};
use crate::dictionary::{Dictionary, Shape, Ty};

/// The shapes of constructed entities. An entity holds the own attributes of each part, one part after the other.
#[derive(Default)]
pub(super) struct Shapes {
    all: Vec<(Vec<Ty>, Shape)>,
    numbers: FxHashMap<Vec<Ty>, u32>,
}

impl Shapes {
    fn number(&mut self, dictionary: &Dictionary, parts: &[Ty]) -> u32 {
        if let Some(&number) = self.numbers.get(parts) {
            return number;
        }
        let positions = parts
            .iter()
            .flat_map(|&part| dictionary.own_explicit(part))
            .zip(0..)
            .collect();
        self.all
            .push((parts.to_vec(), Shape::new(dictionary, parts, &positions)));
        self.numbers
            .insert(parts.to_vec(), self.all.len() as u32 - 1);
        self.all.len() as u32 - 1
    }
}

/// Entities with their own attribute values.
#[derive(Default)]
pub(super) struct Parts {
    pub entities: Vec<Ty>,
    pub values: Vec<Value>,
}

impl Context<'_> {
    /// `entity(arguments…)`
    pub fn construct(&self, entity: Ty, arguments: &[Value]) -> Value {
        let mut values = Vec::with_capacity(arguments.len());
        for (attribute, &argument) in self.dictionary.own_explicit(entity).zip(arguments) {
            match self.coerce(argument, self.dictionary[attribute].ty) {
                failed if failed.is(Kind::Failed) => return failed,
                value => values.push(value),
            }
        }
        self.join_values(&[entity], &values)
    }

    /// `||`
    pub fn combine(&self, left: Value, right: Value) -> Value {
        if !left.is_entity() || !right.is_entity() {
            return self.unusable("||", &[left, right], Value::UNSET);
        }
        let (mut all, right) = (self.parts(left), self.parts(right));
        if let Some(&twice) = right
            .entities
            .iter()
            .find(|part| all.entities.contains(part))
        {
            return self.fail(&format!(
                "both operands of || have the part {}",
                self.dictionary.describe(twice)
            ));
        }
        all.entities.extend(right.entities);
        all.values.extend(right.values);
        self.join(&all)
    }

    pub(super) fn parts(&self, entity: Value) -> Parts {
        if entity.is(Kind::Constructed) && entity.ty() == Ty::GENERIC {
            let heap = self.heap.borrow();
            let buffer = heap.buffer(entity);
            let entities = self.shapes.borrow().all[buffer.shape as usize].0.clone();
            return Parts {
                entities,
                values: buffer.values.clone(),
            };
        }
        let entities = match entity.ty() {
            Ty::GENERIC => self.with_shape(entity, |shape| shape.entities.clone()),
            group => vec![group],
        };
        let attributes = entities
            .iter()
            .flat_map(|&part| self.dictionary.own_explicit(part));
        Parts {
            values: attributes
                .map(|attribute| self.attribute(entity, attribute))
                .collect(),
            entities,
        }
    }

    /// An entity whose attributes are all `?`.
    pub(super) fn blank(&self, entity: Ty) -> Value {
        let entities = self.dictionary.lineage(entity);
        let count = entities
            .iter()
            .flat_map(|&part| self.dictionary.own_explicit(part))
            .count();
        self.join_values(entities, &vec![Value::UNSET; count])
    }

    pub(super) fn join(&self, parts: &Parts) -> Value {
        self.join_values(&parts.entities, &parts.values)
    }

    pub(super) fn join_values(&self, entities: &[Ty], values: &[Value]) -> Value {
        self.afford(values.len());
        let mut heap = self.heap.borrow_mut();
        let (place, buffer) = heap.scratch.allocate();
        buffer.shape = self.shapes.borrow_mut().number(self.dictionary, entities);
        buffer.values.extend_from_slice(values);
        Value::handle(Kind::Constructed, Space::Scratch, place, values.len())
    }

    pub(super) fn shape_number(&self, constructed: Value) -> u32 {
        self.heap.borrow().buffer(constructed).shape
    }

    /// `read` must construct nothing.
    #[inline]
    pub(crate) fn with_shape<T>(&self, entity: Value, read: impl FnOnce(&Shape) -> T) -> T {
        match entity.as_instance() {
            Some(record) => read(&self.layout(record).shape),
            None => read(&self.shapes.borrow().all[self.shape_number(entity) as usize].1),
        }
    }
}
