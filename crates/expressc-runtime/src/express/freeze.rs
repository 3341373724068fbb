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
    Text {
        is_binary: bool,
        ty: Ty,
        text: String,
    },
    Aggregate(Ty, Vec<Frozen>),
    Entity(Vec<Ty>, Vec<Frozen>),
}

impl Context<'_> {
    pub(crate) fn freeze(&self, value: Value, depth: usize) -> Option<Frozen> {
        let all = |values: &mut dyn Iterator<Item = Value>| {
            values
                .map(|v| self.freeze(v, depth + 1))
                .collect::<Option<_>>()
        };
        Some(match value.kind() {
            _ if value.space() == Space::Model => Frozen::Plain(value),
            _ if depth == MAX_NESTING || !self.spend(value.len()) => return None,
            Kind::Aggregate => Frozen::Aggregate(value.ty(), all(&mut self.elements(value))?),
            Kind::Constructed => {
                let parts = self.parts(value.typed(Ty::GENERIC));
                Frozen::Entity(parts.entities, all(&mut parts.values.into_iter())?)
            }
            kind => Frozen::Text {
                is_binary: kind == Kind::Binary,
                ty: value.ty(),
                text: self.with_text(value, str::to_owned),
            },
        })
    }

    pub(crate) fn thaw(&self, frozen: &Frozen) -> Value {
        let all = |frozen: &[Frozen]| {
            frozen
                .iter()
                .map(|frozen| self.thaw(frozen))
                .collect::<Vec<_>>()
        };
        match frozen {
            Frozen::Plain(value) => *value,
            Frozen::Text {
                is_binary,
                ty,
                text,
            } => if *is_binary {
                self.binary(text)
            } else {
                self.string(text)
            }
            .typed(*ty),
            Frozen::Aggregate(ty, elements) => self.collect(*ty, &all(elements)),
            Frozen::Entity(entities, values) => self.join_values(entities, &all(values)),
        }
    }
}
