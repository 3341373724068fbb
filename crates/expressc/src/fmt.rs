//! `expressc fmt`: gives schema files the one layout.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use expressc_fmt::{Refusal, format_file};
use expressc_syntax::{Code, limits, printable, render};

use crate::outcome::{Failure, Outcome, complain};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  expressc fmt mill.exp
  expressc fmt modules --check
  expressc fmt - < mill.exp";

const STANDARD_INPUT: &str = "<stdin>";

/// Lay out schema files in one style, keeping every token and remark
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Fmt {
    /// Files to rewrite, folders whose *.exp files are all rewritten, or - for standard input and output
    #[arg(required = true, value_name = "FILE|DIR|-")]
    files: Vec<PathBuf>,

    /// Write nothing, name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    /// One file that cannot be formatted does not stop the others.
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut worst = Outcome::Sound;
        for argument in &self.files {
            let outcome = if argument == Path::new("-") {
                reported(self.format_stream())
            } else if argument.is_dir() {
                self.format_folder(argument)
            } else {
                reported(self.format_in_place(argument))
            };
            worst = worst.max(outcome);
        }
        Ok(worst)
    }

    fn format_folder(&self, folder: &Path) -> Outcome {
        let (files, failures) = expressc_load::list_schema_files(folder);
        let mut worst = Outcome::Sound;
        if files.is_empty() && failures.is_empty() {
            complain(&format!("{} has no *.exp file", folder.display()));
            worst = Outcome::Incomplete;
        }
        for failure in failures {
            complain(&failure.to_string());
            worst = Outcome::Incomplete;
        }
        for file in files {
            worst = worst.max(reported(self.format_in_place(&file)));
        }
        worst
    }

    fn format_stream(&self) -> Result<Outcome, Failure> {
        let old = read(io::stdin()).map_err(|cause| cannot("read", STANDARD_INPUT, &cause))?;
        let new = match format_file(STANDARD_INPUT, &old) {
            Ok(new) => new,
            Err(refusal) => return explain(refusal, STANDARD_INPUT),
        };
        if self.check {
            return compare(&old, &new, STANDARD_INPUT);
        }
        let mut stdout = io::stdout().lock();
        match stdout.write_all(&new).and_then(|()| stdout.flush()) {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(cannot("write", "the result", &cause))
            }
            _ => Ok(Outcome::Sound),
        }
    }

    fn format_in_place(&self, path: &Path) -> Result<Outcome, Failure> {
        let name = path.display().to_string();
        let old = File::open(path).and_then(read);
        let old = old.map_err(|cause| cannot("read", &name, &cause))?;
        let new = match format_file(&name, &old) {
            Ok(new) => new,
            Err(refusal) => return explain(refusal, &name),
        };
        if self.check {
            return compare(&old, &new, &name);
        }
        if new != old {
            replace(path, &new).map_err(|cause| cannot("write", &name, &cause))?;
        }
        Ok(Outcome::Sound)
    }
}

fn reported(result: Result<Outcome, Failure>) -> Outcome {
    result.unwrap_or_else(|failure| {
        complain(&failure.to_string());
        Outcome::Incomplete
    })
}

fn cannot(verb: &str, name: &str, cause: &io::Error) -> Failure {
    format!("cannot {verb} {name}: {cause}").into()
}

/// Stops one byte past the limit, which is enough to have the file refused.
fn read(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn compare(old: &[u8], new: &[u8], name: &str) -> Result<Outcome, Failure> {
    if old == new {
        return Ok(Outcome::Sound);
    }
    terminal::print(&format!("{} is not formatted\n", printable(name)))?;
    Ok(Outcome::Faulty)
}

/// Syntax errors go to stderr, since stdout may be about to replace an editor's text.
fn explain(refusal: Refusal, name: &str) -> Result<Outcome, Failure> {
    let reason = match refusal {
        Refusal::Errors { errors, sources } => {
            let report = render(&errors, &sources, terminal::has_colour(&io::stderr()));
            // With stderr closed there is no one left to tell.
            let _ = io::stderr().write_all(report.as_bytes());
            if !errors.iter().any(|error| error.code == Code::Limit) {
                complain(&format!("{name} is left as it is: it has syntax errors"));
                return Ok(Outcome::Faulty);
            }
            "it exceeds a limit".to_owned()
        }
        Refusal::TooLarge => {
            let megabytes = limits::FILE_SIZE >> 20;
            format!("a schema file may have {megabytes} MB at most")
        }
        Refusal::DamagedEncoding => {
            "it starts as UTF-16 or UTF-32, but has bytes that are no character".to_owned()
        }
    };
    Err(format!("{name} is left as it is: {reason}").into())
}

/// Replaces a file in one step, so that a failure leaves the old one. Its permissions and a link to it are kept.
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other(
            "it is no regular file; use - for a stream",
        ));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let target = path.canonicalize()?;
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    draft.write_all(content)?;
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.persist(&target)?;
    Ok(())
}
