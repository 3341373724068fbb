//! Finds the product that a material is for.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref};

use crate::Error;
use crate::downcast::Downcast;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, text};

/// A product of a CAD system's file.
pub(super) struct Part {
    /// The name of its instance.
    instance: u64,
    code: String,
    name: String,
    /// Those that have a shape, or all if none has.
    pub definitions: Vec<Definition>,
}

/// The names of the instances that the new records refer to.
pub(super) struct Definition {
    pub name: u64,
    pub shape: Option<u64>,
    pub product_context: Option<u64>,
    pub application_context: Option<u64>,
}

impl Part {
    /// In the order of the file.
    pub fn all(model: &Model) -> Vec<Self> {
        let shapes = shapes(model);
        let mut parts = BTreeMap::new();
        for id in model.instances() {
            let Some((product, context)) = product_and_context(model, id) else {
                continue;
            };
            let context = Record::of(model, context);
            if context.first_text().as_deref() == Some("material constituent") {
                continue;
            }
            let record = Record::of(model, product);
            // (id, name, description, frame_of_reference)
            let attributes = record.attributes(&["PRODUCT"]);
            let part = parts.entry(product).or_insert_with(|| Self {
                instance: record.name,
                code: text(attributes.first()).unwrap_or_default(),
                name: text(attributes.get(1)).unwrap_or_default(),
                definitions: Vec::new(),
            });
            part.definitions.push(Definition {
                name: model.name(id).unwrap_or_default(),
                shape: shapes.get(&id).copied(),
                product_context: instance(list(attributes.get(3)).first())
                    .and_then(|id| model.name(id)),
                application_context: context.references().next().and_then(|id| model.name(id)),
            });
        }
        for part in parts.values_mut() {
            let has_shape = |definition: &Definition| definition.shape.is_some();
            if part.definitions.iter().any(has_shape) {
                part.definitions.retain(has_shape);
            }
        }
        parts.into_values().collect()
    }

    /// An exact code or name counts before one in another letter case.
    pub fn find(model: &Model, wanted: &str) -> Result<Self, Error> {
        let mut parts = Self::all(model);
        let is_exact = |part: &Self| {
            part.code == wanted || part.name == wanted || format!("#{}", part.instance) == wanted
        };
        if parts.iter().any(is_exact) {
            parts.retain(is_exact);
        } else {
            parts.retain(|part| part.is_called(wanted));
        }
        if parts.len() > 1 {
            let instances: Vec<_> = parts
                .iter()
                .map(|part| format!("#{}", part.instance))
                .collect();
            let problem = format!(
                "`{wanted}` is ambiguous; give one of {} in its place",
                instances.join(", ")
            );
            return Err(Error::invalid("product", problem));
        }
        parts.pop().ok_or_else(|| {
            Error::invalid("product", format!("the file has none called `{wanted}`"))
        })
    }

    /// Whether the instance with this name is one of its definitions, or the shape of one.
    pub fn has_instance(&self, name: u64) -> bool {
        let mut definitions = self.definitions.iter();
        definitions.any(|definition| definition.name == name || definition.shape == Some(name))
    }

    pub fn is_called(&self, wanted: &str) -> bool {
        let wanted = wanted.trim().to_lowercase();
        [&self.code, &self.name]
            .iter()
            .any(|own| own.trim().to_lowercase() == wanted)
    }
}

/// The name of the shape of each thing that has one.
fn shapes(model: &Model) -> HashMap<Ref<AnyEntity>, u64> {
    let mut shapes = HashMap::new();
    for shape in model.all::<mim::ProductDefinitionShape>() {
        let record = Record::of(model, shape);
        // (name, description, definition)
        if let Some(owner) = instance(record.attributes(&["PROPERTY_DEFINITION"]).get(2)) {
            shapes.insert(owner, record.name);
        }
    }
    shapes
}

/// Of a product definition, which is known by its references, since its subtype may be one that we lack.
fn product_and_context(
    model: &Model,
    id: Ref<AnyEntity>,
) -> Option<(Ref<AnyEntity>, Ref<AnyEntity>)> {
    let record = Record::of(model, id);
    // (id, description, formation, frame_of_reference)
    let attributes = record.attributes(&["PRODUCT_DEFINITION"]);
    let version =
        model.downcast::<mim::ProductDefinitionFormation>(instance(attributes.get(2))?)?;
    let context = instance(attributes.get(3))?;
    if !model.is_a::<mim::ProductDefinition>(id)
        && !model.is_a::<mim::ProductDefinitionContext>(context)
    {
        return None;
    }
    let version = Record::of(model, version);
    let product = instance(version.attributes(&["PRODUCT_DEFINITION_FORMATION"]).get(2))?;
    Some((product, context))
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}  {}", self.instance, Printable(&self.code))?;
        if self.name != self.code && !self.name.is_empty() {
            write!(f, "  {}", Printable(&self.name))?;
        }
        Ok(())
    }
}
