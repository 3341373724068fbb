//! The material that a product has already, from its CAD system or from an assignment whose comments are lost.

use std::collections::{BTreeSet, HashMap};

use expressc_runtime::{AnyEntity, Ref, Untyped};

use super::product::Part;
use super::{MARK, is_assigned};
use crate::datasheet::from_model::owner;
use crate::material::CadProperty;
use crate::mim::{self, Model};
use crate::record::Record;

/// The links from the part's properties to their values.
fn links(model: &Model, part: &Part) -> Vec<Ref<AnyEntity>> {
    let mut links = Vec::new();
    for link in model.all::<mim::PropertyDefinitionRepresentation>() {
        if let Some(owner) = owner(model, link.erase())
            && model
                .name(owner)
                .is_some_and(|name| part.has_instance(name))
        {
            links.push(link.erase());
        }
    }
    links
}

/// Says what follows if the CAD system's own material is still there.
pub(super) fn warning(model: &Model, part: &Part, has_new_density: bool) -> Option<String> {
    let mut properties = Vec::new();
    for link in links(model, part) {
        properties.extend(CadProperty::of_link(model, link));
    }
    if properties.is_empty() {
        return None;
    }
    let consequence = if properties.contains(&CadProperty::Density) && !has_new_density {
        "CAD systems will show its density under the new name"
    } else {
        "Open CASCADE takes the new one, but another reader may not"
    };
    Some(format!(
        "the material that the CAD system wrote is still in the file, unless you replace it: {consequence}"
    ))
}

/// The names of the records to take out: the links of the material, and all that nothing else refers to once they are
/// gone. The CAD system's own material counts only on request.
pub(super) fn records(model: &Model, part: &Part, with_cad_material: bool) -> BTreeSet<u64> {
    let mut pending = links(model, part);
    pending.retain(|&link| {
        is_assigned(model, link)
            || (with_cad_material && CadProperty::of_link(model, link).is_some())
    });
    pending.extend(assigned_composition(model, part));
    let mut names = BTreeSet::new();
    if pending.is_empty() {
        return names;
    }
    let mut uses = count_uses(model);
    pending.retain(|link| !uses.contains_key(link));
    while let Some(id) = pending.pop() {
        let name = model.name(id).unwrap_or_default();
        if part.has_instance(name) {
            continue;
        }
        names.insert(name);
        for target in references(model, id) {
            let count = uses.entry(target).or_insert(1);
            *count -= 1;
            if *count == 0 {
                pending.push(target);
            }
        }
    }
    names
}

/// The lines of the composition that an assignment wrote, with the qualifications of their amounts and the links of
/// their conditions.
fn assigned_composition(model: &Model, part: &Part) -> Vec<Ref<AnyEntity>> {
    let mut found = Vec::new();
    for line in model.nodes::<mim::ProductMaterialCompositionRelationship>() {
        let whole = line.relating_product_definition().ok();
        let name = whole.and_then(|whole| model.name(whole.to_ref()));
        if line.id().ok() != Some(MARK) || !name.is_some_and(|name| part.has_instance(name)) {
            continue;
        }
        found.push(line.to_ref().erase());
        for amount in references(model, line.to_ref().erase()) {
            let qualifications = model.all_referring_to::<mim::MeasureQualification>(amount);
            found.extend(qualifications.map(Ref::erase));
        }
        for condition in line.used_in::<mim::PropertyDefinition>() {
            found.extend(model.referrers(condition.to_ref()));
        }
    }
    found
}

/// The model's own index knows only the references of entities that its schema has.
fn count_uses(model: &Model) -> HashMap<Ref<AnyEntity>, usize> {
    let mut uses = HashMap::new();
    for id in model.instances() {
        for target in references(model, id) {
            *uses.entry(target).or_default() += 1;
        }
    }
    uses
}

fn references(model: &Model, id: Ref<AnyEntity>) -> Vec<Ref<AnyEntity>> {
    let mut targets = Vec::new();
    for leaf in Record::of(model, id).leaves() {
        if let Untyped::Instance(target) = leaf {
            targets.push(*target);
        }
    }
    targets
}
