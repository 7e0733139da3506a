//! A prefix tree whose states are being merged, with a log to undo any change.
//!
//! A red state is a state of the result. A blue state is a successor of a red one that is not red
//! itself. It is the root of a subtree, and is either merged into a red state or promoted to red.

use std::hint::select_unpredictable;

use automata_core::{Example, Machine, Result};

use super::fold::{Graph, Pairs, fold, push_if};
use super::labels::{Evidence, NO_LABEL, label};
use super::prefix_tree::{Cell, NONE, Node, NodeId, PrefixTree, ROOT};

/// A moment that a [`Merger`] can return to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    nodes: usize,
    filled: usize,
    redirected: usize,
    red_nodes: usize,
    reds: usize,
    edges: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Merger {
    tree: PrefixTree,
    weights: Vec<Evidence>,
    reds: Vec<NodeId>,
    /// The last edge of each transition from a red state, in the order found.
    edges: Vec<Cell>,
    /// For a red state, and for the nodes inside its transitions, the number of digits to the next
    /// state. For other nodes it is zero.
    digits_left: Vec<u8>,
    /// The nodes whose `digits_left` is not zero.
    red_nodes: Vec<NodeId>,
    /// The empty cells that merges and examples have filled.
    filled: Vec<Cell>,
    /// The edges that merges have redirected, each with the blue state that it led to before.
    redirected: Vec<(Cell, NodeId)>,
    /// The nodes that the latest merge joined, as kept and absorbed.
    joined: Pairs,
}

impl Merger {
    /// Starts with the root as the only red state.
    pub(super) fn new(tree: PrefixTree) -> Self {
        let (edges, red_nodes, filled, redirected, joined) = Default::default();
        let (weights, digits_left, reds) = (tree.weights(), vec![0; tree.len()], vec![ROOT]);
        let mut merger =
            Self { tree, weights, reds, edges, digits_left, red_nodes, filled, redirected, joined };
        merger.make_red(ROOT, merger.tree.stride());
        merger
    }

    pub(super) fn tree(&self) -> &PrefixTree {
        &self.tree
    }

    /// For each label, the evidence when two nodes agree on it.
    pub(super) fn weights(&self) -> &[Evidence] {
        &self.weights
    }

    /// The red states, oldest first.
    pub(super) fn reds(&self) -> &[NodeId] {
        &self.reds
    }

    /// The edges from red states to red and blue ones. New ones come last.
    pub(super) fn edges(&self) -> &[Cell] {
        &self.edges
    }

    /// The nodes that the latest merge joined, as kept and absorbed.
    pub(super) fn joined(&self) -> &[(NodeId, NodeId)] {
        &self.joined
    }

    /// The number of merges that have been made and not undone.
    pub(super) fn merge_count(&self) -> usize {
        self.redirected.len()
    }

    /// A number that rises with each change, and is set back when that is undone.
    pub(super) fn change_count(&self) -> usize {
        self.filled.len() + self.redirected.len() + self.reds.len()
    }

    #[inline]
    pub(super) fn is_red(&self, node: NodeId) -> bool {
        self.digits_left[node as usize] == self.tree.stride()
    }

    /// Whether the node is a red state, or lies inside a transition from one.
    #[inline]
    pub(super) fn is_red_node(&self, node: NodeId) -> bool {
        self.digits_left[node as usize] != 0
    }

    /// The machine of the red states.
    pub(super) fn red_machine(&self) -> Result<Machine> {
        self.tree.machine(|state| self.is_red(state), usize::MAX)
    }

    /// Makes the blue state behind `edge` red.
    pub(super) fn promote(&mut self, edge: Cell) {
        let blue = self.tree[edge];
        self.reds.push(blue);
        self.make_red(blue, self.tree.stride());
    }

    /// Merges the blue state behind `edge` into `red`, folds its subtree in, and returns the
    /// evidence. If two different labels meet, it changes nothing and returns `None`.
    pub(super) fn merge(&mut self, red: NodeId, edge: Cell) -> Option<Evidence> {
        let before = self.mark();
        let blue = std::mem::replace(&mut self.tree[edge], red);
        self.redirected.push((edge, blue));
        let Self { tree, filled, joined, weights, .. } = self;
        let evidence = fold(&mut InPlace { tree, filled }, (red, blue), weights, joined).ok();
        match evidence {
            Some(_) => self.find_edges(before),
            None => self.undo(before),
        }
        evidence
    }

