//! Draws a chart as SVG.

use std::fmt;

use super::Escaped;
use super::axis::Axis;
use super::curves::{Chart, MAX_SERIES, Point, Series};
use crate::datasheet::entry::shortened;

const WIDTH: f64 = 440.0;
const HEIGHT: f64 = 280.0;

/// The frame of the plot.
const LEFT: f64 = 80.0;
const RIGHT: f64 = 420.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 232.0;

/// The space between the frame and the first tick, which keeps markers off the numbers.
const INSET: f64 = 10.0;

/// The outline of each series' marker, from its centre: a circle, a square, two triangles, a diamond and a cross.
const MARKERS: [&str; MAX_SERIES] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3.2-3.2h6.4v6.4h-6.4z",
    "m0-4.5l4.2 7.5h-8.4z",
    "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
    "m0 4.5l4.2-7.5h-8.4z",
    "m-1.4-4.2h2.8v2.8h2.8v2.8h-2.8v2.8h-2.8v-2.8h-2.8v-2.8h2.8z",
];

struct Frame {
    x: Axis,
    y: Axis,
}

pub(super) fn write(f: &mut fmt::Formatter<'_>, chart: &Chart) -> fmt::Result {
    let frame = Frame::around(chart);
    writeln!(
        f,
        "<figure>\n<figcaption>{0}</figcaption>\n\
         <svg class=\"plot\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\" aria-label=\"{0}\">",
        Escaped(&chart.title)
    )?;
    frame.write_axes(f, chart)?;
    for (index, series) in chart.series.iter().enumerate() {
        writeln!(f, "<g class=\"series s{index}\">")?;
        frame.write_series(f, series, MARKERS[index])?;
        writeln!(f, "</g>")?;
    }
    writeln!(f, "</svg>")?;
    write_legend(f, chart)?;
    writeln!(f, "</figure>")
}

fn points(chart: &Chart) -> impl Iterator<Item = &Point> {
    chart.series.iter().flat_map(|series| &series.points)
}

impl Frame {
    fn around(chart: &Chart) -> Self {
        let mut xs = Vec::new();
        let mut ys = Vec::new();
        for point in points(chart) {
            xs.push(point.x);
            ys.extend(point.minimum.into_iter().chain(point.maximum));
            if let Some(value) = point.value {
                let half_width = point.half_width.unwrap_or(0.0);
                ys.extend([value - half_width, value + half_width]);
            }
        }
        Self {
            x: Axis::covering(&xs, LEFT + INSET, RIGHT),
            y: Axis::covering(&ys, BOTTOM - INSET, TOP),
        }
    }

    fn write_axes(&self, f: &mut fmt::Formatter<'_>, chart: &Chart) -> fmt::Result {
        for (x, label) in self.x.ticks() {
            let y = BOTTOM + 17.0;
            write!(f, "<path class=\"grid\" d=\"M{x:.1} {TOP}V{BOTTOM}\"/>")?;
            writeln!(
                f,
                "<text class=\"tick-x\" x=\"{x:.1}\" y=\"{y}\">{label}</text>"
            )?;
        }
        for (y, label) in self.y.ticks() {
            let x = LEFT - 7.0;
            write!(f, "<path class=\"grid\" d=\"M{LEFT} {y:.1}H{RIGHT}\"/>")?;
            writeln!(
                f,
                "<text class=\"tick-y\" x=\"{x}\" y=\"{y:.1}\">{label}</text>"
            )?;
        }
        writeln!(
            f,
            "<path class=\"axis\" d=\"M{LEFT} {TOP}V{BOTTOM}H{RIGHT}\"/>"
        )?;
        let centre_x = (LEFT + RIGHT) / 2.0;
        let centre_y = (TOP + BOTTOM) / 2.0;
        writeln!(
            f,
            "<text class=\"label\" x=\"{centre_x}\" y=\"{}\">{}</text>",
            HEIGHT - 8.0,
            Escaped(&chart.x_label)
        )?;
        writeln!(
            f,
            "<text class=\"label\" transform=\"translate(14 {centre_y}) rotate(-90)\">{}</text>",
            Escaped(&chart.y_label)
        )
    }

