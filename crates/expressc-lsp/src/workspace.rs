//! The schema files of the editor's folders, and its open buffers, which take their place.
//!
//! Of a file on the disk only an index is kept, so that finding an import reads no other file. A file is known by its
//! canonical path, since links may give it several.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

use expressc_load::{LoadError, Texts, read_schema_file, schema_files};
use expressc_syntax::{Decoded, decode, schema_name_candidates};
use lsp_types::TextDocumentContentChangeEvent;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lines::Lines;
use crate::symbols::{self, Declared};
use crate::uri;

#[derive(Default)]
pub(crate) struct Workspace {
    /// Those of the editor, and then those of the options.
    pub folders: Vec<PathBuf>,
    pub files: BTreeMap<PathBuf, File>,
    /// The files that seem to declare each schema, in the order of the search.
    by_schema: FxHashMap<String, Vec<PathBuf>>,
}

/// All names are in lower case.
#[derive(Default)]
pub(crate) struct File {
    /// As the editor spells it, or as a folder leads to it.
    pub uri: String,
    pub buffer: Option<Buffer>,
    /// The time and the size of the file on the disk when it was indexed.
    stamp: Option<(SystemTime, u64)>,
    /// Its position in the search.
    rank: usize,
    /// Those that it seems to declare.
    schemas: Vec<String>,
    /// Made when a request first needs them, as is `outline`.
    words: OnceLock<FxHashSet<String>>,
    outline: OnceLock<Vec<Declared>>,
}

pub(crate) struct Buffer {
    pub text: String,
    pub version: i32,
}

/// The analyses that a change outdates.
pub(crate) enum Outdated {
    /// Those that have read one of these files.
    Readers(Vec<PathBuf>),
    /// An import may now lead elsewhere.
    All,
}

impl Workspace {
    /// A buffer that is no file has its URI for a path.
    pub fn path_of(&self, uri: &str) -> PathBuf {
        let mut files = self.files.iter();
        if let Some((path, _)) = files.find(|(_, file)| file.buffer.is_some() && file.uri == uri) {
            return path.clone();
        }
        uri::to_path(uri).map_or_else(|| uri.into(), |path| canonical(&path))
    }

    pub fn buffer(&self, path: &Path) -> Option<&Buffer> {
        self.files.get(path)?.buffer.as_ref()
    }

    pub fn open_files(&self) -> impl Iterator<Item = &PathBuf> {
        let open = self.files.iter().filter(|(_, file)| file.buffer.is_some());
        open.map(|(path, _)| path)
    }

    pub fn open(&mut self, uri: &str, buffer: Buffer) -> Outdated {
        let path = self.path_of(uri);
        let file = self.files.entry(path.clone()).or_default();
        uri.clone_into(&mut file.uri);
        file.buffer = Some(buffer);
        self.index(vec![path])
    }

    pub fn edit(
        &mut self,
        path: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) -> Outdated {
        let Some(buffer) = self
            .files
            .get_mut(path)
            .and_then(|file| file.buffer.as_mut())
        else {
            return Outdated::Readers(Vec::new());
        };
        buffer.version = version;
        for change in changes {
            buffer.apply(change);
        }
        self.index(vec![path.to_owned()])
    }

    pub fn close(&mut self, path: &Path) -> Outdated {
        if let Some(file) = self.files.get_mut(path) {
            file.buffer = None;
        }
        self.index(vec![path.to_owned()])
    }

    /// Catches up with the disk.
    pub fn refresh(&mut self) -> Outdated {
        let mut earlier = std::mem::take(&mut self.files);
        let mut changed = Vec::new();
        for (rank, spelled) in self.listing(&earlier).into_iter().enumerate() {
            let path = canonical(&spelled);
            if self.files.contains_key(&path) {
                continue;
            }
            let mut file = earlier.remove(&path).unwrap_or_default();
            file.rank = rank;
            if file.buffer.is_none() {
                file.uri = uri::of_path(&spelled);
                let stamp = stamp_of(&path);
                if std::mem::replace(&mut file.stamp, stamp) != stamp {
                    changed.push(path.clone());
                }
            }
            self.files.insert(path, file);
        }

        let mut has_lost_a_file = false;
        for (path, mut file) in earlier {
            if file.buffer.is_some() {
                file.rank = usize::MAX;
                self.files.insert(path, file);
            } else {
                has_lost_a_file = true;
            }
        }
        let outdated = self.index(changed);
        self.sort_by_schema();
        if has_lost_a_file {
            Outdated::All
        } else {
            outdated
        }
    }

    /// The files below the folders, and then those beside an open file.
    fn listing(&self, files: &BTreeMap<PathBuf, File>) -> Vec<PathBuf> {
        let mut listing: Vec<PathBuf> = self
            .folders
            .iter()
            .flat_map(|folder| schema_files(folder))
            .collect();
        let folders: Vec<PathBuf> = self
            .folders
            .iter()
            .map(|folder| canonical(folder))
            .collect();
        for (path, file) in files {
            if file.buffer.is_some() && !folders.iter().any(|folder| path.starts_with(folder)) {
                listing.extend(neighbours(path));
            }
        }
        listing
    }

    fn index(&mut self, paths: Vec<PathBuf>) -> Outdated {
        let mut schemas_changed = false;
        for path in &paths {
            let Some(file) = self.files.get_mut(path) else {
                continue;
            };
            let schemas = match &file.buffer {
                Some(buffer) => schemas_in(&buffer.text),
                None => read_schema_file(path)
                    .map(|read| schemas_in(&read.text))
                    .unwrap_or_default(),
            };
            schemas_changed |= schemas != file.schemas;
            file.schemas = schemas;
            file.words.take();
            file.outline.take();
        }
        if !schemas_changed {
            return Outdated::Readers(paths);
        }
        self.sort_by_schema();
        Outdated::All
    }

