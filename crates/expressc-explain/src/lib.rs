//! Lets code that expressc generates say why a rule failed, as `expressc validate` does.
//!
//! There is nothing here to call. Add this crate to your dependencies, and generate your code with
//! `expressc_build::Config::explain` or `expressc generate --explain`. The findings of `Model::validate` then give the
//! values that made each rule FALSE.

#[cfg(feature = "_source")]
mod copies;
mod source;

#[doc(hidden)]
pub mod __private {
    /// What generated code calls. Users check that code in, so once it is released nothing here may change or go.
    pub mod v1 {
        pub use crate::source::{File, Source};
    }

    /// What the other crates of expressc call. It may change in any release.
    #[cfg(feature = "_source")]
    pub mod internal {
        pub use crate::copies::{CrateSource, crate_sources};
    }
}
