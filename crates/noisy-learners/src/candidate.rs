//! A machine with its description length.
//!
//! The principle is Rissanen's: the best explanation of the labels is the shortest, counting both
//! the machine and the labels that it gets wrong.

use automata_core::{Machine, StateId};

use crate::labels::{Labels, step};
use crate::tree::{ROOT, Tree};

/// A machine with mistakes must be shorter by this many bits than one with none, so that a small
/// sample is believed.
const BITS_FOR_ANY_MISTAKE: f64 = 8.0;

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub(crate) machine: Machine,
    pub(crate) bits: f64,
    /// The share of the labels that it gets wrong.
    pub(crate) noise: f64,
}

impl Candidate {
    /// `tree` is the prefix tree of the sample.
    pub(crate) fn new(machine: Machine, tree: &Tree, labels: &Labels) -> Self {
        let (mut wrong, mut all) = (0.0, 0.0);
        let mut nodes = vec![(ROOT, StateId::INITIAL)];
        while let Some((node, state)) = nodes.pop() {
            for edge in tree.edges_of(node) {
                let (input, vote) = (tree.edges[edge].input, tree.edges[edge].vote);
                let (to, output) = step(&machine, state, input);
                all += f64::from(vote.total);
                wrong += f64::from(vote.outvoted());
                if vote.lead > 0 && labels.get(vote.label).1 != output {
                    wrong += f64::from(vote.lead);
                }
                nodes.push((tree.target(edge), to));
            }
        }
        let noise = wrong / f64::max(all, 1.0);
        let mut bits = machine.description_bits(labels.entropy.max(1.0));
        if wrong > 0.0 {
            let entropy =
                -wrong * noise.log2() - (all - wrong) * (1.0 - noise).max(f64::MIN_POSITIVE).log2();
            let other_outputs = machine.outputs().len().max(2) - 1;
            bits += BITS_FOR_ANY_MISTAKE + entropy + wrong * (other_outputs as f64).log2();
        }
        Self { machine, bits, noise }
    }

    pub(crate) fn is_clearly_shorter(&self, other: &Self) -> bool {
        self.bits < other.bits - 1.0
    }
}
