//! Finds the schema for each file, and compiles each one once.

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
use crate::outcome::Failure;
use crate::terminal::counted;

const FAULTS_SHOWN: usize = 10;

/// A root schema, ready to check files.
pub struct Schema {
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
    /// What `--schema` names, while it compiles.
    pending: Option<JoinHandle<Result<Source, String>>>,
    /// The same, if no thread could be had for it.
    unstarted: Option<Request>,
    given: Option<Source>,
    by_name: HashMap<String, Result<Source, String>>,
}

/// The schemas of one request.
struct Source {
    library: Arc<Library>,
    given: Vec<SchemaId>,
    roots: Vec<SchemaId>,
    compiled: HashMap<SchemaId, Arc<Schema>>,
}

impl Schemas {
    /// Starts to compile the schema that the user chose.
    pub fn new(chosen: Option<PathBuf>, includes: Vec<PathBuf>, options: Options) -> Self {
        let request = chosen.map(|chosen| request(&chosen, &includes));
        let pending = request.clone().and_then(|request| {
            let options = options.clone();
            thread::Builder::new()
                .spawn(move || with_large_stack(|| Source::new(&request, &options)))
                .ok()
        });
        let unstarted = request.filter(|_| pending.is_none());
        Self {
            includes,
            options,
            pending,
            unstarted,
            given: None,
            by_name: HashMap::new(),
        }
    }

    /// Fails if the schema that the user chose is of no use.
    pub fn await_given(&mut self) -> Result<(), Failure> {
        if let Some(thread) = self.pending.take() {
            self.given = Some(
                thread
                    .join()
                    .unwrap_or_else(|payload| std::panic::resume_unwind(payload))?,
            );
        } else if let Some(request) = self.unstarted.take() {
            self.given = Some(Source::new(&request, &self.options)?);
        }
        Ok(())
    }

    pub fn for_file(&mut self, store: &Store) -> Result<Arc<Schema>, String> {
        let names: Vec<_> = store
            .header()
            .schemas
            .iter()
            .filter_map(|entry| schema_name(entry))
            .collect();
        if let Some(given) = &mut self.given {
            return given.choose(&names, &self.options);
        }
        let mut first_failure = None;
        for name in names {
            let request = Request {
                names: vec![name.to_owned()],
                includes: self.includes.clone(),
                lenient: true,
                ..Default::default()
            };
            match self
                .by_name
                .entry(name.to_ascii_lowercase())
                .or_insert_with(|| Source::new(&request, &self.options))
            {
                Ok(source) => return source.choose(&[name], &self.options),
                Err(failure) => _ = first_failure.get_or_insert_with(|| failure.clone()),
            }
        }
        Err(first_failure.unwrap_or_else(|| {
            "its FILE_SCHEMA names no schema; choose one with --schema".to_owned()
        }))
    }
}

fn request(chosen: &Path, includes: &[PathBuf]) -> Request {
    let request = Request {
        includes: includes.to_vec(),
        lenient: true,
        ..Request::default()
    };
    let is_name = |text: &&str| {
        text.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    match chosen.to_str().filter(is_name) {
        Some(name) if !chosen.is_file() => Request {
            names: vec![name.to_owned()],
            ..request
        },
        _ => Request {
            files: vec![chosen.to_owned()],
            ..request
        },
    }
}

impl Source {
    fn new(request: &Request, options: &Options) -> Result<Self, String> {
        let mut loaded = load(request).map_err(|error| match error {
            LoadError::NotFound {
                name,
                searched,
                closest,
            } => publisher::not_found(&name, &searched, closest.as_deref()),
            other => other.to_string(),
        })?;
        if loaded.has_errors() {
            loaded.diagnostics.retain(Diagnostic::is_error);
            let count = counted(loaded.diagnostics.len(), "error");
            loaded.diagnostics.truncate(FAULTS_SHOWN);
            return Err(format!(
                "the schema has {count}; `expressc check` lists all\n\n{}",
                loaded.render(false)
            ));
        }
        let roots = loaded.roots();
        let mut source = Self {
            library: Arc::new(loaded.library),
            given: loaded.given,
            roots,
            compiled: HashMap::new(),
        };
        if let [only] = source.given[..] {
            source.compile(only, options);
        }
        Ok(source)
    }

    /// The one that the file names, or else the only root.
    fn choose(&mut self, names: &[&str], options: &Options) -> Result<Arc<Schema>, String> {
        let is_named = |&id: &SchemaId| {
            names
                .iter()
                .any(|name| name.eq_ignore_ascii_case(&self.library[id].name))
        };
        match (
            self.roots.iter().chain(&self.given).copied().find(is_named),
            &self.roots[..],
        ) {
            (Some(root), _) | (None, &[root]) => Ok(self.compile(root, options)),
            (None, []) => Err("the file of --schema declares no schema".to_owned()),
            (None, roots) => {
                let roots: Vec<_> = roots
                    .iter()
                    .take(FAULTS_SHOWN)
                    .map(|&id| self.library[id].name.as_str())
                    .collect();
                Err(format!(
                    "--schema holds several schemas ({}), and FILE_SCHEMA names none of them; choose one with \
                     `--schema NAME -I DIR`",
                    roots.join(", ")
                ))
            }
        }
    }

    fn compile(&mut self, root: SchemaId, options: &Options) -> Arc<Schema> {
        let validator = || Validator::new(Arc::clone(&self.library), root, options);
        Arc::clone(self.compiled.entry(root).or_insert_with(|| {
            Schema {
                validator: validator(),
                rules: OnceLock::new(),
            }
            .into()
        }))
    }
}
