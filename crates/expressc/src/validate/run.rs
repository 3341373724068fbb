//! One run of the command, over all its files.

use std::mem::ManuallyDrop;
use std::time::Instant;

use expressc_runtime::__private::internal::{self, Environment, Store};

use super::baseline::Baseline;
use super::input::Document;
use super::progress::{self, Progress};
use super::schemas::{Schemas, Selection};
use super::skips::{Skipped, Skips};
use super::timings::Times;
use super::triage::{self, Rated};
use super::verdict::{Checked, Status, Verdict};
use super::{Format, Validate, html, json, known, text};
use crate::catalogue;
use crate::outcome::{self, Failure, Outcome};
use crate::terminal;

pub struct Run<'a> {
    arguments: &'a Validate,
    /// They live until the process ends, which frees memory faster than dropping does.
    schemas: ManuallyDrop<Schemas>,
    skips: Skips,
    baseline: Option<Baseline>,
    /// Then a misspelt `--skip` can be refused before any rule has run.
    knows_schemas_after_first_file: bool,
    outcomes: Vec<Outcome>,
    /// For `--format html`. It is printed after the last file.
    page: html::Page,
}

impl<'a> Run<'a> {
    pub fn new(arguments: &'a Validate, file_count: usize) -> Result<Self, Failure> {
        let options = expressc_program::Options {
            unoptimised: arguments.unoptimised,
            short_names: expressc_load::read_short_names(&arguments.short_names)?,
            ..Default::default()
        };
        let baseline = arguments.baseline.as_deref().map(Baseline::read);
        let baseline = baseline.transpose()?;
        let chosen = arguments.schema.as_deref();
        let schemas = Schemas::new(
            chosen,
            arguments.includes.folders(),
            arguments.fetch,
            options,
        );
        Ok(Self {
            arguments,
            schemas: ManuallyDrop::new(schemas),
            skips: Skips::new(&arguments.skip, arguments.no_rules),
            baseline,
            knows_schemas_after_first_file: chosen.is_some() || file_count == 1,
            outcomes: Vec::new(),
            page: html::Page::new(file_count, arguments.all),
        })
    }

    /// Fails only on a mistake in the command. What keeps one file from being checked is part of its verdict.
    pub fn judge(&mut self, document: Document, progress: &Progress) -> Result<Verdict, Failure> {
        let mut verdict = Verdict {
            name: document.name,
            status: Status::Foreign(Box::default()),
            findings: Vec::new(),
            is_missing_from_baseline: false,
            times: Times {
                read: document.time,
                ..Times::default()
            },
        };
        let start = Instant::now();
        self.schemas.await_chosen()?;
        let store = match document.store {
            Ok(store) => store,
            Err(cause) => {
                let store = Box::default();
                verdict.status = Status::Unchecked { store, cause };
                return Ok(verdict);
            }
        };
        verdict.status = match self.schemas.for_file(&store) {
            Ok(selection) => {
                verdict.times.schema = start.elapsed();
                Status::Checked(self.check(store, selection, &mut verdict, progress)?)
            }
            Err(_) if store.is_foreign() => Status::Foreign(store.into()),
            Err(cause) => Status::Unchecked {
                store: store.into(),
                cause,
            },
        };
        if verdict.checked().is_none() {
            let of_reading = verdict.store().findings().iter().cloned();
            verdict.findings = of_reading.map(Rated::new).collect();
        }
        self.excuse(&mut verdict);
        Ok(verdict)
    }

    fn excuse(&self, verdict: &mut Verdict) {
        if self.arguments.ignore_known {
            triage::excuse_known(&mut verdict.findings);
        }
        // An export that came out empty has just one finding, and must not pass for an improvement.
        if let Some(baseline) = &self.baseline
            && verdict.checked().is_some()
            && !verdict.store().is_foreign()
        {
            let has_file = baseline.excuse(&verdict.name, &mut verdict.findings);
            verdict.is_missing_from_baseline = !has_file;
        }
    }

    /// Gives the verdict its findings and its times.
    fn check(
        &mut self,
        store: Store,
        selection: Selection,
        verdict: &mut Verdict,
        progress: &Progress,
    ) -> Result<Checked, Failure> {
        let Selection { schemas, reason } = selection;
        let mut skipped = Skipped::default();
        for schema in &schemas {
            self.skips.meet(schema, &mut skipped);
        }
        if self.knows_schemas_after_first_file {
            self.skips.refuse_unmatched()?;
        }

        let start = Instant::now();
        progress.checking(0, 1);
        let stores = std::iter::repeat_n(store, schemas.len());
        let environments: Vec<Environment> = std::iter::zip(&schemas, stores)
            .map(|(schema, store)| schema.validator.bind(store))
            .collect();
        let other_names = catalogue::other_names();
        let options = internal::Options {
            skips: Some(&|rule| self.skips.covers(rule) || known::is_condition(rule)),
            other_names: &other_names,
            informal_propositions: true,
            strict: self.arguments.strict,
            timed: self.arguments.timings,
            names_all: self.arguments.all,
            progress: Some(&|done, all| progress.checking(done, all)),
        };
        let (report, rule_times) = Environment::validate_together(&environments, &options);
        for finding in report {
            if !self.skips.covers_attribute_of(&finding) {
                verdict.findings.push(Rated::new(finding));
            }
        }
        known::label(&mut verdict.findings, &schemas, &environments);
        verdict.times.rules = rule_times;
        verdict.times.check = start.elapsed();
        Ok(Checked {
            schemas,
            reason,
            environments,
            skipped,
        })
    }

    pub fn print(&mut self, verdict: &Verdict) -> Result<(), Failure> {
        match self.arguments.format {
            Format::Json => terminal::print(&json::line(verdict)?)?,
            Format::Text => terminal::print(&self.text(verdict))?,
            Format::Html => self.page.add(verdict),
        }
        if let Some(cause) = verdict.cause() {
            outcome::complain(&format!("{}: {cause}", verdict.name));
        } else if self.arguments.timings {
            progress::note(&verdict.times.table(&verdict.name, self.arguments.all));
        }
        self.outcomes.push(verdict.outcome());
        Ok(())
    }

    fn text(&self, verdict: &Verdict) -> String {
        let options = text::Options {
            shows_all: self.arguments.all,
            has_colour: terminal::has_colour(&std::io::stdout()),
        };
        let report = text::report(verdict, options);
        // The files without findings take one line each, and stand together.
        if self.outcomes.is_empty() || verdict.findings.is_empty() {
            return report;
        }
        format!("\n{report}")
    }

    /// The worst of the files' outcomes.
    pub fn finish(self) -> Result<Outcome, Failure> {
        if self.arguments.format == Format::Text && self.outcomes.len() > 1 {
            terminal::print(&text::tally(&self.outcomes))?;
        }
        self.skips.refuse_unmatched()?;
        if self.arguments.format == Format::Html {
            terminal::print(&self.page.finish(&self.outcomes))?;
        }
        Ok(self.outcomes.into_iter().max().unwrap_or(Outcome::Sound))
    }
}
