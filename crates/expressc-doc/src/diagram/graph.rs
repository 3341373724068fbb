//! Symbols and the lines between them, before they have places.

use super::drawing::{Line, Shape, Symbol};

/// A symbol is known by its position in `symbols`.
#[derive(Clone, Default)]
pub(super) struct Graph {
    pub symbols: Vec<Symbol>,
    pub edges: Vec<Edge>,
}

/// From one symbol to another, never to itself.
#[derive(Clone)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub line: Line,
}

impl Graph {
    pub fn add(&mut self, symbol: Symbol) -> usize {
        self.symbols.push(symbol);
        self.symbols.len() - 1
    }

    pub fn connect(&mut self, from: usize, to: usize, line: Line) {
        self.edges.push(Edge { from, to, line });
    }

    pub fn is_junction(&self, symbol: usize) -> bool {
        self.symbols[symbol].shape == Shape::Junction
    }

    pub fn targets(&self, symbol: usize) -> impl Iterator<Item = usize> {
        let outgoing = self.edges.iter().filter(move |edge| edge.from == symbol);
        outgoing.map(|edge| edge.to)
    }

    /// The symbols, with sources before their targets as far as cycles allow.
    pub fn topological_order(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.symbols.len()];
        let mut order = Vec::new();
        for symbol in 0..self.symbols.len() {
            self.push_after_targets(symbol, &mut is_seen, &mut order);
        }
        order.reverse();
        order
    }

    fn push_after_targets(&self, symbol: usize, is_seen: &mut [bool], order: &mut Vec<usize>) {
        if is_seen[symbol] {
            return;
        }
        is_seen[symbol] = true;
        for target in self.targets(symbol) {
            self.push_after_targets(target, is_seen, order);
        }
        order.push(symbol);
    }

    /// Its connected components.
    pub fn into_parts(self) -> Vec<Graph> {
        // A part is known by its first symbol. Each starts alone, and each edge merges two.
        let mut part_of: Vec<_> = (0..self.symbols.len()).collect();
        for edge in &self.edges {
            let kept = part_of[edge.from].min(part_of[edge.to]);
            let merged = part_of[edge.from].max(part_of[edge.to]);
            for part in &mut part_of {
                if *part == merged {
                    *part = kept;
                }
            }
        }

        let mut parts = vec![Graph::default(); part_of.len()];
        let mut new_numbers = Vec::new();
        for (symbol, &part) in self.symbols.into_iter().zip(&part_of) {
            new_numbers.push(parts[part].add(symbol));
        }
        for Edge { from, to, line } in self.edges {
            parts[part_of[from]].connect(new_numbers[from], new_numbers[to], line);
        }
        parts.retain(|part| !part.symbols.is_empty());
        parts
    }
}
