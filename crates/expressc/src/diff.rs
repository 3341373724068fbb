//! `expressc diff`: compares two editions of schemas.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::Write as _;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;
use expressc_diff::{Change, Difference, Edition, compare};
use expressc_load::{Loaded, Request, load};
use expressc_resolve::ir::Span;
use expressc_syntax::{Code, Diagnostic, Severity, printable};
use serde_json::Value;

use crate::options::{Format, Includes};
use crate::outcome::{Failure, Outcome};
use crate::terminal::{self, counted};

const AFTER_HELP: &str = "\
A change is breaking if a Part 21 file that is valid under OLD could be invalid under NEW.

Examples:
  expressc diff ifc4.exp ifc4x3.exp
  expressc diff release-1/ release-2/ -I resources/ --format json
  expressc diff 10303-045.exp qualified_measure_schema

Exit codes: 0 no change is breaking, 1 some change is, 2 some schema could not be compared.";

/// List the changes between two editions of schemas, and say which can make a valid file invalid
#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct Diff {
    /// The earlier edition: a schema file, a folder of them, or the name of a schema
    old: PathBuf,

    /// The later edition, likewise
    new: PathBuf,

    #[command(flatten)]
    includes: Includes,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Diff {
    pub fn run(self) -> Result<Outcome, Failure> {
        // The process ends next, which frees the libraries faster than dropping them does.
        let mut old = ManuallyDrop::new(self.load(&self.old)?);
        let mut new = ManuallyDrop::new(self.load(&self.new)?);
        keep_only(&mut old, schema_name(&self.new));
        keep_only(&mut new, schema_name(&self.old));
        let faulty: BTreeSet<_> = faulty_schemas(&old)
            .into_iter()
            .chain(faulty_schemas(&new))
            .collect();
        let left_out = || {
            format!(
                "not compared, because of faults: {}",
                Vec::from_iter(faulty.clone()).join(", ")
            )
        };
        for Loaded { library, given, .. } in [&mut *old, &mut *new] {
            given.retain(|&id| !faulty.contains(&library[id].name.to_ascii_lowercase()));
            if given.is_empty() {
                return Err(left_out().into());
            }
        }
        let difference = compare(edition(&old), edition(&new));
        terminal::print(&match self.format {
            Format::Text => text(&difference, terminal::has_colour(&std::io::stdout())),
            Format::Json => json(&difference.changes),
        })?;
        if !faulty.is_empty() {
            return Err(left_out().into());
        }
        Ok(if difference.changes.iter().any(Change::is_breaking) {
            Outcome::Faulty
        } else {
            Outcome::Sound
        })
    }

    /// Faults that the comparison can do without become warnings.
    fn load(&self, argument: &Path) -> Result<Loaded, Failure> {
        let mut request = Request {
            includes: self.includes.folders(),
            lenient: true,
            ..Request::default()
        };
        match schema_name(argument) {
            Some(name) => request.names.push(name.to_owned()),
            None => request.files.push(argument.to_owned()),
        }
        let mut loaded = load(&request)?;
        let Loaded {
            library,
            given,
            diagnostics,
            ..
        } = &mut loaded;
        diagnostics.retain(|fault| {
            fault.is_error() || fault.code == Code::DuplicateSchema || fault.code == Code::Limit
        });
        for fault in diagnostics {
            let mut holders = library
                .schemas
                .iter()
                .enumerate()
                .filter(|(_, schema)| schema.span.contains(fault.span));
            let is_in_import =
                holders.any(|(position, _)| given.iter().all(|id| id.index() != position));
            if is_missing_import(fault) || is_in_import {
                fault.severity = Severity::Warning;
            }
        }
        // With stderr closed there is no one left to tell.
        let _ = std::io::stderr().write_all(
            loaded
                .render(terminal::has_colour(&std::io::stderr()))
                .as_bytes(),
        );
        if loaded.given.is_empty() {
            return Err(format!("`{}` declares no schema", argument.display()).into());
        }
        Ok(loaded)
    }
}

