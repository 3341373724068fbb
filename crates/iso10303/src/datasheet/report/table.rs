//! The table of a batch's constituents or properties.

use std::fmt;

use super::{Escaped, Numbered, typeset};
use crate::datasheet::Entry;
use crate::datasheet::entry::{Verdict, shown_condition};

/// The width of a gauge, and where on it the minimum and the maximum are.
const GAUGE_WIDTH: f64 = 80.0;
const GAUGE_MINIMUM: f64 = 16.0;
const GAUGE_MAXIMUM: f64 = 64.0;

/// Writes nothing if there are no rows.
pub(super) fn write(f: &mut fmt::Formatter<'_>, kind: &str, rows: &[&Numbered<'_>]) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    writeln!(
        f,
        "<div class=\"table\"><table>\n<thead><tr><th class=\"name\">{kind}</th><th class=\"conditions\">Conditions</th>\
         <th class=\"number value\">Value</th><th class=\"number\">Min</th><th class=\"number\">Max</th>\
         <th class=\"unit\">Unit</th><th class=\"result\">Result</th></tr></thead>\n<tbody>"
    )?;
    for row in rows {
        write_row(f, row)?;
    }
    writeln!(f, "</tbody>\n</table></div>")
}

fn write_row(f: &mut fmt::Formatter<'_>, row: &Numbered<'_>) -> fmt::Result {
    let Numbered { number, entry } = row;
    let class = if row.is_outside() {
        " class=\"outside\""
    } else {
        ""
    };
    let mut conditions: Vec<_> = entry.conditions.iter().map(shown_condition).collect();
    conditions.extend(entry.notes());
    let limit = |limit: Option<f64>| {
        limit
            .map(|limit| entry.shown_number(limit))
            .unwrap_or_default()
    };
    write!(
        f,
        "<tr id=\"v{number}\"{class}><th scope=\"row\">{}</th><td class=\"conditions\">{}</td>\
         <td class=\"number value\">{}</td><td class=\"number\">{}</td><td class=\"number\">{}</td><td>{}</td><td>",
        Escaped(entry.name().unwrap_or_default()),
        Escaped(&conditions.join(", ")),
        Escaped(&entry.shown_value().unwrap_or_default()),
        limit(entry.minimum),
        limit(entry.maximum),
        Escaped(&typeset(entry.unit.as_ref())),
    )?;
    if let Some(verdict) = entry.verdict() {
        write_gauge(f, entry)?;
        // The mark and the words also tell the verdict on paper without colour.
        let words = match verdict {
            Verdict::Within => "✓ within",
            Verdict::Below => "▼ below min",
            Verdict::Above => "▲ above max",
        };
        write!(f, "<span class=\"verdict\">{words}</span>")?;
    } else if entry.value.is_some() && entry.has_limits() {
        write!(f, "<span class=\"warning\">? not settled</span>")?;
    }
    if let Some(warning) = &entry.warning {
        write!(f, "<span class=\"warning\">{}</span>", Escaped(warning))?;
    }
    writeln!(f, "</td></tr>")
}

/// A bar for the allowed range, with a dot for the value. A single limit gets its own size as the scale.
fn write_gauge(f: &mut fmt::Formatter<'_>, entry: &Entry) -> fmt::Result {
    let (low, high) = match (entry.minimum, entry.maximum) {
        (Some(minimum), Some(maximum)) => (minimum, maximum),
        (Some(minimum), None) => (minimum, minimum + minimum.abs()),
        (None, Some(maximum)) => (maximum - maximum.abs(), maximum),
        (None, None) => return Ok(()),
    };
    let share = (entry.number().unwrap_or(low) - low) / (high - low);
    if !share.is_finite() {
        return Ok(());
    }
    let dot =
        (GAUGE_MINIMUM + share * (GAUGE_MAXIMUM - GAUGE_MINIMUM)).clamp(4.0, GAUGE_WIDTH - 4.0);
    let start = if entry.minimum.is_some() {
        GAUGE_MINIMUM
    } else {
        0.0
    };
    let end = if entry.maximum.is_some() {
        GAUGE_MAXIMUM
    } else {
        GAUGE_WIDTH
    };
    write!(
        f,
        "<svg class=\"gauge\" viewBox=\"0 0 {GAUGE_WIDTH} 12\" aria-hidden=\"true\"><path d=\"M0 6H{GAUGE_WIDTH}\"/>\
         <rect x=\"{start}\" y=\"2\" width=\"{}\" height=\"8\"/><circle cx=\"{dot:.1}\" cy=\"6\" r=\"3.5\"/></svg>",
        end - start
    )
}
