//! Why the schemas could not be loaded at all.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use expressc_syntax::printable;

#[derive(Debug)]
pub enum LoadError {
    /// A given file or folder, or a folder to search.
    Unreadable { path: PathBuf, source: io::Error },
    /// A given folder has no `*.exp` file.
    EmptyFolder(PathBuf),
    /// A schema that was asked for by name.
    NotFound {
        name: String,
        searched: Vec<PathBuf>,
        closest: Option<String>,
    },
}

impl LoadError {
    pub(super) fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> LoadError {
        |source| LoadError::Unreadable {
            path: path.to_owned(),
            source,
        }
    }
}

/// Says where a schema was sought.
pub(super) fn places_searched(folders: &[PathBuf]) -> String {
    let folders: Vec<_> = folders
        .iter()
        .map(|folder| format!("`{}`", folder.display()))
        .collect();
    match folders[..] {
        [] => {
            "searched the given files and the bundled schemas; name further folders with `-I`, or `include` in build.rs"
                .to_owned()
        }
        _ => format!("searched the given files, the *.exp files below {}, and the bundled schemas", folders.join(", ")),
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&match self {
            LoadError::Unreadable { path, source } => {
                format!("cannot read `{}`: {source}", path.display())
            }
            LoadError::EmptyFolder(path) => {
                format!("there is no *.exp file below `{}`", path.display())
            }
            LoadError::NotFound {
                name,
                searched,
                closest,
            } => {
                let meant = closest
                    .as_ref()
                    .map(|closest| format!(" (did you mean `{closest}`?)"))
                    .unwrap_or_default();
                format!(
                    "cannot find the schema `{name}`{meant}: {}",
                    places_searched(searched)
                )
            }
        }))
    }
}

impl std::error::Error for LoadError {}