/// The names of the given schemas that have an error. One that lies in no schema counts for all those of its file,
/// and a file in which no schema could be made out counts for all.
fn faulty_schemas(loaded: &Loaded) -> Vec<String> {
    let library = &loaded.library;
    let concerns = |fault: &Diagnostic, span: Span| {
        let is_stray = library
            .schemas
            .iter()
            .all(|schema| !schema.span.contains(fault.span));
        let file = library.sources.file(fault.span).map(|file| file.span());
        let hides_a_schema = |file| {
            library
                .schemas
                .iter()
                .all(|schema| !Span::contains(file, schema.span))
        };
        span.contains(fault.span)
            || is_stray && file.is_none_or(|file| file.contains(span) || hides_a_schema(file))
    };
    let errors: Vec<_> = loaded
        .diagnostics
        .iter()
        .filter(|fault| fault.is_error())
        .collect();
    let faulty = loaded
        .given
        .iter()
        .filter(|&&id| errors.iter().any(|fault| concerns(fault, library[id].span)));
    faulty
        .map(|&id| library[id].name.to_ascii_lowercase())
        .collect()
}

/// An argument is a schema's name if it can be one and no such file exists.
fn schema_name(argument: &Path) -> Option<&str> {
    crate::options::as_identifier(argument).filter(|_| !argument.exists())
}

/// Against one schema that is asked for by name, the others in a file are neither added nor removed.
fn keep_only(loaded: &mut Loaded, name: Option<&str>) {
    let has_name = |name: &str| {
        loaded
            .given
            .iter()
            .find(|&&id| loaded.library[id].name.eq_ignore_ascii_case(name))
    };
    if let Some(&namesake) = name.and_then(has_name) {
        loaded.given = vec![namesake];
    }
}

fn is_missing_import(fault: &Diagnostic) -> bool {
    matches!(fault.code, Code::UnknownSchema | Code::UnknownImport)
}

fn edition(loaded: &Loaded) -> Edition<'_> {
    let lacks_imports = loaded.diagnostics.iter().any(is_missing_import);
    Edition {
        library: &loaded.library,
        schemas: &loaded.given,
        lacks_imports,
    }
}

fn text(difference: &Difference, colour: bool) -> String {
    let (bold, red, plain) = if colour {
        ("\x1b[1m", "\x1b[1;31m", "\x1b[0m")
    } else {
        ("", "", "")
    };
    let mut text = String::new();
    for changes in difference.changes.chunk_by(|a, b| a.schema == b.schema) {
        let schema = &changes[0].schema;
        let renamed = difference
            .schemas
            .iter()
            .find(|(old, new)| new == schema && old != new);
        let former = renamed
            .map(|(old, _)| format!(" (was {old})"))
            .unwrap_or_default();
        _ = writeln!(text, "{bold}{schema}{plain}{former}");
        for change in changes {
            _ = writeln!(
                text,
                "  {:7}  {}: {}",
                change.kind.as_str(),
                change.item,
                printable(&change.description)
            );
            if let Some(breakage) = &change.breakage {
                _ = writeln!(
                    text,
                    "           {red}breaking:{plain} {}",
                    printable(breakage)
                );
            }
        }
        text.push('\n');
    }
    let breaking = difference
        .changes
        .iter()
        .filter(|change| change.is_breaking())
        .count();
    let (schemas, changes) = (
        counted(difference.schemas.len(), "schema"),
        counted(difference.changes.len(), "change"),
    );
    text + &format!("{schemas} compared: {changes}, {breaking} breaking\n")
}

fn json(changes: &[Change]) -> String {
    let object = |change: &Change| {
        format!(
            r#"{{"change":"{}","schema":{},"item":{},"breaking":{},"message":{},"file":{},"line":{}}}"#,
            change.kind.as_str(),
            Value::from(change.schema.as_str()),
            Value::from(change.item.as_str()),
            change.is_breaking(),
            Value::from(change.message()),
            Value::from(change.file.as_str()),
            change.line,
        )
    };
    format!(
        "{{\"changes\":[{}]}}\n",
        changes.iter().map(object).collect::<Vec<_>>().join(",")
    )
}
