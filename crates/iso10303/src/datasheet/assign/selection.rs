//! Chooses the entries of a table that go with a product.

use super::Assignment;
use super::product::Part;
use crate::Error;
use crate::datasheet::Entry;
use crate::datasheet::entry::text_condition;
use crate::material::BATCH;

pub(super) fn entries(
    assignment: &Assignment,
    part: &Part,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry>, Error> {
    let material = &assignment.material;
    let mut chosen = candidates(assignment, part)?;
    let could_be_of_material = |entry: &&Entry| entry.material.is_none() || is_of(entry, material);
    if chosen.iter().any(could_be_of_material) {
        chosen.retain(could_be_of_material);
    } else if let Some(other) = chosen.first().and_then(|entry| entry.material.as_ref()) {
        warnings.push(format!(
            "the table's values are those of {other}, and not of {material}"
        ));
    }
    chosen.retain(|entry| entry.name().is_some());
    Ok(chosen.into_iter().map(with_batch_as_condition).collect())
}

/// The entries of the product, or else those of the material, or else those of the table's only product.
fn candidates<'a>(assignment: &'a Assignment, part: &Part) -> Result<Vec<&'a Entry>, Error> {
    let all = assignment.properties.entries();
    let material = &assignment.material;
    let of_product: Vec<_> = all
        .iter()
        .filter(|entry| part.is_called(entry.owner()))
        .collect();
    if !of_product.is_empty() {
        return Ok(of_product);
    }
    let of_material: Vec<_> = all.iter().filter(|entry| is_of(entry, material)).collect();
    if !of_material.is_empty() {
        return Ok(of_material);
    }
    if all.iter().all(|entry| entry.owner() == all[0].owner()) {
        return Ok(all.iter().collect());
    }
    let problem = format!(
        "the table has several products, and no row of the product `{}` or the material `{material}`",
        assignment.product
    );
    Err(Error::invalid("properties", problem))
}

fn is_of(entry: &Entry, material: &str) -> bool {
    let own = entry.material.as_ref();
    own.is_some_and(|own| own.eq_ignore_ascii_case(material))
}

/// A CAD system's product has no version for each batch.
fn with_batch_as_condition(entry: &Entry) -> Entry {
    let mut entry = entry.clone();
    if let Some(batch) = entry.subject.batch.take() {
        entry.conditions.push(text_condition(BATCH, &batch));
    }
    entry
}
