//! HTML pages and EXPRESS-G diagrams for EXPRESS schemas.
//!
//! This crate is internal to expressc, and may change in any release.

mod diagram;
mod error;
mod files;
mod folder;
mod page;
mod search;
mod site;
mod source;

use std::path::Path;

pub use error::Error;
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Library, SchemaId};
pub use folder::MANIFEST;
pub use site::RustNames;

/// Writes a page for every schema and declaration of a library without errors, and returns their
/// number.
///
/// An item has the keyword, the extensions and the Rust name that it has in the first of `subjects`
/// that takes it.
pub fn write_site(
    library: &Library,
    subjects: &[SchemaId],
    rust_names: impl Fn(&Closure<'_>) -> Box<dyn RustNames>,
    folder: &Path,
) -> Result<usize, Error> {
    files::write(&site::Site::new(library, subjects, &rust_names), folder)
}
