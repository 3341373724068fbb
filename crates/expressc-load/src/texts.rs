//! Where schema files come from if not straight from the disk.

use std::path::Path;

use expressc_syntax::Decoded;

use crate::LoadError;

/// Files that the caller keeps track of, as an editor does, whose buffers are newer than the disk.
pub trait Texts: Sync {
    fn read(&self, path: &Path) -> Result<Decoded, LoadError>;

    /// The files that seem to declare a schema, the preferred one first. The name is in lower case.
    fn declaring(&self, schema: &str) -> Vec<&Path>;

    /// Of all schemas, for suggesting the one that was meant.
    fn schema_names(&self) -> Vec<&str>;
}
