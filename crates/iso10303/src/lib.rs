//! Material properties, mathematical descriptions and projects: ISO 10303 Parts 45, 51, 1061 and 1099.

#![warn(missing_docs)]

mod error;
#[rustfmt::skip]
mod generated;

pub use error::Error;
pub use expressc_runtime as runtime;
pub use expressc_runtime::{Derivable, Ref};
pub use generated::{arm, mim};
