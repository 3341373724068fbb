//! Finds the files of the search folders that may declare a schema, reading no further than it must.

use std::collections::VecDeque;
use std::path::PathBuf;

use expressc_syntax::{Decoded, schema_name_candidates};
use rustc_hash::FxHashMap;

use super::{LoadError, folder};

pub(super) struct Search<'r> {
    unlisted: std::slice::Iter<'r, PathBuf>,
    unread: VecDeque<PathBuf>,
    /// The files that have been scanned, in the order of the search.
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    /// What could not be read. That matters only if a schema is then missing.
    pub failures: Vec<LoadError>,
    /// The positions in `files` for each name, in lower case.
    candidates: FxHashMap<String, Vec<usize>>,
    /// The text of the last of `files`, which is the one that a search stops at.
    last: Option<Decoded>,
}

impl<'r> Search<'r> {
    pub fn new(folders: &'r [PathBuf]) -> Result<Self, LoadError> {
        for folder in folders {
            folder.read_dir().map_err(LoadError::unreadable(folder))?;
        }
        let (unread, files, listed, failures, candidates) = Default::default();
        Ok(Search {
            unlisted: folders.iter(),
            unread,
            files,
            folders: listed,
            failures,
            candidates,
            last: None,
        })
    }

    /// The position of the file that is the `nth` to seem to declare the schema.
    pub fn candidate(&mut self, name: &str, nth: usize) -> Option<usize> {
        loop {
            if let Some(&position) = self
                .candidates
                .get(name)
                .and_then(|positions| positions.get(nth))
            {
                return Some(position);
            }
            self.scan_next()?;
        }
    }

    pub fn read(&mut self, position: usize) -> Result<Decoded, LoadError> {
        self.last
            .take_if(|_| position + 1 == self.files.len())
            .map_or_else(|| folder::read(&self.files[position]), Ok)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.candidates.keys().map(String::as_str)
    }

    fn scan_next(&mut self) -> Option<()> {
        let Some(path) = self.unread.pop_front() else {
            let listing = folder::list(self.unlisted.next()?);
            self.unread.extend(listing.files);
            self.folders.extend(listing.folders);
            self.failures.extend(listing.failures);
            return Some(());
        };
        self.last = None;
        match folder::read(&path) {
            Ok(decoded) => {
                for name in schema_name_candidates(&decoded.text) {
                    let positions = self
                        .candidates
                        .entry(name.to_ascii_lowercase())
                        .or_default();
                    positions.extend(
                        (positions.last() != Some(&self.files.len())).then_some(self.files.len()),
                    );
                }
                self.files.push(path);
                self.last = Some(decoded);
            }
            Err(failure) => self.failures.push(failure),
        }
        Some(())
    }
}
