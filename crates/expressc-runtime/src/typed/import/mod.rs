//! Copying an instance from another model, with all that it refers to.
//!
//! ```text
//! source   #1=POINT(…);  #2=LINE(#1);  #3=CIRCLE(#1);
//! import #2 copies #1 and #2; import #3 then copies only #3, and refers to the copy of #1
//! ```
//!
//! So a model remembers which of its records are copies of which. But either model may be edited between two imports, and
//! the second must still give what the source has. A copy is therefore used again only if it is *faithful*: it has its
//! original's values, and refers to faithful copies of what the original refers to. All others are copied anew.
//!
//! Finding that out takes a walk over all that the instance reaches. To spare most of it, each copy notes the revisions of
//! both models at which it was last found faithful. While those stand, the walk stops there.

mod copy;
mod plan;

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::instances::Instances;
use super::reference::Key;
use super::{Model, Ref, Schema};
use crate::error::Error;

impl<S: Schema> Model<S> {
    /// Copies an instance of `other` into this model, with all that it refers to, and returns the copy.
    ///
    /// Faulty instances and those of unknown entities are copied as they are. What only refers *to* the instance is not
    /// copied. The copies get new names, and a reference to nothing stays one.
    ///
    /// What several imports from one model share is copied once. An earlier copy is not used again if it, its original
    /// or anything that they refer to has been changed, so the result always has the values that `other` has now.
    ///
    /// ```
    /// # use iso10303::mim::{ApplicationContext, Model, ProductContext};
    /// let mut library = Model::new();
    /// let testing = library.add(ApplicationContext { application: "testing".into() });
    /// let [metals, plastics] = ["metals", "plastics"].map(|discipline| {
    ///     library.add(ProductContext { name: "".into(), frame_of_reference: testing, discipline_type: discipline.into() })
    /// });
    ///
    /// let mut model = Model::new();
    /// let metals = model.import(&library, metals)?;
    /// let plastics = model.import(&library, plastics)?;
    /// assert_eq!(model.get(metals)?.frame_of_reference, model.get(plastics)?.frame_of_reference);
    /// assert_eq!(model.len(), 3);
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `other` lacks the instance, or if that reaches a record whose meaning depends on its file: one that could not be
    /// parsed, or that uses an entry of the REFERENCE section which leads elsewhere. A constant of edition 3 can go only
    /// into a model of that edition. Nothing is copied then.
    pub fn import<T>(&mut self, other: &Self, id: Ref<T>) -> Result<Ref<T>, Error> {
        let copy = self.instances.import(&other.instances, id.key)?;
        Ok(Ref::of_record(copy))
    }
}

/// What a model remembers of its imports, and what other models remember it by.
pub(super) struct Imports {
    identity: Identity,
    by_source: FxHashMap<Identity, Copies>,
}

/// No two models of one process have the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity(u64);

/// The latest copy of each record of one source.
type Copies = FxHashMap<u32, Copied>;

#[derive(Clone, Copy)]
struct Copied {
    record: u32,
    faithful_at: Revisions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Revisions {
    source: u64,
    destination: u64,
}

impl Identity {
    fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Default for Imports {
    fn default() -> Self {
        Self {
            identity: Identity::new(),
            by_source: FxHashMap::default(),
        }
    }
}

/// A clone is another source, since the same revision may come to mean other records in it.
impl Clone for Imports {
    fn clone(&self) -> Self {
        Self {
            identity: Identity::new(),
            by_source: self.by_source.clone(),
        }
    }
}

impl Instances {
    fn import(&mut self, source: &Self, key: Key) -> Result<u32, Error> {
        let root = source.require(key)?;
        let from = source.population.store();
        let into = self.population.store();
        let now = Revisions {
            source: from.revision(),
            destination: into.revision(),
        };
        let by_source = &mut self.imports.by_source;
        let copies = by_source.entry(source.imports.identity).or_default();
        let plan = plan::make(from, into, copies, now, root)?;

        for original in plan.still_faithful {
            copies
                .entry(original)
                .and_modify(|copy| copy.faithful_at = now);
        }
        // References may go forward or round in a circle, so every copy gets its index before the first is made.
        for (record, &original) in (into.len()..).zip(&plan.to_copy) {
            let faithful_at = now;
            copies.insert(
                original,
                Copied {
                    record,
                    faithful_at,
                },
            );
        }
        copy::append(from, &mut self.population, copies, &plan.to_copy);
        Ok(copies[&root].record)
    }
}
