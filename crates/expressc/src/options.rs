//! The options that several subcommands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

#[derive(Debug, Args)]
pub struct Includes {
    /// A folder to search for schemas, before those of EXPRESSC_PATH and the bundled ones
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    includes: Vec<PathBuf>,
}

impl Includes {
    /// Those of `-I`, and then those of `EXPRESSC_PATH`. As in `PATH`, one that does not exist is passed over.
    pub fn folders(&self) -> Vec<PathBuf> {
        let path = std::env::var_os("EXPRESSC_PATH").unwrap_or_default();
        self.includes
            .iter()
            .cloned()
            .chain(std::env::split_paths(&path).filter(|folder| folder.is_dir()))
            .collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// An argument that could be a schema's name rather than a path.
pub fn as_identifier(argument: &Path) -> Option<&str> {
    argument.to_str().filter(|text| {
        text.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    })
}