    fn write_series(
        &self,
        f: &mut fmt::Formatter<'_>,
        series: &Series,
        marker: &str,
    ) -> fmt::Result {
        self.write_limit(f, series, |point| point.minimum)?;
        self.write_limit(f, series, |point| point.maximum)?;
        self.write_line(f, "curve", &means(series, |point| point.value))?;
        for point in &series.points {
            let Some(value) = point.value else {
                continue;
            };
            let x = self.x.position(point.x);
            let y = self.y.position(value);
            if let Some(half_width) = point.half_width {
                let low = self.y.position(value - half_width);
                let high = self.y.position(value + half_width);
                write!(
                    f,
                    "<path class=\"bar\" d=\"M{x:.1} {low:.1}h-4h8h-4V{high:.1}h-4h8\"/>"
                )?;
            }
            if point.is_outside {
                write!(
                    f,
                    "<circle class=\"ring\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"8\"/>"
                )?;
            }
            let tip = format!("{} at {}", shortened(value), shortened(point.x));
            writeln!(
                f,
                "<path class=\"marker\" d=\"M{x:.1} {y:.1}{marker}\"><title>{tip}</title></path>"
            )?;
        }
        Ok(())
    }

    /// A dashed line, with a dash at each point so that a single one shows too.
    fn write_limit(
        &self,
        f: &mut fmt::Formatter<'_>,
        series: &Series,
        limit: fn(&Point) -> Option<f64>,
    ) -> fmt::Result {
        let corners = means(series, limit);
        self.write_line(f, "limit", &corners)?;
        for (x, y) in corners {
            writeln!(
                f,
                "<path class=\"bar\" d=\"M{:.1} {:.1}m-6 0h12\"/>",
                self.x.position(x),
                self.y.position(y)
            )?;
        }
        Ok(())
    }

    fn write_line(
        &self,
        f: &mut fmt::Formatter<'_>,
        class: &str,
        corners: &[(f64, f64)],
    ) -> fmt::Result {
        if corners.len() < 2 {
            return Ok(());
        }
        write!(f, "<polyline class=\"{class}\" points=\"")?;
        for &(x, y) in corners {
            write!(f, "{:.1},{:.1} ", self.x.position(x), self.y.position(y))?;
        }
        writeln!(f, "\"/>")
    }
}

/// One corner for each x. Where several specimens were tested there, it is their mean.
fn means(series: &Series, height: fn(&Point) -> Option<f64>) -> Vec<(f64, f64)> {
    let mut corners = Vec::new();
    for same in series.points.chunk_by(|left, right| left.x == right.x) {
        let heights: Vec<_> = same.iter().filter_map(height).collect();
        if !heights.is_empty() {
            corners.push((
                same[0].x,
                heights.iter().sum::<f64>() / heights.len() as f64,
            ));
        }
    }
    corners
}

fn write_legend(f: &mut fmt::Formatter<'_>, chart: &Chart) -> fmt::Result {
    write!(f, "<ul class=\"legend\">")?;
    for (index, series) in chart.series.iter().enumerate() {
        if !series.label.is_empty() {
            let sample = format!(
                "<g class=\"series s{index}\"><path class=\"marker\" d=\"M10 10{}\"/></g>",
                MARKERS[index]
            );
            write_key(f, &sample, &series.label)?;
        }
    }
    if points(chart).any(|point| point.minimum.or(point.maximum).is_some()) {
        write_key(f, "<path class=\"limit\" d=\"M0 10h20\"/>", "limit")?;
    }
    if points(chart).any(|point| point.is_outside) {
        write_key(
            f,
            "<circle class=\"ring\" cx=\"10\" cy=\"10\" r=\"7\"/>",
            "outside its limits",
        )?;
    }
    writeln!(f, "</ul>")
}

fn write_key(f: &mut fmt::Formatter<'_>, sample: &str, words: &str) -> fmt::Result {
    write!(
        f,
        "<li><svg viewBox=\"0 0 20 20\" aria-hidden=\"true\">{sample}</svg>{}</li>",
        Escaped(words)
    )
}
