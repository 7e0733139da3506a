//! Evidence against a candidate that is weaker than being apart from it.

use automata_core::{NodeId, Output, StateId, Symbol};

use crate::active::basis::{Basis, Edge};

/// The most other visits of a transition that are compared with a candidate.
const MOST_VISITS: usize = 64;
/// The most nodes read after each.
const NODES_PER_VISIT: usize = 64;
/// More contradicting visits than this add nothing.
const MOST_CONTRADICTIONS: usize = 3;
/// Room for the usual search, so that its queue is allocated once.
pub(super) const SHORT_QUEUE: usize = 48;

/// Where a state of the basis would be after some inputs: in the tree as far as that goes, and in
/// the hypothesis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    pub(super) node: Option<NodeId>,
    pub(super) state: StateId,
}

impl Cursor {
    pub(super) fn at(basis: &Basis, state: StateId) -> Self {
        Self { node: Some(basis.node(state)), state }
    }

    /// Moves on, and returns the output that was seen, or else the one that is predicted.
    #[inline(always)]
    pub(super) fn step(&mut self, basis: &Basis, input: Symbol) -> Option<Output> {
        let (state, predicted) = basis.hypothesis.step(self.state, input);
        let node = self.node.and_then(|node| basis.tree().child(node, input));
        *self = Self { node, state };
        let seen = node.and_then(|node| basis.tree().output(node));
        seen.or((state != StateId::SINK).then_some(predicted))
    }

    /// The cursor after more inputs.
    pub(super) fn after(mut self, basis: &Basis, inputs: &[Symbol]) -> Self {
        for &input in inputs {
            self.step(basis, input);
        }
        self
    }

    fn is_lost(&self) -> bool {
        self.node.is_none() && self.state == StateId::SINK
    }
}

/// The shallowest node below `root` whose output is not what `cursor` leads one to expect.
pub(super) fn misprediction(basis: &Basis, root: NodeId, cursor: Cursor) -> Option<NodeId> {
    let mut queue = Vec::with_capacity(SHORT_QUEUE);
    queue.push((root, cursor));
    let mut visited = 0;
    while let Some(&(node, cursor)) = queue.get(visited) {
        visited += 1;
        for (input, child) in basis.tree().children(node) {
            let mut cursor = cursor;
            let expected = cursor.step(basis, input);
            if expected.zip(basis.tree().output(child)).is_some_and(|(a, b)| a != b) {
                return Some(child);
            }
            if !cursor.is_lost() {
                queue.push((child, cursor));
            }
        }
    }
    None
}

/// The other nodes of the tree whose words end with this transition in the hypothesis.
pub(super) fn other_visits(basis: &mut Basis, (from, input): Edge, own: NodeId) -> Vec<NodeId> {
    basis.catch_up();
    let Some(fold) = &mut basis.fold else { return Vec::new() };
    let nodes = fold.nodes_ending_with(&basis.queries.tree, &basis.hypothesis, from, input);
    nodes.iter().copied().filter(|&user| user != own).take(MOST_VISITS).collect()
}

/// How many `visits` were followed by an output that `candidate` would not give. The comparison
/// ends once the runs from `candidate` and from the `present` target reach the same state.
pub(super) fn contradictions(
    basis: &Basis,
    visits: &[NodeId],
    candidate: StateId,
    present: StateId,
) -> usize {
    let (machine, tree) = (&basis.hypothesis, basis.tree());
    let mut stack = Vec::new();
    let contradicts = |&&visit: &&NodeId| {
        stack.clear();
        stack.push((visit, candidate, present));
        for _ in 0..NODES_PER_VISIT {
            let Some((node, candidate, present)) = stack.pop() else { break };
            if candidate == present {
                continue;
            }
            for (input, child) in tree.children(node) {
                let (to, predicted) = machine.step(candidate, input);
                if to == StateId::SINK {
                    continue;
                }
                if tree.output(child).is_some_and(|seen| seen != predicted) {
                    return true;
                }
                stack.push((child, to, machine.successor(present, input)));
            }
        }
        false
    };
    visits.iter().filter(contradicts).take(MOST_CONTRADICTIONS).count()
}
