//! Looks for an edition in the user's folders and in the cache.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::PathBuf;

use super::cache::Cache;
use super::edition::Edition;

#[derive(Debug)]
pub struct Places {
    folders: Vec<PathBuf>,
    /// The schema files below `folders`, once they have been listed.
    files: OnceCell<Vec<PathBuf>>,
    cache: Cache,
    /// By id, so that a run over many files hashes each schema once, and does not try a failed download again.
    found: HashMap<String, Option<PathBuf>>,
    fetched: HashMap<String, Result<PathBuf, String>>,
}

impl Places {
    pub fn new(folders: Vec<PathBuf>) -> Self {
        Self {
            folders,
            files: OnceCell::new(),
            cache: Cache::of_user(),
            found: HashMap::new(),
            fetched: HashMap::new(),
        }
    }

    /// A file in a folder is known by its hash, whatever it is called.
    pub fn find(&mut self, edition: &Edition) -> Option<PathBuf> {
        if let Some(known) = self.found.get(&edition.id) {
            return known.clone();
        }
        let in_folder = self
            .files()
            .iter()
            .find(|file| edition.is_at(file))
            .cloned();
        let path = in_folder.or_else(|| self.cache.find(edition));
        self.found.insert(edition.id.clone(), path.clone());
        path
    }

    /// Downloads the edition if it is nowhere.
    pub fn fetch(&mut self, edition: &Edition) -> Result<PathBuf, String> {
        if let Some(path) = self.find(edition) {
            return Ok(path);
        }
        let result = self.fetched.entry(edition.id.clone());
        result.or_insert_with(|| self.cache.get(edition)).clone()
    }

    fn files(&self) -> &[PathBuf] {
        self.files.get_or_init(|| {
            let folders = self.folders.iter();
            folders
                .flat_map(|folder| expressc_load::schema_files(folder))
                .collect()
        })
    }
}
