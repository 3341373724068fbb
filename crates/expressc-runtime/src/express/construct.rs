//! Entity constructors and `||` (9.2.6, 12.10).
//!
//! A constructed entity consists of partial entity values, or *parts*. It holds the attributes that
//! each part declares itself, one part after the other.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::value::{Kind, Space, Value};
use crate::dictionary::{Attr, Dictionary, Shape, Ty};

/// The shapes of the entities that have been constructed, each with a number.
#[derive(Default)]
pub(super) struct Shapes {
    all: Vec<ShapeOfParts>,
    numbers: FxHashMap<Vec<Ty>, u32>,
    /// What `||` has made of two shapes.
    combined: FxHashMap<(u32, u32), u32>,
}

struct ShapeOfParts {
    parts: Vec<Ty>,
    shape: Shape,
}

impl Shapes {
    fn number(&mut self, dictionary: &Dictionary, parts: &[Ty]) -> u32 {
        if let Some(&number) = self.numbers.get(parts) {
            return number;
        }
        let number = self.all.len() as u32;
        let positions = attributes_of(dictionary, parts).zip(0..).collect();
        self.all.push(ShapeOfParts {
            parts: parts.to_vec(),
            shape: Shape::new(dictionary, parts, &positions),
        });
        self.numbers.insert(parts.to_vec(), number);
        number
    }
}

fn attributes_of(dictionary: &Dictionary, parts: &[Ty]) -> impl Iterator<Item = Attr> {
    parts.iter().flat_map(|&part| dictionary.own_explicit(part))
}

/// An entity, taken apart.
pub(super) struct Parts {
    pub entities: Vec<Ty>,
    pub values: Vec<Value>,
}

impl Context<'_> {
    /// `entity(arguments…)`
    pub fn construct(&self, entity: Ty, arguments: &[Value]) -> Value {
        let mut values = self.heap.borrow_mut().spare_vector();
        for (attribute, &argument) in self.dictionary.own_explicit(entity).zip(arguments) {
            let value = self.coerce(argument, self.dictionary[attribute].ty);
            if value.is(Kind::Failed) {
                return value;
            }
            values.push(value);
        }
        let shape = self.shapes.borrow_mut().number(self.dictionary, &[entity]);
        self.entity_of_shape(shape, values)
    }

    /// `||`
    pub fn combine(&self, left: Value, right: Value) -> Value {
        if !left.is_entity() || !right.is_entity() {
            return self.unusable("||", &[left, right], Value::UNSET);
        }
        let shapes = self.whole_shape(left).zip(self.whole_shape(right));
        let known = shapes.and_then(|shapes| self.shapes.borrow().combined.get(&shapes).copied());
        if let Some(shape) = known {
            let mut values = self.heap.borrow_mut().spare_vector();
            values.extend_from_slice(self.heap.borrow().values(left));
            values.extend_from_slice(self.heap.borrow().values(right));
            return self.entity_of_shape(shape, values);
        }

        let combined = self.combine_parts(left, right);
        if let Some(shapes) = shapes
            && let Some(shape) = self.whole_shape(combined)
        {
            self.shapes.borrow_mut().combined.insert(shapes, shape);
        }
        combined
    }

    /// The shape of a constructed entity that has no group qualifier.
    fn whole_shape(&self, entity: Value) -> Option<u32> {
        let is_whole = entity.is(Kind::Constructed) && entity.ty() == Ty::GENERIC;
        is_whole.then(|| self.shape_number(entity))
    }

    fn combine_parts(&self, left: Value, right: Value) -> Value {
        let mut all = self.parts(left);
        let more = self.parts(right);
        for &part in &more.entities {
            if all.entities.contains(&part) {
                let name = self.dictionary.describe(part);
                return self.fail(&format!("both operands of || have the part {name}"));
            }
        }
        all.entities.extend(more.entities);
        all.values.extend(more.values);
        self.new_entity(&all.entities, &all.values)
    }

    /// Under a group qualifier, only that part.
    pub(super) fn parts(&self, entity: Value) -> Parts {
        if let Some(number) = self.whole_shape(entity) {
            return Parts {
                entities: self.shapes.borrow().all[number as usize].parts.clone(),
                values: self.heap.borrow().values(entity).to_vec(),
            };
        }
        let entities = match entity.ty() {
            Ty::GENERIC => self.with_shape(entity, |shape| shape.entities.clone()),
            group => vec![group],
        };
        let values = attributes_of(self.dictionary, &entities)
            .map(|attribute| self.attribute(entity, attribute))
            .collect();
        Parts { entities, values }
    }

    /// An entity whose attributes are all `?`.
    pub(super) fn blank(&self, entity: Ty) -> Value {
        let entities = self.dictionary.lineage(entity);
        let count = attributes_of(self.dictionary, entities).count();
        self.new_entity(entities, &vec![Value::UNSET; count])
    }

    pub(super) fn new_entity(&self, parts: &[Ty], values: &[Value]) -> Value {
        let shape = self.shapes.borrow_mut().number(self.dictionary, parts);
        self.entity_of_shape(shape, values.to_vec())
    }

    fn entity_of_shape(&self, shape: u32, values: Vec<Value>) -> Value {
        let count = values.len();
        self.afford(count);
        let number = self.heap.borrow_mut().scratch.add_buffer(|buffer| {
            buffer.shape = shape;
            buffer.values = values;
        });
        Value::handle(Kind::Constructed, Space::Scratch, number, count)
    }

    #[inline]
    pub(super) fn shape_number(&self, constructed: Value) -> u32 {
        self.heap.borrow().buffer(constructed).shape
    }

    /// `read` must construct nothing.
    #[inline]
    pub(crate) fn with_shape<T>(&self, entity: Value, read: impl FnOnce(&Shape) -> T) -> T {
        if let Some(record) = entity.as_instance() {
            return read(&self.layout(record).shape);
        }
        let number = self.shape_number(entity) as usize;
        read(&self.shapes.borrow().all[number].shape)
    }
}
