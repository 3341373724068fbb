//! Layered structures (Part 45, E.7).
//!
//! The standard makes each layer a constituent, and leaves the terms to application protocols. Ours: the class is
//! `layered`, the amount is the thickness, the code is the position, and the orientation is a property of the layer.

use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::Ref;

use super::constituent::check_part;
use super::{Constituent, ConstituentRow, Measure, Subject, property, property_row};
use crate::mim::{self, Model, ProductDefinition, ProductMaterialCompositionRelationship};
use crate::reuse::users;
use crate::{Error, check};

const CLASS: &str = "layered";
const ORIENTATION: &str = "orientation";

/// One layer of a laminate or a coated product.
///
/// ```
/// use iso10303::material::{self, Layer, Measure, Product};
/// use iso10303::mim::Model;
///
/// let mut model = Model::new();
/// let plate = Product::new("P-1", "plate").add_to(&mut model)?;
/// let ply = Product::new("UD-200", "carbon ply").add_to(&mut model)?;
/// for degrees in [0.0, 45.0, 90.0] {
///     Layer::new(ply, Measure::new(0.125, "mm".parse()?)).orientation(degrees).add_to(&mut model, plate)?;
/// }
/// assert_eq!(material::layers(&model)[1].to_string(), "plate: layer 2 = carbon ply, 0.125 mm at 45 °");
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Layer {
    material: Ref<ProductDefinition>,
    thickness: Measure,
    orientation: Option<f64>,
}

impl Layer {
    /// A layer of a product that has its own designation, composition and properties.
    pub fn new(material: Ref<ProductDefinition>, thickness: Measure) -> Self {
        Self {
            material,
            thickness,
            orientation: None,
        }
    }

    /// The angle in degrees from the product's first axis to the layer's, such as its fibre direction.
    pub fn orientation(mut self, degrees: f64) -> Self {
        self.orientation = Some(degrees);
        self
    }

    /// Lays the layer on top of those that the product has. The result can take a [`Property`](super::Property).
    ///
    /// # Errors
    /// If the thickness is not a positive length, the angle is not finite, a reference is not in the model, or the
    /// product would be a layer of itself.
    pub fn add_to(
        &self,
        model: &mut Model,
        product: Ref<ProductDefinition>,
    ) -> Result<Ref<ProductMaterialCompositionRelationship>, Error> {
        check::present("product", model, product)?;
        check_part("material", model, self.material, product)?;
        self.thickness.check("thickness")?;
        match (self.thickness.value.as_f64(), &self.thickness.unit) {
            (Some(thickness), Some(unit)) if unit.is_length() => {
                check::positive("thickness.value", thickness)?
            }
            _ => {
                return Err(Error::invalid(
                    "thickness",
                    format!("{} is not a length", self.thickness),
                ));
            }
        }
        self.orientation
            .map_or(Ok(()), |degrees| check::finite("orientation", degrees))?;

        let below = users::<ProductMaterialCompositionRelationship>(model, product)
            .filter(|(_, layer)| layer.relating_product_definition == product);
        let position = below
            .filter_map(|(_, layer)| position(&layer))
            .max()
            .unwrap_or(0)
            .saturating_add(1);
        let constituent = Constituent::product(self.material)
            .class(CLASS)
            .basis("thickness");
        let constituent = constituent.amount(self.thickness.clone());
        let layer = constituent.write(
            model,
            product,
            &position.to_string(),
            &format!("layer {position}"),
        )?;
        if let Some(degrees) = self.orientation {
            property::write_plain(
                model,
                &layer.into(),
                ORIENTATION,
                &Measure::new(degrees, "°".parse()?),
            )?;
        }
        Ok(layer)
    }
}

fn position(layer: &ProductMaterialCompositionRelationship) -> Option<u32> {
    layer.id.parse().ok().filter(|_| layer.class == CLASS)
}

/// A layer, as [`layers`] reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct LayerRow {
    /// The name of the `product_material_composition_relationship`: 26 for `#26`.
    pub instance: u64,
    /// The layered product.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub subject: Subject,
    /// The place in the stack, from 1 at the bottom.
    pub position: u32,
    /// The name of the product that the layer is made of.
    pub material: String,
    /// How thick the layer is.
    pub thickness: Measure,
    /// The angle from the product's first axis to the layer's.
    pub orientation: Option<Measure>,
}

impl fmt::Display for LayerRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: layer {} = {}, {}",
            self.subject,
            self.position,
            Printable(&self.material),
            self.thickness
        )?;
        self.orientation
            .iter()
            .try_for_each(|angle| write!(f, " at {angle}"))
    }
}

/// The layers that [`Layer`] wrote, product by product and from the bottom up.
///
/// Layers that other programs describe in their own terms are among the [`constituents`](super::constituents).
#[must_use]
pub fn layers(model: &Model) -> Vec<LayerRow> {
    let read = |id| {
        let layer: ProductMaterialCompositionRelationship = model.get(id).ok()?;
        let position = position(&layer)?;
        let ConstituentRow {
            instance,
            subject,
            constituent: material,
            amounts,
            ..
        } = ConstituentRow::read(model, id);
        let orientation = users::<mim::PropertyDefinition>(model, id)
            .filter(|(_, property)| property.name == ORIENTATION)
            .flat_map(|(property, _)| {
                users::<mim::PropertyDefinitionRepresentation>(model, property)
            })
            .find_map(|(link, _)| property_row::values(model, link.erase()).into_iter().next())
            .map(|(_, angle)| angle);
        let thickness = amounts.into_iter().next()?;
        Some((
            layer.relating_product_definition,
            LayerRow {
                instance,
                subject,
                position,
                material,
                thickness,
                orientation,
            },
        ))
    };
    let mut layers: Vec<_> = model.all().filter_map(read).collect();
    layers.sort_by_key(|(product, layer)| (*product, layer.position));
    layers.into_iter().map(|(_, layer)| layer).collect()
}
