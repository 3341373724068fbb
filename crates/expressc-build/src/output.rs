//! Writes generated files.

use std::path::Path;
use std::{fs, process};

use crate::error::Error;

/// Whether the file has that content, but for the line ends that a checkout may have converted.
pub fn is_current(path: &Path, content: &[u8]) -> bool {
    let is_regular = path.metadata().is_ok_and(|metadata| metadata.is_file());
    is_regular
        && fs::read(path).is_ok_and(|found| {
            found == content || found.iter().filter(|&&byte| byte != b'\r').eq(content)
        })
}

/// Replaces the file in one step, so that a failure leaves the old one. An equal file keeps its time stamp.
pub fn write_if_changed(path: &Path, content: &[u8]) -> Result<(), Error> {
    if is_current(path, content) {
        return Ok(());
    }
    let failed = |cause| Error::io("write", path, &cause);
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, content).map_err(failed);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    target
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .map_err(failed)?;
    let draft = target.with_added_extension(format!("{}.tmp", process::id()));
    let written = fs::write(&draft, content).and_then(|()| fs::rename(&draft, &target));
    written
        .inspect_err(|_| _ = fs::remove_file(&draft))
        .map_err(failed)
}
