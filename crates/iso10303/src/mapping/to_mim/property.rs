//! Quantities, spaces and symmetries (Part 1099, 5.1), with what they inherit from ISO/TS 10303-1036 and 10303-1070.

use std::collections::HashMap;

use super::Run;
use crate::downcast::Downcast;
use crate::mapping::omission::Obstacle;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    let mut libraries = Libraries::default();
    run.carry_all(|run, id, property| add_property(run, &mut libraries, id, property));
    run.carry_all(add_relationship);
}

/// The external sources that have been added, by their ids, so that symmetries share them.
#[derive(Default)]
struct Libraries(HashMap<String, Ref<mim::ExternalSource>>);

impl Libraries {
    fn source(&mut self, model: &mut mim::Model, id: String) -> Ref<mim::ExternalSource> {
        *self.0.entry(id).or_insert_with_key(|id| {
            let source_id = mim::SourceItem::Identifier(id.as_str().into());
            model.add(mim::ExternalSource { source_id })
        })
    }
}

/// The mapping of a property, and of each subtype that it is of (5.1.1 to 5.1.3, and 5.1.5).
///
/// It adds the parts one by one, since an instance may be several of these entities.
fn add_property(
    run: &mut Run,
    libraries: &mut Libraries,
    id: Ref<arm::IndependentProperty>,
    property: arm::IndependentProperty,
) -> Result<Ref<mim::GeneralProperty>, Obstacle> {
    let class = run.part::<arm::Class>(id)?;
    let reference = run.part::<arm::PhysicalQuantitySymmetryByLibraryReference>(id)?;
    let general = mim::GeneralProperty {
        id: property.id.into(),
        name: property.property_type.into(),
        description: property.description.map(Into::into),
    };
    let counterpart = run.target.add(general.clone());
    let Some(class) = class else {
        return Ok(counterpart);
    };
    let group = mim::Class {
        name: class.name.into(),
        description: class.description.map(Into::into),
    };
    let identified_item = run.target.add_part(counterpart, group.clone())?.into();
    run.target.add(mim::IdAttribute {
        attribute_value: class.id.into(),
        identified_item,
    });

    // Adds a part if the source has it. The entities have the same names in the ARM and the MIM, but they are different
    // structs, which no function could fill.
    macro_rules! add_part {
        ($entity:ident $fields:tt) => {
            if run.source.is_a::<arm::$entity>(id) {
                run.target.add_part(counterpart, mim::$entity $fields)?;
            }
        };
    }
    macro_rules! add_property_part {
        ($entity:ident $(, $field:ident)*) => {
            add_part!($entity {
                id: general.id.clone(),
                general_property_name: general.name.clone(),
                general_property_description: general.description.clone(),
                group_name: group.name.clone(),
                group_description: group.description.clone(),
                $($field: $field.clone()),*
            })
        };
    }
    add_part!(ClassByExtension {
        name: group.name.clone(),
        description: group.description.clone()
    });
    add_part!(ClassByIntension {
        name: group.name.clone(),
        description: group.description.clone()
    });
    add_property_part!(PhysicalQuantitySpace);
    add_property_part!(PhysicalQuantityRange);
    add_property_part!(PhysicalQuantityInstance);
    add_property_part!(PhysicalQuantitySymmetry);
    if let Some(reference) = reference {
        let item_id = mim::SourceItem::Identifier(reference.item_id.into());
        let source = libraries.source(run.target, reference.source_id);
        add_property_part!(PhysicalQuantitySymmetryByLibraryReference, item_id, source);
        add_property_part!(StandardPhysicalQuantitySymmetry, item_id, source);
    }
    Ok(counterpart)
}

/// The mapping of a relationship, which may give a quantity its space (5.1.4) or its symmetry (5.1.6).
fn add_relationship(
    run: &mut Run,
    id: Ref<arm::IndependentPropertyRelationship>,
    link: arm::IndependentPropertyRelationship,
) -> Result<Ref<mim::GeneralPropertyRelationship>, Obstacle> {
    let name = mim::Label(link.relation_type);
    let description = link.description.map(mim::Text);
    macro_rules! link_as {
        ($entity:ident) => {
            mim::$entity {
                name: name.clone(),
                description: description.clone(),
                relating_property: run.counterpart("relating", link.relating)?,
                related_property: run.counterpart("related", link.related)?,
            }
        };
    }
    // All parts are made before any is added, so that a failure adds nothing.
    let mut space = None;
    if run.source.is_a::<arm::SpaceForPhysicalQuantity>(id) {
        space = Some(link_as!(SpaceForPhysicalQuantity));
    }
    let mut symmetry = None;
    if run.source.is_a::<arm::SymmetryForPhysicalQuantity>(id) {
        symmetry = Some(link_as!(SymmetryForPhysicalQuantity));
    }
    let counterpart = run.target.add(link_as!(GeneralPropertyRelationship));
    if let Some(part) = space {
        run.target.add_part(counterpart, part)?;
    }
    if let Some(part) = symmetry {
        run.target.add_part(counterpart, part)?;
    }
    Ok(counterpart)
}
