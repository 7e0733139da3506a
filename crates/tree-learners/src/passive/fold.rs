//! Folding: after two states are merged, merging their successors so that the graph stays
//! deterministic.
//!
//! A fold only fills empty cells, so emptying them undoes it. A *trial* scores a merge without
//! making it. It writes to an overlay and not to the tree, so many threads can share one tree.

use std::hint::select_unpredictable;

use super::labels::Evidence;
use super::prefix_tree::{Cell, NONE, Node, NodeId, PrefixTree};

/// The nodes that a fold joins, as kept and absorbed.
pub(super) type Pairs = Vec<(NodeId, NodeId)>;

/// The graph that a fold works on. Its edge to the blue state already leads to the red one.
pub(super) trait Graph {
    /// A node of the blue subtree. A fold never changes such a node before it reads it.
    fn blue_node(&self, node: NodeId) -> Node;

    /// Puts `value` in the cell if that is empty, and returns what the cell held before. If `value`
    /// is zero, the result may be zero too.
    fn fill(&mut self, cell: Cell, value: u32) -> u32;

    /// Returns the next of the `pairs` to join, given how many were `taken` before.
    fn take(&mut self, pairs: &mut Pairs, taken: usize) -> Option<(NodeId, NodeId)>;
}

/// Pushes `item` if it is `wanted`, without a branch. The processor cannot predict whether a node
/// has a child, and its wrong guesses would cost more than the rest of a fold.
#[inline]
pub(super) fn push_if<T>(list: &mut Vec<T>, item: T, wanted: bool) {
    let length = list.len() + usize::from(wanted);
    list.push(item);
    list.truncate(length);
}

/// A merge is impossible because it puts two different labels on one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct LabelConflict;

/// Joins `red` and `blue`, then their successors, and so on. Returns the sum of the weights of the
/// labels that agree.
#[inline]
pub(super) fn fold(
    graph: &mut impl Graph,
    (red, blue): (NodeId, NodeId),
    weights: &[Evidence],
    pairs: &mut Pairs,
) -> Result<Evidence, LabelConflict> {
    let mut evidence = 0;
    pairs.clear();
    pairs.push((red, blue));
    let mut taken = 0;
    while let Some((kept, absorbed)) = graph.take(pairs, taken) {
        taken += 1;
        let Node { zero, one, label } = graph.blue_node(absorbed);
        let held = graph.fill(Cell::label(kept), label);
        // This tests with one branch that both labels are present and that they differ.
        if held.min(label).min(held ^ label) != 0 {
            return Err(LabelConflict);
        }
        evidence += weights[held.min(label) as usize];
        for (digit, child) in [(1, one), (0, zero)] {
            let held = graph.fill(Cell::edge(kept, digit), child);
            push_if(pairs, (held, child), held.min(child) != NONE);
        }
    }
    Ok(evidence)
}

/// One thread's scratch space for trials.
#[derive(Debug, Default)]
pub(super) struct Trials {
    /// What the latest trial put in each cell. Only the memory pages that it touches are allocated.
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
        tree: &PrefixTree,
        red: NodeId,
        edge: Cell,
        weights: &[Evidence],
    ) -> Result<Evidence, LabelConflict> {
        let Self { overlay, filled, pairs, joined, work } = self;
        joined.clear();
        filled.drain(..).for_each(|cell| overlay[cell.index()] = 0);
        if overlay.len() < tree.cell_count() {
            *overlay = vec![0; tree.cell_count()];
        }
        let mut trial = Trial { tree, edge, red, overlay, filled, joined };
        let evidence = fold(&mut trial, (red, tree[edge]), weights, pairs);
        *work += joined.len() as u64;
        evidence
    }

    /// The nodes that the latest trial joined, as kept and absorbed.
    pub(super) fn joined(&self) -> &[(NodeId, NodeId)] {
        &self.joined
    }

    /// The label cells of the nodes that the latest trial joined at its conflict, oldest first.
    pub(super) fn cells_in_conflict(&self) -> Vec<Cell> {
        let Some(&(node, _)) = self.joined.last() else { return Vec::new() };
        let joined =
            self.joined.iter().filter(|&&(kept, _)| kept == node).map(|&(_, absorbed)| absorbed);
        std::iter::once(node).chain(joined).map(Cell::label).collect()
    }
}

struct Trial<'a> {
    tree: &'a PrefixTree,
    edge: Cell,
    red: NodeId,
    overlay: &'a mut [u32],
    filled: &'a mut Vec<Cell>,
    joined: &'a mut Pairs,
}

impl Graph for Trial<'_> {
    #[inline]
    fn blue_node(&self, node: NodeId) -> Node {
        self.tree.node(node)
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

    /// Goes depth first, which follows the nodes' order in memory and reaches the labels soonest.
    #[inline]
    fn take(&mut self, pairs: &mut Pairs, _: usize) -> Option<(NodeId, NodeId)> {
        pairs.pop().inspect(|&pair| self.joined.push(pair))
    }
}
