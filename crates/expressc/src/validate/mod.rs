//! `expressc validate`: checks exchange files against their schemas.

mod baseline;
mod folder;
mod group;
mod html;
pub mod input;
pub mod json;
mod known;
mod owner;
pub mod progress;
mod propositions;
mod record;
mod run;
pub mod schemas;
mod skips;
mod text;
mod timings;
mod triage;
mod verdict;
mod wording;

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use expressc_runtime::__private::internal;
use expressc_runtime::ReadOptions;

use crate::options::Includes;
use crate::outcome::{Failure, Outcome};
use input::Reader;
use progress::Progress;
use run::Run;

const EXAMPLES: &str = "\
Examples:
  expressc validate part.stp --fetch                    downloads the schema that the file names, once
  expressc validate part.stp --schema ap242.exp
  expressc validate part.stp --ignore-known             faulty rules and paperwork give only warnings
  expressc validate part.stp --baseline old.json        only what has grown since that run is an error
  expressc validate house.ifczip -I schemas/            FILE_SCHEMA picks the schema from that folder
  expressc validate exports/ -I schemas/ --format json  one line for each file below the folder
  expressc validate house.ifc --format html > a.html    a report to send to someone
  expressc validate part.stp --schema ap214.exp --skip product_requires_category,si_unit.wr1
  cat part.stpZ | expressc validate - --schema ap242.exp --no-rules

Exit codes: 0 the files conform, 1 one has faults, 2 a file, a schema or a rule could not be checked.";

/// Check STEP and IFC files against their schema, and say where and why they do not conform
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Validate {
    /// Exchange files (plain, gzip or zip), folders to search for them, or - for standard input
    #[arg(required = true, value_name = "FILE|DIR")]
    files: Vec<PathBuf>,

    /// The schema's file, its name, or an id of `expressc schema list` [default: the edition that each file's FILE_SCHEMA names]
    #[arg(long, value_name = "FILE|NAME|ID")]
    schema: Option<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// Download the published schema that a file needs, unless it is at hand
    #[arg(long)]
    fetch: bool,

    /// Make errors of the departures from ISO 10303-21 that are otherwise warnings, and run the rules of types on derived values
    #[arg(long)]
    strict: bool,

    /// Make warnings of the known findings: those of faulty published rules, and those that are only paperwork
    #[arg(long)]
    ignore_known: bool,

    /// The JSON of an earlier run. Make warnings of the findings of each rule that has no more of them than it had then
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// What not to check: a rule as declaration.label, all rules of a declaration, or an entity.attribute
    #[arg(long, value_name = "NAME,…", value_delimiter = ',')]
    skip: Vec<String>,

    /// Check only syntax, entities and attributes: no WHERE, UNIQUE, INVERSE or global rule
    #[arg(long)]
    no_rules: bool,

    /// Show every finding and the whole of each rule, not just the first few
    #[arg(long)]
    all: bool,

    /// The encoding of raw bytes outside ASCII, such as windows-1251 or shift_jis [default: detected]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,

    /// A file of further short names, with an entity's name and its short name on each line
    #[arg(long, value_name = "FILE")]
    short_names: Vec<PathBuf>,

    /// The most that a gzip or zip file may unpack to
    #[arg(long, value_name = "MB", default_value_t = 2000)]
    max_unpacked: u64,

    /// Print the time of each stage and of the slowest rules to stderr
    #[arg(long)]
    timings: bool,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Run the rules as written, to test the optimiser against
    #[arg(long, hide = true)]
    unoptimised: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Html,
}

impl Validate {
    pub fn run(self) -> Result<Outcome, Failure> {
        let paths = folder::expand(&self.files)?;
        let reader = self.reader()?;
        let mut run = Run::new(&self, paths.len())?;
        for (position, path) in paths.iter().enumerate() {
            let progress = Progress::new(path, position, paths.len());
            let is_last_path = position + 1 == paths.len();
            reader.for_each_document(path, &mut |document| {
                let is_last = is_last_path && !document.has_sequel;
                let verdict = run.judge(document, &progress)?;
                progress.suspend(|| run.print(&verdict))?;
                if is_last {
                    // The process ends next, which frees memory faster than dropping does.
                    std::mem::forget(verdict);
                }
                Ok(())
            })?;
        }
        run.finish()
    }

    fn reader(&self) -> Result<Reader, Failure> {
        let mut options = ReadOptions::default().strict(self.strict);
        if let Some(label) = &self.encoding {
            options = options.encoding(label);
        }
        // An unknown encoding is a mistake in the command, not in each file.
        internal::read_bytes(b"", &options)?;
        let shows_records = self.format != Format::Json;
        Ok(Reader {
            options: options.keep_spelling(shows_records),
            max_unpacked_mb: self.max_unpacked,
        })
    }
}
