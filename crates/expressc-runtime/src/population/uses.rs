//! The reverse index: who refers to an instance, and in which attribute.

use rustc_hash::FxHashMap;

use super::Population;
use crate::dictionary::Attr;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub user: u32,
    pub attribute: Attr,
}

impl Use {
    /// For a parameter that the schema does not describe.
    pub const NO_ATTRIBUTE: Attr = Attr(u32::MAX);

    pub fn known_attribute(&self) -> Option<Attr> {
        Some(self.attribute).filter(|&attribute| attribute != Self::NO_ATTRIBUTE)
    }
}

/// Each instance's uses are in the order of their users.
#[derive(Clone, Debug)]
pub(super) struct Uses {
    starts: Vec<u32>,
    all: Vec<Use>,
    /// The instances whose uses have changed since `all` was built.
    edited: FxHashMap<u32, Vec<Use>>,
    /// For an open schema.
    has_unknown_user: Vec<bool>,
}

impl Uses {
    fn new(population: &Population) -> Self {
        let records = population.store.len();
        let mut starts = vec![0u32; records as usize + 2];
        let mut has_unknown_user = vec![
            false;
            if population.dictionary().open {
                records as usize
            } else {
                0
            }
        ];
        for user in 0..records {
            for &cell in population.store.cells(user) {
                population
                    .store
                    .for_each_reference(cell, &mut |target| starts[target as usize + 2] += 1);
            }
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut all = vec![
            Use {
                user: 0,
                attribute: Use::NO_ATTRIBUTE
            };
            total as usize
        ];
        for user in 0..records {
            let is_unknown =
                !has_unknown_user.is_empty() && population.layout(user).has_unknown_parts;
            population.for_each_use_by(user, |target, usage| {
                let next = &mut starts[target as usize + 1];
                all[*next as usize] = usage;
                *next += 1;
                if is_unknown {
                    has_unknown_user[target as usize] = true;
                }
            });
        }
        starts.pop();
        Self {
            starts,
            all,
            edited: FxHashMap::default(),
            has_unknown_user,
        }
    }

    #[inline]
    fn as_built(&self, target: u32) -> &[Use] {
        match self.starts.get(target as usize..target as usize + 2) {
            Some(&[start, end]) => &self.all[start as usize..end as usize],
            _ => &[],
        }
    }

    fn edit(&mut self, target: u32) -> &mut Vec<Use> {
        let uses = self
            .edited
            .remove(&target)
            .unwrap_or_else(|| self.as_built(target).to_vec());
        self.edited.entry(target).or_insert(uses)
    }

    pub fn forget(&mut self, population: &Population, user: u32) {
        population.for_each_use_by(user, |target, _| {
            let uses = self.edit(target);
            uses.drain(
                uses.partition_point(|usage| usage.user < user)
                    ..uses.partition_point(|usage| usage.user <= user),
            );
        });
    }

    pub fn learn(&mut self, population: &Population, user: u32) {
        population.for_each_use_by(user, |target, usage| {
            let uses = self.edit(target);
            uses.insert(uses.partition_point(|other| other.user <= user), usage);
        });
    }
}

impl Population {
    #[inline]
    fn uses(&self) -> &Uses {
        self.uses.get_or_init(|| Uses::new(self))
    }

    #[inline]
    pub(crate) fn uses_of(&self, target: u32) -> &[Use] {
        let uses = self.uses();
        let edited = if uses.edited.is_empty() {
            None
        } else {
            uses.edited.get(&target)
        };
        edited.map_or_else(|| uses.as_built(target), Vec::as_slice)
    }

    pub(crate) fn has_unknown_user(&self, target: u32) -> bool {
        self.uses().has_unknown_user.get(target as usize) == Some(&true)
    }

    #[inline]
    pub(crate) fn for_each_use_by(&self, user: u32, mut visit: impl FnMut(u32, Use)) {
        for (&cell, &attribute) in self
            .store
            .cells(user)
            .iter()
            .zip(&self.layout(user).attributes)
        {
            self.store
                .for_each_reference(cell, &mut |target| visit(target, Use { user, attribute }));
        }
    }
}
