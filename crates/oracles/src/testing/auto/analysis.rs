//! What the tester reads off a hypothesis.

use automata_core::{AccessWords, Machine, StateId, Symbol, Word};
use fastrand::Rng;
use itertools::Itertools;

use super::weights::{Weights, weigh};
use crate::testing::separators::Separators;

/// A hidden state is looked for behind up to this many steps that all show the usual output.
const SILENT_STEPS: i32 = 4;

#[derive(Clone, Debug)]
pub(super) struct Analysis {
    /// The hypothesis, with no missing transitions.
    pub(super) machine: Machine,
    pub(super) access: AccessWords,
    pub(super) separators: Separators,
    /// Those of each transition, by its index.
    pub(super) weights: Vec<Weights>,
    /// How many transitions are expected to lead to a state from which something can happen.
    pub(super) live_transitions: f32,
    /// The chance that a few live transitions in a row all show the same output, and so tell nothing.
    pub(super) silent_path: f32,
    /// The mean of [`access_cost`](Self::access_cost).
    pub(super) mean_access_cost: f32,
    /// For each transition, the sum of `drawn` over its state's transitions up to it.
    cumulative: Vec<f32>,
    sinks: Vec<bool>,
}

impl Analysis {
    /// Unless it is `weighted`, all transitions count alike.
    pub(super) fn of(hypothesis: &Machine, weighted: bool) -> Self {
        let machine = hypothesis.complete();
        let access = machine.access_words();
        let depths: usize = machine.states().map(|state| access.depth(state)).sum();
        let is_sink = |state| {
            let stays = |input| machine.successor(state, input) == state;
            weighted && state != machine.initial() && machine.inputs().iter().all(stays)
        };
        let sinks = machine.states().map(is_sink).collect_vec();
        let weights = weigh(&machine, &sinks, weighted);
        let rows = weights.chunks(machine.inputs().len().max(1));
        let running_sum = |sum: &mut f32, weights: &Weights| {
            *sum += weights.drawn;
            Some(*sum)
        };
        let live_transitions: f32 = weights.iter().map(|it| it.live).sum();
        let silence: f32 = weights.iter().map(|it| it.live * it.silence).sum();
        Self {
            cumulative: rows.flat_map(|row| row.iter().scan(0.0, running_sum)).collect(),
            live_transitions,
            silent_path: (silence / live_transitions.max(1.0)).powi(SILENT_STEPS),
            mean_access_cost: 1.0 + depths as f32 / machine.state_count() as f32,
            separators: Separators::of(&machine),
            access,
            weights,
            sinks,
            machine,
        }
    }

    #[inline]
    pub(super) fn weights(&self, state: StateId, input: Symbol) -> &Weights {
        &self.weights[self.machine.transition_index(state, input)]
    }

    /// A random input, by the weights of the state's transitions. There must be an input.
    #[inline]
    pub(super) fn draw_input(&self, state: StateId, rng: &mut Rng) -> Symbol {
        let last = self.machine.inputs().len() - 1;
        let row = &self.cumulative[self.machine.transition_index(state, Symbol::new(0))..][..=last];
        let point = rng.f32() * row[last];
        Symbol::new(row[..last].partition_point(|&sum| sum < point))
    }

    /// The word that reaches a state.
    pub(super) fn access_word(&self, state: StateId) -> Word {
        self.access.word(state).unwrap_or_default()
    }

    /// The cost of a reset and the state's access word.
    pub(super) fn access_cost(&self, state: StateId) -> f32 {
        1.0 + self.access.depth(state) as f32
    }

    /// Whether every transition shows the same output.
    pub(super) fn has_one_output(&self) -> bool {
        self.machine.transitions().map(|transition| transition.output).all_equal()
    }

    /// Whether no input leaves the state.
    pub(super) fn is_sink(&self, state: StateId) -> bool {
        self.sinks[state.index()]
    }
}
