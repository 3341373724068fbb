//! Finds the schemas for each file, and compiles each one once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

use expressc_eval::{Rule, Validator};
use expressc_load::{LoadError, Request, load, with_large_stack};
use expressc_program::Options;
use expressc_resolve::ir::{Library, SchemaId};
use expressc_runtime::__private::internal::{Store, schema_name};
use expressc_syntax::Diagnostic;

use super::publisher;
use crate::options::as_identifier;
use crate::outcome::Failure;
use crate::terminal::counted;

const FAULTS_SHOWN: usize = 10;
const ROOTS_SHOWN: usize = 10;
/// Each schema takes a copy of the file, and each name a search.
const MAX_SCHEMAS_OF_A_FILE: usize = 16;

/// A root schema, ready to check files.
pub struct Schema {
    /// In lower case.
    pub name: String,
    pub validator: Validator,
    rules: OnceLock<HashMap<String, Rule>>,
}

impl Schema {
    /// By their names in lower case.
    pub fn rules(&self) -> &HashMap<String, Rule> {
        self.rules.get_or_init(|| self.validator.rules())
    }
}

pub struct Schemas {
    includes: Vec<PathBuf>,
    options: Options,
    /// What `--schema` names, until it is needed.
    loading: Option<Loading>,
    /// The same, from then on.
    chosen: Option<Source>,
    /// What the search for each name in a FILE_SCHEMA has given, by that name in lower case.
    searched: HashMap<String, Result<Source, String>>,
}

enum Loading {
    /// It compiles while the first file is read.
    Running(JoinHandle<Result<Source, String>>),
    /// No thread could be had for it.
    Waiting(Request),
}

/// The schemas of one request.
struct Source {
    library: Arc<Library>,
    /// Those that were asked for, by file or by name.
    given: Vec<SchemaId>,
    /// Those of them that no other imports.
    roots: Vec<SchemaId>,
    compiled: HashMap<SchemaId, Arc<Schema>>,
}

impl Schemas {
    /// Starts to compile the schema that the user chose.
    pub fn new(chosen: Option<&Path>, includes: Vec<PathBuf>, options: Options) -> Self {
        let loading = chosen.map(|chosen| Loading::start(request_for(chosen, &includes), &options));
        Self {
            includes,
            options,
            loading,
            chosen: None,
            searched: HashMap::new(),
        }
    }

    /// Fails if the schema that the user chose is of no use.
    pub fn await_chosen(&mut self) -> Result<(), Failure> {
        if let Some(loading) = self.loading.take() {
            self.chosen = Some(loading.finish(&self.options)?);
        }
        Ok(())
    }

    /// Those that the file names and that can be had, in its order. Fails if that leaves none.
    pub fn for_file(&mut self, store: &Store) -> Result<Vec<Arc<Schema>>, String> {
        let names = names_in_header(store);
        // `--schema` holds whatever FILE_SCHEMA says.
        if let Some(chosen) = &mut self.chosen
            && !names.iter().any(|name| chosen.find(name).is_some())
        {
            let root = chosen.only_root()?;
            return Ok(vec![chosen.compile(root, &self.options)]);
        }

        let mut schemas = Vec::new();
        let mut first_failure = None;
        for name in &names {
            match self.named(name) {
                Ok(schema) => schemas.push(schema),
                Err(failure) => first_failure = first_failure.or(Some(failure)),
            }
        }
        if schemas.is_empty() {
            let nameless = "its FILE_SCHEMA names no schema; choose one with --schema";
            return Err(first_failure.unwrap_or_else(|| nameless.to_owned()));
        }
        Ok(schemas)
    }

