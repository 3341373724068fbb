//! `expressc validate`: checks exchange files against their schemas.

mod folder;
mod group;
mod input;
mod json;
mod progress;
mod publisher;
mod schemas;
mod skips;
mod subject;
mod text;
mod verdict;

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use expressc_runtime::__private::internal::{self, Store};
use expressc_runtime::ReadOptions;

use crate::options::{Format, Includes};
use crate::outcome::{Failure, Outcome};
use crate::terminal;
use input::{Document, Reader};
use progress::Progress;
use schemas::Schemas;
use skips::Skips;
use verdict::{Checked, Times, Verdict};

const EXAMPLES: &str = "\
Examples:
  expressc validate part.stp --schema ap242.exp
  expressc validate house.ifczip -I schemas/            FILE_SCHEMA picks the schema from that folder
  expressc validate exports/ -I schemas/ --format json  one line for each file below the folder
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

    /// The schema's file or name [default: the one that each file's FILE_SCHEMA names]
    #[arg(long, value_name = "FILE|NAME")]
    schema: Option<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// Make errors of the departures from ISO 10303-21 that are otherwise warnings
    #[arg(long)]
    strict: bool,

    /// Rules not to run, each as declaration.label or as a whole declaration
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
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

impl Validate {
    pub fn run(self) -> Result<Outcome, Failure> {
        let (paths, reader) = (folder::expand(&self.files)?, self.reader()?);
        let short_names = expressc_load::read_short_names(&self.short_names)?;
        let options = expressc_program::Options {
            unoptimised: self.unoptimised,
            short_names,
            ..Default::default()
        };
        let mut run = Run {
            // The process ends next, which frees memory faster than dropping does.
            schemas: ManuallyDrop::new(Schemas::new(
                self.schema.clone(),
                self.includes.folders(),
                options,
            )),
            skips: Skips::new(&self.skip, self.no_rules),
            has_one_schema: self.schema.is_some() || paths.len() == 1,
            outcomes: Vec::new(),
            arguments: &self,
        };
        for (position, path) in paths.iter().enumerate() {
            let progress = Progress::new(path, position, paths.len());
            reader.for_each_document(path, &mut |document| {
                let verdict = ManuallyDrop::new(run.judge(document, &progress)?);
                progress.suspend(|| run.print(&verdict))?;
                if position + 1 < paths.len() || verdict.has_sequel {
                    drop(ManuallyDrop::into_inner(verdict));
                }
                Ok(())
            })?;
        }
        if self.format == Format::Text && run.outcomes.len() > 1 {
            terminal::print(&text::tally(&run.outcomes))?;
        }
        run.skips.refuse_unmatched()?;
        Ok(run.outcomes.into_iter().max().unwrap_or(Outcome::Sound))
    }

    fn reader(&self) -> Result<Reader, Failure> {
        let options = self.encoding.iter().fold(
            ReadOptions::default().strict(self.strict),
            ReadOptions::encoding,
        );
        // An unknown encoding is a mistake in the command, not in each file.
        internal::read_bytes(b"", &options)?;
        Ok(Reader {
            options,
            max_unpacked_mb: self.max_unpacked,
        })
    }
}

struct Run<'a> {
    arguments: &'a Validate,
    schemas: ManuallyDrop<Schemas>,
    skips: Skips,
    has_one_schema: bool,
    outcomes: Vec<Outcome>,
}

impl Run<'_> {
    /// Fails only on a mistake in the command. What keeps one file from being checked is part of its verdict.
    fn judge(&mut self, document: Document, progress: &Progress) -> Result<Verdict, Failure> {
        let Document {
            name,
            store,
            time,
            has_sequel,
        } = document;
        let (start, mut times) = (
            Instant::now(),
            Times {
                read: time,
                ..Times::default()
            },
        );
        self.schemas.await_given()?;
        let checked = match store {
            Ok(store) => self.check(store, start, &mut times, progress)?,
            Err(cause) => Checked::Not {
                store: Box::default(),
                cause: Some(cause),
            },
        };
        Ok(Verdict {
            name,
            checked,
            times,
            has_sequel,
        })
    }

    fn check(
        &mut self,
        store: Store,
        start: Instant,
        times: &mut Times,
        progress: &Progress,
    ) -> Result<Checked, Failure> {
        let schema = match self.schemas.for_file(&store) {
            Ok(schema) => schema,
            Err(_) if verdict::is_foreign(&store) => {
                return Ok(Checked::Not {
                    store: store.into(),
                    cause: None,
                });
            }
            Err(cause) => {
                return Ok(Checked::Not {
                    store: store.into(),
                    cause: Some(cause),
                });
            }
        };
        let skipped = self.skips.count_in(&schema);
        if self.has_one_schema {
            self.skips.refuse_unmatched()?;
        }
        times.schema = start.elapsed();
        progress.checking(0, 1);
        let population = Box::new(schema.validator.bind(store));
        let report;
        (report, times.rules) = population.validate(&internal::Options {
            skips: Some(&|rule| self.skips.covers(rule)),
            timed: self.arguments.timings,
            names_all: self.arguments.all,
            progress: Some(&|done, all| progress.checking(done, all)),
        });
        times.check = start.elapsed() - times.schema;
        Ok(Checked::Against {
            schema,
            population,
            report,
            skipped,
        })
    }

    fn print(&mut self, verdict: &Verdict) -> Result<(), Failure> {
        match self.arguments.format {
            Format::Json => terminal::print(&json::line(verdict)?)?,
            Format::Text => {
                let gap = if self.outcomes.is_empty() || verdict.findings().is_empty() {
                    ""
                } else {
                    "\n"
                };
                let colour = terminal::has_colour(&std::io::stdout());
                terminal::print(
                    &[gap, &text::report(verdict, self.arguments.all, colour)].concat(),
                )?;
            }
        }
        if let Some(cause) = verdict.cause() {
            crate::outcome::complain(&format!("{}: {cause}", verdict.name));
        } else if self.arguments.timings {
            progress::note(&verdict.times.table(&verdict.name, self.arguments.all));
        }
        self.outcomes.push(verdict.outcome());
        Ok(())
    }
}
