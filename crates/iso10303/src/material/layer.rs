//! Layered structures (Part 45, E.7).
//!
//! The standard makes each layer a constituent, and leaves the terms to application protocols. Ours: the class is
//! `layered`, the amount is the thickness, the code is the position, and the orientation is a property of the layer.

use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{Node, Ref};

use super::constituent::check_part;
use super::{Constituent, ConstituentRow, Measure, Subject, Writer, property, property_value};
use crate::mim::{self, Model, ProductDefinition, ProductMaterialCompositionRelationship};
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
        self.check_thickness()?;
        if let Some(degrees) = self.orientation {
            check::finite("orientation", degrees)?;
        }

        let position = top_position(model.node(product)).saturating_add(1);
        let id = position.to_string();
        let name = format!("layer {position}");
        let constituent = Constituent::product(self.material)
            .class(CLASS)
            .basis("thickness")
            .amount(self.thickness.clone());
        let mut writer = Writer::new(model);
        let layer = constituent.write(&mut writer, product, &id, &name)?;
        if let Some(degrees) = self.orientation {
            let angle = Measure::new(degrees, "°".parse()?);
            property::write_plain(&mut writer, &layer.into(), ORIENTATION, &angle)?;
        }
        Ok(layer)
    }

    fn check_thickness(&self) -> Result<(), Error> {
        self.thickness.check("thickness")?;
        match (self.thickness.value.as_f64(), &self.thickness.unit) {
            (Some(number), Some(unit)) if unit.is_length() => {
                check::positive("thickness.value", number)
            }
            _ => {
                let problem = format!("{} is not a length", self.thickness);
                Err(Error::invalid("thickness", problem))
            }
        }
    }
}

/// The position of a product's top layer, or 0 if it has none.
fn top_position(product: Node<'_, ProductDefinition>) -> u32 {
    let mut top = 0;
    for layer in product.used_in::<ProductMaterialCompositionRelationship>() {
        if layer.relating_product_definition().ok() == Some(product)
            && let Some(position) = position(layer)
        {
            top = top.max(position);
        }
    }
    top
}

/// The position of a constituent, if it is a layer in our terms.
fn position(layer: Node<'_, ProductMaterialCompositionRelationship>) -> Option<u32> {
    if layer.class().ok()? != CLASS {
        return None;
    }
    layer.id().ok()?.parse().ok()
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
        if let Some(angle) = &self.orientation {
            write!(f, " at {angle}")?;
        }
        Ok(())
    }
}

/// The layers that [`Layer`] wrote, product by product and from the bottom up.
///
/// Layers that other programs describe in their own terms are among the [`constituents`](super::constituents).
#[must_use]
pub fn layers(model: &Model) -> Vec<LayerRow> {
    let mut layers = Vec::new();
    for layer in model.nodes::<ProductMaterialCompositionRelationship>() {
        if let Some(position) = position(layer)
            && let Ok(product) = layer.relating_product_definition()
            && let Some(row) = read_row(model, layer.to_ref(), position)
        {
            layers.push((product.to_ref(), row));
        }
    }
    layers.sort_by_key(|(product, row)| (*product, row.position));
    layers.into_iter().map(|(_, row)| row).collect()
}

fn read_row(
    model: &Model,
    id: Ref<ProductMaterialCompositionRelationship>,
    position: u32,
) -> Option<LayerRow> {
    let row = ConstituentRow::read(model, id);
    Some(LayerRow {
        instance: row.instance,
        subject: row.subject,
        position,
        material: row.constituent,
        thickness: row.amounts.into_iter().next()?,
        orientation: read_orientation(model, id),
    })
}

fn read_orientation(
    model: &Model,
    layer: Ref<ProductMaterialCompositionRelationship>,
) -> Option<Measure> {
    for property in model.node(layer).used_in::<mim::PropertyDefinition>() {
        if property.name().ok() != Some(ORIENTATION) {
            continue;
        }
        for link in property.used_in::<mim::PropertyDefinitionRepresentation>() {
            let values = property_value::read(model, link.to_ref().erase());
            if let Some(angle) = values.into_iter().next() {
                return Some(angle.measure);
            }
        }
    }
    None
}
