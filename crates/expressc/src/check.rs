//! `expressc check`: parses, resolves and type-checks schemas.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::Args;
use expressc_load::{Loaded, Request, load};
use expressc_syntax::{Code, Diagnostic, Severity, Sources};
use serde_json::Value;

use crate::options::{Format, Includes};
use crate::outcome::{Failure, Outcome};
use crate::terminal::{self, counted};

const EXAMPLES: &str = "\
Examples:
  expressc check mill.exp
  expressc check mill.exp -I modules --strict
  expressc check mill.exp --lint --allow unused-parameter
  expressc check modules --lenient --format json";

/// Find the faults of schemas and of those that they import
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Schema files, or folders whose *.exp files are all checked
    #[arg(required = true, value_name = "FILE|DIR")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// Only warn of a fault inside a rule, a DERIVE expression or an algorithm
    #[arg(long)]
    lenient: bool,

    /// Make an error of each departure from ISO 10303-11 that is otherwise a warning
    #[arg(long, conflicts_with = "lenient")]
    strict: bool,

    #[command(flatten)]
    lints: Lints,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Debug, Args)]
pub struct Lints {
    /// Also warn of what is valid but probably not meant, such as an unused variable
    #[arg(long)]
    pub lint: bool,

    /// Leave out the warnings that have this code
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = expressc_lint::code_named)]
    pub allow: Vec<Code>,
}

impl Check {
    pub fn run(self) -> Result<Outcome, Failure> {
        let request = Request {
            files: self.files,
            includes: self.includes.folders(),
            lenient: self.lenient,
            ..Request::default()
        };
        // The process ends next, which frees the library faster than dropping it does.
        let mut loaded = ManuallyDrop::new(load(&request)?);
        if self.lints.lint {
            expressc_lint::lint(&mut loaded);
        }
        expressc_lint::allow(&mut loaded.diagnostics, &self.lints.allow);
        if self.strict {
            refuse_departures(&mut loaded.diagnostics);
        }
        let report = match self.format {
            Format::Text => text(&loaded),
            Format::Json => json(&loaded),
        };
        terminal::print(&report)?;
        Ok(Outcome::of_schemas(&loaded))
    }
}

fn refuse_departures(diagnostics: &mut [Diagnostic]) {
    for diagnostic in diagnostics {
        if diagnostic.code.is_departure() {
            diagnostic.severity = Severity::Error;
        }
    }
}

fn text(loaded: &Loaded) -> String {
    let has_colour = terminal::has_colour(&std::io::stdout());
    let diagnostics = &loaded.diagnostics;
    let errors = diagnostics.iter().filter(|each| each.is_error()).count();
    format!(
        "{}{} checked: {}, {}\n",
        loaded.render(has_colour),
        counted(loaded.library.schemas.len(), "schema"),
        counted(errors, "error"),
        counted(diagnostics.len() - errors, "warning")
    )
}

fn json(loaded: &Loaded) -> String {
    let sources = &loaded.library.sources;
    let objects: Vec<_> = loaded
        .diagnostics
        .iter()
        .map(|each| json_object(each, sources))
        .collect();
    format!("{{\"diagnostics\":[{}]}}\n", objects.join(","))
}

fn json_object(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = sources.location(diagnostic.span);
    format!(
        r#"{{"severity":"{}","code":"{}","message":{},"file":{},"line":{},"column":{},"help":{}}}"#,
        diagnostic.severity.as_str(),
        diagnostic.code.as_str(),
        Value::from(diagnostic.message.as_str()),
        Value::from(place.file),
        place.line,
        place.column,
        Value::from(diagnostic.help.as_slice()),
    )
}
