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
    let (mut listing, mut pending) = (Listing::default(), vec![root.to_owned()]);
    // Links may lead to a folder twice, or in a circle.
    let mut seen = FxHashSet::default();
    while let Some(folder) = pending.pop() {
        match fs::canonicalize(&folder).and_then(|real| {
            if seen.insert(real) {
                entries(&folder).map(Some)
            } else {
                Ok(None)
            }
        }) {
            Ok(Some((files, folders))) => {
                listing.files.extend(files);
                pending.extend(folders.into_iter().rev());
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

/// The schema files and the folders in a folder.
fn entries(folder: &Path) -> io::Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let (mut files, mut folders) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        let kind = if kind.is_symlink() {
            fs::metadata(&path).map_or(kind, |target| target.file_type())
        } else {
            kind
        };
        // An archive made on macOS has a `._` file of metadata beside each real one.
        let is_metadata = entry.file_name().as_encoded_bytes().starts_with(b"._");
        if kind.is_dir() {
            folders.push(path);
        } else if kind.is_file()
            && !is_metadata
            && path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"))
        {
            files.push(path);
        }
    }
    files.sort_unstable();
    folders.sort_unstable();
    Ok((files, folders))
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
