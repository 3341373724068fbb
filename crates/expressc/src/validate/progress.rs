//! Shows on a terminal how far a long run has come.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use expressc_runtime::__private::internal::Printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter run shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// The line for one file. It is gone when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    ticker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new(path: &Path, position: usize, files: usize) -> Self {
        let bar = ProgressBar::hidden();
        if !io::stderr().is_terminal() {
            return Self { bar, ticker: None };
        }
        let count = if files > 1 {
            format!("[{}/{files}] ", position + 1)
        } else {
            String::new()
        };
        bar.set_style(
            ProgressStyle::with_template("{spinner} {elapsed} {prefix} {wide_msg}")
                .expect("a valid template"),
        );
        bar.set_prefix("reading");
        bar.set_message(format!("{count}{}", Printable(&path.display().to_string())));
        let ((stop, stopped), shown) = (mpsc::channel(), bar.clone());
        let tick = move || {
            if stopped.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    shown.tick();
                }
            }
        };
        Self {
            bar,
            ticker: thread::Builder::new()
                .spawn(tick)
                .ok()
                .map(|thread| (stop, thread)),
        }
    }

    pub fn checking(&self, done: usize, all: usize) {
        if self.ticker.is_some() {
            self.bar
                .set_prefix(format!("checking {:>3}%", done * 100 / all));
        }
    }

    /// Takes the line away while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}

/// Writes to stderr. If that is closed, there is no one to tell.
pub fn note(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
