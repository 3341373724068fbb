//! Arranges any graph in columns, from left to right.
//!
//! ```text
//! ┌──────┐    ╭─ width ────────────o┌──────┐
//! │ coil ├────╯                     └──────┘
//! │      ├────── grade ────────────o┌──────┐
//! └──────┘                          └──────┘
//!  column gutter column    gutter    column
//! ```
//!
//! Dagre sorts symbols and labels into columns, and gives each a height. In every column that a
//! line passes, it keeps a height free for that line too. But it joins those points by slanting
//! strokes, which cut the corners of wide symbols. So the lines are drawn here instead: level
//! through each column, at the height that was kept for them, and curved only in the gutters,
//! where nothing stands. That is why none crosses a symbol or a label.

use std::collections::BTreeMap;

use dagre::graph::{Graph as DagreGraph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::drawing::{Drawing, Line, Route, Shape, Stroke, Symbol};
use super::geometry::{Interval, Point, Reach, Size, point};
use super::graph::{Edge, Graph};
use super::text::LINE_HEIGHT;

/// Between the lines on one side of a symbol.
const PITCH: i32 = 12;
/// Between columns.
const GUTTER: i32 = 24;
/// The level stretch before a symbol, which holds the circle.
const LEAD: i32 = 10;
/// A gutter grows by one pixel for this many that a line climbs in it.
const CLIMB_PER_PIXEL: i32 = 6;

pub(super) fn arrange(graph: &Graph) -> Drawing {
    let sizes = sizes(graph);
    let mut positions = ask_dagre(graph, &sizes);
    positions.widen_gutters(graph);
    positions.offset_labels(graph);
    let layout = Layout {
        columns: positions.columns(graph, &sizes),
        graph,
        sizes,
        positions,
    };

    let mut drawing = Drawing::default();
    for (number, ports) in layout.ports().into_iter().enumerate() {
        drawing.routes.push(layout.route(number, ports));
    }
    for (number, symbol) in graph.symbols.iter().enumerate() {
        let size = layout.sizes[number];
        let top = layout.positions.symbols[number].y - size.height / 2;
        drawing.place_stretched(symbol.clone(), point(layout.left_of(number), top), size);
    }
    drawing
}

/// A symbol grows to have room for its lines.
fn sizes(graph: &Graph) -> Vec<Size> {
    let mut outgoing = vec![0; graph.symbols.len()];
    let mut incoming = vec![0; graph.symbols.len()];
    for edge in &graph.edges {
        outgoing[edge.from] += 1;
        incoming[edge.to] += 1;
    }
    let mut sizes = Vec::new();
    for (number, symbol) in graph.symbols.iter().enumerate() {
        let mut size = symbol.size();
        if !lines_meet_at_one_point(symbol) {
            let lines = outgoing[number].max(incoming[number]);
            size.height = size.height.max((lines + 1) * PITCH);
        }
        sizes.push(size);
    }
    sizes
}

fn lines_meet_at_one_point(symbol: &Symbol) -> bool {
    matches!(symbol.shape, Shape::Junction | Shape::Constraint)
}

/// A line gets as much room below as above where that costs little, so that it meets its target in
/// the middle.
fn room(line: &Line) -> Reach {
    let Reach { above, below } = line.reach();
    Reach {
        above,
        below: below.max(above.min(LINE_HEIGHT + 4)),
    }
}

/// Where things are, by their middles. All in one column have the same `x`.
struct Positions {
    symbols: Vec<Point>,
    tracks: Vec<Track>,
}

/// The way of one edge.
#[derive(Default)]
struct Track {
    /// The points between its ends, from its source on.
    waypoints: Vec<Point>,
    label_x: Option<i32>,
}

fn ask_dagre(graph: &Graph, sizes: &[Size]) -> Positions {
    let mut dagre = DagreGraph::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: false,
    });
    for (number, size) in sizes.iter().enumerate() {
        let label = NodeLabel {
            width: size.width.into(),
            height: size.height.into(),
            ..NodeLabel::default()
        };
        dagre.set_node(number.to_string(), Some(label));
    }
    for (number, Edge { from, to, line }) in graph.edges.iter().enumerate() {
        let label = EdgeLabel {
            width: line.label_width().max(2).into(),
            height: room(line).height().into(),
            // Dagre keeps heavy edges short, so subtypes stay near their supertypes.
            weight: if line.stroke == Stroke::Thick { 2 } else { 1 },
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        let name = number.to_string();
        dagre.set_edge(from.to_string(), to.to_string(), Some(label), Some(&name));
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 10.,
        edgesep: 8.,
        ranksep: f64::from(2 * (GUTTER + LEAD)),
        tie_keep_first: true,
        ..Default::default()
    };
    dagre::layout(&mut dagre, Some(options));

    let mut symbols = Vec::new();
    for number in 0..sizes.len() {
        let node = dagre.node(&number.to_string());
        symbols.push(node.and_then(middle_of).unwrap_or_default());
    }
    let mut tracks = Vec::new();
    for (number, Edge { from, to, .. }) in graph.edges.iter().enumerate() {
        let name = number.to_string();
        let edge = dagre.edge(&from.to_string(), &to.to_string(), Some(&name));
        tracks.push(edge.map(track_of).unwrap_or_default());
    }
    Positions { symbols, tracks }
}

