//! The observation tree folded into the hypothesis, to find where the two disagree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use automata_core::{Machine, NodeId, ObservationTree, StateId, Symbol};

/// The hypothesis's state for each node, kept up to date as both change, at a cost in proportion
/// to the nodes that are affected.
#[derive(Debug)]
pub(super) struct Fold {
    /// [`StateId::SINK`] beyond a missing transition.
    states: Vec<StateId>,
    /// For each transition, the nodes that have ended with it at some time.
    uses: Vec<Vec<NodeId>>,
    /// Nodes that disagreed when they were last folded, shallowest first.
    suspects: BinaryHeap<Reverse<(u32, NodeId)>>,
    depths: Vec<u32>,
    stack: Vec<NodeId>,
}

impl Fold {
    pub(super) fn new() -> Self {
        let (uses, suspects, stack) = Default::default();
        Self { states: vec![StateId::INITIAL], depths: vec![0], uses, suspects, stack }
    }

    /// Folds the nodes that are new, and checks those in `news`, which have a new output.
    pub(super) fn catch_up(&mut self, tree: &ObservationTree, machine: &Machine, news: &[NodeId]) {
        let known = self.states.len();
        for node in (known..tree.node_count()).map(NodeId::new) {
            let parent = tree.parent(node).map_or(0, |(parent, _)| parent.index());
            self.states.push(StateId::SINK);
            self.depths.push(self.depths[parent] + 1);
            self.refold(tree, machine, node, true);
        }
        for &node in news.iter().filter(|node| node.index() < known) {
            self.refold(tree, machine, node, false);
        }
    }

    /// Folds again whatever passes through a transition that has changed.
    pub(super) fn redirect(
        &mut self,
        tree: &ObservationTree,
        machine: &Machine,
        from: StateId,
        input: Symbol,
    ) {
        let mut users = self.users(tree, machine, from, input).to_vec();
        users.reverse();
        // Users come shallowest first, so that each subtree is folded about once.
        while let Some(user) = users.pop() {
            let mut changed = self.refold(tree, machine, user, false).then_some(user);
            while let Some(node) = changed.take().or_else(|| self.stack.pop()) {
                for (_, child) in tree.children(node) {
                    if self.refold(tree, machine, child, true) {
                        self.stack.push(child);
                    }
                }
            }
        }
    }

    /// The nodes that end with this transition.
    pub(super) fn users(
        &mut self,
        tree: &ObservationTree,
        machine: &Machine,
        from: StateId,
        input: Symbol,
    ) -> &[NodeId] {
        let Some(users) = self.uses.get_mut(slot(machine, from, input)) else { return &[] };
        users.retain(|&node| {
            tree.parent(node).is_some_and(|(up, _)| self.states[up.index()] == from)
        });
        users.sort_unstable();
        users.dedup();
        users
    }

    /// The shallowest node whose output is not the hypothesis's.
    pub(super) fn conflict(&mut self, tree: &ObservationTree, machine: &Machine) -> Option<NodeId> {
        while let Some(&Reverse((_, node))) = self.suspects.peek() {
            if self.disagrees(tree, machine, node) {
                return Some(node);
            }
            self.suspects.pop();
        }
        None
    }

    fn disagrees(&self, tree: &ObservationTree, machine: &Machine, node: NodeId) -> bool {
        tree.parent(node).zip(tree.output(node)).is_some_and(|((parent, input), output)| {
            let (to, predicted) = machine.step(self.states[parent.index()], input);
            to != StateId::SINK && predicted != output
        })
    }

    /// Gives a node the state that follows from its parent's, and says whether that is a change.
    fn refold(
        &mut self,
        tree: &ObservationTree,
        machine: &Machine,
        node: NodeId,
        parent_changed: bool,
    ) -> bool {
        let Some((parent, input)) = tree.parent(node) else { return false };
        let from = self.states[parent.index()];
        if parent_changed && from != StateId::SINK {
            self.uses.resize_with(machine.state_count() * machine.inputs().len(), Vec::new);
            self.uses[slot(machine, from, input)].push(node);
        }
        if self.disagrees(tree, machine, node) {
            self.suspects.push(Reverse((self.depths[node.index()], node)));
        }
        let to = machine.successor(from, input);
        std::mem::replace(&mut self.states[node.index()], to) != to
    }
}

/// The number of a transition.
pub(super) fn slot(machine: &Machine, from: StateId, input: Symbol) -> usize {
    from.index() * machine.inputs().len() + input.index()
}
