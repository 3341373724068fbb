//! Finds the exchange files below a folder.

use std::path::{Path, PathBuf};

use expressc_runtime::__private::internal::{EXTENSIONS, is_exchange_file};
use walkdir::WalkDir;

use crate::outcome::Failure;

/// Replaces each folder by its exchange files, in the order of their names.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() || path == Path::new("-") {
            files.push(path.clone());
            continue;
        }
        let found = exchange_files_below(path);
        if found.is_empty() {
            let patterns = EXTENSIONS.join(", *.");
            let folder = path.display();
            return Err(
                format!("there is no exchange file (*.{patterns}) below `{folder}`").into(),
            );
        }
        files.extend(found);
    }
    Ok(files)
}

fn exchange_files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        match entry {
            Ok(entry) => {
                if entry.file_type().is_file() && is_exchange_file(entry.path()) {
                    files.push(entry.into_path());
                }
            }
            Err(error) => files.extend(path_to_report(&error)),
        }
    }
    files
}

/// A path that could not be searched is listed as a file: reading it fails in turn, and says why. A link in a circle, or
/// a broken link to something else, is no concern.
fn path_to_report(error: &walkdir::Error) -> Option<PathBuf> {
    if error.loop_ancestor().is_some() {
        return None;
    }
    let path = error.path()?;
    if !path.is_dir() && !is_exchange_file(path) {
        return None;
    }
    Some(path.to_owned())
}
