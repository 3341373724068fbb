//! The names by which edition 3 lets a file use the constants of its schema.

use super::{Store, TextId};

/// `#ORIGIN` or `@PI` in the place of a value (ISO 10303-21:2016, 6.4.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constant<'s> {
    /// In upper case, without its `#` or `@`.
    pub name: &'s str,
    /// Whether it is written with `#`, and so has to be an entity instance.
    pub is_entity: bool,
}

impl<'s> Constant<'s> {
    /// The constant that `text` spells, if it is one.
    pub(crate) fn parse(text: &'s str) -> Option<Self> {
        let name = text.strip_prefix(['#', '@'])?;
        let is_letter = |c: char| c.is_ascii_uppercase() || c == '_';
        if !name.starts_with(is_letter) {
            return None;
        }
        if !name.chars().all(|c| is_letter(c) || c.is_ascii_digit()) {
            return None;
        }
        Some(Self {
            name,
            is_entity: text.starts_with('#'),
        })
    }
}

impl Store {
    /// The constant that a [`Parameter::External`](super::Parameter::External) names.
    ///
    /// It is `None` for a reference into another file, and for text that reading has reported as no value.
    pub fn constant(&self, text: TextId) -> Option<Constant<'_>> {
        if !self.header().is_edition_3() {
            return None;
        }
        Constant::parse(self.text(text))
    }
}
