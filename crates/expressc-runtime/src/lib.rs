//! Models, STEP (ISO 10303-21) files and validation, for code that expressc generates.

mod finding;
mod printable;

pub use finding::{Finding, FindingKind, Severity};
