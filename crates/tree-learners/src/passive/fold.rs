//! Folding a blue state's subtree into the graph, for real or only as a trial.
//!
//! A fold only ever fills empty cells. So it is undone by emptying them, and a trial needs no copy
//! of the tree: it keeps what it would fill in an overlay, and many threads can share one tree.

use super::labels::Evidence;
use super::tree::{Cell, LABEL, NONE, Node, NodeId, Tree};

/// Nodes that are still to be joined. They wait on the heap, because words can be very long.
pub(super) type Pairs = Vec<(NodeId, NodeId)>;

/// The graph as a fold sees it, with the edge to the blue state already turned to the red one.
pub(super) trait Graph {
    /// A node of the blue subtree, which no fold changes before it is reached.
    fn blue_node(&self, node: NodeId) -> Node;

    /// Puts `value` in the cell if that is empty, and returns what it held.
    fn fill(&mut self, cell: Cell, value: u32) -> u32;

    /// Hears that `absorbed` becomes one with `kept`.
    fn join(&mut self, kept: NodeId, absorbed: NodeId);
}

/// Two different labels met.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict {
    at: NodeId,
}

/// Makes `red` and `blue` one, and so their successors, and sums the weights of the labels that
/// agree.
#[inline]
pub(super) fn fold(
    graph: &mut impl Graph,
    (red, blue): (NodeId, NodeId),
    weights: &[Evidence],
    pairs: &mut Pairs,
) -> Result<Evidence, Conflict> {
    let mut evidence = 0;
    pairs.clear();
    pairs.push((red, blue));
    while let Some((kept, absorbed)) = pairs.pop() {
        graph.join(kept, absorbed);
        let node = graph.blue_node(absorbed);
        if node[LABEL] != 0 {
            match graph.fill(Cell::new(kept, LABEL), node[LABEL]) {
                0 => {}
                label if label == node[LABEL] => evidence += weights[label as usize],
                _ => return Err(Conflict { at: kept }),
            }
        }
        for digit in [1, 0] {
            if node[digit] != NONE {
                let child = graph.fill(Cell::new(kept, digit), node[digit]);
                if child != NONE {
                    pairs.push((child, node[digit]));
                }
            }
        }
    }
    Ok(evidence)
}

/// One thread's space for trying merges without making them.
#[derive(Debug, Default)]
pub(super) struct Trials {
    /// What the latest trial put in each cell. Only the pages that trials touch take memory.
    overlay: Vec<u32>,
    filled: Vec<Cell>,
    pairs: Pairs,
    /// The pairs of nodes compared so far.
    pub(super) work: u64,
}

impl Trials {
    /// The evidence for merging the state behind `edge` into `red`.
    pub(super) fn run(
        &mut self,
        tree: &Tree,
        red: NodeId,
        edge: Cell,
        weights: &[Evidence],
    ) -> Result<Evidence, Conflict> {
        let (mut trial, pairs) = self.begin(tree, red, edge);
        fold(&mut trial, (red, tree[edge]), weights, pairs)
    }

    /// The label cells that the same trial brings together in its conflict, in order of arrival.
    pub(super) fn cells_in(
        &mut self,
        conflict: Conflict,
        tree: &Tree,
        red: NodeId,
        edge: Cell,
        weights: &[Evidence],
    ) -> Vec<Cell> {
        let (trial, pairs) = self.begin(tree, red, edge);
        let node = conflict.at;
        let mut watched = Watched { trial, node, cells: vec![Cell::new(node, LABEL)] };
        _ = fold(&mut watched, (red, tree[edge]), weights, pairs);
        watched.cells
    }

    #[inline]
    fn begin<'a>(
        &'a mut self,
        tree: &'a Tree,
        red: NodeId,
        edge: Cell,
    ) -> (Trial<'a>, &'a mut Pairs) {
        let Self { overlay, filled, pairs, work } = self;
        filled.drain(..).for_each(|cell| overlay[cell.index()] = 0);
        if overlay.len() < tree.nodes.as_flattened().len() {
            *overlay = vec![0; tree.nodes.as_flattened().len()];
        }
        (Trial { tree, edge, red, overlay, filled, work }, pairs)
    }
}

struct Trial<'a> {
    tree: &'a Tree,
    edge: Cell,
    red: NodeId,
    overlay: &'a mut [u32],
    filled: &'a mut Vec<Cell>,
    work: &'a mut u64,
}

impl Graph for Trial<'_> {
    #[inline]
    fn blue_node(&self, node: NodeId) -> Node {
        self.tree.nodes[node as usize]
    }

    #[inline]
    fn fill(&mut self, cell: Cell, value: u32) -> u32 {
        let held = if cell == self.edge { self.red } else { self.tree[cell] };
        if held != 0 {
            return held;
        }
        let held = self.overlay[cell.index()];
        if held == 0 {
            self.overlay[cell.index()] = value;
            self.filled.push(cell);
        }
        held
    }

    #[inline]
    fn join(&mut self, _: NodeId, _: NodeId) {
        *self.work += 1;
    }
}

/// A trial that collects the label cells of all that is joined to one node.
struct Watched<'a> {
    trial: Trial<'a>,
    node: NodeId,
    cells: Vec<Cell>,
}

impl Graph for Watched<'_> {
    fn blue_node(&self, node: NodeId) -> Node {
        self.trial.blue_node(node)
    }

    fn fill(&mut self, cell: Cell, value: u32) -> u32 {
        self.trial.fill(cell, value)
    }

    fn join(&mut self, kept: NodeId, absorbed: NodeId) {
        if kept == self.node {
            self.cells.push(Cell::new(absorbed, LABEL));
        }
    }
}
