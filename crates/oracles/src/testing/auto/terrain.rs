//! What the tester reads off a hypothesis.

use automata_core::{AccessWords, Machine, StateId};

use crate::testing::separators::Separators;

#[derive(Debug)]
pub(super) struct Terrain {
    pub(super) machine: Machine,
    pub(super) access: AccessWords,
    pub(super) separators: Separators,
    pub(super) depths: Vec<usize>,
    sinks: Vec<bool>,
}

impl Terrain {
    pub(super) fn survey(hypothesis: &Machine) -> Self {
        let machine = hypothesis.complete();
        let access = machine.access_words();
        let mut depths = vec![0; machine.state_count()];
        for &state in access.states() {
            depths[state.index()] =
                access.parent(state).map_or(0, |(up, _)| depths[up.index()] + 1);
        }
        let is_sink = |state| machine.inputs().iter().all(|i| machine.successor(state, i) == state);
        let sinks =
            machine.states().map(|state| state != StateId::INITIAL && is_sink(state)).collect();
        Self { separators: Separators::of(&machine), access, depths, sinks, machine }
    }

    /// Whether no input leaves the state.
    pub(super) fn is_sink(&self, state: StateId) -> bool {
        self.sinks[state.index()]
    }
}
