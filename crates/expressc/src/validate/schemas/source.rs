//! Loads the schemas of one request, and compiles each root once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

use expressc_eval::Validator;
use expressc_load::{LoadError, Request, load, load_from, with_large_stack};
use expressc_program::Options;
use expressc_resolve::ir::{Library, SchemaId};
use expressc_syntax::Diagnostic;

use super::Schema;
use crate::catalogue::{self, Edition};
use crate::terminal::counted;
use crate::validate::known::WithConditions;

const FAULTS_SHOWN: usize = 10;
const ROOTS_SHOWN: usize = 10;

pub struct Source {
    library: Arc<Library>,
    /// Those that were asked for, by file or by name.
    given: Vec<SchemaId>,
    /// Those of them that no other imports.
    roots: Vec<SchemaId>,
    /// The files that were read, which leaves out the bundled ones.
    read: Vec<PathBuf>,
    /// Known if the request was for just the file of an edition. The library then has the edition's conditions too.
    edition: Option<&'static Edition>,
    compiled: HashMap<SchemaId, Arc<Schema>>,
}

/// Why a request gave no schema.
#[derive(Clone)]
pub enum Unusable {
    /// Nothing declares the schema. This is a name that is declared, and is spelt nearly the same.
    NotFound {
        closest: Option<String>,
    },
    Faulty(String),
}

impl Unusable {
    /// For a request by path, which seeks no name.
    pub fn cause(self, path: &Path) -> String {
        match self {
            Self::Faulty(cause) => cause,
            Self::NotFound { .. } => format!("{} declares no schema", path.display()),
        }
    }
}

pub enum Loading {
    /// It compiles while the first file is read.
    Running(JoinHandle<Result<Source, Unusable>>),
    /// No thread could be had for it.
    Waiting(Request),
}

pub fn request_by_name(name: &str, includes: &[PathBuf]) -> Request {
    Request {
        names: vec![name.to_owned()],
        ..lenient_request(includes)
    }
}

pub fn request_by_path(path: &Path, includes: &[PathBuf]) -> Request {
    Request {
        files: vec![path.to_owned()],
        ..lenient_request(includes)
    }
}

/// A fault inside a rule stops only the rules that reach it.
fn lenient_request(includes: &[PathBuf]) -> Request {
    Request {
        includes: includes.to_vec(),
        lenient: true,
        errors_only: true,
        ..Request::default()
    }
}

impl Loading {
    pub fn start(request: Request, options: &Options) -> Self {
        let own_request = request.clone();
        let options = options.clone();
        let load = move || with_large_stack(|| Source::new(&own_request, &options));
        match thread::Builder::new().spawn(load) {
            Ok(thread) => Self::Running(thread),
            Err(_) => Self::Waiting(request),
        }
    }

    pub fn finish(self, options: &Options) -> Result<Source, Unusable> {
        match self {
            Self::Running(thread) => thread
                .join()
                .unwrap_or_else(|payload| std::panic::resume_unwind(payload)),
            Self::Waiting(request) => Source::new(&request, options),
        }
    }
}

impl Source {
    pub fn new(request: &Request, options: &Options) -> Result<Self, Unusable> {
        let edition = match &request.files[..] {
            [file] => catalogue::identify(file),
            _ => None,
        };
        let loaded = match edition.and_then(WithConditions::of) {
            Some(texts) => load_from(request, &texts),
            None => load(request),
        };
        let mut loaded = loaded.map_err(unusable)?;
        if loaded.has_errors() {
            loaded.diagnostics.retain(Diagnostic::is_error);
            let count = counted(loaded.diagnostics.len(), "error");
            loaded.diagnostics.truncate(FAULTS_SHOWN);
            return Err(Unusable::Faulty(format!(
                "the schema has {count}; `expressc check` lists all\n\n{}",
                loaded.render(false)
            )));
        }
        let mut source = Self {
            roots: loaded.roots(),
            library: Arc::new(loaded.library),
            given: loaded.given,
            read: loaded.read,
            edition,
            compiled: HashMap::new(),
        };
        // With no choice to make, this need not wait for the file.
        if let [only] = source.given[..] {
            source.compile(only, options);
        }
        Ok(source)
    }

    pub fn find(&self, name: &str) -> Option<SchemaId> {
        let mut candidates = self.roots.iter().chain(&self.given).copied();
        candidates.find(|&id| self.library[id].name.eq_ignore_ascii_case(name))
    }

    pub fn only_root(&self) -> Result<SchemaId, String> {
        match self.roots[..] {
            [root] => return Ok(root),
            [] => return Err("the file of --schema declares no schema".to_owned()),
            _ => {}
        }
        let shown = self.roots.iter().take(ROOTS_SHOWN);
        let names: Vec<&str> = shown.map(|&id| self.library[id].name.as_str()).collect();
        Err(format!(
            "--schema holds several schemas ({}), and FILE_SCHEMA names none of them; choose one with \
             `--schema NAME -I DIR`",
            names.join(", ")
        ))
    }

    pub fn compile(&mut self, root: SchemaId, options: &Options) -> Arc<Schema> {
        if let Some(schema) = self.compiled.get(&root) {
            return Arc::clone(schema);
        }
        let file = self.file_of(root);
        let schema = match self.reload_as_edition(file.as_deref(), options) {
            Some(schema) => schema,
            None => Arc::new(Schema {
                name: self.library[root].name.to_ascii_lowercase(),
                edition: self.edition,
                file,
                validator: Validator::new(Arc::clone(&self.library), root, options),
                rules: OnceLock::new(),
            }),
        };
        self.compiled.insert(root, Arc::clone(&schema));
        schema
    }

    /// An edition that was found by its name, or in a folder, has been loaded without its conditions.
    fn reload_as_edition(&self, file: Option<&Path>, options: &Options) -> Option<Arc<Schema>> {
        if self.edition.is_some() {
            return None;
        }
        let file = file?;
        catalogue::identify(file)?;
        let mut source = Self::new(&request_by_path(file, &[]), options).ok()?;
        let root = source.only_root().ok()?;
        Some(source.compile(root, options))
    }

    fn file_of(&self, root: SchemaId) -> Option<PathBuf> {
        let shown = self.library.sources.file(self.library[root].span)?.name();
        let mut read = self.read.iter();
        read.find(|path| path.display().to_string() == shown)
            .cloned()
    }
}

fn unusable(error: LoadError) -> Unusable {
    match error {
        LoadError::NotFound { closest, .. } => Unusable::NotFound { closest },
        other => Unusable::Faulty(other.to_string()),
    }
}
