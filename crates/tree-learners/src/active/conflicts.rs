//! Where the hypothesis disagrees with the observation tree, for a learner that keeps no
//! [`Fold`](super::fold::Fold).

use automata_core::{Machine, NodeId, ObservationTree, StateId, Word};

/// Nodes that disagreed with the hypothesis at some time, the next to look at last.
#[derive(Debug, Default)]
pub(super) struct Conflicts(Vec<NodeId>);

impl Conflicts {
    pub(super) fn add(&mut self, node: NodeId) {
        self.0.push(node);
    }

    /// Finds the first node that disagrees on each path, in one pass over the whole tree.
    pub(super) fn scan(&mut self, tree: &ObservationTree, machine: &Machine) {
        let mut reached = vec![(StateId::INITIAL, 0_u32)];
        let mut found = Vec::new();
        for node in (1..tree.node_count()).map(NodeId::new) {
            let Some((parent, input)) = tree.parent(node) else { continue };
            let (from, depth) = reached[parent.index()];
            let (mut to, predicted) = machine.step(from, input);
            if to != StateId::SINK && tree.output(node).is_some_and(|seen| seen != predicted) {
                found.push((depth, node));
                to = StateId::SINK;
            }
            reached.push((to, depth + 1));
        }
        found.sort_unstable();
        self.0 = found.into_iter().rev().map(|(_, node)| node).collect();
    }

    /// The word of a node that still disagrees. The hypothesis must be complete.
    pub(super) fn next(&mut self, tree: &ObservationTree, machine: &Machine) -> Option<Word> {
        while let Some(&node) = self.0.last() {
            let word = tree.word(node);
            if tree.output(node) != Some(machine.output(&word)) {
                return Some(word);
            }
            self.0.pop();
        }
        None
    }
}