    fn sort_by_schema(&mut self) {
        let mut files: Vec<_> = self.files.iter().collect();
        files.sort_by_key(|(_, file)| file.rank);
        self.by_schema.clear();
        for (path, file) in files {
            for schema in &file.schemas {
                self.by_schema
                    .entry(schema.clone())
                    .or_default()
                    .push(path.clone());
            }
        }
    }

    pub fn read(&self, path: &Path) -> Result<Decoded, LoadError> {
        match self.buffer(path) {
            Some(buffer) => Ok(buffer.decoded()),
            None => read_schema_file(path),
        }
    }

    /// Of several editions of a schema, the one in the folder nearest to the importing file comes first.
    fn declaring(&self, schema: &str, importer: &Path) -> Vec<&Path> {
        let all = self.by_schema.get(schema).into_iter().flatten();
        let mut paths: Vec<&Path> = all.map(PathBuf::as_path).collect();
        paths.sort_by_key(|path| {
            let pairs = path.components().zip(importer.components());
            let shared = pairs.take_while(|(first, second)| first == second).count();
            (
                std::cmp::Reverse(shared),
                path.parent() != importer.parent(),
            )
        });
        paths
    }

    pub fn schema_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.by_schema.keys().map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    /// The word is in lower case.
    pub fn has_word(&self, path: &Path, word: &str) -> bool {
        let Some(file) = self.files.get(path) else {
            return false;
        };
        let find_words = || {
            self.read(path)
                .map(|read| words_in(read.text))
                .unwrap_or_default()
        };
        file.words.get_or_init(find_words).contains(word)
    }

    /// The schemas of a file as the parser finds them. Its index also has what only a remark calls a schema.
    pub fn outline(&self, path: &Path) -> &[Declared] {
        match self.files.get(path) {
            Some(file) => file.outline.get_or_init(|| symbols::outline(self, path)),
            None => &[],
        }
    }

    fn declares(&self, path: &Path, schema: &str) -> bool {
        let mut schemas = self.outline(path).iter();
        schemas.any(|declared| declared.name.eq_ignore_ascii_case(schema))
    }

    /// The file, and those that may import from it, directly or not, because they have the name of one of its schemas.
    pub fn dependents(&self, start: &Path) -> Vec<PathBuf> {
        let mut found = vec![start.to_owned()];
        let mut others: Vec<&PathBuf> = self.files.keys().filter(|path| *path != start).collect();
        let mut next = 0;
        while let Some(exporter) = found.get(next).cloned() {
            for schema in self.outline(&exporter) {
                let name = schema.name.to_ascii_lowercase();
                let imports_it = |importer: &mut &PathBuf| {
                    self.has_word(importer, &name)
                        && self.source_of(&name, importer) == Some(exporter.as_path())
                };
                found.extend(others.extract_if(.., imports_it).cloned());
            }
            next += 1;
        }
        found
    }

    /// The file from which another would import the schema. That may be the importer itself.
    fn source_of(&self, schema: &str, importer: &Path) -> Option<&Path> {
        let mut candidates = self.declaring(schema, importer).into_iter();
        candidates.find(|path| self.declares(path, schema))
    }
}

impl Buffer {
    fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            self.text = change.text;
            return;
        };
        let lines = Lines::of(&self.text);
        let start = lines.offset(&self.text, range.start);
        let end = lines.offset(&self.text, range.end).max(start);
        self.text.replace_range(start..end, &change.text);
    }

    /// Every token keeps its line and column, which `decode` alone does not see to.
    fn decoded(&self) -> Decoded {
        let mut text = match self.text.strip_prefix('\u{feff}') {
            Some(rest) => format!(" {rest}"),
            None => self.text.clone(),
        };
        if text.contains("\r\r\n") {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        decode(text.into_bytes())
    }
}

/// The workspace as one file sees it.
pub(crate) struct View<'w> {
    pub workspace: &'w Workspace,
    pub importer: &'w Path,
    /// What some files would hold after an edit that is being tried.
    pub drafts: &'w FxHashMap<PathBuf, String>,
}

impl Texts for View<'_> {
    fn read(&self, path: &Path) -> Result<Decoded, LoadError> {
        match self.drafts.get(path) {
            Some(draft) => Ok(decode(draft.clone().into_bytes())),
            None => self.workspace.read(path),
        }
    }

    fn declaring(&self, schema: &str) -> Vec<&Path> {
        self.workspace.declaring(schema, self.importer)
    }

    fn schema_names(&self) -> Vec<&str> {
        self.workspace.schema_names()
    }
}

/// A file that has not been saved yet is known by its folder's canonical path.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    let by_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize()
        .ok()
        .or_else(by_folder)
        .unwrap_or_else(|| path.to_owned())
}

fn stamp_of(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((
        metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH),
        metadata.len(),
    ))
}

/// Subfolders are left out, because a stray file may lie in the user's home.
fn neighbours(path: &Path) -> Vec<PathBuf> {
    let Some(Ok(entries)) = path.parent().map(Path::read_dir) else {
        return Vec::new();
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"))
            && path.is_file()
    });
    paths.sort_unstable();
    paths
}

fn schemas_in(text: &str) -> Vec<String> {
    let candidates = schema_name_candidates(text).into_iter();
    let mut names: Vec<String> = candidates.map(str::to_ascii_lowercase).collect();
    names.sort_unstable();
    names.dedup();
    names
}

fn words_in(mut text: String) -> FxHashSet<String> {
    text.make_ascii_lowercase();
    let words: FxHashSet<&str> = text
        .split(|character| !is_word_character(character))
        .collect();
    words.into_iter().map(str::to_owned).collect()
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
