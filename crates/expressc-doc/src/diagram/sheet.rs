//! Fits a graph to the width of a page.
//!
//! A chain that is too long is cut at a reference, as D.4.1 does between pages. With room for
//! three columns, `a → b → c → d → e` becomes two parts:
//!
//! ```text
//! a → b → (c)
//! c → d → e
//! ```
//!
//! No line is lost, since a cut line ends at a rounded box that names its target. Symbols are taken
//! with sources first, so the columns before a symbol are known when its own is chosen. It keeps a
//! line only if that leaves room for the lines that leave it, which may in turn end at references.
//! The parts that result are arranged apart, and then packed in rows.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::drawing::Drawing;
use super::geometry::{Size, point};
use super::graph::{Edge, Graph};
use super::layered::arrange;

/// What a page shows without scrolling, once it has shrunk the diagram.
const WIDTH: i32 = 1300;
const MOST_COLUMNS: usize = 5;
/// A supertype, a junction and the subtypes need as many.
const FEWEST_COLUMNS: usize = 3;
/// Between parts.
const GAP: i32 = 28;

/// With chains cut as far as the page needs.
pub(super) fn fitted(graph: Graph) -> Drawing {
    packed(narrowed(graph, MOST_COLUMNS))
}

/// With nothing cut.
pub(super) fn whole(graph: Graph) -> Drawing {
    packed(graph.into_parts().iter().map(arrange).collect())
}

/// A part that is still too wide is cut again, to one column fewer.
fn narrowed(mut graph: Graph, columns: usize) -> Vec<Drawing> {
    cut(&mut graph, columns);
    let mut drawings = Vec::new();
    for part in graph.into_parts() {
        let drawing = arrange(&part);
        if drawing.size().width <= WIDTH || columns == FEWEST_COLUMNS {
            drawings.push(drawing);
        } else {
            drawings.extend(narrowed(part, columns - 1));
        }
    }
    drawings
}

/// Ends a line at a reference wherever its target would lead beyond the last column, or back round
/// a cycle.
fn cut(graph: &mut Graph, columns: usize) {
    let mut column_of: Vec<Option<usize>> = vec![None; graph.symbols.len()];
    let mut references = FxHashMap::default();
    for symbol in graph.topological_order() {
        let needed = columns_needed_after(graph, symbol);
        // A junction has no name to refer to, so no line to one is cut.
        let is_junction = graph.is_junction(symbol);
        let mut column = 0;
        for edge in 0..graph.edges.len() {
            let Edge { from, to, .. } = graph.edges[edge];
            if to != symbol {
                continue;
            }
            match column_of[from] {
                Some(previous) if is_junction || previous + 1 + needed < columns => {
                    column = column.max(previous + 1);
                }
                None if is_junction => {}
                _ => {
                    let add_reference = || graph.add(graph.symbols[symbol].clone().elsewhere());
                    let reference = *references
                        .entry((from, symbol))
                        .or_insert_with(add_reference);
                    graph.edges[edge].to = reference;
                }
            }
        }
        column_of[symbol] = Some(column);
    }
}

/// One for the symbol's targets, and one more for the subtypes behind a junction.
fn columns_needed_after(graph: &Graph, symbol: usize) -> usize {
    let needed = |target| if graph.is_junction(target) { 2 } else { 1 };
    graph.targets(symbol).map(needed).max().unwrap_or(0)
}

/// The tallest first, and side by side where they fit.
fn packed(mut parts: Vec<Drawing>) -> Drawing {
    parts.sort_by_cached_key(|part| Reverse(part.size().height));
    let widest = parts.iter().map(|part| part.size().width).max();
    let sheet_width = widest.unwrap_or(0).max(WIDTH * 3 / 4);

    let mut sheet = Drawing::default();
    let mut corner = point(0, 0);
    let mut bottom = 0;
    for part in parts {
        let Size { width, height } = part.size();
        if corner.x + width > sheet_width {
            corner = point(0, bottom + GAP);
        }
        sheet.append(part, corner);
        corner.x += width + 2 * GAP;
        bottom = bottom.max(corner.y + height);
    }
    sheet
}
