//! Arranges any graph from left to right with dagre.
//!
//! Lines run level through every column and bend only between columns, so that none crosses a symbol or a label.

use std::collections::BTreeMap;

use dagre::graph::{Graph as Layout, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::drawing::{Drawing, Line, Placed, Point, Route, Shape, Stroke, Symbol};
use super::text::LINE_HEIGHT;

/// Between the lines on one side of a symbol.
const PITCH: i32 = 12;
/// Between columns.
const GUTTER: i32 = 24;
/// The level stretch before a symbol, which holds the circle.
const LEAD: i32 = 10;

#[derive(Clone, Default)]
pub(super) struct Graph {
    pub symbols: Vec<Symbol>,
    /// From one symbol to another, never to itself.
    pub lines: Vec<(usize, usize, Line)>,
}

/// Where dagre has put things, by their middles.
struct Positions {
    symbols: Vec<Point>,
    /// The points of each line between its ends, and the column of its label.
    lines: Vec<(Vec<Point>, Option<i32>)>,
}

/// What a line needs above and below it. Even where that costs little, so that it meets its target in the middle.
fn room(line: &Line) -> (i32, i32) {
    let (up, down) = line.reach();
    (up, down.max(up.min(LINE_HEIGHT + 4)))
}

impl Graph {
    pub fn add(&mut self, symbol: Symbol) -> usize {
        self.symbols.push(symbol);
        self.symbols.len() - 1
    }

    pub fn arrange(self) -> Drawing {
        let sizes = self.sizes();
        let mut positions = self.positions(&sizes);
        self.widen_gutters(&mut positions);
        let columns = self.columns(&sizes, &positions);
        for ((_, _, line), (points, label)) in self.lines.iter().zip(&mut positions.lines) {
            // Dagre centres a label on its line, but ours may have more above it than below.
            let (up, down) = room(line);
            points
                .iter_mut()
                .filter(|point| Some(point.0) == *label)
                .for_each(|point| point.1 += (up - down) / 2);
        }
        let ports = self.ports(&sizes, &positions);
        let column = |symbol: usize| columns[&positions.symbols[symbol].0];
        // A junction stands at the right of its column, where its lines part.
        let is_junction: Vec<_> = self
            .symbols
            .iter()
            .map(|symbol| symbol.shape == Shape::Junction)
            .collect();
        let left = |symbol: usize| {
            if is_junction[symbol] {
                column(symbol).1 - sizes[symbol].0
            } else {
                column(symbol).0
            }
        };

        let mut drawing = Drawing::default();
        for (number, (from, to, line)) in self.lines.into_iter().enumerate() {
            let (middles, label) = &positions.lines[number];
            let is_forward = positions.symbols[from].0 < positions.symbols[to].0;
            let [first, last] = if is_forward {
                [(from, 0), (to, 1)]
            } else {
                [(to, 1), (from, 0)]
            };
            let edge = |symbol: usize, is_right: bool| match is_junction[symbol] {
                true => column(symbol).1,
                false => left(symbol) + if is_right { sizes[symbol].0 } else { 0 },
            };
            let (start, end) = (ports[number][first.1], ports[number][last.1]);
            let mut points = vec![
                (edge(first.0, true), start),
                (column(first.0).1 + LEAD, start),
            ];
            let mut middles = middles.clone();
            middles.sort_unstable();
            let mut label_start = points[0];
            for (x, y) in middles {
                let (left, right) = columns.get(&x).copied().unwrap_or((x, x));
                points.extend([(left, y), (right, y)]);
                if Some(x) == *label {
                    label_start = (left, y);
                }
            }
            points.extend([(column(last.0).0 - LEAD, end), (edge(last.0, false), end)]);
            if !is_forward {
                points.reverse();
            }
            drawing.routes.push(Route {
                line,
                points,
                label: label_start,
            });
        }
        for (number, symbol) in self.symbols.into_iter().enumerate() {
            let corner = (
                left(number),
                positions.symbols[number].1 - sizes[number].1 / 2,
            );
            drawing.symbols.push(Placed {
                symbol,
                corner,
                size: sizes[number],
                is_centre: false,
            });
        }
        drawing
    }

    /// A symbol grows to have room for its lines.
    fn sizes(&self) -> Vec<Point> {
        let mut degrees = vec![[0, 0]; self.symbols.len()];
        for &(from, to, _) in &self.lines {
            degrees[from][0] += 1;
            degrees[to][1] += 1;
        }
        let size = |(symbol, [out, into]): (&Symbol, [i32; 2])| match (symbol.shape, symbol.size())
        {
            (Shape::Junction | Shape::Constraint, size) => size,
            (_, (width, height)) => (width, height.max((out.max(into) + 1) * PITCH)),
        };
        self.symbols.iter().zip(degrees).map(size).collect()
    }

    fn positions(&self, sizes: &[Point]) -> Positions {
        let mut layout = Layout::with_options(GraphOptions {
            directed: true,
            multigraph: true,
            compound: false,
        });
        for (number, &(width, height)) in sizes.iter().enumerate() {
            let label = NodeLabel {
                width: width.into(),
                height: height.into(),
                ..NodeLabel::default()
            };
            layout.set_node(number.to_string(), Some(label));
        }
        for (number, (from, to, line)) in self.lines.iter().enumerate() {
            let label = EdgeLabel {
                width: line.label_width().max(2).into(),
                height: (room(line).0 + room(line).1).into(),
                weight: if line.stroke == Stroke::Thick { 2 } else { 1 },
                labelpos: dagre::layout::types::LabelPos::Center,
                ..EdgeLabel::default()
            };
            layout.set_edge(
                from.to_string(),
                to.to_string(),
                Some(label),
                Some(&number.to_string()),
            );
        }
        let ranksep = f64::from(2 * (GUTTER + LEAD));
        let options = LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 10.,
            edgesep: 8.,
            ranksep,
            tie_keep_first: true,
            ..Default::default()
        };
        dagre::layout(&mut layout, Some(options));

        let whole = |coordinate: f64| coordinate.round() as i32;
        let symbol = |number: usize| {
            let node = layout.node(&number.to_string())?;
            Some((whole(node.x?), whole(node.y?)))
        };
        let line = |(number, (from, to, _)): (usize, &(usize, usize, Line))| {
            let edge = layout.edge(
                &from.to_string(),
                &to.to_string(),
                Some(&number.to_string()),
            )?;
            let inner = edge.points.get(1..edge.points.len().checked_sub(1)?)?;
            Some((
                inner
                    .iter()
                    .map(|point| (whole(point.x), whole(point.y)))
                    .collect(),
                edge.x.map(whole),
            ))
        };
        Positions {
            symbols: (0..sizes.len())
                .map(|number| symbol(number).unwrap_or_default())
                .collect(),
            lines: self
                .lines
                .iter()
                .enumerate()
                .map(|numbered| line(numbered).unwrap_or_default())
                .collect(),
        }
    }

    /// Steep lines run together, so a gutter grows with the height that a line climbs in it.
    fn widen_gutters(&self, positions: &mut Positions) {
        let mut climbs = BTreeMap::<i32, i32>::new();
        for ((from, to, _), (middles, _)) in self.lines.iter().zip(&positions.lines) {
            let points = [
                &[positions.symbols[*from]],
                &middles[..],
                &[positions.symbols[*to]],
            ]
            .concat();
            for pair in points.windows(2) {
                let climb = climbs.entry(pair[0].0.max(pair[1].0)).or_default();
                *climb = (*climb).max((pair[0].1 - pair[1].1).abs());
            }
        }
        let shift = |x: &mut i32| {
            *x += climbs
                .range(..=*x)
                .map(|(_, climb)| (climb / 6).min(4 * GUTTER))
                .sum::<i32>()
        };
        positions
            .symbols
            .iter_mut()
            .for_each(|point| shift(&mut point.0));
        for (points, label) in &mut positions.lines {
            points
                .iter_mut()
                .map(|point| &mut point.0)
                .chain(label)
                .for_each(shift);
        }
    }

    /// The left and right edge of each column, by its middle.
    fn columns(&self, sizes: &[Point], positions: &Positions) -> BTreeMap<i32, (i32, i32)> {
        let symbols = positions
            .symbols
            .iter()
            .zip(sizes)
            .map(|(middle, size)| (middle.0, size.0));
        let labels = positions.lines.iter().zip(&self.lines);
        let labels = labels.filter_map(|((_, x), (_, _, line))| Some(((*x)?, line.label_width())));
        let mut columns = BTreeMap::new();
        for (x, width) in symbols.chain(labels) {
            let (left, right) = columns.entry(x).or_insert((x, x));
            (*left, *right) = (
                (*left).min(x - width / 2),
                (*right).max(x - width / 2 + width),
            );
        }
        columns
    }

    /// The height at which each line leaves its source and meets its target. Lines keep their order along a side.
    fn ports(&self, sizes: &[Point], positions: &Positions) -> Vec<[i32; 2]> {
        let mut sides = BTreeMap::<_, Vec<_>>::new();
        for (number, ((from, to, _), (points, _))) in
            self.lines.iter().zip(&positions.lines).enumerate()
        {
            for (end, symbol, next, other) in [
                (0, *from, points.first(), *to),
                (1, *to, points.last(), *from),
            ] {
                let (x, y) = next.copied().unwrap_or(positions.symbols[other]);
                sides
                    .entry((symbol, x > positions.symbols[symbol].0))
                    .or_default()
                    .push((y, number, end));
            }
        }
        let mut ports = vec![[0; 2]; self.lines.len()];
        for ((symbol, _), mut lines) in sides {
            lines.sort_unstable();
            let is_point = matches!(
                self.symbols[symbol].shape,
                Shape::Junction | Shape::Constraint
            );
            let (middle, count) = (positions.symbols[symbol].1, lines.len() as i32);
            let height = if is_point { 0 } else { sizes[symbol].1 };
            for (rank, (y, number, end)) in (1..).zip(lines) {
                let is_straight = count == 1 && (y - middle).abs() <= height / 2 - PITCH / 2;
                ports[number][end] = if is_straight {
                    y
                } else {
                    middle - height / 2 + height * rank / (count + 1)
                };
            }
        }
        ports
    }
}
