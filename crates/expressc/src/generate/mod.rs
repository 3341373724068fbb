//! `expressc generate`: writes Rust for schemas.

mod package;

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use expressc_build::internal::{Plan, Root, is_current, write_if_changed};
use expressc_load::Request;
use expressc_syntax::printable;

use crate::options::Includes;
use crate::outcome::{Failure, Outcome};
use crate::terminal;
use package::Runtime;

const EXAMPLES: &str = "\
Examples:
  expressc generate --crate four-parts
  expressc generate mill.exp -o src/mill.rs
  expressc generate mill.exp -o src/mill.rs --check
  expressc generate ap242.exp --only product,cartesian_point --open --crate ap242";

/// Write Rust types and validators for schemas
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// Schema files [default: the bundled Parts 45, 51, 1061 and 1099]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// A schema to generate; several become modules [default: the given schemas that none of them imports]
    #[arg(long = "root", value_name = "NAME")]
    roots: Vec<String>,

    /// Keep only these entities and what they need
    #[arg(long, value_name = "ENTITY,…", value_delimiter = ',')]
    only: Option<Vec<String>>,

    /// Let the schema pick its own content out of files that hold more
    #[arg(long)]
    open: bool,

    /// Only warn of a fault inside a rule, a DERIVE expression or an algorithm
    #[arg(long)]
    lenient: bool,

    /// Derive these traits too, for every struct and enum
    #[arg(long = "derive", value_name = "TRAIT,…", value_delimiter = ',')]
    derives: Vec<String>,

    /// A table of short names, with a line `ENTITY_NAME SHORT` for each entity
    #[arg(long, value_name = "FILE")]
    short_names: Vec<PathBuf>,

    /// Have the root's `Model::validate` call a `fn(&Model, &mut Report)` of yours last
    #[arg(long, value_name = "ROOT=FUNCTION", value_parser = root_and_function)]
    extra_rules: Vec<(String, String)>,

    /// Write one Rust file [default: standard output]
    #[arg(short, long, value_name = "FILE", group = "target")]
    output: Option<PathBuf>,

    /// Write a crate, with a copy of the runtime, that builds as it stands
    #[arg(long = "crate", value_name = "DIR", group = "target")]
    package: Option<PathBuf>,

    /// Let the crate use the runtime in this folder instead of a copy
    #[arg(long, value_name = "DIR", requires = "package", conflicts_with_all = ["runtime_git", "output"])]
    runtime_path: Option<PathBuf>,

    /// Let the crate use the runtime in this repository instead of a copy
    #[arg(
        long,
        value_name = "URL",
        requires = "package",
        conflicts_with = "output"
    )]
    runtime_git: Option<String>,

    /// Write nothing, and exit with 1 if the output is missing or stale
    #[arg(long, requires = "target")]
    check: bool,
}

fn root_and_function(argument: &str) -> Result<(String, String), &'static str> {
    let (root, function) = argument
        .split_once('=')
        .ok_or("expected a schema's name, `=` and a function's path")?;
    Ok((root.to_owned(), function.to_owned()))
}

impl Generate {
    pub fn run(self) -> Result<Outcome, Failure> {
        let generated = match self
            .plan()
            .generate(terminal::has_colour(&std::io::stderr()))
        {
            Ok(generated) => generated,
            Err(error) => {
                tell(&format!("error: {error}\n"));
                return Ok(if error.is_fault_of_schema() {
                    Outcome::Faulty
                } else {
                    Outcome::Incomplete
                });
            }
        };
        tell(&generated.warnings);
        let files = match (&self.output, &self.package) {
            (Some(path), _) => vec![(path.clone(), generated.file().into_bytes())],
            (_, Some(folder)) => {
                package::files(folder, generated.file(), &self.runtime(), &self.derives)?
            }
            _ => return terminal::print(&generated.file()).map(|()| Outcome::Sound),
        };
        if !self.check {
            files
                .iter()
                .try_for_each(|(path, content)| write_if_changed(path, content))?;
            return Ok(Outcome::Sound);
        }
        let stale = files
            .iter()
            .filter(|(path, content)| !is_current(path, content));
        let stale: String = stale
            .map(|(path, _)| format!("{} is stale\n", printable(&path.display().to_string())))
            .collect();
        if stale.is_empty() {
            return Ok(Outcome::Sound);
        }
        terminal::print(&format!(
            "{stale}Run the same command without --check to bring it up to date.\n"
        ))?;
        Ok(Outcome::Faulty)
    }

    fn plan(&self) -> Plan {
        let mut plan = Plan {
            request: Request {
                files: self.files.clone(),
                includes: self.includes.folders(),
                lenient: self.lenient,
                ..Request::default()
            },
            roots: self
                .roots
                .iter()
                .map(|schema| Root {
                    schema: schema.clone(),
                    module: None,
                })
                .collect(),
            only: self.only.clone(),
            open: self.open,
            derives: self.derives.clone(),
            short_names: self.short_names.clone(),
            extra_rules: self.extra_rules.clone(),
        };
        if self.files.is_empty() && self.roots.is_empty() {
            plan.choose_four_parts();
        }
        plan
    }

    fn runtime(&self) -> Runtime<'_> {
        match (&self.runtime_path, &self.runtime_git) {
            (Some(folder), _) => Runtime::Path(folder),
            (_, Some(url)) => Runtime::Git(url),
            _ => Runtime::Copy,
        }
    }
}

/// Diagnostics go to stderr, since the code may go to stdout.
fn tell(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}
