//! Finds the product and the region that a row is about.

use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Untyped};

use crate::downcast::Downcast;
use crate::mim::{self, Model};
use crate::record::{Record, instance, text};

/// How many instances are searched for a product. A region of a component of an assembly takes about ten.
const MAX_VISITS: usize = 48;

/// A product's definition refers to its version, and that to the product. Anything further away is a part of it.
const STEPS_FROM_DEFINITION: usize = 2;

/// The description of a version whose code is a batch, whatever it looks like.
pub(crate) const BATCH: &str = "batch";

/// What programs write for the version of a product that has only one.
const NO_VERSION: [&str; 7] = ["", "1", "any", "none", "unknown", "last_version", "-"];

/// What a row is about: a product, a region of one, or an object that belongs to no product.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Subject {
    /// The name of the product, or its code if it has none.
    pub product: Option<String>,
    /// The code of the product.
    pub product_id: Option<String>,
    /// The code of the product's version: its batch, heat or revision. The default `1`, and fillers such as `ANY`,
    /// count as none. A subject displays without it.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub batch: Option<String>,
    /// The name of the region, layer, component or other object, unless the row is about the whole product. One
    /// without a name is given by its instance, as in `#491 DATUM`.
    pub region: Option<String>,
}

impl Subject {
    /// What has a `property_definition`. Anything else that has a value is its own subject.
    pub(crate) fn of_property(model: &Model, property: Ref<AnyEntity>) -> Self {
        let record = Record::of(model, property);
        match record.attributes(&["PROPERTY_DEFINITION"]) {
            [_name, _description, owner] => Self::of_parameter(model, Some(owner)),
            _ if model.is_a::<mim::GeneralProperty>(property) => Self::default(),
            _ => Self::of(model, property),
        }
    }

    /// The subject that a parameter refers to. It is empty if the parameter is no reference.
    pub(crate) fn of_parameter(model: &Model, parameter: Option<&Untyped>) -> Self {
        match instance(parameter) {
            Some(id) => Self::of(model, id),
            None => Self::default(),
        }
    }

    pub(crate) fn of(model: &Model, id: Ref<AnyEntity>) -> Self {
        // The shape of a thing stands for the thing.
        let id = owner_of_shape(model, id).unwrap_or(id);
        let mut subject = Self::default();
        if let Some(product) = nearest_product(model, id) {
            let record = Record::of(model, product.id);
            // (id, name, …)
            let attributes = record.attributes(&["PRODUCT"]);
            subject.product_id = text(attributes.first());
            subject.product = text(attributes.get(1)).or_else(|| subject.product_id.clone());
            subject.batch = product.version.and_then(|version| batch_of(model, version));
            if product.steps <= STEPS_FROM_DEFINITION {
                return subject;
            }
        }
        let record = Record::of(model, id);
        subject.region = Some(name_of(&record).unwrap_or_else(|| record.label()));
        subject
    }
}

fn batch_of(model: &Model, version: Ref<AnyEntity>) -> Option<String> {
    let record = Record::of(model, version);
    // (id, description, of_product)
    let attributes = record.attributes(&["PRODUCT_DEFINITION_FORMATION"]);
    let code = text(attributes.first())?;
    let is_called_batch = text(attributes.get(1)).as_deref() == Some(BATCH);
    let is_filler = NO_VERSION.contains(&code.trim().to_lowercase().as_str());
    if is_filler && !is_called_batch {
        return None;
    }
    Some(code)
}

fn owner_of_shape(model: &Model, id: Ref<AnyEntity>) -> Option<Ref<AnyEntity>> {
    let shape = model.downcast::<mim::ProductDefinitionShape>(id)?;
    let record = Record::of(model, shape);
    // (name, description, definition)
    instance(record.attributes(&["PROPERTY_DEFINITION"]).get(2))
}

/// An instance, and how many references were followed to reach it.
#[derive(Clone, Copy)]
struct Reached {
    id: Ref<AnyEntity>,
    steps: usize,
    /// Of a product, the version through which it was reached.
    version: Option<Ref<AnyEntity>>,
}

/// Follows references, breadth first, to a product. From a region, the way is:
///
/// ```text
/// shape_aspect → product_definition_shape → product_definition → product_definition_formation → product
/// ```
///
/// That needs no knowledge of the entities on the way: every kind of subject refers to what it is part of, and a
/// relationship refers to the whole first.
fn nearest_product(model: &Model, start: Ref<AnyEntity>) -> Option<Reached> {
    let mut queue = vec![Reached {
        id: start,
        steps: 0,
        version: None,
    }];
    let mut visited = 0;
    while let Some(&current) = queue.get(visited) {
        visited += 1;
        if model.is_a::<mim::Product>(current.id) {
            return Some(current);
        }
        let record = Record::of(model, current.id);
        let steps = current.steps + 1;
        // The product of a version may be of a subtype that we lack.
        if model.is_a::<mim::ProductDefinitionFormation>(current.id) {
            let of_product = record.attributes(&["PRODUCT_DEFINITION_FORMATION"]).get(2);
            let id = instance(of_product)?;
            let version = Some(current.id);
            return Some(Reached { id, steps, version });
        }
        for id in record.references() {
            if queue.len() < MAX_VISITS && queue.iter().all(|seen| seen.id != id) {
                queue.push(Reached {
                    id,
                    steps,
                    version: None,
                });
            }
        }
    }
    None
}

fn name_of(record: &Record<'_>) -> Option<String> {
    let keywords = [
        "SHAPE_ASPECT",
        "CHARACTERIZED_OBJECT",
        "PRODUCT_DEFINITION_RELATIONSHIP",
    ];
    let name = match record.attributes(&keywords) {
        // A relationship between two products has a code before its name.
        [_, name, _, Untyped::Instance(_), Untyped::Instance(_), ..] => Some(name),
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
