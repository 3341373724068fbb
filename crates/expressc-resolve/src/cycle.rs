//! Finds the cycles among declarations that are defined in terms of one another.

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
}

/// Edges without which the graph has no cycle. `needs[n]` lists the nodes that node `n` has an edge to.
///
/// For `a` needs `b` and `b` needs `a`, it gives the one edge from `b` to `a`. It searches depth first, and an edge
/// to a node on the current path closes a cycle. Each edge is removed as it is followed, so the time is linear.
pub(crate) fn closing_edges(mut needs: Vec<Vec<usize>>) -> Vec<Edge> {
    let mut edges = Vec::new();
    let mut is_on_path = vec![false; needs.len()];
    let mut path = Vec::new();
    for start in 0..needs.len() {
        path.push(start);
        while let Some(&from) = path.last() {
            is_on_path[from] = true;
            match needs[from].pop() {
                Some(to) if is_on_path[to] => edges.push(Edge { from, to }),
                Some(to) => path.push(to),
                None => {
                    is_on_path[from] = false;
                    path.pop();
                }
            }
        }
    }
    edges
}
