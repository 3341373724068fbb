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
    /// There is none unless a terminal shows the line.
    ticker: Option<Ticker>,
}

/// The thread that keeps the line moving.
struct Ticker {
    /// Dropping it stops the thread.
    running: mpsc::Sender<()>,
    thread: JoinHandle<()>,
}

impl Ticker {
    fn start(bar: ProgressBar) -> Option<Self> {
        let (running, stopped) = mpsc::channel();
        let still_runs_after =
            move |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        let tick = move || {
            if !still_runs_after(DELAY) {
                return;
            }
            bar.set_draw_target(ProgressDrawTarget::stderr());
            while still_runs_after(TICK) {
                bar.tick();
            }
        };
        let thread = thread::Builder::new().spawn(tick).ok()?;
        Some(Self { running, thread })
    }

    fn stop(self) {
        drop(self.running);
        // A line that has failed to draw is no reason to fail the run.
        self.thread.join().ok();
    }
}

impl Progress {
    /// For the file at `position` among `file_count`.
    pub fn new(path: &Path, position: usize, file_count: usize) -> Self {
        let bar = ProgressBar::hidden();
        if !io::stderr().is_terminal() {
            return Self { bar, ticker: None };
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed} {prefix} {wide_msg}");
        bar.set_style(style.expect("a valid template"));
        bar.set_prefix("reading");

        let mut message = Printable(&path.display().to_string()).to_string();
        if file_count > 1 {
            message = format!("[{}/{file_count}] {message}", position + 1);
        }
        bar.set_message(message);
        Self {
            ticker: Ticker::start(bar.clone()),
            bar,
        }
    }

    pub fn checking(&self, done: usize, all: usize) {
        if self.ticker.is_some() {
            let percent = done * 100 / all;
            self.bar.set_prefix(format!("checking {percent:>3}%"));
        }
    }

    /// Takes the line away while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(ticker) = self.ticker.take() {
            ticker.stop();
        }
        self.bar.finish_and_clear();
    }
}

/// Writes to stderr. If that is closed, there is no one to tell.
pub fn note(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}
