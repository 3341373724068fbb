//! The builder that `build.rs` uses.

use std::env;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::generate::{Plan, Root};
use crate::output::write_if_changed;

/// What to compile, and how.
///
/// ```no_run
/// # fn main() -> Result<(), expressc_build::Error> {
/// expressc_build::Config::new()
///     .file("schemas/ap242.exp")
///     .module("ap242")
///     .only(["product", "cartesian_point"])
///     .open(true)
///     .compile()
/// # }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    plan: Plan,
    module: Option<String>,
    out_dir: Option<PathBuf>,
    hides_warnings: bool,
}

impl Config {
    /// A configuration with no schema yet.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a schema file. A relative path starts at the package's folder.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.plan.request.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds a folder whose `*.exp` files are searched, at any depth, for the schemas that others import.
    ///
    /// The given files come first, then these folders in order, then the bundled schemas.
    pub fn include(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.plan.request.includes.push(folder.as_ref().to_owned());
        self
    }

    /// Adds a schema to generate code for, by name. It is sought like an imported one.
    ///
    /// By default the roots are the schemas of the given files that none of them imports.
    pub fn root(&mut self, schema: impl Into<String>) -> &mut Self {
        self.plan.roots.push(Root {
            schema: schema.into(),
            module: None,
        });
        self
    }

    /// Sets the name for `include_schema!`. With several roots, each is then a module inside that one.
    ///
    /// By default each root is included on its own, by its name in lower case.
    pub fn module(&mut self, name: impl Into<String>) -> &mut Self {
        self.module = Some(name.into());
        self
    }

    /// Keeps only these entities and what they need, which saves compile time.
    ///
    /// Subtypes and the entities in a SELECT are kept only if they are named or needed otherwise. To read files that
    /// have more, use [`open`](Self::open) too.
    pub fn only(&mut self, entities: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.plan
            .only
            .get_or_insert_default()
            .extend(entities.into_iter().map(Into::into));
        self
    }

    /// Lets the schema pick its own content out of files that hold more.
    ///
    /// Every SELECT then has an `Other` variant, a reference may point at an unknown instance, and an unknown entity
    /// is a warning.
    pub fn open(&mut self, open: bool) -> &mut Self {
        self.plan.open = open;
        self
    }

    /// Lets a fault inside a rule or a function pass as a warning. Validation reports the rules that reach it as
    /// unevaluated.
    pub fn lenient(&mut self, lenient: bool) -> &mut Self {
        self.plan.request.lenient = lenient;
        self
    }

    /// Sets whether the schemas' warnings are passed on to Cargo, as they are by default.
    pub fn warnings(&mut self, warnings: bool) -> &mut Self {
        self.hides_warnings = !warnings;
        self
    }

    /// Derives one more trait for every generated struct and enum, such as `"serde::Serialize"`.
    pub fn derive(&mut self, path: impl Into<String>) -> &mut Self {
        self.plan.derives.push(path.into());
        self
    }

    /// Adds a table of short names, with a line `ENTITY_NAME SHORT` for each entity.
    ///
    /// Short names are always read, and written on request. Those of the bundled schemas need no table.
    pub fn short_names(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.plan.short_names.push(path.as_ref().to_owned());
        self
    }

    /// Has the root's `Model::validate` call a function of yours last, for rules that EXPRESS does not state.
    ///
    /// `function` is a path such as `"crate::rules::check"`, to a `fn(&Model, &mut Report)`.
    pub fn extra_rules(
        &mut self,
        root: impl Into<String>,
        function: impl Into<String>,
    ) -> &mut Self {
        self.plan.extra_rules.push((root.into(), function.into()));
        self
    }

    /// Sets the folder to write to. The default is Cargo's `OUT_DIR`, where `include_schema!` looks.
    pub fn out_dir(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Generates the code, and tells Cargo which files it depends on. A file that is up to date is not touched.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let (schema, out_dir) = (folder.path().join("mill.exp"), folder.path());
    /// std::fs::write(&schema, "SCHEMA mill; ENTITY coil; width : REAL; END_ENTITY; END_SCHEMA;")?;
    /// expressc_build::Config::new().file(&schema).out_dir(out_dir).compile()?;
    /// assert!(std::fs::read_to_string(out_dir.join("mill.rs"))?.contains("pub struct Coil"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a schema has faults, or a file cannot be read or written. No output has changed if a schema is at fault.
    pub fn compile(&self) -> Result<(), Error> {
        let out_dir = self
            .out_dir
            .clone()
            .or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            Error::usage("OUT_DIR is not set: call this from build.rs, or set `out_dir`")
        })?;
        if let Some(name) = self
            .module
            .as_ref()
            .filter(|name| name.is_empty() || name.contains(['/', '\\']))
        {
            return Err(Error::usage(format!(
                "{name:?} cannot be a module name, since it names a file"
            )));
        }
        let generated = self.plan.generate(false)?;
        for path in generated.read.iter().filter(|path| !holds_own_code(path)) {
            // Cargo reads directives line by line.
            if let Some(path) = path.to_str().filter(|path| !path.contains('\n')) {
                println!("cargo:rerun-if-changed={path}");
            }
        }
        if generated.read.is_empty() {
            println!("cargo:rerun-if-changed=build.rs");
        }
        generated
            .warnings
            .lines()
            .filter(|_| !self.hides_warnings)
            .for_each(|line| println!("cargo:warning={line}"));
        match &self.module {
            Some(name) => write_if_changed(
                &out_dir.join(format!("{name}.rs")),
                generated.file().as_bytes(),
            ),
            None => generated.files().try_for_each(|(name, code)| {
                write_if_changed(&out_dir.join(format!("{name}.rs")), code.as_bytes())
            }),
        }
    }
}

/// Cargo watches all of a folder, so naming one with the package's code would run the generator after every edit.
fn holds_own_code(path: &Path) -> bool {
    let code = env::var_os("CARGO_MANIFEST_DIR")
        .and_then(|package| Path::new(&package).canonicalize().ok());
    code.zip(path.canonicalize().ok())
        .is_some_and(|(package, path)| package.join("src").starts_with(path))
}
