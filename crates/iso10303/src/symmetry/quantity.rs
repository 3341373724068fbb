//! Adding a physical quantity with its space and its symmetry.

use super::Symmetry;
use crate::check::named;
use crate::{Error, Ref, arm};

/// A particular physical quantity to add to a model (4.2.1). See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "nothing is added until `add_to`"]
pub struct Quantity {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) space: String,
    pub(super) description: Option<String>,
    pub(super) symmetry: Option<Symmetry>,
}

impl Quantity {
    /// A quantity with its code, its name, and the name of its space: the kind of quantity, such as `elasticity`.
    pub fn new(id: impl Into<String>, name: impl Into<String>, space: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            space: space.into(),
            description: None,
            symmetry: None,
        }
    }

    /// Sets free text about the quantity.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Sets the symmetry of a quantity that is a tensor.
    pub fn symmetry(mut self, symmetry: Symmetry) -> Self {
        self.symmetry = Some(symmetry);
        self
    }

    /// Adds the quantity, with its links to its space (4.2.4) and its symmetry (4.2.6). Those two are added unless
    /// the model has them.
    ///
    /// # Errors
    /// Names `id`, `name` or `space` if it is blank.
    pub fn add_to(
        &self,
        model: &mut arm::Model,
    ) -> Result<Ref<arm::PhysicalQuantityInstance>, Error> {
        named("id", &self.id)?;
        named("name", &self.name)?;
        named("space", &self.space)?;
        let space = space_named(model, &self.space);
        let quantity = model.add(arm::PhysicalQuantityInstance {
            independent_property_id: self.id.clone(),
            property_type: self.space.clone(),
            independent_property_description: self.description.clone(),
            class_id: self.id.clone(),
            name: self.name.clone(),
            class_description: None,
        });
        model.add(arm::SpaceForPhysicalQuantity {
            relation_type: "space".into(),
            description: None,
            relating: space,
            related: quantity,
        });
        if let Some(symmetry) = self.symmetry {
            let symmetry = symmetry.add_to_arm(model);
            model.add(arm::SymmetryForPhysicalQuantity {
                relation_type: "symmetry".into(),
                description: None,
                relating: symmetry.upcast(),
                related: quantity,
            });
        }
        Ok(quantity)
    }
}

/// The space with this name, added if the model has none.
fn space_named(model: &mut arm::Model, name: &str) -> Ref<arm::PhysicalQuantitySpace> {
    for id in model.all::<arm::PhysicalQuantitySpace>() {
        if model.get(id).is_ok_and(|space| space.name == name) {
            return id;
        }
    }
    model.add(arm::PhysicalQuantitySpace {
        independent_property_id: name.into(),
        property_type: name.into(),
        independent_property_description: None,
        class_id: name.into(),
        name: name.into(),
        class_description: None,
    })
}