    /// Adds an example to the graph as it is now. If the graph has another label for it, this
    /// changes nothing and returns `false`.
    #[must_use]
    pub(super) fn add(&mut self, example: Example<'_>) -> bool {
        let before = self.mark();
        let (mut state, mut cell) = (ROOT, Cell::label(ROOT));
        let (mut read, mut agrees) = (0, true);
        for (prefix, output) in example.labelled_prefixes() {
            for &input in &prefix[read..] {
                let step = self.tree.grow(state, input, |cell| self.filled.push(cell));
                (state, cell) = (self.tree[step.edge], step.label);
            }
            read = prefix.len();
            if self.tree[cell] == NO_LABEL {
                self.tree[cell] = label(output);
                self.filled.push(cell);
            }
            agrees &= self.tree[cell] == label(output);
        }
        self.digits_left.resize(self.tree.len(), 0);
        if agrees {
            self.find_edges(before)
        } else {
            self.undo(before)
        }
        agrees
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            nodes: self.tree.len(),
            filled: self.filled.len(),
            redirected: self.redirected.len(),
            red_nodes: self.red_nodes.len(),
            reds: self.reds.len(),
            edges: self.edges.len(),
        }
    }

    /// Takes back every merge, promotion and example since `mark`.
    pub(super) fn undo(&mut self, mark: Mark) {
        self.redirected.drain(mark.redirected..).for_each(|(edge, blue)| self.tree[edge] = blue);
        self.filled.drain(mark.filled..).for_each(|cell| self.tree[cell] = 0);
        self.red_nodes.drain(mark.red_nodes..).for_each(|node| self.digits_left[node as usize] = 0);
        self.tree.truncate(mark.nodes);
        self.digits_left.truncate(mark.nodes);
        self.reds.truncate(mark.reds);
        self.edges.truncate(mark.edges);
    }

    /// Appends to `edges` the transitions that red states have gained since `mark`.
    fn find_edges(&mut self, mark: Mark) {
        let is_red = |cell: &&Cell| self.is_red_node(cell.node());
        let gained = self.filled[mark.filled..].iter().filter(is_red);
        for cell in gained.filter(|cell| !cell.is_label()).copied().collect::<Vec<_>>() {
            self.follow(cell);
        }
    }

    fn make_red(&mut self, node: NodeId, digits_left: u8) {
        self.digits_left[node as usize] = digits_left;
        self.red_nodes.push(node);
        for cell in [Cell::edge(node, 0), Cell::edge(node, 1)] {
            if self.tree[cell] != NONE {
                self.follow(cell);
            }
        }
    }

    fn follow(&mut self, cell: Cell) {
        match self.digits_left[cell.node() as usize] {
            1 => self.edges.push(cell),
            digits_left => self.make_red(self.tree[cell], digits_left - 1),
        }
    }
}

/// The graph of a real merge, which writes to the tree.
struct InPlace<'a> {
    tree: &'a mut PrefixTree,
    filled: &'a mut Vec<Cell>,
}

impl Graph for InPlace<'_> {
    #[inline]
    fn blue_node(&self, node: NodeId) -> Node {
        self.tree.node(node)
    }

    #[inline]
    fn fill(&mut self, cell: Cell, value: u32) -> u32 {
        let held = self.tree[cell];
        let added = select_unpredictable(held == 0, value, 0);
        // If there is nothing to add, write a zero to the absent node, which needs no branch.
        // Rewriting the cell's own value would evict it from the other threads' caches.
        self.tree[select_unpredictable(added != 0, cell, Cell::edge(NONE, 0))] = added;
        push_if(self.filled, cell, added != 0);
        held
    }

    /// Goes breadth first, so that the processor can work on several pairs at once. All pairs stay
    /// in the list, for [`Merger::joined`].
    #[inline]
    fn take(&mut self, pairs: &mut Pairs, taken: usize) -> Option<(NodeId, NodeId)> {
        pairs.get(taken).copied()
    }
}
