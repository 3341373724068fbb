//! `expressc flatten`: writes the long form of a modular schema.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;
use expressc_build::internal::write_if_changed;
use expressc_load::{Loaded, Request, load};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::SchemaId;
use expressc_syntax::{Diagnostic, Kind, Sources, lexemes, render};

use crate::options::Includes;
use crate::outcome::{Failure, Outcome};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  expressc flatten mill.exp -I modules -o mill_lf.exp
  expressc flatten modules --root mill_mim --name mill";

/// How many candidates for the root an error names.
const ROOTS_SHOWN: usize = 5;

/// Write a schema and all that it imports as one schema, its long form
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Flatten {
    /// Schema files, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// The schema to flatten [default: the one in the files that no other imports]
    #[arg(long, value_name = "NAME")]
    root: Option<String>,

    /// The name of the long form [default: the root's, with _lf]
    #[arg(long, value_name = "NAME", value_parser = schema_name)]
    name: Option<String>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn schema_name(argument: &str) -> Result<String, &'static str> {
    let is_name = lexemes(argument)
        .next()
        .is_some_and(|first| first.kind == Kind::Name && first.text == argument);
    if !is_name || !argument.is_ascii() || argument.starts_with('_') {
        return Err("expected a letter, then letters, digits and `_`, and no reserved word");
    }
    Ok(argument.to_owned())
}

impl Flatten {
    pub fn run(self) -> Result<Outcome, Failure> {
        // A fault in a rule or a function only counts if the long form would have it.
        let request = Request {
            files: self.files.clone(),
            names: self.root.iter().cloned().collect(),
            includes: self.includes.folders(),
            lenient: true,
            // Renaming needs the index of names, which is made along with the warnings.
            errors_only: false,
        };
        // The process ends next, which frees the library faster than dropping it does.
        let mut loaded = ManuallyDrop::new(load(&request)?);
        if loaded.has_errors() {
            loaded.diagnostics.retain(Diagnostic::is_error);
            tell(&loaded.diagnostics, &loaded.library.sources);
            return Ok(Outcome::of_schemas(&loaded));
        }
        let library = &loaded.library;
        let closure = Closure::new(library, self.root(&loaded)?);
        let faults = faults_within(&closure, &loaded.diagnostics);
        if !faults.is_empty() {
            tell(&faults, &library.sources);
            return Ok(Outcome::Faulty);
        }

        let default_name = format!("{}_lf", library[closure.root].name);
        let long_form = expressc_flatten::flatten(&closure, &self.name.unwrap_or(default_name));
        tell(&long_form.diagnostics, &library.sources);
        if long_form.diagnostics.iter().any(Diagnostic::is_error) {
            return Ok(Outcome::Faulty);
        }
        match &self.output {
            Some(path) => write(path, &long_form.text, &closure)?,
            None => terminal::print(&long_form.text)?,
        }
        Ok(Outcome::Sound)
    }

    fn root(&self, loaded: &Loaded) -> Result<SchemaId, Failure> {
        let name_of = |&id: &SchemaId| loaded.library[id].name.as_str();
        if let Some(name) = &self.root {
            let mut given = loaded.given.iter().copied();
            let root = given.find(|id| name_of(id).eq_ignore_ascii_case(name));
            return root.ok_or_else(|| format!("there is no schema `{name}`").into());
        }
        let roots = loaded.roots();
        if let [root] = roots[..] {
            return Ok(root);
        }
        let mut names: Vec<&str> = roots.iter().take(ROOTS_SHOWN).map(name_of).collect();
        if roots.len() > ROOTS_SHOWN {
            names.push("…");
        }
        let count = roots.len();
        let names = names.join(", ");
        Err(format!(
            "the files have {count} schemas that no other imports ({names}): choose one with --root"
        )
        .into())
    }
}

/// The faults that lenient loading has let pass, and that lie in a declaration of the closure.
fn faults_within(closure: &Closure, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
    let items = closure.items.iter().map(|&item| closure.library.head(item));
    let outermost = items.filter(|head| head.enclosing.is_none());
    let mut spans: Vec<_> = outermost.map(|head| head.span).collect();
    spans.sort_unstable();

    let mut faults = Vec::new();
    for diagnostic in diagnostics.iter().filter(|each| each.confined) {
        let started = spans.partition_point(|span| span.start <= diagnostic.span.start);
        if spans[..started]
            .last()
            .is_some_and(|span| diagnostic.span.start < span.end)
        {
            faults.push(Diagnostic {
                severity: expressc_syntax::Severity::Error,
                ..diagnostic.clone()
            });
        }
    }
    faults
}

fn tell(diagnostics: &[Diagnostic], sources: &Sources) {
    let mut stderr = std::io::stderr();
    let report = render(diagnostics, sources, terminal::has_colour(&stderr));
    // With stderr closed there is no one left to tell.
    let _ = stderr.write_all(report.as_bytes());
}

fn write(path: &Path, text: &str, closure: &Closure) -> Result<(), Failure> {
    if let Ok(target) = path.canonicalize() {
        let library = closure.library;
        for &schema in &closure.schemas {
            let file = Path::new(library.sources.location(library[schema].span).file);
            if file.canonicalize().is_ok_and(|file| file == target) {
                let name = &library[schema].name;
                let path = path.display();
                return Err(
                    format!("{path} is not overwritten: it holds the schema `{name}`").into(),
                );
            }
        }
    }
    Ok(write_if_changed(path, text.as_bytes())?)
}
