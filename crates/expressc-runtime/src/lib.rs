//! Models, STEP (ISO 10303-21) files and validation, for code that expressc generates.

mod error;
mod finding;
mod header;
mod part21;
mod printable;
mod store;

pub use error::{Error, ErrorKind};
pub use finding::{Finding, FindingKind, Severity};
pub use header::Header;
pub use part21::ReadOptions;
