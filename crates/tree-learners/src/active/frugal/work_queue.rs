//! Which transition to look at next, and what a wrong guess costs.

use std::collections::VecDeque;

use automata_core::StateId;

use crate::active::basis::{Basis, Edge};

const FIRST_SEARCH_PRICE: f64 = 60.0;
/// The next search is priced at this many times the last ones, since easy faults are found first.
const SEARCH_COST_FACTOR: f64 = 8.0;
/// The weight of the latest search in that price.
const LATEST_SEARCH_WEIGHT: f64 = 0.35;

#[derive(Debug)]
pub(super) struct WorkQueue {
    unexplored: VecDeque<Edge>,
    doubted: VecDeque<Edge>,
    /// The transitions that have led to each state at some time.
    incoming: Vec<Vec<Edge>>,
    /// Pairs of an old and a new state, where transitions into the old may really lead to the new.
    splits: Vec<(StateId, StateId)>,
    /// Guesses, each with the search price at which it is worth a second look.
    guesses: Vec<(f32, Edge)>,
    search_price: f64,
}

impl WorkQueue {
    pub(super) fn new(basis: &Basis) -> Self {
        let (doubted, splits, guesses) = Default::default();
        let (unexplored, incoming) = (basis.edges(StateId::INITIAL).collect(), vec![Vec::new()]);
        Self { unexplored, doubted, incoming, splits, guesses, search_price: FIRST_SEARCH_PRICE }
    }

    /// What the equivalence oracle is expected to spend on finding a wrong guess, in symbols.
    pub(super) fn search_price(&self) -> f64 {
        self.search_price
    }

    /// Notes what the last counterexample cost, and doubts the guesses that are now too risky.
    pub(super) fn note_search(&mut self, cost: usize) {
        let before = self.search_price;
        self.search_price += LATEST_SEARCH_WEIGHT * (SEARCH_COST_FACTOR * cost as f64 - before);
        if self.search_price > before {
            let due =
                self.guesses.extract_if(.., |(price, _)| f64::from(*price) < self.search_price);
            let due = due.map(|(_, edge)| edge).collect();
            self.look_again(due);
        }
    }

    pub(super) fn note_target(&mut self, edge: Edge, to: StateId) {
        self.incoming[to.index()].push(edge);
    }

    /// Notes a guess that a question of about `price` symbols would settle.
    pub(super) fn note_guess(&mut self, edge: Edge, doubt: f64, price: f64) {
        self.guesses.push(((price / doubt).max(2.0 * self.search_price) as f32, edge));
    }

    /// Notes a new state. Transitions that now lead to one of `rivals` may really lead there.
    pub(super) fn note_state(&mut self, basis: &Basis, state: StateId, rivals: &[StateId]) {
        self.incoming.push(Vec::new());
        self.unexplored.extend(basis.edges(state));
        self.splits.extend(rivals.iter().map(|&old| (old, state)));
    }

    pub(super) fn unexplored(&self) -> usize {
        self.unexplored.len()
    }

    /// Moves a transition of the newest state to the front.
    pub(super) fn explore_first(&mut self, edge: Edge) {
        if let Some(position) = self.unexplored.iter().rposition(|&other| other == edge) {
            self.unexplored.remove(position);
            self.unexplored.push_front(edge);
        }
    }

    /// Unexplored transitions come first, so that one second look deals with many new states.
    pub(super) fn next(&mut self, basis: &mut Basis) -> Option<Edge> {
        self.refill(basis);
        self.unexplored.pop_front().or_else(|| self.doubted.pop_front())
    }

    /// Makes the next transition ready, and says whether there is one.
    pub(super) fn refill(&mut self, basis: &mut Basis) -> bool {
        if !self.unexplored.is_empty() {
            return true;
        } else if self.doubted.is_empty() {
            self.doubt_after_splits(basis);
        }
        while self.doubted.pop_front_if(|&mut edge| basis.is_certain(edge)).is_some() {}
        !self.doubted.is_empty()
    }

    fn doubt_after_splits(&mut self, basis: &mut Basis) {
        let mut splits = std::mem::take(&mut self.splits);
        splits.sort_unstable();
        let mut edges = Vec::new();
        for rivals in splits.chunk_by(|a, b| a.0 == b.0) {
            let old = rivals[0].0;
            let incoming = &mut self.incoming[old.index()];
            incoming.retain(|&(from, input)| basis.hypothesis.successor(from, input) == old);
            // A learner that sifts by traces does so faster than it could compare.
            if basis.fold.is_none() {
                edges.extend(&*incoming);
                continue;
            }
            edges.extend(incoming.iter().filter(|&&(from, input)| {
                let node = basis.tree().child(basis.node(from), input);
                node.is_some_and(|node| rivals.iter().any(|&(_, new)| !basis.is_apart(node, new)))
            }));
        }
        self.look_again(edges);
    }

    /// Queues these transitions for a second look.
    pub(super) fn look_again(&mut self, mut edges: Vec<Edge>) {
        edges.sort_unstable();
        edges.dedup();
        self.doubted.extend(edges);
    }
}
