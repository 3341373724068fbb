//! This crate's own source, for `expressc generate --crate` to copy.

use std::path::Path;

use include_dir::{Dir, DirEntry, include_dir};

static SOURCE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");

/// The Rust files below `src`, in a fixed order.
#[must_use]
pub fn source_files() -> Vec<(&'static Path, &'static [u8])> {
    let mut files = Vec::new();
    let mut pending = Vec::from_iter(SOURCE.entries());
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => files.push((file.path(), file.contents())),
        }
    }
    files.retain(|(path, _)| path.extension() == Some("rs".as_ref()));
    files.sort_unstable();
    files
}
