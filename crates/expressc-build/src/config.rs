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
    /// Subtypes and the entities in a SELECT get structs only if they are named or needed otherwise. An instance of
    /// a subtype is still found and read as each of its supertypes that has one. To read files that have unrelated
    /// entities, use [`open`](Self::open) too.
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

    /// Has validation say why a rule failed, as `expressc validate` does, instead of quoting the rule.
    ///
    /// The code then carries the text of the schemas, and your crate needs `expressc-explain` as a dependency. Nothing
    /// of that runs while all rules hold.
    pub fn explain(&mut self, explain: bool) -> &mut Self {
        self.plan.explain = explain;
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
        let out_dir = self.output_folder()?;
        self.check_module_name()?;
        let generated = self.plan.generate(false)?;
        print_dependencies(&generated.read);
        if !self.hides_warnings {
            for line in generated.warnings.lines() {
                println!("cargo:warning={line}");
            }
        }

        if let Some(module) = &self.module {
            let path = out_dir.join(format!("{module}.rs"));
            return write_if_changed(&path, generated.into_text().as_bytes());
        }
        for file in generated.into_file_for_each_root() {
            write_if_changed(&out_dir.join(file.path), file.text.as_bytes())?;
        }
        Ok(())
    }

    fn output_folder(&self) -> Result<PathBuf, Error> {
        if let Some(folder) = &self.out_dir {
            return Ok(folder.clone());
        }
        match env::var_os("OUT_DIR") {
            Some(folder) => Ok(folder.into()),
            None => Err(Error::usage(
                "OUT_DIR is not set: call this from build.rs, or set `out_dir`",
            )),
        }
    }

    fn check_module_name(&self) -> Result<(), Error> {
        match &self.module {
            Some(name) if name.is_empty() || name.contains(['/', '\\']) => Err(Error::usage(
                format!("{name:?} cannot be a module name, since it names a file"),
            )),
            _ => Ok(()),
        }
    }
}

/// Tells Cargo when to run build.rs again.
fn print_dependencies(paths: &[PathBuf]) {
    // With no directive at all, Cargo would watch the whole package.
    if paths.is_empty() {
        println!("cargo:rerun-if-changed=build.rs");
    }
    for path in paths {
        let Some(text) = path.to_str() else {
            continue;
        };
        // Cargo reads directives line by line.
        if !text.contains('\n') && !holds_own_code(path) {
            println!("cargo:rerun-if-changed={text}");
        }
    }
}

/// Cargo watches all of a folder, so naming one with the package's code would run the generator after every edit.
fn holds_own_code(path: &Path) -> bool {
    let Some(package) = env::var_os("CARGO_MANIFEST_DIR") else {
        return false;
    };
    match (Path::new(&package).canonicalize(), path.canonicalize()) {
        (Ok(package), Ok(path)) => package.join("src").starts_with(path),
        _ => false,
    }
}
