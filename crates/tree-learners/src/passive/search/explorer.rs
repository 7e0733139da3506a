//! One thread's copy of the engine, which moves from one line of decisions to the next.

use std::cmp::Reverse;

use crate::passive::labels::Evidence;
use crate::passive::merger::{Mark, Merger};
use crate::passive::sieve::Sieve;
use crate::passive::tree::{Cell, LABEL, NONE, NodeId};

/// What becomes of one blue state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    pub(super) edge: Cell,
    /// The red state that it joins, or [`NONE`] if it is promoted.
    pub(super) red: NodeId,
}

/// A decision in force, with the state of things before it.
#[derive(Debug)]
struct Taken {
    decision: Decision,
    mark: Mark,
    joined: usize,
    evidence: Evidence,
}

#[derive(Debug)]
pub(super) struct Explorer {
    pub(super) merger: Merger,
    pub(super) sieve: Sieve,
    /// For each node, the labelled words that pass through it or end there.
    traffic: Vec<u32>,
    joined: Vec<(NodeId, NodeId)>,
    taken: Vec<Taken>,
    evidence: Evidence,
}

impl Explorer {
    /// Starts from a merger that has made no merge.
    pub(super) fn new(merger: Merger) -> Self {
        let nodes = &merger.tree().nodes;
        let mut traffic = vec![0; nodes.len()];
        for (position, node) in nodes.iter().enumerate().rev() {
            let below = traffic[node[0] as usize] + traffic[node[1] as usize];
            traffic[position] = below + u32::from(node[LABEL] != 0);
        }
        let (sieve, joined, taken, evidence) = Default::default();
        Self { merger, sieve, traffic, joined, taken, evidence }
    }

    /// Takes these decisions, undoing only those in force that differ, and returns the evidence of
    /// all their merges if they are possible.
    pub(super) fn go_to(&mut self, line: &[Decision]) -> Option<Evidence> {
        let in_force = self.taken.iter().map(|taken| &taken.decision);
        let shared = in_force.zip(line).take_while(|(old, new)| old == new).count();
        self.keep_only(shared);
        line[shared..].iter().try_for_each(|&decision| self.take(decision))?;
        Some(self.evidence)
    }

    /// The edge to the blue state that the most words pass through, which is the easiest to judge.
    pub(super) fn busiest_blue(&self) -> Option<Cell> {
        let tree = self.merger.tree();
        let blues = self.merger.edges().iter().filter(|&&edge| !self.merger.is_red(tree[edge]));
        blues.min_by_key(|&&edge| Reverse(self.traffic[tree[edge] as usize])).copied()
    }

    fn take(&mut self, decision: Decision) -> Option<()> {
        let (mark, joined, evidence) = (self.merger.mark(), self.joined.len(), self.evidence);
        if decision.red == NONE {
            self.merger.promote(decision.edge);
        } else {
            self.evidence += self.merger.merge(decision.red, decision.edge)?;
            self.joined.extend_from_slice(self.merger.joined());
            for &(kept, absorbed) in self.merger.joined() {
                self.traffic[kept as usize] += self.traffic[absorbed as usize];
            }
        }
        self.taken.push(Taken { decision, mark, joined, evidence });
        Some(())
    }

    fn keep_only(&mut self, decisions: usize) {
        if let Some(&Taken { mark, joined, evidence, .. }) = self.taken.get(decisions) {
            self.merger.undo(mark);
            for (kept, absorbed) in self.joined.drain(joined..).rev() {
                self.traffic[kept as usize] -= self.traffic[absorbed as usize];
            }
            self.taken.truncate(decisions);
            self.evidence = evidence;
        }
    }
}
