//! The verdict at the top of the page.

use std::fmt;

use super::{Escaped, Numbered};
use crate::datasheet::entry::Verdict;

/// How many of the values outside their limits are named. The tables mark all.
const MAX_NAMED: usize = 50;

pub(super) fn write<'e>(
    f: &mut fmt::Formatter<'_>,
    rows: impl Iterator<Item = Numbered<'e>>,
) -> fmt::Result {
    let mut judged = 0;
    let mut open = 0;
    let mut outside = Vec::new();
    for row in rows {
        match row.entry.verdict() {
            Some(Verdict::Within) => judged += 1,
            Some(verdict) => {
                judged += 1;
                outside.push((row, verdict));
            }
            None if row.entry.value.is_some() && row.entry.has_limits() => open += 1,
            None => {}
        }
    }
    let class = match (outside.len(), judged, open) {
        (1.., _, _) => "fail",
        (0, 1.., 0) => "pass",
        _ => "none",
    };
    write!(
        f,
        "<div class=\"summary {class}\"><p>{}",
        sentence(outside.len(), judged)
    )?;
    match open {
        0 => {}
        1 => write!(f, " 1 value has limits, but no number that settles it.")?,
        _ => write!(
            f,
            " {open} values have limits, but no number that settles them."
        )?,
    }
    writeln!(f, "</p><ul>")?;
    for (Numbered { number, entry }, verdict) in outside.iter().take(MAX_NAMED) {
        let line = format!("{}: {}", entry.statement(), verdict.words());
        writeln!(f, "<li><a href=\"#v{number}\">{}</a></li>", Escaped(&line))?;
    }
    if outside.len() > MAX_NAMED {
        let more = outside.len() - MAX_NAMED;
        writeln!(f, "<li>and {more} more, which the tables mark</li>")?;
    }
    writeln!(f, "</ul></div>")
}

fn sentence(outside: usize, judged: usize) -> String {
    match (outside, judged) {
        (_, 0) => "No value was checked against limits.".to_owned(),
        (0, 1) => "The one value that was checked is within its limits.".to_owned(),
        (0, _) => format!("All {judged} values that were checked are within their limits."),
        (1, _) => format!("1 value is outside its limits, of {judged} checked."),
        _ => format!("{outside} values are outside their limits, of {judged} checked."),
    }
}
