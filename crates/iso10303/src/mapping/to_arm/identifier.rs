//! The identifiers that the MIM attaches to projects and classes from outside.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Select};

use super::Run;
use crate::mapping::omission::Obstacle;
use crate::{Ref, mim};

/// An instance with two of them breaks its own rule, and is left out for that.
pub(super) struct Identifiers(HashMap<Ref<AnyEntity>, (Ref<mim::IdAttribute>, String)>);

impl Identifiers {
    pub fn new(run: &mut Run) -> Self {
        let attached = run.source.all::<mim::IdAttribute>().filter_map(|id| {
            let attribute = run.read(id)?;
            Some((
                attribute.identified_item.instance()?,
                (id, attribute.attribute_value.0),
            ))
        });
        Self(attached.collect())
    }

    /// Call it last of all that can fail, since it counts the `id_attribute` as carried.
    pub fn take(&self, run: &mut Run, item: Ref<impl Sized>) -> Result<String, Obstacle> {
        let missing =
            || Obstacle::inexpressible("id", "the ARM needs one, and no id_attribute gives it");
        let (attribute, text) = self.0.get(&item.erase()).ok_or_else(missing)?;
        run.absorb(*attribute);
        Ok(text.clone())
    }
}
