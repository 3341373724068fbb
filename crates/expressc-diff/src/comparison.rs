//! The two editions of one root schema, and what has been worked out about them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use expressc_resolve::ir::{EntityId, Item, NamedType};
use rustc_hash::FxHashMap;

use crate::form::Form;
use crate::partners::Partners;
use crate::side::Side;
use crate::verdict::{Dependency, Rejections, Slot};

pub(crate) struct Comparison<'l> {
    pub old: Side<'l>,
    pub new: Side<'l>,
    pub partners: Partners,
    /// For each new entity, the entities of old files that now are one, by their old and their new id.
    heirs: FxHashMap<EntityId, Vec<(EntityId, EntityId)>>,
    pub cache: Cache,
}

#[derive(Default)]
pub(crate) struct Cache {
    pub premises: RefCell<FxHashMap<Item, Rc<[Form]>>>,
    pub combinable: RefCell<FxHashMap<EntityId, bool>>,
    pub slots: OnceCell<Vec<(Slot, Slot)>>,
    pub rejections: OnceCell<Rejections>,
    pub dependents: OnceCell<FxHashMap<Dependency, Rc<str>>>,
}

impl<'l> Comparison<'l> {
    pub fn new(old: Side<'l>, new: Side<'l>) -> Self {
        let (partners, mut heirs) = (Partners::new(&old, &new), FxHashMap::<_, Vec<_>>::default());
        for before in old
            .closure
            .entities()
            .filter(|&entity| !old.is_abstract(entity))
        {
            if let Some(after) = partners.new_entity(before) {
                new[after]
                    .lineage
                    .iter()
                    .for_each(|&general| heirs.entry(general).or_default().push((before, after)));
            }
        }
        Self {
            old,
            new,
            partners,
            heirs,
            cache: Cache::default(),
        }
    }

    /// The entities of old files that are instances of a new entity.
    pub fn heirs(&self, new: EntityId) -> &[(EntityId, EntityId)] {
        self.heirs.get(&new).map_or(&[], Vec::as_slice)
    }

    /// The entities of old files that were instances of an old entity, and still exist.
    pub fn survivors(&self, old: EntityId) -> impl Iterator<Item = (EntityId, EntityId)> {
        self.old
            .instances(old)
            .iter()
            .filter_map(|&before| Some((before, self.partners.new_entity(before)?)))
    }

    /// Whether a value in an old file can be of this new entity or type.
    pub fn has_old_values(&self, new: Item) -> bool {
        match new {
            Item::Entity(entity) => !self.heirs(entity).is_empty(),
            _ if !self.new.closure.contains(new) => false,
            Item::Type(ty) if self.new.is_select(ty) => {
                let leaves = self
                    .new
                    .closure
                    .select_leaves(self.new.closure.fundamental(ty));
                leaves.into_iter().any(|leaf| match leaf {
                    NamedType::Entity(entity) => !self.heirs(entity).is_empty(),
                    NamedType::Defined(_) => true,
                })
            }
            // An old attribute may have been given a new type.
            _ => true,
        }
    }
}
