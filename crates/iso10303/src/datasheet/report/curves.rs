//! Chooses what to plot, and gathers the points.

use super::{grouped, typeset};
use crate::datasheet::Entry;
use crate::datasheet::entry::shown_condition;
use crate::material::Condition;
use crate::unit::Unit;

/// As many as can be told apart by their markers, on paper without colour too. Further ones get another plot.
pub(super) const MAX_SERIES: usize = 6;

/// How many bytes of text fit along an axis. Wide characters take several.
const MAX_LABEL: usize = 30;

pub(super) struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
}

#[derive(Clone)]
pub(super) struct Series {
    /// What sets it apart from the other series of its chart.
    pub label: String,
    /// From left to right.
    pub points: Vec<Point>,
}

#[derive(Clone)]
pub(super) struct Point {
    pub x: f64,
    pub value: Option<f64>,
    /// The figure after `±`.
    pub half_width: Option<f64>,
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
    pub is_outside: bool,
}

/// An entry that can be plotted.
struct Sample<'e> {
    entry: &'e Entry,
    /// The condition that runs along the horizontal axis.
    along: &'e Condition,
}

impl<'e> Sample<'e> {
    fn of(entry: &'e Entry) -> Option<Self> {
        entry.property.as_ref()?;
        entry.number().or(entry.minimum).or(entry.maximum)?;
        let mut numeric = entry
            .conditions
            .iter()
            .filter(|condition| condition.measure.value.as_f64().is_some());
        let along = if entry.is_tabulated {
            numeric.next()
        } else {
            numeric.find(|&condition| is_temperature(condition))
        };
        Some(Self {
            entry,
            along: along?,
        })
    }

    /// Its point in the units of another sample, if they convert.
    fn point(&self, first: &Self) -> Option<Point> {
        let converted;
        let entry = if self.entry.unit == first.entry.unit {
            self.entry
        } else {
            converted = self.entry.with_numbers_in(first.entry.unit.as_ref()?)?;
            &converted
        };
        Some(Point {
            x: self
                .along
                .measure
                .number_in(first.along.measure.unit.as_ref())?,
            value: entry.number(),
            half_width: entry
                .uncertainty
                .map(|standard| standard * entry.coverage_factor.unwrap_or(1.0)),
            minimum: entry.minimum,
            maximum: entry.maximum,
            is_outside: self.entry.is_within_limits() == Some(false),
        })
    }

    /// The batch and the region.
    fn origin(&self) -> Vec<String> {
        let subject = &self.entry.subject;
        let region = subject.product.as_ref().and(subject.region.as_ref());
        subject.batch.iter().chain(region).cloned().collect()
    }

    /// The batch, the region and the other conditions.
    fn circumstances(&self) -> Vec<String> {
        let mut words = self.origin();
        let others = self
            .entry
            .conditions
            .iter()
            .filter(|&condition| condition != self.along);
        words.extend(others.map(shown_condition));
        words
    }
}

fn is_temperature(condition: &Condition) -> bool {
    match &condition.measure.unit {
        Some(unit) if *unit != Unit::ONE => unit.is_temperature(),
        _ => condition.name.eq_ignore_ascii_case("temperature"),
    }
}

/// The charts for the entries of one product.
pub(super) fn charts<'e>(entries: impl Iterator<Item = &'e Entry>) -> Vec<Chart> {
    let mut charts = Vec::new();
    let samples = entries.filter_map(Sample::of);
    for mut remaining in grouped(samples, |sample| {
        (&sample.entry.property, sample.along.name.to_lowercase())
    }) {
        // Values that do not convert, such as a hardness in HV and in HB, get a chart for each unit.
        while !remaining.is_empty() {
            let first = Sample { ..remaining[0] };
            let mut points = Vec::new();
            let mut others = Vec::new();
            for sample in remaining {
                match sample.point(&first) {
                    Some(point) => points.push((sample, point)),
                    None => others.push(sample),
                }
            }
            charts.extend(charts_of_property(&first, &points));
            remaining = if points.is_empty() {
                Vec::new()
            } else {
                others
            };
        }
    }
    charts
}

fn charts_of_property(first: &Sample<'_>, points: &[(Sample<'_>, Point)]) -> Vec<Chart> {
    let has_curve = |series: &[Series]| {
        let mut curves = series.iter().map(|series| &series.points);
        first.entry.is_tabulated || curves.any(|points| points[0].x != points[points.len() - 1].x)
    };
    let mut all_series = series_by(points, |sample| sample.circumstances());
    // Each point may have a condition of its own, such as its specimen.
    if !has_curve(&all_series) {
        all_series = series_by(points, |sample| sample.origin());
    }
    if !has_curve(&all_series) {
        return Vec::new();
    }
    let property = first.entry.name().unwrap_or_default();
    let chart = |series: &[Series]| Chart {
        title: format!("{property} against {}", first.along.name),
        x_label: label(&first.along.name, first.along.measure.unit.as_ref()),
        y_label: label(property, first.entry.unit.as_ref()),
        series: series.to_vec(),
    };
    all_series.chunks(MAX_SERIES).map(chart).collect()
}

fn series_by(points: &[(Sample<'_>, Point)], words: fn(&Sample<'_>) -> Vec<String>) -> Vec<Series> {
    let mut all_series = Vec::new();
    for group in grouped(points, |(sample, _)| words(sample)) {
        let (first, _) = group[0];
        let mut points: Vec<_> = group.iter().map(|(_, point)| point.clone()).collect();
        points.sort_by(|left, right| left.x.total_cmp(&right.x));
        all_series.push(Series {
            label: words(first).join(", "),
            points,
        });
    }
    all_series
}

/// A name that is too long for an axis is left out, since the caption has it.
fn label(name: &str, unit: Option<&Unit>) -> String {
    let unit = match typeset(unit) {
        symbol if symbol.is_empty() => symbol,
        symbol => format!("[{symbol}]"),
    };
    let whole = format!("{name} {unit}");
    if whole.len() <= MAX_LABEL {
        return whole;
    }
    unit
}