fn middle_of(node: &NodeLabel) -> Option<Point> {
    Some(point(pixel(node.x?), pixel(node.y?)))
}

fn track_of(edge: &EdgeLabel) -> Track {
    let [_start, between @ .., _end] = &edge.points[..] else {
        return Track::default();
    };
    let waypoints = between.iter().map(|at| point(pixel(at.x), pixel(at.y)));
    Track {
        waypoints: waypoints.collect(),
        label_x: edge.x.map(pixel),
    }
}

fn pixel(coordinate: f64) -> i32 {
    coordinate.round() as i32
}

impl Positions {
    /// Steep lines run together, so a gutter grows with the height that a line climbs in it.
    fn widen_gutters(&mut self, graph: &Graph) {
        // By the column at the right of the gutter.
        let mut widenings: BTreeMap<i32, i32> = BTreeMap::new();
        for (edge, track) in graph.edges.iter().zip(&self.tracks) {
            let mut points = vec![self.symbols[edge.from]];
            points.extend(&track.waypoints);
            points.push(self.symbols[edge.to]);
            for step in points.windows(2) {
                let climb = (step[0].y - step[1].y).abs();
                let needed = (climb / CLIMB_PER_PIXEL).min(4 * GUTTER);
                let widening = widenings.entry(step[0].x.max(step[1].x)).or_default();
                *widening = needed.max(*widening);
            }
        }

        let shifted = |x: i32| x + widenings.range(..=x).map(|(_, by)| by).sum::<i32>();
        for middle in &mut self.symbols {
            middle.x = shifted(middle.x);
        }
        for track in &mut self.tracks {
            track.label_x = track.label_x.map(shifted);
            for waypoint in &mut track.waypoints {
                waypoint.x = shifted(waypoint.x);
            }
        }
    }

    /// Dagre centres a label on its line, but ours may have more above it than below.
    fn offset_labels(&mut self, graph: &Graph) {
        for (edge, track) in graph.edges.iter().zip(&mut self.tracks) {
            let Reach { above, below } = room(&edge.line);
            for waypoint in &mut track.waypoints {
                if Some(waypoint.x) == track.label_x {
                    waypoint.y += (above - below) / 2;
                }
            }
        }
    }

    /// Each column, by its middle, is as wide as the widest thing in it.
    fn columns(&self, graph: &Graph, sizes: &[Size]) -> BTreeMap<i32, Interval> {
        let mut columns = BTreeMap::new();
        let mut make_room = |x: i32, width: i32| {
            let column = columns.entry(x).or_insert(Interval { left: x, right: x });
            let left = x - width / 2;
            column.left = column.left.min(left);
            column.right = column.right.max(left + width);
        };
        for (middle, size) in self.symbols.iter().zip(sizes) {
            make_room(middle.x, size.width);
        }
        for (edge, track) in graph.edges.iter().zip(&self.tracks) {
            if let Some(x) = track.label_x {
                make_room(x, edge.line.label_width());
            }
        }
        columns
    }
}

struct Layout<'g> {
    graph: &'g Graph,
    sizes: Vec<Size>,
    positions: Positions,
    columns: BTreeMap<i32, Interval>,
}

/// The heights at which a line leaves its source and meets its target.
#[derive(Clone, Copy, Default)]
struct Ports {
    source: i32,
    target: i32,
}

/// The end of a line at one side of a symbol. These sort from the top down.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Attachment {
    /// The height of the line in the next column.
    next_y: i32,
    edge: usize,
    is_target: bool,
}

