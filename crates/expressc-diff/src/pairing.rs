//! Pairs the elements of two lists, by one test after another.

/// The elements of each edition that have no partner yet.
pub(crate) struct Unpaired<T> {
    pub old: Vec<T>,
    pub new: Vec<T>,
}

impl<T: Copy> Unpaired<T> {
    /// Takes out each old element together with the first new one that matches it.
    pub fn take_pairs(&mut self, matches: impl Fn(T, T) -> bool) -> Vec<(T, T)> {
        let mut pairs = Vec::new();
        for before in std::mem::take(&mut self.old) {
            match self.new.iter().position(|&after| matches(before, after)) {
                Some(position) => pairs.push((before, self.new.remove(position))),
                None => self.old.push(before),
            }
        }
        pairs
    }
}
