//! Exchange files that are packed with gzip or zip. The first bytes tell which it is, not the name.

#[cfg(feature = "archives")]
mod gzip;
#[cfg(feature = "archives")]
mod pack;
#[cfg(feature = "archives")]
mod unpack;
#[cfg(feature = "archives")]
mod zip;

use std::path::Path;

#[cfg(feature = "archives")]
pub(super) use pack::{pack, packing_for};
#[cfg(feature = "archives")]
pub(super) use unpack::unpack;

/// How the names of exchange files end, in lower case. `.gz` or `.zip` may follow.
pub const EXTENSIONS: [&str; 6] = ["stp", "step", "p21", "ifc", "stpz", "ifczip"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Gzip,
    Zip,
}

impl Format {
    /// Four bytes are enough to tell.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            // The second is an archive without members.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ => None,
        }
    }
}

/// Whether a file in a folder or an archive is an exchange file, judged by its name.
#[must_use]
pub fn is_exchange_file(path: &Path) -> bool {
    if is_metadata(path) {
        return false;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.to_ascii_lowercase();
    let unpacked = name.strip_suffix(".gz").or(name.strip_suffix(".zip"));
    match unpacked.unwrap_or(&name).rsplit_once('.') {
        Some((_, extension)) => EXTENSIONS.contains(&extension),
        None => false,
    }
}

/// An archive made on macOS has a `._` file of metadata beside each real one.
fn is_metadata(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b"._")
}
