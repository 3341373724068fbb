//! Writes generated files.

use std::path::Path;
use std::{fs, io, process};

use crate::error::Error;

/// Whether the file has that content, but for the line ends that a checkout may have converted.
pub fn is_current(path: &Path, content: &[u8]) -> bool {
    // Reading a pipe or a terminal would wait for input.
    if !path.is_file() {
        return false;
    }
    let Ok(found) = fs::read(path) else {
        return false;
    };
    let without_returns = found.iter().filter(|&&byte| byte != b'\r');
    found == content || without_returns.eq(content)
}

/// Replaces the file in one step, so that a failure leaves the old one. An equal file keeps its time stamp.
pub fn write_if_changed(path: &Path, content: &[u8]) -> Result<(), Error> {
    if is_current(path, content) {
        return Ok(());
    }
    replace(path, content).map_err(|cause| Error::io("write", path, &cause))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    // A device such as /dev/stdout is written to, not replaced.
    if path.exists() && !path.is_file() {
        return fs::write(path, content);
    }
    // A link stays a link.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if let Some(folder) = target.parent() {
        fs::create_dir_all(folder)?;
    }
    let draft = target.with_added_extension(format!("{}.tmp", process::id()));
    let result = fs::write(&draft, content).and_then(|()| fs::rename(&draft, &target));
    if result.is_err() {
        // The first error is the one to report, and the draft may never have been made.
        fs::remove_file(&draft).ok();
    }
    result
}
