//! Values that outlive their context: the entities that a derived attribute constructs.

use super::context::Context;
use super::value::{Kind, Space, Value};
use crate::dictionary::Ty;

/// Deeper values are taken to be cycles.
const MAX_NESTING: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Frozen {
    /// It refers to nothing but the model.
    Plain(Value),
    String(Ty, String),
    Binary(Ty, String),
    Aggregate(Ty, Vec<Frozen>),
    Entity {
        entities: Vec<Ty>,
        values: Vec<Frozen>,
    },
}

impl Context<'_> {
    /// `None` if the value is too deep or too large.
    pub(crate) fn freeze(&self, value: Value, depth: usize) -> Option<Frozen> {
        if value.space() == Space::Model {
            return Some(Frozen::Plain(value));
        }
        if depth == MAX_NESTING || !self.spend(value.len()) {
            return None;
        }
        let frozen = match value.kind() {
            Kind::Aggregate => {
                let elements = self.freeze_all(self.elements(value), depth + 1)?;
                Frozen::Aggregate(value.ty(), elements)
            }
            Kind::Constructed => {
                let parts = self.parts(value.typed(Ty::GENERIC));
                Frozen::Entity {
                    entities: parts.entities,
                    values: self.freeze_all(parts.values.into_iter(), depth + 1)?,
                }
            }
            Kind::Binary => Frozen::Binary(value.ty(), self.with_text(value, str::to_owned)),
            _ => Frozen::String(value.ty(), self.with_text(value, str::to_owned)),
        };
        Some(frozen)
    }

    fn freeze_all(&self, values: impl Iterator<Item = Value>, depth: usize) -> Option<Vec<Frozen>> {
        values.map(|value| self.freeze(value, depth)).collect()
    }

    pub(crate) fn thaw(&self, frozen: &Frozen) -> Value {
        match frozen {
            Frozen::Plain(value) => *value,
            Frozen::String(ty, text) => self.string(text).typed(*ty),
            Frozen::Binary(ty, bits) => self.binary(bits).typed(*ty),
            Frozen::Aggregate(ty, elements) => self.collect(*ty, &self.thaw_all(elements)),
            Frozen::Entity { entities, values } => {
                self.new_entity(entities, &self.thaw_all(values))
            }
        }
    }

    fn thaw_all(&self, frozen: &[Frozen]) -> Vec<Value> {
        frozen.iter().map(|part| self.thaw(part)).collect()
    }
}
