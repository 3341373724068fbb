//! Finds the exchange files below a folder.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::outcome::Failure;

const EXTENSIONS: [&str; 6] = ["stp", "step", "p21", "ifc", "stpz", "ifczip"];

/// Replaces each folder by its exchange files, in the order of their names.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() || path == Path::new("-") {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_file() && is_exchange_file(entry.path()) => {
                    files.push(entry.into_path())
                }
                Ok(_) => {}
                Err(error) if error.loop_ancestor().is_some() => {}
                // Reading it fails in turn, and says why. A broken link to something else is no concern.
                Err(error) => files.extend(
                    error
                        .path()
                        .filter(|path| path.is_dir() || is_exchange_file(path))
                        .map(Path::to_owned),
                ),
            }
        }
        if files.len() == before {
            return Err(format!(
                "there is no exchange file ({}) below `{}`",
                patterns(),
                path.display()
            )
            .into());
        }
    }
    Ok(files)
}

pub fn patterns() -> String {
    EXTENSIONS
        .map(|extension| format!("*.{extension}"))
        .join(", ")
}

/// By its name. An archive made on macOS has a `._` file of metadata beside each real one.
pub fn is_exchange_file(path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    let packed = name
        .strip_suffix(".gz")
        .or(name.strip_suffix(".zip"))
        .unwrap_or(&name);
    !name.starts_with("._")
        && packed
            .rsplit_once('.')
            .is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}
