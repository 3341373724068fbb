//! Where the time for one file went, for `--timings`.

use std::time::Duration;

use expressc_runtime::__private::internal::{Printable, Timing};

const RULES_SHOWN: usize = 15;

#[derive(Default)]
pub struct Times {
    pub read: Duration,
    /// Beyond the time of reading, during which a chosen schema compiles.
    pub schema: Duration,
    pub check: Duration,
    /// From the slowest down.
    pub rules: Vec<Timing>,
}

impl Times {
    pub fn table(&self, file: &str, shows_all: bool) -> String {
        let mut table = format!("timings of {}:\n", Printable(file));
        table += &row(self.read, "reading");
        table += &row(self.schema, "waiting for the schema");
        table += &row(self.check, "checking");
        if !self.rules.is_empty() {
            table += "the slowest rules, summed over all threads:\n";
        }
        let shown = if shows_all { usize::MAX } else { RULES_SHOWN };
        for Timing { rule, runs, time } in self.rules.iter().take(shown) {
            table += &row(*time, &format!("{runs:>9} ×  {rule}"));
        }
        table
    }
}

fn row(time: Duration, label: &str) -> String {
    let milliseconds = time.as_secs_f64() * 1000.0;
    format!("{milliseconds:>10.1} ms  {label}\n")
}
