//! The files that a run is to leave behind: it either writes them, or checks them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use expressc_build::internal::{is_current, write_if_changed};
use expressc_syntax::printable;

use crate::outcome::{Failure, Outcome};
use crate::terminal;

#[derive(Default)]
pub struct Output {
    files: BTreeMap<PathBuf, Vec<u8>>,
    /// What an earlier run wrote, and this one does not.
    leftovers: Vec<PathBuf>,
}

impl Output {
    pub fn add(&mut self, path: PathBuf, content: impl Into<Vec<u8>>) {
        self.files.insert(path, content.into());
    }

    /// Notes for removal the Rust files below `folder` that are ours and have not been added.
    ///
    /// Links are not followed, so nothing outside the folder is removed.
    pub fn note_leftovers(
        &mut self,
        folder: &Path,
        is_ours: &dyn Fn(&Path) -> bool,
    ) -> io::Result<()> {
        if !folder
            .symlink_metadata()
            .is_ok_and(|metadata| metadata.is_dir())
        {
            return Ok(());
        }
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            let is_rust = entry.file_type()?.is_file() && path.extension() == Some("rs".as_ref());
            if !is_rust {
                self.note_leftovers(&path, is_ours)?;
            } else if !self.files.contains_key(&path) && is_ours(&path) {
                self.leftovers.push(path);
            }
        }
        Ok(())
    }

    pub fn write(&self) -> Result<(), Failure> {
        for (path, content) in &self.files {
            write_if_changed(path, content)?;
        }
        for path in &self.leftovers {
            fs::remove_file(path)
                .map_err(|cause| format!("cannot remove {}: {cause}", path.display()))?;
            remove_emptied_folders(path);
        }
        Ok(())
    }

    /// Names the files that [`write`](Self::write) would change or remove.
    pub fn check(&self) -> Result<Outcome, Failure> {
        let mut stale: Vec<_> = self.leftovers.iter().collect();
        for (path, content) in &self.files {
            if !is_current(path, content) {
                stale.push(path);
            }
        }
        if stale.is_empty() {
            return Ok(Outcome::Sound);
        }
        stale.sort();
        for path in stale {
            let path = path.display().to_string();
            terminal::print(&format!("{} is stale\n", printable(&path)))?;
        }
        terminal::print("Run the same command without --check to bring it up to date.\n")?;
        Ok(Outcome::Faulty)
    }
}

/// `remove_dir` fails at the first folder that still holds something.
fn remove_emptied_folders(removed_file: &Path) {
    for folder in removed_file.ancestors().skip(1) {
        if fs::remove_dir(folder).is_err() {
            return;
        }
    }
}
