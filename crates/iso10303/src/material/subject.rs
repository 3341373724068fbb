//! Finds the product and the region that a row is about.

use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref};

use crate::mim::{self, Model};
use crate::record::{Record, instance, text};

/// How many instances are searched for a product. A region of a component of an assembly takes about ten.
const MAX_VISITS: usize = 48;

/// What a row is about: a product, a region of one, or an object that belongs to no product.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Subject {
    /// The name of the product, or its code if it has none.
    pub product: Option<String>,
    /// The code of the product.
    pub product_id: Option<String>,
    /// The name of the region, layer, component or other object, unless the row is about the whole product. One
    /// without a name is given by its instance, as in `#491 DATUM`.
    pub region: Option<String>,
}

impl Subject {
    /// What has a `property_definition`. Anything else that has a value is its own subject.
    pub(crate) fn of_property(model: &Model, property: Ref<AnyEntity>) -> Self {
        let record = Record::of(model, property);
        match record.attributes(&["PROPERTY_DEFINITION"]) {
            [_, _, owner] => instance(Some(owner))
                .map(|owner| Self::of(model, owner))
                .unwrap_or_default(),
            _ if model.downcast::<mim::GeneralProperty>(property).is_some() => Self::default(),
            _ => Self::of(model, property),
        }
    }

    pub(crate) fn of(model: &Model, id: Ref<AnyEntity>) -> Self {
        // The shape of a thing stands for the thing.
        let shaped = model.downcast::<mim::ProductDefinitionShape>(id);
        let id = shaped
            .and_then(|_| {
                instance(
                    Record::of(model, id)
                        .attributes(&["PROPERTY_DEFINITION"])
                        .get(2),
                )
            })
            .unwrap_or(id);
        let (record, found) = (Record::of(model, id), nearest_product(model, id));
        // A definition refers to its version, and that to the product.
        let is_whole = found.is_some_and(|(_, steps)| steps <= 2);
        let region = (!is_whole).then(|| name_of(&record).unwrap_or_else(|| record.label()));
        let product = found.map(|(product, _)| Record::of(model, product));
        let attributes = product
            .as_ref()
            .map_or(&[][..], |product| product.attributes(&["PRODUCT"]));
        let product_id = text(attributes.first());
        Self {
            product: text(attributes.get(1)).or_else(|| product_id.clone()),
            product_id,
            region,
        }
    }
}

/// Every kind of subject refers to what it is part of, and a relationship refers to the whole first.
fn nearest_product(model: &Model, start: Ref<AnyEntity>) -> Option<(Ref<AnyEntity>, usize)> {
    let mut queue = vec![(start, 0)];
    for at in 0..MAX_VISITS {
        let (id, steps) = *queue.get(at)?;
        if model.downcast::<mim::Product>(id).is_some() {
            return Some((id, steps));
        }
        // Its product may be of a subtype that we lack.
        if model
            .downcast::<mim::ProductDefinitionFormation>(id)
            .is_some()
        {
            return Some((
                instance(
                    Record::of(model, id)
                        .attributes(&["PRODUCT_DEFINITION_FORMATION"])
                        .get(2),
                )?,
                steps + 1,
            ));
        }
        for next in Record::of(model, id)
            .parameters()
            .filter_map(|parameter| instance(Some(parameter)))
        {
            if queue.len() < MAX_VISITS && queue.iter().all(|seen| seen.0 != next) {
                queue.push((next, steps + 1));
            }
        }
    }
    None
}

fn name_of(record: &Record<'_>) -> Option<String> {
    let name = match record.attributes(&[
        "SHAPE_ASPECT",
        "CHARACTERIZED_OBJECT",
        "PRODUCT_DEFINITION_RELATIONSHIP",
    ]) {
        // A relationship between products has a code before its name.
        [_, name, _, whole, part, ..]
            if instance(Some(whole)).and(instance(Some(part))).is_some() =>
        {
            Some(name)
        }
        attributes => attributes.first(),
    };
    text(name).or_else(|| record.first_text())
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.product, &self.region) {
            (Some(product), Some(region)) => {
                write!(f, "{} / {}", Printable(product), Printable(region))
            }
            (Some(name), None) | (None, Some(name)) => Printable(name).fmt(f),
            (None, None) => f.write_str("(no product)"),
        }
    }
}
