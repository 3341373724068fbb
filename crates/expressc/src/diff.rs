//! `expressc diff`: compares two editions of schemas.

use std::collections::BTreeSet;
use std::io::Write as _;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;
use expressc_diff::{Change, Difference, Edition, compare};
use expressc_load::{Loaded, Request, load};
use expressc_resolve::ir::{Library, SchemaId};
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
        if let Some(name) = schema_name(&self.new) {
            keep_only(&mut old, name);
        }
        if let Some(name) = schema_name(&self.old) {
            keep_only(&mut new, name);
        }

        let faulty = &faulty_schemas(&old) | &faulty_schemas(&new);
        leave_out(&mut old, &faulty);
        leave_out(&mut new, &faulty);
        if old.given.is_empty() || new.given.is_empty() {
            return Err(not_compared(faulty));
        }

        let difference = compare(edition(&old), edition(&new));
        let report = match self.format {
            Format::Text => text(&difference, Palette::for_stdout()),
            Format::Json => json(&difference.changes),
        };
        terminal::print(&report)?;

        if !faulty.is_empty() {
            return Err(not_compared(faulty));
        }
        if difference.changes.iter().any(Change::is_breaking) {
            return Ok(Outcome::Faulty);
        }
        Ok(Outcome::Sound)
    }

    /// Loads one edition, and prints the faults that bear on the comparison.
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
        relax_diagnostics(&mut loaded);

        let mut stderr = std::io::stderr();
        let diagnostics = loaded.render(terminal::has_colour(&stderr));
        // With stderr closed there is no one left to tell.
        let _ = stderr.write_all(diagnostics.as_bytes());

        if loaded.given.is_empty() {
            return Err(format!("`{}` declares no schema", argument.display()).into());
        }
        Ok(loaded)
    }
}

/// Drops the warnings that do not bear on the comparison, and makes warnings of the errors that it
/// can do without.
fn relax_diagnostics(loaded: &mut Loaded) {
    loaded.diagnostics.retain(|fault| {
        fault.is_error() || matches!(fault.code, Code::DuplicateSchema | Code::Limit)
    });
    for fault in &mut loaded.diagnostics {
        let is_in_import =
            schemas_around(&loaded.library, fault).any(|schema| !loaded.given.contains(&schema));
        if is_in_import || is_missing_import(fault) {
            fault.severity = Severity::Warning;
        }
    }
}

fn schemas_around(library: &Library, fault: &Diagnostic) -> impl Iterator<Item = SchemaId> {
    let schemas = (0..library.schemas.len() as u32).map(SchemaId);
    schemas.filter(|&schema| library[schema].span.contains(fault.span))
}

/// The names of the given schemas that have an error, in lower case.
fn faulty_schemas(loaded: &Loaded) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for fault in loaded.diagnostics.iter().filter(|fault| fault.is_error()) {
        for &schema in &loaded.given {
            if concerns(&loaded.library, fault, schema) {
                names.insert(loaded.library[schema].name.to_ascii_lowercase());
            }
        }
    }
    names
}

fn concerns(library: &Library, fault: &Diagnostic, schema: SchemaId) -> bool {
    if schemas_around(library, fault).next().is_some() {
        return library[schema].span.contains(fault.span);
    }
    // A fault that lies in no schema counts for all those of its file. A file in which no schema
    // could be made out may hide any of them.
    let Some(file) = library.sources.file(fault.span) else {
        return true;
    };
    let has_schema = library
        .schemas
        .iter()
        .any(|other| file.span().contains(other.span));
    !has_schema || file.span().contains(library[schema].span)
}

fn leave_out(loaded: &mut Loaded, names: &BTreeSet<String>) {
    let library = &loaded.library;
    loaded
        .given
        .retain(|&schema| !names.contains(&library[schema].name.to_ascii_lowercase()));
}

fn not_compared(names: BTreeSet<String>) -> Failure {
    let names = Vec::from_iter(names).join(", ");
    format!("not compared, because of faults: {names}").into()
}

/// An argument is a schema's name if it can be one and no such file exists.
fn schema_name(argument: &Path) -> Option<&str> {
    if argument.exists() {
        return None;
    }
    crate::options::as_identifier(argument)
}

/// Against one schema that is asked for by name, the others in a file are neither added nor
/// removed.
fn keep_only(loaded: &mut Loaded, name: &str) {
    let has_name = |&&schema: &&SchemaId| loaded.library[schema].name.eq_ignore_ascii_case(name);
    if let Some(&namesake) = loaded.given.iter().find(has_name) {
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

/// Escape sequences for the terminal, or empty strings.
#[derive(Default)]
struct Palette {
    bold: &'static str,
    red: &'static str,
    plain: &'static str,
}

impl Palette {
    fn for_stdout() -> Self {
        if !terminal::has_colour(&std::io::stdout()) {
            return Self::default();
        }
        Self {
            bold: "\x1b[1m",
            red: "\x1b[1;31m",
            plain: "\x1b[0m",
        }
    }
}

fn text(difference: &Difference, palette: Palette) -> String {
    let Palette { bold, red, plain } = palette;
    let mut text = String::new();
    for changes in difference.changes.chunk_by(|a, b| a.schema == b.schema) {
        let schema = &changes[0].schema;
        text += &format!("{bold}{schema}{plain}");
        if let Some(old_name) = former_name(difference, schema) {
            text += &format!(" (was {old_name})");
        }
        text.push('\n');
        for change in changes {
            let kind = change.kind.as_str();
            let description = printable(&change.description);
            text += &format!("  {kind:7}  {}: {description}\n", change.item);
            if let Some(breakage) = &change.breakage {
                text += &format!("           {red}breaking:{plain} {}\n", printable(breakage));
            }
        }
        text.push('\n');
    }
    text + &summary(difference)
}

fn former_name<'d>(difference: &'d Difference, schema: &str) -> Option<&'d str> {
    let (old_name, _) = difference
        .schemas
        .iter()
        .find(|(old, new)| new == schema && old != new)?;
    Some(old_name)
}

fn summary(difference: &Difference) -> String {
    let schemas = counted(difference.schemas.len(), "schema");
    let changes = counted(difference.changes.len(), "change");
    let breaking = difference
        .changes
        .iter()
        .filter(|change| change.is_breaking())
        .count();
    format!("{schemas} compared: {changes}, {breaking} breaking\n")
}

fn json(changes: &[Change]) -> String {
    let objects: Vec<_> = changes.iter().map(json_object).collect();
    format!("{{\"changes\":[{}]}}\n", objects.join(","))
}

/// Written out, since `serde_json` would sort the fields by name.
fn json_object(change: &Change) -> String {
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
}
