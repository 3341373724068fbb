//! Ties a property of Part 45 to a quantity of Part 1099, and reads that back.
//!
//! The tie is a `general_property_association`. Its rules let a property have only one, and want the two sides to have
//! the same name. So the quantity's name as a `general_property` is that of the property, and its own name is the one
//! that it has as a class.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Node, Ref};

use super::{Quantity, Symmetry};
use crate::Error;
use crate::check::named;
use crate::mim::{self, Model, PhysicalQuantityInstance};

/// The quantity that a property is tied to, as [`properties`](crate::material::properties) reads it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct QuantityRow {
    /// Its code.
    pub id: String,
    /// Its name.
    pub name: String,
    /// The kind of quantity, such as `elasticity`.
    pub space: Option<String>,
    /// Its symmetry, if that is one of Table 1. It serialises as its code.
    #[cfg_attr(feature = "serde", serde(serialize_with = "serialise_code"))]
    pub symmetry: Option<Symmetry>,
}

#[cfg(feature = "serde")]
fn serialise_code<S: serde::Serializer>(
    symmetry: &Option<Symmetry>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serde::Serialize::serialize(&symmetry.map(Symmetry::code), serializer)
}

impl QuantityRow {
    fn read(model: &Model, quantity: Node<'_, PhysicalQuantityInstance>) -> Option<Self> {
        let space = quantity
            .used_in::<mim::SpaceForPhysicalQuantity>()
            .find_map(|link| link.relating_property().ok()?.group_name().ok());
        let symmetry = quantity
            .used_in::<mim::SymmetryForPhysicalQuantity>()
            .find_map(|link| {
                Symmetry::from_mim(model, link.relating_property().ok()?.to_ref()).ok()?
            });
        Some(Self {
            id: quantity.general_property_id().ok()?.to_owned(),
            name: quantity.group_name().ok()?.to_owned(),
            space: space.map(str::to_owned),
            symmetry,
        })
    }
}

fn tied_quantity(
    tie: Node<'_, mim::GeneralPropertyAssociation>,
) -> Option<Node<'_, PhysicalQuantityInstance>> {
    tie.base_definition().ok()?.cast()
}

/// The quantities of a model, by the properties that are tied to them.
pub(crate) struct Ties {
    by_property: HashMap<Ref<AnyEntity>, Ref<PhysicalQuantityInstance>>,
    rows: HashMap<Ref<PhysicalQuantityInstance>, Option<QuantityRow>>,
}

impl Ties {
    pub fn of(model: &Model) -> Self {
        let mut by_property = HashMap::new();
        let mut rows = HashMap::new();
        for tie in model.nodes::<mim::GeneralPropertyAssociation>() {
            if let Ok(derived) = tie.derived_definition()
                && let Some(property) = derived.as_node()
                && let Some(quantity) = tied_quantity(tie)
            {
                by_property.insert(property.to_ref(), quantity.to_ref());
                rows.entry(quantity.to_ref())
                    .or_insert_with(|| QuantityRow::read(model, quantity));
            }
        }
        Self { by_property, rows }
    }

    pub fn get(&self, property: Ref<AnyEntity>) -> Option<&QuantityRow> {
        self.rows.get(self.by_property.get(&property)?)?.as_ref()
    }
}

impl Quantity {
    /// Whether it can be tied to a property, which may be in the model already.
    pub(crate) fn check_tie(
        &self,
        model: &Model,
        property: Option<Ref<mim::MaterialProperty>>,
    ) -> Result<(), Error> {
        named("quantity.id", &self.id)?;
        named("quantity.name", &self.name)?;
        named("quantity.space", &self.space)?;
        let Some(property) = property else {
            return Ok(());
        };
        for tie in model
            .node(property)
            .used_in::<mim::GeneralPropertyAssociation>()
        {
            if !tied_quantity(tie).is_some_and(|tied| self.is(model, tied)) {
                return Err(Error::invalid(
                    "quantity",
                    "the property is tied to another one",
                ));
            }
        }
        Ok(())
    }

    /// Adds the quantity unless the model has it, and ties the property to it.
    pub(crate) fn tie(
        &self,
        model: &mut Model,
        property: Ref<mim::MaterialProperty>,
        property_name: &str,
    ) {
        let mut ties = model.all_referring_to::<mim::GeneralPropertyAssociation>(property);
        if ties.next().is_some() {
            return;
        }
        let found = model.nodes::<PhysicalQuantityInstance>().find(|&quantity| {
            quantity.general_property_name().ok() == Some(property_name) && self.is(model, quantity)
        });
        let quantity = match found.map(Node::to_ref) {
            Some(found) => found,
            None => self.write(model, property_name),
        };
        model.add(mim::GeneralPropertyAssociation {
            name: "definitional".into(),
            description: None,
            base_definition: quantity.upcast(),
            derived_definition: property.into(),
        });
    }

    fn is(&self, model: &Model, quantity: Node<'_, PhysicalQuantityInstance>) -> bool {
        let own = QuantityRow {
            id: self.id.clone(),
            name: self.name.clone(),
            space: Some(self.space.clone()),
            symmetry: self.symmetry,
        };
        QuantityRow::read(model, quantity) == Some(own)
    }

    fn write(&self, model: &mut Model, property_name: &str) -> Ref<PhysicalQuantityInstance> {
        let space = space_named(model, &self.space);
        let quantity = model.add(PhysicalQuantityInstance {
            id: self.id.as_str().into(),
            general_property_name: property_name.into(),
            general_property_description: self.description.as_deref().map(Into::into),
            group_name: self.name.as_str().into(),
            group_description: None,
        });
        model.add(mim::IdAttribute {
            attribute_value: self.id.as_str().into(),
            identified_item: quantity.into(),
        });
        model.add(mim::SpaceForPhysicalQuantity {
            name: "space".into(),
            description: None,
            relating_property: space,
            related_property: quantity,
        });
        if let Some(symmetry) = self.symmetry {
            let relating_property = symmetry.add_to_mim(model).upcast();
            model.add(mim::SymmetryForPhysicalQuantity {
                name: "symmetry".into(),
                description: None,
                relating_property,
                related_property: quantity,
            });
        }
        quantity
    }
}

/// The space with this name, added if the model has none.
fn space_named(model: &mut Model, name: &str) -> Ref<mim::PhysicalQuantitySpace> {
    for space in model.nodes::<mim::PhysicalQuantitySpace>() {
        if space.group_name().ok() == Some(name) {
            return space.to_ref();
        }
    }
    let space = model.add(mim::PhysicalQuantitySpace {
        id: name.into(),
        general_property_name: name.into(),
        general_property_description: None,
        group_name: name.into(),
        group_description: None,
    });
    model.add(mim::IdAttribute {
        attribute_value: name.into(),
        identified_item: space.into(),
    });
    space
}
