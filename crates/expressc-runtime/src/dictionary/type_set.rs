//! A set of types, with one bit for each.

use super::Ty;

const WORD_BITS: u32 = u64::BITS;

#[derive(Clone, Debug, Default)]
pub(crate) struct TypeSet(Vec<u64>);

#[inline]
fn word_of(ty: Ty) -> usize {
    (ty.0 / WORD_BITS) as usize
}

#[inline]
fn bit_of(ty: Ty) -> u64 {
    1 << (ty.0 % WORD_BITS)
}

impl TypeSet {
    #[inline]
    pub fn contains(&self, ty: Ty) -> bool {
        self.0
            .get(word_of(ty))
            .is_some_and(|word| word & bit_of(ty) != 0)
    }

    /// Returns whether it was new.
    pub fn insert(&mut self, ty: Ty) -> bool {
        let is_new = !self.contains(ty);
        if self.0.len() <= word_of(ty) {
            self.0.resize(word_of(ty) + 1, 0);
        }
        self.0[word_of(ty)] |= bit_of(ty);
        is_new
    }

    pub fn intersects(&self, other: &Self) -> bool {
        std::iter::zip(&self.0, &other.0).any(|(own, other)| own & other != 0)
    }

    /// In the order of their numbers.
    pub fn iter(&self) -> impl Iterator<Item = Ty> {
        self.0.iter().zip(0u32..).flat_map(|(&word, position)| {
            set_bits(word).map(move |bit| Ty(position * WORD_BITS + bit))
        })
    }
}

impl FromIterator<Ty> for TypeSet {
    fn from_iter<I: IntoIterator<Item = Ty>>(types: I) -> Self {
        let mut set = Self::default();
        for ty in types {
            set.insert(ty);
        }
        set
    }
}

/// The positions of the bits that are set, from the lowest.
fn set_bits(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros();
        word ^= 1 << lowest;
        Some(lowest)
    })
}
