//! `expressc generate`: writes Rust for schemas.

mod explainer;
mod output;
mod package;

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use expressc_build::internal::{Plan, Root};
use expressc_load::Request;

use crate::options::Includes;
use crate::outcome::{Failure, Outcome};
use crate::terminal;
use output::Output;
use package::{EXPLAIN_FEATURE, Package, Runtime};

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

    /// Have validation say why a rule failed; the code then needs the crate expressc-explain
    #[arg(long)]
    explain: bool,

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
        let has_colour = terminal::has_colour(&std::io::stderr());
        let generated = match self.plan().generate(has_colour) {
            Ok(generated) => generated,
            Err(error) => {
                tell(&format!("error: {error}\n"));
                if error.is_fault_of_schema() {
                    return Ok(Outcome::Faulty);
                }
                return Ok(Outcome::Incomplete);
            }
        };
        tell(&generated.warnings);

        let mut output = Output::default();
        if let Some(path) = &self.output {
            output.add(path.clone(), generated.into_text());
        } else if let Some(folder) = &self.package {
            let package = Package {
                folder,
                runtime: self.runtime(),
                uses_serde: self.derives_serde(),
                explains: self.explain,
            };
            package.add_to(&mut output, generated)?;
        } else {
            terminal::print(&generated.into_text())?;
        }

        if self.check {
            return output.check();
        }
        output.write()?;
        Ok(Outcome::Sound)
    }

    fn derives_serde(&self) -> bool {
        let is_of_serde = |path: &String| path.trim_start_matches("::").starts_with("serde::");
        self.derives.iter().any(is_of_serde)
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
            explain: self.explain,
            explain_feature: self.package.is_some().then(|| EXPLAIN_FEATURE.to_owned()),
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
    // If stderr is closed, there is nowhere left to say so.
    std::io::stderr().write_all(text.as_bytes()).ok();
}
