//! The verdicts of a run as one web page that loads nothing, to be sent to whoever must mend the files.
//!
//! maud escapes every text, and [`Printable`] keeps a file's text from reversing the direction of what follows it.

mod finding;
mod section;

use expressc_runtime::__private::internal::Printable;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::schemas::Schema;
use super::text;
use super::verdict::Verdict;
use super::wording;
use crate::outcome::Outcome;
use section::Allowance;

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");
/// Should a text ever escape its escaping, the browser still sends nothing anywhere.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; \
                      base-uri 'none'; form-action 'none'";

/// A page under way. Each verdict is rendered as it comes, so that its file need not stay in memory.
pub struct Page {
    files: Vec<File>,
    allowance: Allowance,
}

struct File {
    name: String,
    outcome: Outcome,
    /// As in `does not conform to ifc4`.
    conclusion: String,
    figures: String,
    has_findings: bool,
    /// What stands under the verdict.
    notes: Markup,
    findings: Markup,
}

impl Page {
    /// `file_count` need not count the further files that archives turn out to hold.
    pub fn new(file_count: usize, shows_all: bool) -> Self {
        Self {
            files: Vec::new(),
            allowance: Allowance::new(file_count, shows_all),
        }
    }

    pub fn add(&mut self, verdict: &Verdict) {
        let (outcome, conclusion) = wording::conclusion_naming(verdict, familiar_name);
        let notes = html! {
            @if let Some(cause) = verdict.cause() {
                pre.cause { @for line in cause.lines() { (Printable(line)) "\n" } }
            }
            @for note in wording::notes(verdict).iter().chain(&wording::known_note(verdict)) {
                p.note { (Printable(note)) }
            }
            @if let Some(exporter) = exporter(verdict) {
                p.note { "The file was written by " (Printable(&exporter)) "." }
            }
        };
        self.files.push(File {
            name: Printable(&verdict.name).to_string(),
            outcome,
            conclusion: Printable(&conclusion).to_string(),
            figures: wording::figures(verdict).join(", "),
            has_findings: !verdict.findings.is_empty(),
            notes,
            findings: section::findings(verdict, self.allowance.for_next_file()),
        });
    }

    /// `outcomes` has one for each file.
    pub fn finish(&self, outcomes: &[Outcome]) -> String {
        let title = match &self.files[..] {
            [only] => format!("{} {}", only.name, only.conclusion),
            _ => text::tally(outcomes).trim().to_owned(),
        };
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    link rel="icon" href="data:,";
                    title { (title) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    main {
                        @match &self.files[..] {
                            [only] => (self.one_file(only)),
                            _ => (self.several_files(&title)),
                        }
                    }
                    footer { "Checked by expressc " (env!("CARGO_PKG_VERSION")) "." }
                    script { (PreEscaped(SCRIPT)) }
                }
            }
        };
        in_ascii(&page.into_string()) + "\n"
    }

    fn one_file(&self, file: &File) -> Markup {
        html! {
            header class={ "verdict " (colour(file.outcome)) } {
                h1 { (file.heading()) }
                (file.details())
            }
            (self.filter())
            (file.findings)
        }
    }

    fn several_files(&self, title: &str) -> Markup {
        html! {
            h1 { (title) }
            table.files {
                thead { tr { th { "File" } th { "Verdict" } th { "Found" } } }
                tbody {
                    @for (number, file) in self.files.iter().enumerate() {
                        tr class=(colour(file.outcome)) {
                            td { a href={ "#file-" (number) } { bdi { (file.name) } } }
                            td.conclusion { (file.conclusion) }
                            td { (file.figures) }
                        }
                    }
                }
            }
            (self.filter())
            @for (number, file) in self.files.iter().enumerate() {
                article id={ "file-" (number) } {
                    header class={ "verdict " (colour(file.outcome)) } {
                        h2 { (file.heading()) }
                        (file.details())
                    }
                    (file.findings)
                }
            }
        }
    }

    /// The script reveals it, since without the script it would do nothing.
    fn filter(&self) -> Markup {
        html! {
            @if self.files.iter().any(|file| file.has_findings) {
                div #filter role="search" hidden {
                    input #words type="search" aria-label="Filter the findings" autocomplete="off"
                        placeholder="Filter by rule, part, entity or #instance";
                    button #fold type="button" { "Open all" }
                    p #matches role="status" {}
                }
            }
        }
    }
}

impl File {
    fn heading(&self) -> Markup {
        html! { bdi { (self.name) } " " span.conclusion { (self.conclusion) } }
    }

    fn details(&self) -> Markup {
        html! {
            @if !self.figures.is_empty() { p.figures { (self.figures) } }
            (self.notes)
        }
    }
}

/// People know `AP203 edition 2`, whose schema has a name of 82 characters.
fn familiar_name(schema: &Schema) -> &str {
    match schema.edition {
        Some(edition) => &edition.title,
        None => &schema.name,
    }
}

/// The `>` of Windows PowerShell recodes what a program prints, and only ASCII survives that. The style sheet and the
/// script, in which a character reference would mean nothing, are ASCII already.
fn in_ascii(page: &str) -> String {
    let mut ascii = String::with_capacity(page.len());
    for character in page.chars() {
        if character.is_ascii() {
            ascii.push(character);
        } else {
            ascii += &format!("&#{};", u32::from(character));
        }
    }
    ascii
}

/// A class of the style sheet.
fn colour(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Sound => "good",
        Outcome::Faulty => "bad",
        Outcome::Incomplete => "doubtful",
    }
}

/// Most faults are the exporter's, so whoever gets the page will ask which it was.
fn exporter(verdict: &Verdict) -> Option<String> {
    let header = verdict.store().header();
    let mut names = vec![
        header.originating_system.trim(),
        header.preprocessor_version.trim(),
    ];
    names.retain(|name| !name.is_empty());
    names.dedup();
    match names[..] {
        [] => None,
        [system, writer] => Some(format!("{system} ({writer})")),
        _ => Some(names.concat()),
    }
}
