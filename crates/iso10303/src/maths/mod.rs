//! Part 51: numbers that stand for physical things, and properties that vary.
//!
//! A [`Context`] numbers the members of something physical with a [`Space`], and a [`Scale`] does so for a quantity. A
//! [`Distribution`] gives a property as a [`FiniteFunction`] from a context to a scale.
//!
//! ```
//! use iso10303::material::Product;
//! use iso10303::maths::{self, Context, Distribution, FiniteFunction, Scale, Space, Value};
//! use iso10303::mim::Model;
//!
//! let mut model = Model::new();
//! let rig = Product::new("rig-1", "test rig").add_to(&mut model)?;
//! let sensors = Context::new("sensor numbers", Space::integers(1..=200)).add_to(&mut model, rig)?;
//! let celsius = Scale::celsius().add_to(&mut model)?;
//! let readings = FiniteFunction::new([(27, 45.3), (28, 46.1)])?;
//! Distribution::new("temperature", sensors, celsius, readings).add_to(&mut model, rig)?;
//! assert!(model.validate().is_valid());
//!
//! for row in maths::distributions(&model) {
//!     assert_eq!(row?.get(27), Some(&Value::Real(45.3)));
//! }
//! # Ok::<(), iso10303::Error>(())
//! ```

mod context;
mod distribution;
mod function;
mod scale;
mod space;
mod value;

pub use context::{Context, physical_value};
pub(crate) use distribution::Axis;
pub use distribution::{Distribution, DistributionRow, distributions};
pub use function::FiniteFunction;
pub use scale::{Conversion, Scale, convert};
pub use space::Space;
pub use value::Value;
