//! The products and regions that have materials and properties (Part 45, E.2 and E.6).

use expressc_runtime::{Logical, Ref};

use super::Writer;
use crate::mim::{self, Model, ProductDefinition};
use crate::{Error, check};

/// A product: a part, a sheet, a batch, a specimen or a ply.
#[derive(Clone, Debug)]
#[must_use]
pub struct Product {
    id: String,
    name: String,
    description: Option<String>,
    version: String,
}

impl Product {
    /// A product with a code, such as a part number, and a name.
    pub fn new(id: impl Into<String>, name: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            description: None,
            version: "1".to_owned(),
        }
    }

    /// Free text about the product.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Its revision or batch. The default is `1`.
    pub fn version(mut self, version: impl Into<String>) -> Self {
        self.version = version.into();
        self
    }

    /// Adds the product with its version and definition. The other helpers take the definition.
    ///
    /// # Errors
    /// If the code, the name or the version is empty.
    pub fn add_to(&self, model: &mut Model) -> Result<Ref<ProductDefinition>, Error> {
        check::named("id", &self.id)?;
        check::named("name", &self.name)?;
        check::named("version", &self.version)?;
        let mut writer = Writer::new(model);
        let context = writer.part_context();
        let product = writer.product(&self.id, &self.name, self.description.as_deref());
        let version = mim::ProductDefinitionFormation {
            id: self.version.as_str().into(),
            description: None,
            of_product: product,
        };
        Ok(writer.definition(&self.id, version, context))
    }
}

/// A part of a product's shape that has properties or a material of its own, such as a hardened edge.
#[derive(Clone, Debug)]
#[must_use]
pub struct Region {
    name: String,
    description: Option<String>,
}

impl Region {
    /// A region that is known by its name. It needs no geometry.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            description: None,
        }
    }

    /// Free text about the region, such as where it is.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Adds the region to a product.
    ///
    /// # Errors
    /// If the name is empty, or the product is not in the model.
    pub fn add_to(
        &self,
        model: &mut Model,
        product: Ref<ProductDefinition>,
    ) -> Result<Ref<mim::ShapeAspect>, Error> {
        check::named("name", &self.name)?;
        check::present("product", model, product)?;
        let shape = shape_of(model, product);
        Ok(model.add(mim::ShapeAspect {
            name: self.name.as_str().into(),
            description: self.description.as_deref().map(Into::into),
            of_shape: shape,
            product_definitional: Logical::Unknown,
        }))
    }
}

/// The product's shape, added if it has none. product_definition_shape.UR1 allows one, even if it is faulty.
fn shape_of(
    model: &mut Model,
    product: Ref<ProductDefinition>,
) -> Ref<mim::ProductDefinitionShape> {
    if let Some(shape) = model.all_referring_to(product).next() {
        return shape;
    }
    model.add(mim::ProductDefinitionShape {
        name: "".into(),
        description: None,
        definition: product.into(),
    })
}
