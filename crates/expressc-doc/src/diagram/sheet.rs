//! Fits a graph to the width of a page: cuts long chains at references, as D.4.1 does between pages, and lays the
//! separate parts out one after another.

use rustc_hash::FxHashMap;

use super::drawing::{Drawing, Shape, Symbol};
use super::layered::Graph;

/// What a page shows without scrolling, once it has shrunk the diagram.
const WIDTH: i32 = 1300;
const MOST_COLUMNS: usize = 5;
/// A supertype, a junction and the subtypes need as many.
const FEWEST_COLUMNS: usize = 3;
/// Between parts.
const GAP: i32 = 28;

/// With chains cut only in the parts that are too wide.
pub(super) fn fitted(graph: Graph) -> Drawing {
    packed(narrowed(graph, MOST_COLUMNS).into_iter())
}

fn narrowed(graph: Graph, columns: usize) -> Vec<Drawing> {
    let fit = |part: Graph| match part.clone().arrange() {
        drawing if drawing.size().0 <= WIDTH || columns == FEWEST_COLUMNS => vec![drawing],
        _ => narrowed(part, columns - 1),
    };
    parts(cut(graph, columns))
        .into_iter()
        .flat_map(fit)
        .collect()
}

/// With nothing cut.
pub(super) fn whole(graph: Graph) -> Drawing {
    packed(parts(graph).into_iter().map(Graph::arrange))
}

/// Ends a line at a reference wherever its target would lead beyond the last column, or back round a cycle.
fn cut(mut graph: Graph, columns: usize) -> Graph {
    let order = topological(&graph);
    let (mut column, mut references) = (vec![None::<usize>; order.len()], FxHashMap::default());
    for &symbol in &order {
        let is_junction = |symbol: usize| graph.symbols[symbol].shape == Shape::Junction;
        let onward = graph.lines.iter().filter(|line| line.0 == symbol);
        let needed = onward
            .map(|line| if is_junction(line.1) { 2 } else { 1 })
            .max()
            .unwrap_or(0);
        let (is_junction, mut own) = (is_junction(symbol), 0);
        for (from, to, _) in graph.lines.iter_mut().filter(|line| line.1 == symbol) {
            match column[*from] {
                Some(before) if is_junction || before + 1 + needed < columns => {
                    own = own.max(before + 1)
                }
                // Its supertype comes later in a cycle, and a junction has no name to refer to.
                None if is_junction => {}
                _ => {
                    *to = *references.entry((*from, symbol)).or_insert_with(|| {
                        graph.symbols.push(Symbol {
                            shape: Shape::Elsewhere,
                            ..graph.symbols[symbol].clone()
                        });
                        graph.symbols.len() - 1
                    });
                }
            }
        }
        column[symbol] = Some(own);
    }
    graph
}

/// Sources before their targets, as far as cycles allow.
fn topological(graph: &Graph) -> Vec<usize> {
    fn visit(graph: &Graph, symbol: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[symbol], true) {
            graph
                .lines
                .iter()
                .filter(|line| line.0 == symbol)
                .for_each(|line| visit(graph, line.1, seen, finished));
            finished.push(symbol);
        }
    }
    let (mut seen, mut finished) = (vec![false; graph.symbols.len()], Vec::new());
    (0..graph.symbols.len()).for_each(|symbol| visit(graph, symbol, &mut seen, &mut finished));
    finished.reverse();
    finished
}

/// Its connected components.
fn parts(graph: Graph) -> Vec<Graph> {
    let mut labels: Vec<_> = (0..graph.symbols.len()).collect();
    for &(from, to, _) in &graph.lines {
        let (kept, merged) = (labels[from].min(labels[to]), labels[from].max(labels[to]));
        labels
            .iter_mut()
            .filter(|label| **label == merged)
            .for_each(|label| *label = kept);
    }
    let mut parts = vec![Graph::default(); labels.len()];
    let numbers: Vec<_> = graph
        .symbols
        .into_iter()
        .zip(&labels)
        .map(|(symbol, &part)| parts[part].add(symbol))
        .collect();
    for (from, to, line) in graph.lines {
        parts[labels[from]]
            .lines
            .push((numbers[from], numbers[to], line));
    }
    parts.retain(|part| !part.symbols.is_empty());
    parts
}

/// The tallest first, and side by side where they fit.
fn packed(parts: impl Iterator<Item = Drawing>) -> Drawing {
    let mut parts: Vec<_> = parts.collect();
    parts.sort_by_cached_key(|part| -part.size().1);
    let width = parts
        .iter()
        .map(|part| part.size().0)
        .max()
        .unwrap_or(0)
        .max(WIDTH * 3 / 4);
    let (mut sheet, mut x, mut top, mut bottom) = (Drawing::default(), 0, 0, 0);
    for part in parts {
        let size = part.size();
        if x + size.0 > width {
            (x, top) = (0, bottom + GAP);
        }
        sheet.append(part, (x, top));
        (x, bottom) = (x + size.0 + 2 * GAP, bottom.max(top + size.1));
    }
    sheet
}
