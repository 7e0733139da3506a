//! Folding a blue state's subtree into the graph, for real or only as a trial.
//!
//! A fold only ever fills empty cells. So it is undone by emptying them, and a trial needs no copy
//! of the tree: it keeps what it would fill in an overlay, and many threads can share one tree.

use std::hint::select_unpredictable;

use super::labels::Evidence;
use super::tree::{Cell, LABEL, NONE, Node, NodeId, Tree};

/// The nodes that a fold joins, as kept and absorbed.
pub(super) type Pairs = Vec<(NodeId, NodeId)>;

/// The graph as a fold sees it, with the edge to the blue state already turned to the red one.
pub(super) trait Graph {
    /// A node of the blue subtree, which no fold changes before it is reached.
    fn blue_node(&self, node: NodeId) -> Node;

    /// Puts `value` in the cell if that is empty, and returns what it held. For a `value` of zero,
    /// the answer does not matter.
    fn fill(&mut self, cell: Cell, value: u32) -> u32;

    /// Takes one of the `pairs` that still wait, after so many were `taken`.
    fn take(&mut self, pairs: &mut Pairs, taken: usize) -> Option<(NodeId, NodeId)>;
}

/// Pushes without a branch. Whether a node has a child is as good as random, and a processor that
/// guesses wrong there loses more time than the rest of a fold takes.
#[inline]
pub(super) fn push_if<T>(list: &mut Vec<T>, item: T, wanted: bool) {
    let length = list.len() + usize::from(wanted);
    list.push(item);
    list.truncate(length);
}

/// Two different labels met.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict;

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
    let mut taken = 0;
    while let Some((kept, absorbed)) = graph.take(pairs, taken) {
        taken += 1;
        let [zero, one, label] = graph.blue_node(absorbed);
        let held = graph.fill(Cell::new(kept, LABEL), label);
        if held.min(label).min(held ^ label) != 0 {
            return Err(Conflict);
        }
        evidence += weights[held.min(label) as usize];
        for (digit, child) in [(1, one), (0, zero)] {
            let held = graph.fill(Cell::new(kept, digit), child);
            push_if(pairs, (held, child), held.min(child) != NONE);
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
    joined: Pairs,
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
        let Self { overlay, filled, pairs, joined, work } = self;
        joined.clear();
        filled.drain(..).for_each(|cell| overlay[cell.index()] = 0);
        if overlay.len() < tree.nodes.as_flattened().len() {
            *overlay = vec![0; tree.nodes.as_flattened().len()];
        }
        let mut trial = Trial { tree, edge, red, overlay, filled, joined };
        let evidence = fold(&mut trial, (red, tree[edge]), weights, pairs);
        *work += joined.len() as u64;
        evidence
    }

    /// The label cells that the latest trial brought together in its conflict, in order of arrival.
    pub(super) fn cells_in_conflict(&self) -> Vec<Cell> {
        let Some(&(node, _)) = self.joined.last() else { return Vec::new() };
        let joined =
            self.joined.iter().filter(|&&(kept, _)| kept == node).map(|&(_, absorbed)| absorbed);
        std::iter::once(node).chain(joined).map(|node| Cell::new(node, LABEL)).collect()
    }
}

struct Trial<'a> {
    tree: &'a Tree,
    edge: Cell,
    red: NodeId,
    overlay: &'a mut [u32],
    filled: &'a mut Vec<Cell>,
    joined: &'a mut Pairs,
}

impl Graph for Trial<'_> {
    #[inline]
    fn blue_node(&self, node: NodeId) -> Node {
        self.tree.nodes[node as usize]
    }

    #[inline]
    fn fill(&mut self, cell: Cell, value: u32) -> u32 {
        let in_tree = select_unpredictable(cell == self.edge, self.red, self.tree[cell]);
        if (in_tree != 0) | (value == 0) {
            return in_tree;
        }
        let in_overlay = self.overlay[cell.index()];
        if in_overlay == 0 {
            self.overlay[cell.index()] = value;
            self.filled.push(cell);
        }
        in_overlay
    }

    /// Depth first, which follows the nodes' order in memory and comes to the labels soonest.
    #[inline]
    fn take(&mut self, pairs: &mut Pairs, _: usize) -> Option<(NodeId, NodeId)> {
        pairs.pop().inspect(|&pair| self.joined.push(pair))
    }
}
