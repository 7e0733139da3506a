//! The transitions of a machine, backwards.

use super::{Machine, StateId};
use crate::Symbol;

/// For each state and input, the states that lead there. [`Machine::predecessors`] makes one.
#[derive(Clone, Debug)]
pub struct Predecessors {
    inputs: usize,
    starts: Vec<u32>,
    states: Vec<StateId>,
}

impl Predecessors {
    /// The states from which `input` leads to `state`. Both must be the machine's own.
    #[inline]
    pub fn of(&self, state: StateId, input: Symbol) -> &[StateId] {
        let slot = state.transition_index(input, self.inputs);
        &self.states[self.starts[slot] as usize..self.starts[slot + 1] as usize]
    }
}

impl Machine {
    /// Indexes the transitions that are not missing by their target and input.
    pub fn predecessors(&self) -> Predecessors {
        let edges = || {
            let rows = self.successors.chunks(self.width.max(1)).zip(self.states());
            rows.flat_map(|(row, from)| {
                let present = row.iter().enumerate().filter(|&(_, &to)| to != StateId::SINK);
                present.map(move |(input, to)| (from, to.index() * self.width + input))
            })
        };
        let mut starts = vec![0; self.successors.len() + 1];
        edges().for_each(|(_, slot)| starts[slot] += 1);
        for slot in 1..starts.len() {
            starts[slot] += starts[slot - 1];
        }
        let mut states = vec![StateId::SINK; self.successors.len()];
        edges().for_each(|(from, slot)| {
            starts[slot] -= 1;
            states[starts[slot] as usize] = from;
        });
        Predecessors { inputs: self.width, starts, states }
    }
}
