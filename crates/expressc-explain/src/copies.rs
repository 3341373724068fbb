//! The source of this crate and of those it needs, for `expressc generate --crate --explain` to copy.

use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

static SOURCE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");

/// The files of a crate, but for its manifest.
#[derive(Debug)]
pub struct CrateSource {
    pub name: &'static str,
    /// Their paths start at the crate's folder.
    pub files: Vec<(PathBuf, &'static [u8])>,
}

/// All but the runtime.
#[must_use]
pub fn crate_sources() -> Vec<CrateSource> {
    vec![
        rust_files("expressc-eval", &expressc_eval::SOURCE),
        rust_files("expressc-explain", &SOURCE),
        rust_files("expressc-load", &expressc_load::SOURCE),
        rust_files("expressc-program", &expressc_program::SOURCE),
        rust_files("expressc-resolve", &expressc_resolve::SOURCE),
        rust_files("expressc-syntax", &expressc_syntax::SOURCE),
        bundled_schemas(),
    ]
}

fn rust_files(name: &'static str, source: &'static Dir<'static>) -> CrateSource {
    let mut files = Vec::new();
    let mut pending = Vec::from_iter(source.entries());
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) if file.path().extension() == Some("rs".as_ref()) => {
                files.push((Path::new("src").join(file.path()), file.contents()));
            }
            DirEntry::File(_) => {}
        }
    }
    CrateSource { name, files }
}

fn bundled_schemas() -> CrateSource {
    let files = expressc_schemas::source_files();
    CrateSource {
        name: "expressc-schemas",
        files: files
            .map(|file| (file.path.into(), file.text.as_bytes()))
            .collect(),
    }
}
