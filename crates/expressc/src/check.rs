//! `expressc check`: parses, resolves and type-checks schemas.

use std::path::PathBuf;

use clap::Args;
use expressc_load::{Loaded, Request, load};
use expressc_syntax::Diagnostic;
use serde_json::Value;

use crate::options::{Format, Includes};
use crate::outcome::{Failure, Outcome};
use crate::terminal::{self, counted};

const EXAMPLES: &str = "\
Examples:
  expressc check mill.exp
  expressc check mill.exp -I modules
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

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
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
        let loaded = std::mem::ManuallyDrop::new(load(&request)?);
        terminal::print(&match self.format {
            Format::Text => {
                loaded.render(terminal::has_colour(&std::io::stdout())) + &summary(&loaded)
            }
            Format::Json => json(&loaded),
        })?;
        Ok(Outcome::of_schemas(&loaded))
    }
}

fn summary(loaded: &Loaded) -> String {
    let errors = loaded
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count();
    let (schemas, warnings) = (
        loaded.library.schemas.len(),
        loaded.diagnostics.len() - errors,
    );
    format!(
        "{} checked: {}, {}\n",
        counted(schemas, "schema"),
        counted(errors, "error"),
        counted(warnings, "warning")
    )
}

fn json(loaded: &Loaded) -> String {
    let object = |diagnostic: &Diagnostic| {
        let place = loaded.library.sources.location(diagnostic.span);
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
    };
    format!(
        "{{\"diagnostics\":[{}]}}\n",
        loaded
            .diagnostics
            .iter()
            .map(object)
            .collect::<Vec<_>>()
            .join(",")
    )
}
