//! The order in which RPNI takes up blue states: by the least positive prefix that reaches each.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::merger::Merger;
use super::tree::{Cell, NodeId};

/// The blue states in order. `K` is anything that sorts as the prefixes do.
#[derive(Clone, Debug)]
pub(super) struct Agenda<K> {
    /// For each node, the least positive prefix that reaches it, if any does.
    least: Vec<Option<K>>,
    /// The edge to each blue state.
    blues: FxHashMap<NodeId, Cell>,
    /// A state is queued again when it gains a lesser prefix. The old entry is skipped.
    queue: BinaryHeap<Reverse<(K, NodeId)>>,
    edges_seen: usize,
}

impl<K: Ord + Clone> Agenda<K> {
    pub(super) fn new(least: Vec<Option<K>>) -> Self {
        Self { least, blues: FxHashMap::default(), queue: BinaryHeap::new(), edges_seen: 0 }
    }

    /// Takes the next blue state off the agenda, as its least prefix and the edge to it.
    pub(super) fn pop(&mut self, merger: &Merger) -> Option<(K, Cell)> {
        for &edge in &merger.edges()[self.edges_seen..] {
            let state = merger.tree()[edge];
            if !merger.is_red(state) {
                self.put_back(state, edge);
            }
        }
        self.edges_seen = merger.edges().len();
        let mut queued = std::iter::from_fn(|| self.queue.pop());
        queued.find_map(|Reverse((prefix, state))| Some((prefix, self.blues.remove(&state)?)))
    }

    /// The edges to the next few blue states, as things stand.
    pub(super) fn upcoming(&mut self, merger: &Merger, count: usize) -> Vec<Cell> {
        let next = std::iter::from_fn(|| self.pop(merger)).take(count);
        let edges: Vec<_> = next.map(|(_, edge)| edge).collect();
        edges.iter().for_each(|&edge| self.put_back(merger.tree()[edge], edge));
        edges
    }

    /// Follows the latest merge. `moved` hears of each pair of nodes that swap their prefixes.
    pub(super) fn follow(&mut self, merger: &Merger, mut moved: impl FnMut(NodeId, NodeId)) {
        for &(kept, absorbed) in merger.joined() {
            if precedes(&self.least[absorbed as usize], &self.least[kept as usize]) {
                self.swap(kept, absorbed);
                moved(kept, absorbed);
                if self.blues.contains_key(&kept) {
                    self.enqueue(kept);
                }
            }
        }
    }

    pub(super) fn swap(&mut self, first: NodeId, second: NodeId) {
        self.least.swap(first as usize, second as usize);
    }

    /// The least prefix of a node, to change it. [`forget_blues`](Self::forget_blues) must follow.
    pub(super) fn least_mut(&mut self, node: NodeId) -> &mut Option<K> {
        if self.least.len() <= node as usize {
            self.least.resize(node as usize + 1, None);
        }
        &mut self.least[node as usize]
    }

    /// Makes the agenda look for the blue states afresh, after merges were undone.
    pub(super) fn forget_blues(&mut self, merger: &Merger) {
        self.least.resize(merger.tree().nodes.len(), None);
        self.blues.clear();
        self.queue.clear();
        self.edges_seen = 0;
    }

    fn put_back(&mut self, state: NodeId, edge: Cell) {
        self.blues.insert(state, edge);
        self.enqueue(state);
    }

    fn enqueue(&mut self, state: NodeId) {
        self.queue.extend(self.least[state as usize].clone().map(|least| Reverse((least, state))));
    }
}

/// Whether the first is a prefix, and less than the second if that is one too.
#[inline]
pub(super) fn precedes<K: Ord>(first: &Option<K>, second: &Option<K>) -> bool {
    first.is_some() & (second.is_none() | (first < second))
}
