//! Why a site could not be written.

use std::path::PathBuf;
use std::{fmt, io};

#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Something that is not ours has a name that the site needs. Nothing was written.
    Occupied(PathBuf),
    Write(PathBuf, io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(path) => write!(
                f,
                "`{}` is in the way, and `expressc doc` did not write it; move it, or choose another folder",
                path.display()
            ),
            Self::Write(path, cause) => write!(f, "cannot write `{}`: {cause}", path.display()),
        }
    }
}

impl std::error::Error for Error {}