    fn named(&mut self, name: &str) -> Result<Arc<Schema>, String> {
        if let Some(chosen) = &mut self.chosen
            && let Some(root) = chosen.find(name)
        {
            return Ok(chosen.compile(root, &self.options));
        }
        let search = || Source::new(&request_by_name(name, &self.includes), &self.options);
        let entry = self.searched.entry(name.to_ascii_lowercase());
        let source = match entry.or_insert_with(search) {
            Ok(source) => source,
            Err(failure) => return Err(failure.clone()),
        };
        let root = match source.find(name) {
            Some(root) => root,
            None => source.only_root()?,
        };
        Ok(source.compile(root, &self.options))
    }
}

/// Each once.
fn names_in_header(store: &Store) -> Vec<&str> {
    let mut names: Vec<&str> = Vec::new();
    for entry in &store.header().schemas {
        if let Some(name) = schema_name(entry)
            && names.len() < MAX_SCHEMAS_OF_A_FILE
            && !names.iter().any(|known| known.eq_ignore_ascii_case(name))
        {
            names.push(name);
        }
    }
    names
}

/// The argument of `--schema` is a name if it could be one and no file is called so.
fn request_for(chosen: &Path, includes: &[PathBuf]) -> Request {
    match as_identifier(chosen) {
        Some(name) if !chosen.is_file() => request_by_name(name, includes),
        _ => Request {
            files: vec![chosen.to_owned()],
            ..lenient_request(includes)
        },
    }
}

fn request_by_name(name: &str, includes: &[PathBuf]) -> Request {
    Request {
        names: vec![name.to_owned()],
        ..lenient_request(includes)
    }
}

/// A fault inside a rule stops only the rules that reach it.
fn lenient_request(includes: &[PathBuf]) -> Request {
    Request {
        includes: includes.to_vec(),
        lenient: true,
        ..Request::default()
    }
}

impl Loading {
    fn start(request: Request, options: &Options) -> Self {
        let own_request = request.clone();
        let options = options.clone();
        let load = move || with_large_stack(|| Source::new(&own_request, &options));
        match thread::Builder::new().spawn(load) {
            Ok(thread) => Self::Running(thread),
            Err(_) => Self::Waiting(request),
        }
    }

    fn finish(self, options: &Options) -> Result<Source, String> {
        match self {
            Self::Running(thread) => thread
                .join()
                .unwrap_or_else(|payload| std::panic::resume_unwind(payload)),
            Self::Waiting(request) => Source::new(&request, options),
        }
    }
}

impl Source {
    fn new(request: &Request, options: &Options) -> Result<Self, String> {
        let mut loaded = load(request).map_err(describe)?;
        if loaded.has_errors() {
            loaded.diagnostics.retain(Diagnostic::is_error);
            let count = counted(loaded.diagnostics.len(), "error");
            loaded.diagnostics.truncate(FAULTS_SHOWN);
            return Err(format!(
                "the schema has {count}; `expressc check` lists all\n\n{}",
                loaded.render(false)
            ));
        }
        let mut source = Self {
            roots: loaded.roots(),
            library: Arc::new(loaded.library),
            given: loaded.given,
            compiled: HashMap::new(),
        };
        // With no choice to make, this need not wait for the file.
        if let [only] = source.given[..] {
            source.compile(only, options);
        }
        Ok(source)
    }

    fn find(&self, name: &str) -> Option<SchemaId> {
        let mut candidates = self.roots.iter().chain(&self.given).copied();
        candidates.find(|&id| self.library[id].name.eq_ignore_ascii_case(name))
    }

    fn only_root(&self) -> Result<SchemaId, String> {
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

    fn compile(&mut self, root: SchemaId, options: &Options) -> Arc<Schema> {
        let schema = self.compiled.entry(root).or_insert_with(|| {
            Arc::new(Schema {
                name: self.library[root].name.to_ascii_lowercase(),
                validator: Validator::new(Arc::clone(&self.library), root, options),
                rules: OnceLock::new(),
            })
        });
        Arc::clone(schema)
    }
}

fn describe(error: LoadError) -> String {
    match error {
        LoadError::NotFound {
            name,
            searched,
            closest,
        } => publisher::not_found(&name, &searched, closest.as_deref()),
        other => other.to_string(),
    }
}
