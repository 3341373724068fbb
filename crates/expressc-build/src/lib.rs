//! Compiles EXPRESS (ISO 10303-11) schemas to Rust from build.rs.

mod load;

/// What the other crates of expressc need of the pipeline. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use expressc_syntax::{Code, Diagnostic, Severity, printable};

    pub use crate::load::{LoadError, Loaded, Request, load, with_large_stack};
}
