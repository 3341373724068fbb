//! Hashes that agree with EXPRESS's two equalities.
//!
//! Equal values must hash alike, while unequal ones may. So a hash ignores whatever equality may
//! ignore: `1` hashes as `1.0`, an aggregate as its elements in any order, and an item by its name
//! alone. It also stops at some depth, since entities may form a cycle.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::context::Context;
use super::value::{Kind, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Equality {
    Instance,
    Value,
}

impl Context<'_> {
    /// Equal for values that are the same under `:=:`.
    #[inline]
    pub(crate) fn hash(&self, value: Value) -> u64 {
        const DEPTH: u8 = 3;
        match value.as_instance() {
            Some(record) => FxBuildHasher.hash_one(record),
            None => self.hash_within(value, DEPTH, Equality::Instance),
        }
    }

    /// Equal for values that are equal under `=`.
    pub(super) fn value_hash(&self, value: Value) -> u64 {
        const DEPTH: u8 = 4;
        self.hash_within(value, DEPTH, Equality::Value)
    }

    fn hash_within(&self, value: Value, depth: u8, equality: Equality) -> u64 {
        match value.kind() {
            Kind::Unset | Kind::Failed => 1,
            Kind::String | Kind::Binary => self.with_text(value, |text| {
                self.spend_on_text(text.len());
                FxBuildHasher.hash_one(text)
            }),
            Kind::Integer | Kind::Real => match value.as_whole() {
                Some(integer) => FxBuildHasher.hash_one(integer as u64),
                None => FxBuildHasher.hash_one(value.body()),
            },
            Kind::Aggregate => {
                if depth == 0 || !self.spend(value.len() / 4) {
                    return value.len() as u64;
                }
                self.hash_parts(self.elements(value), depth - 1, equality)
            }
            Kind::Instance | Kind::Constructed if equality == Equality::Value => {
                if depth == 0 {
                    return 0;
                }
                let attributes = self.compared_attributes(value).into_iter();
                let parts = attributes.map(|attribute| self.attribute(value, attribute));
                self.hash_parts(parts, depth - 1, equality)
            }
            _ => FxBuildHasher.hash_one(value.body() as u32),
        }
    }

    fn hash_parts(&self, parts: impl Iterator<Item = Value>, depth: u8, equality: Equality) -> u64 {
        let mut sum = 0u64;
        for part in parts {
            let hash = self.hash_within(part, depth, equality);
            // The hash is nearly linear, so without mixing [1, 4] and [2, 3] would collide.
            let mixed = FxBuildHasher.hash_one(hash ^ (hash >> 29));
            sum = sum.wrapping_add(mixed);
        }
        sum
    }
}
