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
    /// A line in a table of short names is no pair of names.
    FaultyShortName { path: PathBuf, line: usize },
}

impl LoadError {
    pub(super) fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> LoadError {
        |source| LoadError::Unreadable {
            path: path.to_owned(),
            source,
        }
    }

    pub(super) fn too_large(path: &Path, limit: String) -> LoadError {
        LoadError::Unreadable {
            path: path.to_owned(),
            source: io::Error::new(io::ErrorKind::FileTooLarge, limit),
        }
    }

    fn message(&self) -> String {
        match self {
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
                let hint = match closest {
                    Some(closest) => format!(" (did you mean `{closest}`?)"),
                    None => String::new(),
                };
                let places = places_searched(searched);
                format!("cannot find the schema `{name}`{hint}: {places}")
            }
            LoadError::FaultyShortName { path, line } => format!(
                "{}:{line}: expected an entity's name and its short name, \
                 as in `DATA_ENVIRONMENT DTENV`",
                path.display()
            ),
        }
    }
}

/// Says where a schema was sought.
pub(super) fn places_searched(folders: &[PathBuf]) -> String {
    if folders.is_empty() {
        return "searched the given files and the bundled schemas; \
                name further folders with `-I`, or `include` in build.rs"
            .to_owned();
    }
    let folders: Vec<_> = folders
        .iter()
        .map(|folder| format!("`{}`", folder.display()))
        .collect();
    format!(
        "searched the given files, the *.exp files below {}, and the bundled schemas",
        folders.join(", ")
    )
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.message()))
    }
}

impl std::error::Error for LoadError {}
