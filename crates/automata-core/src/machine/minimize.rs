//! Hopcroft's minimisation, for all kinds at once.

use super::{Machine, StateId};
use crate::{Kind, Output, RefinablePartition};

impl Machine {
    /// The smallest machine that behaves the same, in [`canonical`](Self::canonical) form.
    ///
    /// A complete DFA stays complete and a partial one loses its dead state. A Moore or Mealy
    /// machine loses the state from which every output is [`Output::UNDEFINED`].
    pub fn minimize(&self) -> Self {
        let complete = self.complete();
        let partition = equivalent_states(&complete);
        let block = |state: StateId| partition.block_of(state.index());
        let keeps_sink = self.kind() == Kind::Dfa && self.reachable_part_is_complete();
        let sink_output = self.signature.sink_output();
        let is_sink = |&state: &StateId| {
            complete.state_output(state) == sink_output
                && self.inputs().iter().all(|input| {
                    let (to, output) = complete.step(state, input);
                    output == sink_output && block(to) == block(state)
                })
        };
        let sink = if keeps_sink { None } else { complete.states().find(is_sink).map(block) };
        let mut quotient = complete;
        for slot in 0..quotient.successors.len() {
            let enters_sink = Some(block(quotient.successors[slot])) == sink;
            // A Mealy transition that shows something must stay, and so must its target.
            let shows = self.kind() == Kind::Mealy && quotient.outputs[slot] != Output::UNDEFINED;
            if enters_sink && !shows {
                quotient.successors[slot] = StateId::SINK;
            }
        }
        quotient.copy_by_class(self.inputs(), |state| StateId::new(block(state)))
    }

    fn reachable_part_is_complete(&self) -> bool {
        self.is_complete() || self.canonical().is_complete()
    }
}

/// The states of a complete machine, grouped into blocks of equivalent ones.
fn equivalent_states(machine: &Machine) -> RefinablePartition {
    let per_state = machine.outputs.len() / machine.states;
    let outputs = |state: usize| &machine.outputs[state * per_state..][..per_state];
    let mut partition = RefinablePartition::by_key(machine.states, outputs);
    let predecessors = machine.predecessors();
    // One block can be left out of the first round, and the largest saves most.
    let blocks = 0..partition.block_count();
    let largest = blocks.clone().max_by_key(|&block| partition.members(block).len());
    let mut splitters: Vec<_> = blocks.filter(|&block| Some(block) != largest).collect();
    let mut members = Vec::new();
    while partition.block_count() < machine.states
        && let Some(splitter) = splitters.pop()
    {
        partition.members(splitter).clone_into(&mut members);
        for input in machine.inputs().iter() {
            for &state in &members {
                for from in predecessors.of(StateId::new(state as usize), input) {
                    partition.mark(from.index());
                }
            }
            let before = partition.block_count();
            partition.split_marked(|_, _| {});
            splitters.extend(before..partition.block_count());
        }
    }
    partition
}
