//! Physical quantities and the symmetries of tensors (ISO/TS 10303-1099).
//!
//! [`Symmetry`] is the standard's Table 1. [`Quantity`] adds a quantity to an [`arm::Model`](crate::arm::Model),
//! and [`Mapper`](crate::mapping::Mapper) carries it into the MIM, which is what STEP files exchange.
//! [`Property::quantity`](crate::material::Property::quantity) ties a property of Part 45 to one.
//!
//! ```
//! use iso10303::arm;
//! use iso10303::symmetry::{Quantity, Symmetry};
//!
//! let mut model = arm::Model::new();
//! Quantity::new("Q-1", "stiffness of mild steel", "elasticity")
//!     .symmetry(Symmetry::IsotropicTensor4In3d)
//!     .add_to(&mut model)?;
//!
//! for link in model.all::<arm::SymmetryForPhysicalQuantity>() {
//!     let symmetry = Symmetry::from_arm(&model, model.get(link)?.relating)?;
//!     assert_eq!(symmetry.map(Symmetry::independent_values), Some(2));
//! }
//! # Ok::<(), iso10303::Error>(())
//! ```

pub(crate) mod instance;
mod quantity;
mod table;
mod tie;

pub use quantity::Quantity;
pub use table::Symmetry;
pub use tie::QuantityRow;

pub(crate) use tie::Ties;
