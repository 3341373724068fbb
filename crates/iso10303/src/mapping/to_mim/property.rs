//! Quantities, spaces and symmetries (Part 1099, 5.1), with what they inherit from ISO/TS 10303-1036 and 10303-1070.

use std::collections::HashMap;

use super::Run;
use crate::mapping::omission::Obstacle;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    let mut libraries = HashMap::new();
    run.carry_all(|run, id, property| add_property(run, &mut libraries, id, property));
    run.carry_all(add_relationship);
}

/// Adds the parts one by one, since an instance may be several of these entities.
fn add_property(
    run: &mut Run,
    libraries: &mut HashMap<String, Ref<mim::ExternalSource>>,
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

    // The entities have the same names in both trees.
    macro_rules! add_part {
        ($entity:ident $fields:tt) => {
            if run.source.downcast::<arm::$entity>(id).is_some() {
                run.target.add_part(counterpart, mim::$entity $fields)?;
            }
        };
    }
    macro_rules! add_property_part {
        ($entity:ident $(, $field:ident: $value:expr)*) => {
            add_part!($entity {
                id: general.id.clone(),
                general_property_name: general.name.clone(),
                general_property_description: general.description.clone(),
                group_name: group.name.clone(),
                group_description: group.description.clone(),
                $($field: $value),*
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
    add_property_part!(PhysicalQuantityInstance); // 5.1.1
    add_property_part!(PhysicalQuantitySymmetry); // 5.1.2
    // 5.1.3 and 5.1.5
    if let Some(reference) = reference {
        let item_id = mim::SourceItem::Identifier(reference.item_id.into());
        let source = *libraries
            .entry(reference.source_id)
            .or_insert_with_key(|source_id| {
                run.target.add(mim::ExternalSource {
                    source_id: mim::SourceItem::Identifier(source_id.as_str().into()),
                })
            });
        add_property_part!(PhysicalQuantitySymmetryByLibraryReference, item_id: item_id.clone(), source: source);
        add_property_part!(StandardPhysicalQuantitySymmetry, item_id: item_id, source: source);
    }
    Ok(counterpart)
}

fn add_relationship(
    run: &mut Run,
    id: Ref<arm::IndependentPropertyRelationship>,
    link: arm::IndependentPropertyRelationship,
) -> Result<Ref<mim::GeneralPropertyRelationship>, Obstacle> {
    let (name, description) = (
        mim::Label(link.relation_type),
        link.description.map(mim::Text),
    );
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
    // 5.1.4 and 5.1.6
    let is_space = run
        .source
        .downcast::<arm::SpaceForPhysicalQuantity>(id)
        .is_some();
    let is_symmetry = run
        .source
        .downcast::<arm::SymmetryForPhysicalQuantity>(id)
        .is_some();
    let space = if is_space {
        Some(link_as!(SpaceForPhysicalQuantity))
    } else {
        None
    };
    let symmetry = if is_symmetry {
        Some(link_as!(SymmetryForPhysicalQuantity))
    } else {
        None
    };
    let counterpart = run.target.add(link_as!(GeneralPropertyRelationship));
    space
        .map(|part| run.target.add_part(counterpart, part))
        .transpose()?;
    symmetry
        .map(|part| run.target.add_part(counterpart, part))
        .transpose()?;
    Ok(counterpart)
}
