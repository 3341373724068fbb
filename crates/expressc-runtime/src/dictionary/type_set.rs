//! A set of types, as bits.

use super::Ty;

#[derive(Clone, Debug, Default)]
pub(crate) struct TypeSet(Vec<u64>);

impl TypeSet {
    #[inline]
    pub fn contains(&self, ty: Ty) -> bool {
        self.0
            .get(ty.0 as usize / 64)
            .is_some_and(|word| word >> (ty.0 % 64) & 1 == 1)
    }

    /// Whether it was new.
    pub fn insert(&mut self, ty: Ty) -> bool {
        let (word, new) = (ty.0 as usize / 64, !self.contains(ty));
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (ty.0 % 64);
        new
    }

    pub fn iter(&self) -> impl Iterator<Item = Ty> {
        (0u32..).zip(&self.0).flat_map(|(n, &word)| {
            std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
                .map(move |rest| Ty(n * 64 + rest.trailing_zeros()))
        })
    }
}
