//! The EXPRESS that generated code carries, and the interpreter that is made from it.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use expressc_eval::Validator;
use expressc_load::{LoadError, Request, Texts, load_from, read_short_names, with_large_stack};
use expressc_program::Options;
use expressc_runtime::__private::internal::Definition;
use expressc_runtime::__private::v2::Interpreted;
use expressc_syntax::Decoded;

/// A schema file.
#[derive(Debug)]
pub struct File {
    /// No two files have the same. Explanations show the last part.
    pub path: &'static str,
    /// Those of its schemas that the root reaches, in lower case.
    pub schemas: &'static [&'static str],
    pub text: &'static str,
}

/// A root schema, with all that it needs beside what is bundled.
#[derive(Debug)]
pub struct Source {
    root: &'static str,
    open: bool,
    short_names: &'static [(&'static str, &'static str)],
    files: &'static [File],
    definition: OnceLock<Option<Arc<Definition>>>,
}

impl Source {
    #[must_use]
    pub const fn new(
        root: &'static str,
        open: bool,
        short_names: &'static [(&'static str, &'static str)],
        files: &'static [File],
    ) -> Self {
        Self {
            root,
            open,
            short_names,
            files,
            definition: OnceLock::new(),
        }
    }

    /// The first call compiles the schema. That fails only if this release refuses what an earlier one accepted, and
    /// then findings keep the words of their rules.
    #[must_use]
    pub fn interpreted(&'static self) -> Interpreted {
        let compile = || with_large_stack(|| self.compile());
        self.definition.get_or_init(compile).as_ref()
    }

    fn compile(&self) -> Option<Arc<Definition>> {
        let request = Request {
            names: vec![self.root.to_owned()],
            lenient: true,
            ..Request::default()
        };
        let loaded = load_from(&request, self).ok()?;
        if loaded.has_errors() {
            return None;
        }
        let mut short_names = read_short_names(&[]).ok()?;
        for &(long, short) in self.short_names {
            short_names.push((long.to_owned(), short.to_owned()));
        }
        let options = Options {
            open: self.open,
            short_names,
            ..Options::default()
        };
        let root = *loaded.given.first()?;
        let validator = Validator::new(Arc::new(loaded.library), root, &options);
        Some(validator.into_definition())
    }
}

impl Texts for Source {
    fn read(&self, path: &Path) -> Result<Decoded, LoadError> {
        let mut files = self.files.iter();
        let file = files.find(|file| Path::new(file.path) == path);
        let file = file.expect("only the paths that `declaring` gives are read");
        Ok(Decoded {
            text: file.text.to_owned(),
            guessed: None,
        })
    }

    fn declaring(&self, schema: &str) -> Vec<&Path> {
        self.files
            .iter()
            .filter(|file| file.schemas.contains(&schema))
            .map(|file| Path::new(file.path))
            .collect()
    }

    fn schema_names(&self) -> Vec<&str> {
        Vec::new()
    }
}
