//! Part 45: what a product is made of, what its material is called, and which properties it has.
//!
//! Each type here describes one thing, and its `add_to` adds the instances that the standard wants for it. The
//! functions read them back as rows, also from the files of application protocols such as AP242.
//!
//! | what | write | read |
//! |---|---|---|
//! | a product, or a region of it | [`Product`], [`Region`] | the [`Subject`] of a row |
//! | a designation | [`Designation`] | [`designations`] |
//! | a composition | [`Constituent`] | [`constituents`] |
//! | a layered structure | [`Layer`] | [`layers`] |
//! | a property and its conditions | [`Property`] | [`properties`] |
//! | a property between two given conditions | | [`interpolate`] |
//! | a value with its unit, qualifiers and uncertainty | [`Measure`] | [`qualified_measures`] |
//!
//! ```
//! use iso10303::material::{self, Measure, Product, Property, Uncertainty};
//! use iso10303::mim::Model;
//!
//! let mut model = Model::new();
//! let sheet = Product::new("part-45", "sheet").add_to(&mut model)?;
//! let strength = Measure::new(150.0, "MPa".parse()?).with_uncertainty(Uncertainty::expanded(2.5, 2.0));
//! Property::new("tensile strength", strength)
//!     .condition("temperature", Measure::new(23.0, "°C".parse()?))
//!     .add_to(&mut model, sheet)?;
//!
//! let rows = material::properties(&model);
//! assert_eq!(rows[0].to_string(), "sheet: tensile strength = 150 ± 5 MPa (k = 2) at temperature = 23 °C");
//! # Ok::<(), iso10303::Error>(())
//! ```
//!
//! Reading never fails. It goes by the shape of a record where the entity is unknown or the instance is faulty, and
//! gives [`Value::Other`](crate::maths::Value::Other) for a value that it cannot make out. Rows display with control
//! characters escaped, and implement `serde::Serialize`.

mod cad_material;
mod constituent;
mod designation;
mod fea;
mod interpolate;
mod layer;
mod measure;
mod product;
mod property;
mod property_row;
mod property_value;
mod subject;
mod writer;

pub use constituent::{Constituent, ConstituentRow, constituents};
pub use designation::{Designation, DesignationRow, designations};
pub use interpolate::interpolate;
pub use layer::{Layer, LayerRow, layers};
pub use measure::{Measure, MeasureRow, Uncertainty, qualified_measures};
pub use product::{Product, Region};
pub use property::Property;
pub use property_row::{Condition, PropertyRow, properties};
pub use subject::Subject;

pub(crate) use cad_material::{CadProperty, MATERIAL_NAME, MATERIAL_PROPERTY};
pub(crate) use property::{write_plain, write_values};
pub(crate) use subject::BATCH;
pub(crate) use writer::Writer;
