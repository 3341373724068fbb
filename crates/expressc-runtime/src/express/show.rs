//! Values as messages show them.

use super::context::Context;
use super::value::{Kind, Value};
use crate::dictionary::Source;

const ELEMENTS_SHOWN: usize = 8;
const CHARACTERS_SHOWN: usize = 80;

impl Context<'_> {
    /// A short form of a value, close to how EXPRESS writes it.
    pub fn show(&self, value: Value) -> String {
        let in_doubt = self.in_doubt.get();
        let text = self.show_within(value, 2);
        self.in_doubt.set(in_doubt);
        text
    }

    /// The most specific of its types.
    pub fn show_type(&self, value: Value) -> String {
        match value.kind() {
            Kind::Instance => self.population.entity_names(value.body() as u32),
            Kind::Constructed => self.with_shape(value, |shape| {
                let leaves = shape.leaves(self.dictionary);
                leaves
                    .into_iter()
                    .map(|ty| self.dictionary.describe(ty))
                    .collect::<Vec<_>>()
                    .join(" & ")
            }),
            _ if value.ty() != crate::dictionary::Ty::GENERIC => {
                self.dictionary.describe(value.ty())
            }
            kind => format!("{kind:?}").to_uppercase(),
        }
    }

    fn show_within(&self, value: Value, depth: usize) -> String {
        let several = |values: &mut dyn Iterator<Item = Value>, count: usize| {
            let shown = if depth == 0 { 0 } else { ELEMENTS_SHOWN };
            let mut texts: Vec<_> = values
                .take(shown)
                .map(|value| self.show_within(value, depth - 1))
                .collect();
            if count > texts.len() {
                texts.push(format!("… {count} in all"));
            }
            texts.join(", ")
        };
        match value.kind() {
            Kind::Unset => "?".to_owned(),
            Kind::Failed => format!("an error ({})", self.failure_text(value)),
            Kind::Logical => ["FALSE", "UNKNOWN", "TRUE"][value.body() as usize].to_owned(),
            Kind::Integer => (value.body() as i64).to_string(),
            Kind::Real => format!("{:?}", f64::from_bits(value.body())),
            Kind::Item => format!(".{}.", self.dictionary.items[value.body() as usize]),
            Kind::Instance => format!(
                "#{} ({})",
                self.store.name(value.body() as u32),
                self.show_type(value)
            ),
            Kind::Constructed => {
                let slots: Vec<_> = self.with_shape(value, |shape| {
                    shape
                        .slots
                        .iter()
                        .copied()
                        .filter(|slot| matches!(slot.source, Source::Given { .. }))
                        .collect()
                });
                let values = several(
                    &mut slots.iter().map(|&slot| self.read(value, slot)),
                    slots.len(),
                );
                format!("{}({values})", self.show_type(value))
            }
            Kind::String => format!("'{}'", self.with_text(value, shortened).replace('\'', "''")),
            Kind::Binary => format!("%{}", self.with_text(value, shortened)),
            Kind::Aggregate => format!("[{}]", several(&mut self.elements(value), value.len())),
        }
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(CHARACTERS_SHOWN) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
