//! The identifiers that the MIM attaches to projects and classes from outside.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Select};

use super::Run;
use crate::mapping::omission::Obstacle;
use crate::{Ref, mim};

/// The `id_attribute` of each instance. An instance with two of them breaks its own rule, and is left out for that.
pub(super) struct Identifiers(HashMap<Ref<AnyEntity>, Identifier>);

struct Identifier {
    attribute: Ref<mim::IdAttribute>,
    text: String,
}

impl Identifiers {
    pub fn new(run: &mut Run) -> Self {
        let mut by_item = HashMap::new();
        for attribute in run.source.all::<mim::IdAttribute>() {
            if let Some(values) = run.read(attribute)
                && let Some(item) = values.identified_item.instance()
            {
                let text = values.attribute_value.0;
                by_item.insert(item, Identifier { attribute, text });
            }
        }
        Self(by_item)
    }

    /// Call it last of all that can fail, since it counts the `id_attribute` as carried.
    pub fn take(&self, run: &mut Run, item: Ref<impl Sized>) -> Result<String, Obstacle> {
        let Some(identifier) = self.0.get(&item.erase()) else {
            let problem = "the ARM needs one, and no id_attribute gives it";
            return Err(Obstacle::inexpressible("id", problem));
        };
        run.absorb(identifier.attribute);
        Ok(identifier.text.clone())
    }
}
