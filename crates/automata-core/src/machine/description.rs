//! The length of a machine's description, by which learners from samples judge it.

use super::{Machine, StateId};
use crate::Kind;

impl Machine {
    /// The bits that it takes to write down the transitions and the outputs.
    pub fn description_bits(&self, bits_of_an_output: f64) -> f64 {
        let transitions = self.successors.iter().filter(|&&to| to != StateId::SINK).count();
        let outputs = if self.kind() == Kind::Mealy { transitions } else { self.states };
        // The states can be numbered in any order, which need not be written down.
        let numberings: f64 = (1..self.states).map(|state| (state as f64).log2()).sum();
        transitions as f64 * (self.states as f64).log2() - numberings
            + outputs as f64 * bits_of_an_output
    }
}
