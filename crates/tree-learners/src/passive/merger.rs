//! The merge engine: a tree with red and blue states, and a log to take any change back.
//!
//! Red states are settled as states of the result. A blue state is a successor of a red one that is
//! not red itself, and the root of a subtree. It is either merged into a red state or promoted.

use std::hint::select_unpredictable;

use automata_core::{Example, Machine, Result};

use super::fold::{Graph, Pairs, fold, push_if};
use super::labels::{Evidence, label};
use super::tree::{Cell, LABEL, NONE, Node, NodeId, ROOT, Tree};

/// A moment that a [`Merger`] can return to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    nodes: usize,
    filled: usize,
    turned: usize,
    settled: usize,
    reds: usize,
    edges: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Merger {
    tree: Tree,
    weights: Vec<Evidence>,
    reds: Vec<NodeId>,
    /// Every edge that ends an input from a red state, in the order found.
    edges: Vec<Cell>,
    /// For red states and the digits below them, the distance to the next state; otherwise zero.
    digits_left: Vec<u8>,
    /// The nodes for which that is not zero.
    settled: Vec<NodeId>,
    /// The cells that were empty.
    filled: Vec<Cell>,
    /// The edges that merges turned, each with the blue state that it led to.
    turned: Vec<(Cell, NodeId)>,
    /// The nodes that the latest merge joined, as kept and absorbed.
    joined: Pairs,
}

impl Merger {
    /// Starts with the root as the only red state.
    pub(super) fn new(tree: Tree) -> Self {
        let (edges, settled, filled, turned, joined) = Default::default();
        let (weights, digits_left, reds) = (tree.weights(), vec![0; tree.nodes.len()], vec![ROOT]);
        let mut merger =
            Self { tree, weights, reds, edges, digits_left, settled, filled, turned, joined };
        merger.settle(ROOT, merger.tree.stride());
        merger
    }

    pub(super) fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The evidence of one agreement on each label.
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

    /// The number of merges in force.
    pub(super) fn merges(&self) -> usize {
        self.turned.len()
    }

    /// A number that rises with each change, and is set back when that is undone.
    pub(super) fn age(&self) -> usize {
        self.filled.len() + self.turned.len() + self.reds.len()
    }

    #[inline]
    pub(super) fn is_red(&self, node: NodeId) -> bool {
        self.digits_left[node as usize] == self.tree.stride()
    }

    /// The machine of the red states.
    pub(super) fn red_machine(&self) -> Result<Machine> {
        self.tree.machine(|state| self.is_red(state))
    }

    /// A machine that agrees with the whole sample at any moment: the red states with all the
    /// subtrees that still hang from them, minimised.
    pub(super) fn unfinished_machine(&self) -> Result<Machine> {
        Ok(self.tree.machine(|_| true)?.minimize())
    }

    /// Makes the blue state behind `edge` red.
    pub(super) fn promote(&mut self, edge: Cell) {
        let blue = self.tree[edge];
        self.reds.push(blue);
        self.settle(blue, self.tree.stride());
    }

    /// Merges the blue state behind `edge` into `red`, or changes nothing if labels conflict.
    pub(super) fn merge(&mut self, red: NodeId, edge: Cell) -> Option<Evidence> {
        let before = self.mark();
        let blue = std::mem::replace(&mut self.tree[edge], red);
        self.turned.push((edge, blue));
        let Self { tree, filled, joined, weights, .. } = self;
        let evidence = fold(&mut InPlace { tree, filled }, (red, blue), weights, joined).ok();
        match evidence {
            Some(_) => self.find_edges(before),
            None => self.undo(before),
        }
        evidence
    }

    /// Adds an example to the graph as it is now, or changes nothing if labels conflict.
    #[must_use]
    pub(super) fn add(&mut self, example: Example<'_>) -> bool {
        let before = self.mark();
        let (mut state, mut cell) = (ROOT, Cell::new(ROOT, LABEL));
        let (mut read, mut agrees) = (0, true);
        for (prefix, output) in example.labelled_prefixes() {
            for &input in &prefix[read..] {
                let step = self.tree.grow(state, input, |cell| self.filled.push(cell));
                (state, cell) = (self.tree[step.edge], step.label);
            }
            read = prefix.len();
            if self.tree[cell] == 0 {
                self.tree[cell] = label(output);
                self.filled.push(cell);
            }
            agrees &= self.tree[cell] == label(output);
        }
        self.digits_left.resize(self.tree.nodes.len(), 0);
        if agrees {
            self.find_edges(before)
        } else {
            self.undo(before)
        }
        agrees
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            nodes: self.tree.nodes.len(),
            filled: self.filled.len(),
            turned: self.turned.len(),
            settled: self.settled.len(),
            reds: self.reds.len(),
            edges: self.edges.len(),
        }
    }

    /// Takes back every merge, promotion and example since `mark`.
    pub(super) fn undo(&mut self, mark: Mark) {
        self.turned.drain(mark.turned..).for_each(|(edge, blue)| self.tree[edge] = blue);
        self.filled.drain(mark.filled..).for_each(|cell| self.tree[cell] = 0);
        self.settled.drain(mark.settled..).for_each(|node| self.digits_left[node as usize] = 0);
        self.tree.nodes.truncate(mark.nodes);
        self.digits_left.truncate(mark.nodes);
        self.reds.truncate(mark.reds);
        self.edges.truncate(mark.edges);
    }

    /// Follows the edges that red states have gained since `mark`.
    fn find_edges(&mut self, mark: Mark) {
        let is_settled = |cell: &&Cell| self.digits_left[cell.node() as usize] != 0;
        let gained = self.filled[mark.filled..].iter().filter(is_settled);
        for cell in gained.filter(|cell| !cell.is_label()).copied().collect::<Vec<_>>() {
            self.follow(cell);
        }
    }

    fn settle(&mut self, node: NodeId, digits_left: u8) {
        self.digits_left[node as usize] = digits_left;
        self.settled.push(node);
        for cell in [Cell::new(node, 0), Cell::new(node, 1)] {
            if self.tree[cell] != NONE {
                self.follow(cell);
            }
        }
    }

    fn follow(&mut self, cell: Cell) {
        match self.digits_left[cell.node() as usize] {
            1 => self.edges.push(cell),
            digits_left => self.settle(self.tree[cell], digits_left - 1),
        }
    }
}

struct InPlace<'a> {
    tree: &'a mut Tree,
    filled: &'a mut Vec<Cell>,
}

impl Graph for InPlace<'_> {
    #[inline]
    fn blue_node(&self, node: NodeId) -> Node {
        self.tree.nodes[node as usize]
    }

    #[inline]
    fn fill(&mut self, cell: Cell, value: u32) -> u32 {
        let held = self.tree[cell];
        let added = select_unpredictable(held == 0, value, 0);
        // With nothing to add, a zero goes to the absent node. Writing what the cell holds already
        // would take it out of the other threads' caches.
        self.tree[select_unpredictable(added != 0, cell, Cell::new(NONE, 0))] = added;
        push_if(self.filled, cell, added != 0);
        held
    }

    /// Breadth first, so that no pair has to wait for the one before, and all stay in the list.
    #[inline]
    fn take(&mut self, pairs: &mut Pairs, taken: usize) -> Option<(NodeId, NodeId)> {
        pairs.get(taken).copied()
    }
}
