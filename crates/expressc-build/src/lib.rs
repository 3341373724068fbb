//! Compiles EXPRESS (ISO 10303-11) schemas to Rust from build.rs.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), expressc_build::Error> {
//!     expressc_build::Config::new().file("schemas/rolling_mill.exp").compile()
//! }
//! ```
//!
//! The crate then depends on `expressc-runtime`, and includes the code where it likes:
//!
//! ```ignore
//! pub mod mill {
//!     expressc_runtime::include_schema!("rolling_mill");
//! }
//! ```

#![warn(missing_docs)]

mod config;
mod error;
#[doc(hidden)]
mod generate;
#[doc(hidden)]
mod generated;
mod output;
mod size;
mod source;

pub use config::Config;
pub use error::Error;

/// What the other crates of expressc need of the pipeline. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::generate::{Plan, Root};
    pub use crate::generated::Generated;
    pub use crate::output::{is_current, write_if_changed};
}
