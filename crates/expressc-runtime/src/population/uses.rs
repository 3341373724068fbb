//! The reverse index: who refers to an instance, and in which attribute.
//!
//! All uses lie in one vector, sorted by the instance that is used, and a second vector says where each instance's uses
//! start. Counting the uses first lets each be put straight into its place. An edit does not move them: the instances
//! that it touches get lists of their own.

use rustc_hash::FxHashMap;

use super::Population;
use crate::dictionary::{Attr, RuleId};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub user: u32,
    pub attribute: Attr,
}

impl Use {
    /// For a parameter that the schema does not describe.
    pub const NO_ATTRIBUTE: Attr = Attr(u32::MAX);

    pub fn known_attribute(&self) -> Option<Attr> {
        (self.attribute != Self::NO_ATTRIBUTE).then_some(self.attribute)
    }
}

/// Each instance's uses are in the order of their users.
#[derive(Clone, Debug)]
pub(super) struct Uses {
    /// The uses of record `n` are `all[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    all: Vec<Use>,
    /// The instances whose uses have changed since `all` was built.
    edited: FxHashMap<u32, Vec<Use>>,
    /// Whether an instance with unknown parts refers to each record. It ends with the last one for which that is so.
    has_unknown_user: Vec<bool>,
}

impl Uses {
    fn new(population: &Population) -> Self {
        let store = &population.store;
        // `starts[n + 1]` first counts the uses of record `n`.
        let mut starts = vec![0; store.len() as usize + 1];
        // Much of a file is points and directions, which need no second look.
        let mut form_has_references = vec![false; store.forms().len()];
        for user in 0..store.len() {
            let has_references = &mut form_has_references[store.form_of(user).0 as usize];
            for &cell in store.cells(user) {
                store.for_each_reference(cell, &mut |target| {
                    starts[target as usize + 1] += 1;
                    *has_references = true;
                });
            }
        }
        // Then it is where the next of them goes. When all are placed, that is where those of record `n + 1` start.
        let mut total = 0;
        for start in &mut starts {
            let count = *start;
            *start = total;
            total += count;
        }
        let placeholder = Use {
            user: 0,
            attribute: Use::NO_ATTRIBUTE,
        };
        let mut uses = Self {
            starts,
            all: vec![placeholder; total as usize],
            edited: FxHashMap::default(),
            has_unknown_user: Vec::new(),
        };
        for user in 0..store.len() {
            if !form_has_references[store.form_of(user).0 as usize] {
                continue;
            }
            population.for_each_use_by(user, |target, usage| {
                let next = &mut uses.starts[target as usize + 1];
                uses.all[*next as usize] = usage;
                *next += 1;
            });
            uses.note_if_unknown(population, user);
        }
        uses
    }

    #[inline]
    fn note_if_unknown(&mut self, population: &Population, user: u32) {
        if !population.layout(user).has_unknown_parts {
            return;
        }
        population.for_each_use_by(user, |target, _| {
            let target = target as usize;
            if self.has_unknown_user.len() <= target {
                self.has_unknown_user.resize(target + 1, false);
            }
            self.has_unknown_user[target] = true;
        });
    }

    #[inline]
    fn as_built(&self, target: u32) -> &[Use] {
        let target = target as usize;
        match self.starts.get(target..target + 2) {
            Some(&[start, end]) => &self.all[start as usize..end as usize],
            _ => &[],
        }
    }

    fn edit(&mut self, target: u32) -> &mut Vec<Use> {
        let uses = match self.edited.remove(&target) {
            Some(edited) => edited,
            None => self.as_built(target).to_vec(),
        };
        self.edited.entry(target).or_insert(uses)
    }

    /// Takes out the uses by a record that is about to change.
    pub fn forget(&mut self, population: &Population, user: u32) {
        population.for_each_use_by(user, |target, _| {
            let uses = self.edit(target);
            let start = uses.partition_point(|usage| usage.user < user);
            let end = uses.partition_point(|usage| usage.user <= user);
            uses.drain(start..end);
        });
    }

    /// Puts in the uses by a record that is new or has changed.
    pub fn learn(&mut self, population: &Population, user: u32) {
        population.for_each_use_by(user, |target, usage| {
            let uses = self.edit(target);
            let position = uses.partition_point(|other| other.user <= user);
            uses.insert(position, usage);
        });
        self.note_if_unknown(population, user);
    }
}

impl Population {
    #[inline]
    fn uses(&self) -> &Uses {
        self.uses.get_or_init(|| Uses::new(self))
    }

    /// Builds the index now, if any instance has an inverse attribute that `is_checked`.
    pub(crate) fn prepare_uses(&self, is_checked: impl Fn(RuleId) -> bool) {
        let mut inverses = self
            .layouts
            .iter()
            .flat_map(|layout| &layout.bounded_inverses);
        if inverses.any(|bounded| is_checked(bounded.declaration.inverse.rule)) {
            self.uses();
        }
    }

    #[inline]
    pub(crate) fn uses_of(&self, target: u32) -> &[Use] {
        let uses = self.uses();
        // Most models are never edited, and this spares them the hashing.
        if !uses.edited.is_empty()
            && let Some(edited) = uses.edited.get(&target)
        {
            return edited;
        }
        uses.as_built(target)
    }

    pub(crate) fn has_unknown_user(&self, target: u32) -> bool {
        self.uses().has_unknown_user.get(target as usize) == Some(&true)
    }

    /// Gives `visit` each record that `user` refers to, with that use.
    #[inline]
    pub(crate) fn for_each_use_by(&self, user: u32, mut visit: impl FnMut(u32, Use)) {
        let cells = self.store.cells(user);
        let attributes = &self.layout(user).attributes;
        for (&cell, &attribute) in cells.iter().zip(attributes) {
            let usage = Use { user, attribute };
            self.store
                .for_each_reference(cell, &mut |target| visit(target, usage));
        }
    }
}
