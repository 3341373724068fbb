//! Quantities, spaces and symmetries (Part 1099, 5.1), with what they inherit from ISO/TS 10303-1036 and 10303-1070.

use super::Run;
use super::identifier::Identifiers;
use crate::downcast::Downcast;
use crate::mapping::omission::Obstacle;
use crate::symmetry::instance::source_text;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run, identifiers: &Identifiers) {
    run.carry_all(|run, id, property| add_property(run, identifiers, id, property));
    run.carry_all(add_relationship);
}

struct LibraryReference {
    item_id: String,
    source_id: String,
    source: Ref<mim::ExternalSource>,
}

/// The code and the library of a symmetry that refers to one (5.1.3.1 and 5.1.3.2).
fn library_reference(
    run: &mut Run,
    id: Ref<mim::GeneralProperty>,
) -> Result<Option<LibraryReference>, Obstacle> {
    let Some(symmetry) = run.part::<mim::PhysicalQuantitySymmetryByLibraryReference>(id)? else {
        return Ok(None);
    };
    let text = |attribute, item| {
        source_text(item).ok_or_else(|| Obstacle::inexpressible(attribute, "it is not text"))
    };
    let source = run.value("source", symmetry.source)?;
    let source_id = text("source", source.source_id)?;
    Ok(Some(LibraryReference {
        item_id: text("item_id", symmetry.item_id)?,
        source_id,
        source: symmetry.source,
    }))
}

/// The mapping of a property, and of each subtype that it is of (5.1.1 to 5.1.3, and 5.1.5).
///
/// It adds the parts one by one, since an instance may be several of these entities.
fn add_property(
    run: &mut Run,
    identifiers: &Identifiers,
    id: Ref<mim::GeneralProperty>,
    property: mim::GeneralProperty,
) -> Result<Ref<arm::IndependentProperty>, Obstacle> {
    let reference = library_reference(run, id)?;
    let class = match run.part::<mim::Class>(id)? {
        Some(mim::Class { name, description }) => Some(arm::Class {
            id: identifiers.take(run, id)?,
            name: name.0,
            description: description.map(|text| text.0),
        }),
        None => None,
    };
    let independent = arm::IndependentProperty {
        id: property.id.0,
        property_type: property.name.0,
        description: property.description.map(|text| text.0),
    };
    let counterpart = run.target.add(independent.clone());
    let Some(class) = class else {
        return Ok(counterpart);
    };
    run.target.add_part(counterpart, class.clone())?;

    // Adds a part if the source has it. The entities have the same names in the ARM and the MIM, but they are different
    // structs, which no function could fill.
    macro_rules! add_part {
        ($entity:ident $fields:tt) => {
            if run.source.is_a::<mim::$entity>(id) {
                run.target.add_part(counterpart, arm::$entity $fields)?;
            }
        };
    }
    macro_rules! add_class_part {
        ($entity:ident) => {
            add_part!($entity {
                id: class.id.clone(),
                name: class.name.clone(),
                description: class.description.clone()
            })
        };
    }
    macro_rules! add_property_part {
        ($entity:ident $(, $field:ident)*) => {
            add_part!($entity {
                independent_property_id: independent.id.clone(),
                property_type: independent.property_type.clone(),
                independent_property_description: independent.description.clone(),
                class_id: class.id.clone(),
                name: class.name.clone(),
                class_description: class.description.clone(),
                $($field: $field.clone()),*
            })
        };
    }
    add_class_part!(ClassByExtension);
    add_class_part!(ClassByIntension);
    add_property_part!(PhysicalQuantitySpace);
    add_property_part!(PhysicalQuantityRange);
    add_property_part!(PhysicalQuantityInstance);
    add_property_part!(PhysicalQuantitySymmetry);
    if let Some(reference) = reference {
        run.absorb(reference.source);
        let item_id = reference.item_id;
        let source_id = reference.source_id;
        add_property_part!(
            PhysicalQuantitySymmetryByLibraryReference,
            item_id,
            source_id
        );
        add_property_part!(StandardPhysicalQuantitySymmetry, item_id, source_id);
    }
    Ok(counterpart)
}

/// The mapping of a relationship, which may give a quantity its space (5.1.4) or its symmetry (5.1.6).
fn add_relationship(
    run: &mut Run,
    id: Ref<mim::GeneralPropertyRelationship>,
    link: mim::GeneralPropertyRelationship,
) -> Result<Ref<arm::IndependentPropertyRelationship>, Obstacle> {
    let relation_type = link.name.0;
    let description = link.description.map(|text| text.0);
    macro_rules! link_as {
        ($entity:ident) => {
            arm::$entity {
                relation_type: relation_type.clone(),
                description: description.clone(),
                relating: run.counterpart("relating_property", link.relating_property)?,
                related: run.counterpart("related_property", link.related_property)?,
            }
        };
    }
    // All parts are made before any is added, so that a failure adds nothing.
    let mut space = None;
    if run.source.is_a::<mim::SpaceForPhysicalQuantity>(id) {
        space = Some(link_as!(SpaceForPhysicalQuantity));
    }
    let mut symmetry = None;
    if run.source.is_a::<mim::SymmetryForPhysicalQuantity>(id) {
        symmetry = Some(link_as!(SymmetryForPhysicalQuantity));
    }
    let counterpart = run.target.add(link_as!(IndependentPropertyRelationship));
    if let Some(part) = space {
        run.target.add_part(counterpart, part)?;
    }
    if let Some(part) = symmetry {
        run.target.add_part(counterpart, part)?;
    }
    Ok(counterpart)
}
