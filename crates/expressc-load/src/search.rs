//! Finds the files of the search folders that may declare a schema, reading no further than it must.

use std::collections::VecDeque;
use std::path::PathBuf;

use expressc_syntax::{Decoded, schema_name_candidates};
use rustc_hash::FxHashMap;

use super::{LoadError, folder};

pub(super) struct Search<'r> {
    /// The search folders that have not been opened yet.
    unlisted: std::slice::Iter<'r, PathBuf>,
    /// The files that have been listed, but not scanned.
    unread: VecDeque<PathBuf>,
    /// The files that have been scanned, in the order of the search.
    pub files: Vec<PathBuf>,
    /// The folders that have been listed, subfolders too.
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
        Ok(Search {
            unlisted: folders.iter(),
            unread: VecDeque::new(),
            files: Vec::new(),
            folders: Vec::new(),
            failures: Vec::new(),
            candidates: FxHashMap::default(),
            last: None,
        })
    }

    /// The position of a file that seems to declare the schema, after `skipped` others that do.
    pub fn candidate(&mut self, name: &str, skipped: usize) -> Option<usize> {
        loop {
            if let Some(positions) = self.candidates.get(name)
                && let Some(&position) = positions.get(skipped)
            {
                return Some(position);
            }
            let path = self.next_file()?;
            self.scan(path);
        }
    }

    pub fn read(&mut self, position: usize) -> Result<Decoded, LoadError> {
        if position + 1 == self.files.len()
            && let Some(decoded) = self.last.take()
        {
            return Ok(decoded);
        }
        folder::read(&self.files[position])
    }

    /// Of the schemas in the files that have been scanned.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.candidates.keys().map(String::as_str)
    }

    fn next_file(&mut self) -> Option<PathBuf> {
        while self.unread.is_empty() {
            let listing = folder::list(self.unlisted.next()?);
            self.unread.extend(listing.files);
            self.folders.extend(listing.folders);
            self.failures.extend(listing.failures);
        }
        self.unread.pop_front()
    }

    fn scan(&mut self, path: PathBuf) {
        // One text at a time is enough to hold.
        self.last = None;
        let decoded = match folder::read(&path) {
            Ok(decoded) => decoded,
            Err(failure) => {
                self.failures.push(failure);
                return;
            }
        };
        let position = self.files.len();
        for name in schema_name_candidates(&decoded.text) {
            let positions = self
                .candidates
                .entry(name.to_ascii_lowercase())
                .or_default();
            if positions.last() != Some(&position) {
                positions.push(position);
            }
        }
        self.files.push(path);
        self.last = Some(decoded);
    }
}