impl Layout<'_> {
    fn column_of(&self, symbol: usize) -> Interval {
        self.columns[&self.positions.symbols[symbol].x]
    }

    /// A junction stands at the right of its column, where its lines part.
    fn left_of(&self, symbol: usize) -> i32 {
        let column = self.column_of(symbol);
        if self.graph.is_junction(symbol) {
            column.right - self.sizes[symbol].width
        } else {
            column.left
        }
    }

    /// Where lines touch the symbol from each side.
    fn sides_of(&self, symbol: usize) -> Interval {
        let left = self.left_of(symbol);
        let right = left + self.sizes[symbol].width;
        if self.graph.is_junction(symbol) {
            return Interval { left: right, right };
        }
        Interval { left, right }
    }

    /// By edge. The lines on one side of a symbol keep their order, so that they do not cross
    /// there.
    fn ports(&self) -> Vec<Ports> {
        let mut ports = vec![Ports::default(); self.graph.edges.len()];
        for ((symbol, _), mut attachments) in self.attachments() {
            attachments.sort_unstable();
            let count = attachments.len() as i32;
            for (rank, attachment) in (1..).zip(attachments) {
                let y = self.port(symbol, rank, count, attachment.next_y);
                if attachment.is_target {
                    ports[attachment.edge].target = y;
                } else {
                    ports[attachment.edge].source = y;
                }
            }
        }
        ports
    }

    /// By symbol, and by whether they are at its right.
    fn attachments(&self) -> BTreeMap<(usize, bool), Vec<Attachment>> {
        let middles = &self.positions.symbols;
        let mut sides: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (number, edge) in self.graph.edges.iter().enumerate() {
            let waypoints = &self.positions.tracks[number].waypoints;
            let after_source = waypoints.first().unwrap_or(&middles[edge.to]);
            let before_target = waypoints.last().unwrap_or(&middles[edge.from]);
            for (symbol, next) in [(edge.from, after_source), (edge.to, before_target)] {
                let is_at_right = next.x > middles[symbol].x;
                let attachment = Attachment {
                    next_y: next.y,
                    edge: number,
                    is_target: symbol == edge.to,
                };
                sides
                    .entry((symbol, is_at_right))
                    .or_default()
                    .push(attachment);
            }
        }
        sides
    }

    /// Lines share a side evenly, but one that has it to itself runs straight on if it can.
    fn port(&self, symbol: usize, rank: i32, count: i32, next_y: i32) -> i32 {
        let middle = self.positions.symbols[symbol].y;
        if lines_meet_at_one_point(&self.graph.symbols[symbol]) {
            return middle;
        }
        let height = self.sizes[symbol].height;
        if count == 1 && (next_y - middle).abs() <= height / 2 - PITCH / 2 {
            return next_y;
        }
        middle - height / 2 + height * rank / (count + 1)
    }

    /// The route is laid from left to right, and then turned round if the line points leftwards.
    fn route(&self, number: usize, ports: Ports) -> Route {
        let edge = &self.graph.edges[number];
        let track = &self.positions.tracks[number];
        let points_right = self.positions.symbols[edge.from].x < self.positions.symbols[edge.to].x;
        let mut ends = [(edge.from, ports.source), (edge.to, ports.target)];
        if !points_right {
            ends.reverse();
        }
        let [(left_symbol, left_y), (right_symbol, right_y)] = ends;

        let mut points = vec![
            point(self.sides_of(left_symbol).right, left_y),
            point(self.column_of(left_symbol).right + LEAD, left_y),
        ];
        let mut label = points[0];
        let mut waypoints = track.waypoints.clone();
        waypoints.sort_unstable_by_key(|waypoint| (waypoint.x, waypoint.y));
        for Point { x, y } in waypoints {
            let no_width = Interval { left: x, right: x };
            let column = self.columns.get(&x).unwrap_or(&no_width);
            points.push(point(column.left, y));
            points.push(point(column.right, y));
            if Some(x) == track.label_x {
                label = point(column.left, y);
            }
        }
        points.push(point(self.column_of(right_symbol).left - LEAD, right_y));
        points.push(point(self.sides_of(right_symbol).left, right_y));

        if !points_right {
            points.reverse();
        }
        Route {
            line: edge.line.clone(),
            points,
            label,
        }
    }
}
