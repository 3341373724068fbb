//! Reads the exchange files of a file or of standard input. An archive may hold several.

use std::fs::File;
use std::io;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use expressc_runtime::__private::internal::{Input, Store, read_each};
use expressc_runtime::{Error, ReadOptions};

use crate::outcome::Failure;

pub struct Reader {
    pub options: ReadOptions,
    pub max_unpacked_mb: u64,
}

/// One exchange file, or why it could not be read.
pub struct Document {
    pub name: String,
    pub store: Result<Store, String>,
    pub time: Duration,
    /// Whether its archive holds further files.
    pub has_sequel: bool,
}

type Visit<'v> = &'v mut dyn FnMut(Document) -> Result<(), Failure>;

impl Reader {
    /// Fails only if `visit` does. The path `-` stands for standard input.
    pub fn for_each_document(&self, path: &Path, visit: Visit<'_>) -> Result<(), Failure> {
        let name = path.display().to_string();
        if path == Path::new("-") {
            return self.read(Input::Stream(&mut io::stdin()), &name, visit);
        }
        match File::open(path) {
            Ok(file) => self.read(Input::File(&file), &name, visit),
            Err(cause) => visit(Document {
                name,
                store: Err(format!("cannot read it: {cause}")),
                time: Duration::ZERO,
                has_sequel: false,
            }),
        }
    }

    fn read(&self, input: Input<'_>, name: &str, visit: Visit<'_>) -> Result<(), Failure> {
        let options = self.options.clone().max_unpacked_mb(self.max_unpacked_mb);
        let mut start = Instant::now();
        let mut outcome = Ok(());
        read_each(input, &options, &mut |document| {
            let mut path = vec![name.to_owned()];
            path.extend(document.members);
            outcome = visit(Document {
                name: path.join("/"),
                store: whole_store(document.store),
                time: start.elapsed(),
                has_sequel: document.has_sequel,
            });
            start = Instant::now();
            match outcome {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        })?;
        outcome
    }
}

/// What comes out of a damaged archive is not the user's file, so it gets no verdict.
fn whole_store(store: Result<Store, Error>) -> Result<Store, String> {
    let store = store.map_err(|error| match error.io_error() {
        Some(cause) => format!("cannot read it: {cause}"),
        None => error.to_string(),
    })?;
    match store.unpacking_fault() {
        Some(fault) => Err(format!("cannot read it: {fault}")),
        None => Ok(store),
    }
}
