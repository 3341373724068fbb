//! Lists the schema files below a folder, and reads one.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use expressc_syntax::{Decoded, decode, limits};
use rustc_hash::FxHashSet;

use super::LoadError;

#[derive(Default)]
pub(super) struct Listing {
    /// Those of each folder in the order of their names, and then those of its subfolders.
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    pub failures: Vec<LoadError>,
}

pub(super) fn list(root: &Path) -> Listing {
    let mut listing = Listing::default();
    let mut pending = vec![root.to_owned()];
    let mut seen = FxHashSet::default();
    while let Some(folder) = pending.pop() {
        match unseen_entries(&folder, &mut seen) {
            Ok(Some(entries)) => {
                listing.files.extend(entries.schema_files);
                pending.extend(entries.folders.into_iter().rev());
                listing.folders.push(folder);
            }
            Ok(None) => {}
            Err(source) => listing.failures.push(LoadError::Unreadable {
                path: folder,
                source,
            }),
        }
    }
    listing
}

/// What is directly in a folder, in the order of the names.
#[derive(Default)]
struct Entries {
    schema_files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

/// `None` for a folder that has been `seen`: links may lead to one twice, or in a circle.
fn unseen_entries(folder: &Path, seen: &mut FxHashSet<PathBuf>) -> io::Result<Option<Entries>> {
    if !seen.insert(fs::canonicalize(folder)?) {
        return Ok(None);
    }
    let mut entries = Entries::default();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let mut kind = entry.file_type()?;
        if kind.is_symlink()
            && let Ok(target) = fs::metadata(&path)
        {
            kind = target.file_type();
        }
        if kind.is_dir() {
            entries.folders.push(path);
        } else if kind.is_file() && is_named_like_schema_file(&path) {
            entries.schema_files.push(path);
        }
    }
    entries.schema_files.sort_unstable();
    entries.folders.sort_unstable();
    Ok(Some(entries))
}

fn is_named_like_schema_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    let extension = path.extension().unwrap_or_default();
    // An archive made on macOS has a `._` file of metadata beside each real one.
    let is_metadata = name.as_encoded_bytes().starts_with(b"._");
    extension.eq_ignore_ascii_case("exp") && !is_metadata
}

pub(super) fn read(path: &Path) -> Result<Decoded, LoadError> {
    match read_bytes(path).map_err(LoadError::unreadable(path))? {
        Some(bytes) => Ok(decode(bytes)),
        None => {
            let megabytes = limits::FILE_SIZE >> 20;
            let limit = format!("a schema file may have {megabytes} MB at most");
            Err(LoadError::too_large(path, limit))
        }
    }
}

/// `None` if the file exceeds the limit.
fn read_bytes(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limits::FILE_SIZE {
        return Ok(None);
    }
    // A pipe has no size, so the limit holds for the reading too.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limits::FILE_SIZE {
        return Ok(None);
    }
    Ok(Some(bytes))
}
