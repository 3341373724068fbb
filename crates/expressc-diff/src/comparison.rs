//! The two editions of one root schema, and what has been worked out about them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use expressc_resolve::ir::{EntityId, Item, NamedType};
use rustc_hash::FxHashMap;

use crate::form::Form;
use crate::partners::Partners;
use crate::side::Side;
use crate::verdict::{Dependency, Rejections, SlotPair};

pub(crate) struct Comparison<'l> {
    pub old: Side<'l>,
    pub new: Side<'l>,
    pub partners: Partners,
    survivors_by_new_supertype: FxHashMap<EntityId, Vec<Survivor>>,
    pub cache: Cache,
}

/// An entity that old files can instantiate, and that the new edition still has.
#[derive(Clone, Copy)]
pub(crate) struct Survivor {
    pub before: EntityId,
    pub after: EntityId,
}

/// What `verdict` works out on first use. Most comparisons need little of it.
#[derive(Default)]
pub(crate) struct Cache {
    pub premises: RefCell<FxHashMap<Item, Rc<[Form]>>>,
    pub combinable: RefCell<FxHashMap<EntityId, bool>>,
    pub slots: OnceCell<Vec<SlotPair>>,
    pub rejections: OnceCell<Rejections>,
    pub dependents: OnceCell<FxHashMap<Dependency, Rc<str>>>,
}

impl<'l> Comparison<'l> {
    pub fn new(old: Side<'l>, new: Side<'l>) -> Self {
        let partners = Partners::new(&old, &new);
        let mut survivors: FxHashMap<EntityId, Vec<Survivor>> = FxHashMap::default();
        for before in old.instantiable_entities() {
            let Some(after) = partners.new_entity(before) else {
                continue;
            };
            for &supertype in &new[after].lineage {
                survivors
                    .entry(supertype)
                    .or_default()
                    .push(Survivor { before, after });
            }
        }
        Self {
            old,
            new,
            partners,
            survivors_by_new_supertype: survivors,
            cache: Cache::default(),
        }
    }

    /// The survivors that are now this new entity or a subtype of it.
    pub fn survivors_now(&self, after: EntityId) -> &[Survivor] {
        self.survivors_by_new_supertype
            .get(&after)
            .map_or(&[], Vec::as_slice)
    }

    /// The survivors that were this old entity or a subtype of it.
    pub fn survivors_of(&self, before: EntityId) -> impl Iterator<Item = Survivor> {
        self.old.instances(before).iter().filter_map(|&before| {
            let after = self.partners.new_entity(before)?;
            Some(Survivor { before, after })
        })
    }

    /// Whether an instance in an old file can be of this new entity.
    pub fn has_old_instances(&self, after: EntityId) -> bool {
        !self.survivors_now(after).is_empty()
    }

    /// Whether a value in an old file can be of this new entity or type.
    pub fn has_old_values(&self, after: Item) -> bool {
        match after {
            Item::Entity(entity) => self.has_old_instances(entity),
            _ if !self.new.closure.contains(after) => false,
            Item::Type(ty) if self.new.is_select(ty) => {
                self.new
                    .select_leaves(ty)
                    .into_iter()
                    .any(|leaf| match leaf {
                        NamedType::Entity(entity) => self.has_old_instances(entity),
                        NamedType::Defined(_) => true,
                    })
            }
            // An old attribute may have been given a new type.
            _ => true,
        }
    }
}
