//! Finds, reads, parses and resolves the schemas of one compilation.

mod error;
mod files;
mod folder;
mod gather;
mod loaded;
mod search;
mod short_names;
mod stack;
mod texts;

use std::path::{Path, PathBuf};

pub use error::LoadError;
use expressc_syntax::{Arena, Code, Decoded, Diagnostic, limits};
pub use loaded::Loaded;
pub use short_names::read_short_names;
pub use stack::with_large_stack;
pub use texts::Texts;

/// What to compile. Imported schemas are sought in `files`, then in `includes`, then among the bundled ones.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Files, and folders whose `*.exp` files are all taken.
    pub files: Vec<PathBuf>,
    /// Schemas that are sought like imported ones.
    pub names: Vec<String>,
    pub includes: Vec<PathBuf>,
    /// Lets a fault inside a rule, a DERIVE expression or an algorithm pass as a warning.
    pub lenient: bool,
    /// For a caller that only runs the schema: leaves out the index of names, and the checks that can only give warnings.
    pub errors_only: bool,
}

/// Loads the schemas of the request and all that they import. Faults in them are diagnostics of the result.
pub fn load(request: &Request) -> Result<Loaded, LoadError> {
    load_either_way(request, None)
}

/// As [`load`], but `texts` finds and reads the files. The request's `includes` are only named in messages.
pub fn load_from(request: &Request, texts: &dyn Texts) -> Result<Loaded, LoadError> {
    load_either_way(request, Some(texts))
}

fn load_either_way(request: &Request, texts: Option<&dyn Texts>) -> Result<Loaded, LoadError> {
    with_large_stack(|| {
        let arena = Arena::new();
        let mut gathered = gather::gather(request, texts, &arena)?;
        gathered.parsed.errors_only = request.errors_only;
        let (library, diagnostics) = expressc_resolve::resolve(gathered.parsed, request.lenient);
        Ok(Loaded {
            library,
            given: gathered.given,
            diagnostics: within_limit(diagnostics),
            read: gathered.read,
        })
    })
}

/// The schema files below a folder, in the order in which they are searched. What cannot be read is passed over.
pub fn schema_files(folder: &Path) -> Vec<PathBuf> {
    folder::list(folder).files
}

/// The schema files below a folder, and an error for each part of it that cannot be read.
pub fn list_schema_files(folder: &Path) -> (Vec<PathBuf>, Vec<LoadError>) {
    let listing = folder::list(folder);
    (listing.files, listing.failures)
}

/// Reads a schema file, in whatever encoding it has.
pub fn read_schema_file(path: &Path) -> Result<Decoded, LoadError> {
    folder::read(path)
}

/// Puts one error in the place of all diagnostics past the limit, of which a report would hold a second copy.
fn within_limit(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let Some(first_omitted) = diagnostics.get(limits::DIAGNOSTICS) else {
        return diagnostics;
    };
    let message = format!(
        "there are more than {} errors and warnings",
        limits::DIAGNOSTICS
    );
    let error = Diagnostic::error(Code::Limit, first_omitted.span, message)
        .label("those from here on are left out");
    diagnostics.truncate(limits::DIAGNOSTICS);
    diagnostics.push(error);
    diagnostics.shrink_to_fit();
    diagnostics
}

/// This crate's own source, for `expressc generate --crate --explain` to copy.
#[cfg(feature = "_source")]
pub static SOURCE: include_dir::Dir<'_> = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
