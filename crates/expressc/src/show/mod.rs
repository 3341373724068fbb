//! `expressc show`: says what an exchange file is and holds, or prints its instances.

mod file;
mod instance;
mod selection;
mod stream;
mod summary;

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use expressc_runtime::__private::internal::{self, Store};
use expressc_runtime::{Finding, FindingKind, ReadOptions, Severity};

use crate::options::{Format, Includes};
use crate::outcome::{self, Failure, Outcome};
use crate::terminal::{self, counted};
use crate::validate::input::{Document, Reader};
use crate::validate::progress::Progress;
use crate::validate::schemas::Schemas;
use file::File;
use instance::Users;
use summary::Summary;

const EXAMPLES: &str = "\
Examples:
  expressc show part.stp --fetch                  exporter, edition, units, the tree of products, counts by entity
  expressc show part.stp 48211                    #48211 with its attributes' names, and what refers to it
  expressc show house.ifc --entity IfcWall        every wall, those of subtypes too
  expressc show house.ifc --all --format json     one line for each instance

Exit codes: 0 it was shown, 1 the file has errors of syntax, 2 the file, its schema or an instance is missing.";

/// Say what a STEP or IFC file is and holds, or print its instances with their attributes' names
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("selection"))]
pub struct Show {
    /// An exchange file (plain, gzip or zip), or - for standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// Instances to print, as 26 or '#26'. A shell takes a # without quotes for the start of a comment
    #[arg(value_name = "#N", value_parser = selection::instance_name, group = "selection")]
    instances: Vec<u64>,

    /// Print the instances of these entities and of their subtypes
    #[arg(
        long,
        value_name = "NAME,…",
        value_delimiter = ',',
        group = "selection"
    )]
    entity: Vec<String>,

    /// Print every instance
    #[arg(long, group = "selection")]
    all: bool,

    /// The schema's file, its name, or an id of `expressc schema list` [default: the edition that FILE_SCHEMA names]
    #[arg(long, value_name = "FILE|NAME|ID")]
    schema: Option<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// Download the published schema that the file needs, unless it is at hand
    #[arg(long)]
    fetch: bool,

    /// The encoding of raw bytes outside ASCII, such as windows-1251 or shift_jis [default: detected]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,

    /// A file of further short names, with an entity's name and its short name on each line
    #[arg(long, value_name = "FILE")]
    short_names: Vec<PathBuf>,

    /// The most that a gzip or zip file may unpack to
    #[arg(long, value_name = "MB", default_value_t = 2000)]
    max_unpacked: u64,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Show {
    pub fn run(self) -> Result<Outcome, Failure> {
        if self.file.is_dir() {
            let folder = self.file.display();
            return Err(format!("{folder} is a folder; `show` takes one file").into());
        }
        let reader = self.reader()?;
        // They live until the process ends, which frees memory faster than dropping does.
        let mut schemas = ManuallyDrop::new(self.schemas()?);
        let mut progress = Some(Progress::new(&self.file, 0, 1));
        let mut outcomes = Vec::new();
        reader.for_each_document(&self.file, &mut |document| {
            drop(progress.take());
            schemas.await_chosen()?;
            if !outcomes.is_empty() && self.format == Format::Text {
                terminal::print("\n")?;
            }
            outcomes.push(self.show(document, &mut schemas)?);
            Ok(())
        })?;
        Ok(outcomes.into_iter().max().unwrap_or(Outcome::Sound))
    }

    fn reader(&self) -> Result<Reader, Failure> {
        let mut options = ReadOptions::default();
        if let Some(label) = &self.encoding {
            options = options.encoding(label);
        }
        // An unknown encoding is a mistake in the command, not in the file.
        internal::read_bytes(b"", &options)?;
        Ok(Reader {
            options: options.keep_spelling(true),
            max_unpacked_mb: self.max_unpacked,
        })
    }

    fn schemas(&self) -> Result<Schemas, Failure> {
        let options = expressc_program::Options {
            // No rule is run.
            unoptimised: true,
            short_names: expressc_load::read_short_names(&self.short_names)?,
            ..Default::default()
        };
        Ok(Schemas::new(
            self.schema.as_deref(),
            self.includes.folders(),
            self.fetch,
            options,
        ))
    }

    fn has_selection(&self) -> bool {
        self.all || !self.instances.is_empty() || !self.entity.is_empty()
    }

    /// What keeps one file of an archive from being shown does not stop the others.
    fn show(&self, document: Document, schemas: &mut Schemas) -> Result<Outcome, Failure> {
        let name = document.name;
        let complain = |cause: &str| outcome::complain(&format!("{name}: {cause}"));
        if document.has_sequel && self.has_selection() {
            let archive = self.file.display();
            let cause = "holds several exchange files, whose instances may have the same names";
            return Err(format!("{archive} {cause}; unpack the one that you want").into());
        }
        let store = match document.store {
            Ok(store) => store,
            Err(cause) => {
                complain(&cause);
                return Ok(Outcome::Incomplete);
            }
        };
        if store.is_foreign() {
            for finding in store.findings() {
                complain(&finding.message);
            }
            return Ok(Outcome::Faulty);
        }

        let syntax_errors = syntax_errors(&store);
        let mut outcome = match schemas.for_file(&store) {
            Ok(selection) => {
                let file = ManuallyDrop::new(File::new(&name, store, selection));
                self.print(&file)?
            }
            Err(cause) => {
                if !self.has_selection() {
                    self.print_summary(&Summary::without_schema(&name, &store, &cause))?;
                }
                complain(&cause);
                Outcome::Incomplete
            }
        };
        if let Some(errors) = syntax_errors {
            complain(&errors);
            outcome = outcome.max(Outcome::Faulty);
        }
        Ok(outcome)
    }

    fn print(&self, file: &File) -> Result<Outcome, Failure> {
        if !self.has_selection() {
            self.print_summary(&Summary::new(file))?;
            return Ok(Outcome::Sound);
        }
        let mut missing = Vec::new();
        let records = if self.all {
            (0..file.store().len()).collect()
        } else if self.instances.is_empty() {
            selection::of_entities(file, &self.entity)?
        } else {
            selection::named(file, &self.instances, &mut missing)
        };

        let users = if self.instances.is_empty() {
            Users::Few
        } else {
            Users::All
        };
        stream::print(&records, |record, out| match self.format {
            Format::Json => instance::push_json(file.instance(record), out),
            Format::Text => {
                if record != records[0] {
                    out.push(b'\n');
                }
                out.extend(instance::text(file, record, users).as_bytes());
            }
        })?;

        if !missing.is_empty() {
            return Err(format!("{} has no instance {}", file.name, missing.join(", ")).into());
        }
        if records.is_empty() && self.format == Format::Text {
            terminal::print("The file has no such instances.\n")?;
        }
        Ok(Outcome::Sound)
    }

    fn print_summary(&self, summary: &Summary<'_>) -> Result<(), Failure> {
        match self.format {
            Format::Json => terminal::print(&summary.json()?),
            Format::Text => terminal::print(&summary.text()),
        }
    }
}

/// `show` gives no verdict, but whoever reads its output must know when that may lack a part of the file.
fn syntax_errors(store: &Store) -> Option<String> {
    let is_error = |finding: &&Finding| {
        finding.kind == FindingKind::Syntax && finding.severity == Severity::Error
    };
    let mut errors = store.findings().iter().filter(is_error);
    let first = errors.next()?;
    let count = counted(errors.count() + 1, "error");
    Some(format!(
        "it has {count} of syntax, so what is shown may be incomplete; `expressc validate` lists them\n  {first}"
    ))
}
