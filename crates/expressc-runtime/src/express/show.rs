//! Values as messages show them.

use super::context::Context;
use super::value::{Kind, Value};
use crate::dictionary::{Source, Ty};

const LEVELS_SHOWN: usize = 2;
const ELEMENTS_SHOWN: usize = 8;
const CHARACTERS_SHOWN: usize = 80;

impl Context<'_> {
    /// A short form of a value, close to how EXPRESS writes it.
    pub fn show(&self, value: Value) -> String {
        // Looking at a value for a message has no bearing on the verdict.
        let in_doubt = self.in_doubt.get();
        let text = self.show_within(value, LEVELS_SHOWN);
        self.in_doubt.set(in_doubt);
        text
    }

    /// The most specific of its types.
    pub fn show_type(&self, value: Value) -> String {
        let describe = |ty| self.dictionary.describe(ty);
        match value.kind() {
            Kind::Instance => self.population.entity_names(value.body() as u32),
            Kind::Constructed => {
                let leaves = self.with_shape(value, |shape| shape.leaves(self.dictionary));
                let names: Vec<_> = leaves.into_iter().map(describe).collect();
                names.join(" & ")
            }
            _ if value.ty() != Ty::GENERIC => describe(value.ty()),
            kind => format!("{kind:?}").to_uppercase(),
        }
    }

    fn show_within(&self, value: Value, levels: usize) -> String {
        match value.kind() {
            Kind::Unset => "?".to_owned(),
            Kind::Failed => format!("an error ({})", self.failure_text(value)),
            Kind::Logical => ["FALSE", "UNKNOWN", "TRUE"][value.body() as usize].to_owned(),
            Kind::Integer => (value.body() as i64).to_string(),
            Kind::Real => format!("{:?}", f64::from_bits(value.body())),
            Kind::Item => format!(".{}.", self.dictionary.items[value.body() as usize]),
            Kind::Instance => {
                let name = self.store.name(value.body() as u32);
                format!("#{name} ({})", self.show_type(value))
            }
            Kind::Constructed => self.show_constructed(value, levels),
            Kind::String => {
                let text = self.with_text(value, shortened);
                format!("'{}'", text.replace('\'', "''"))
            }
            Kind::Binary => format!("%{}", self.with_text(value, shortened)),
            Kind::Aggregate => {
                let elements = self.show_several(self.elements(value), value.len(), levels);
                format!("[{elements}]")
            }
        }
    }

    fn show_constructed(&self, entity: Value, levels: usize) -> String {
        let mut slots = self.with_shape(entity, |shape| shape.slots.to_vec());
        slots.retain(|slot| matches!(slot.source, Source::Given { .. }));
        let values = slots.iter().map(|&slot| self.read(entity, slot));
        let attributes = self.show_several(values, slots.len(), levels);
        format!("{}({attributes})", self.show_type(entity))
    }

    fn show_several(
        &self,
        values: impl Iterator<Item = Value>,
        count: usize,
        levels: usize,
    ) -> String {
        let mut texts = Vec::new();
        if levels > 0 {
            for value in values.take(ELEMENTS_SHOWN) {
                texts.push(self.show_within(value, levels - 1));
            }
        }
        if count > texts.len() {
            texts.push(format!("… {count} in all"));
        }
        texts.join(", ")
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(CHARACTERS_SHOWN) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
