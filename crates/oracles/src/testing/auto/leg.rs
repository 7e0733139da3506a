//! A random piece of a test.

use automata_core::{StateId, Word};
use fastrand::Rng;
use itertools::Itertools;

use super::terrain::Terrain;

/// The chance that the random inputs of a leg end, after each.
const ENDS: f32 = 0.4;
/// The chance that an input is given twice, which many systems answer differently.
const REPEATS: f32 = 0.1;
/// The chance that a leg ends with a separating word.
const SEPARATES: f32 = 0.7;
/// The chance of taking each separating word, from the most specific on.
const TAKES_SEPARATOR: f32 = 0.6;

/// Perhaps a reset and the way to a state, then a few inputs, then perhaps a separating word.
#[derive(Clone, Debug, Default)]
pub(super) struct Leg {
    /// The state that the leg goes to after a reset, if it starts with one.
    pub(super) restart: Option<StateId>,
    pub(super) inputs: Word,
    pub(super) separator: Option<Separator>,
}

/// A separating word, which runs to the end of its leg.
#[derive(Clone, Copy, Debug)]
pub(super) struct Separator {
    pub(super) start: usize,
    /// How many of the state's separating words are more specific.
    pub(super) rank: usize,
}

impl Leg {
    /// Draws the inputs anew, from `state` unless the leg restarts.
    pub(super) fn draw(
        &mut self,
        terrain: &Terrain,
        rng: &mut Rng,
        state: StateId,
        separates: bool,
    ) {
        let parent = |&(state, _): &(StateId, _)| terrain.access.parent(state);
        let way_back =
            std::iter::successors(self.restart.and_then(|s| terrain.access.parent(s)), parent);
        self.inputs.clear();
        self.inputs.extend(way_back.map(|(_, input)| input));
        self.inputs.reverse();
        let mut state = self.restart.unwrap_or(state);
        loop {
            let repeated = self.inputs.last().copied().filter(|_| rng.f32() < REPEATS);
            let input = repeated.unwrap_or_else(|| terrain.input_at(state, rng.f32()));
            self.inputs.push(input);
            state = terrain.machine.successor(state, input);
            if rng.f32() < ENDS {
                break;
            }
        }
        self.separator = None;
        if separates && rng.f32() < SEPARATES {
            self.add_separator(terrain, rng, state);
        }
    }

    fn add_separator(&mut self, terrain: &Terrain, rng: &mut Rng, state: StateId) {
        let words = terrain.separators.identifying(state).enumerate();
        let chosen = words.find_or_last(|_| rng.f32() < TAKES_SEPARATOR);
        if let Some((rank, number)) = chosen {
            self.separator = Some(Separator { start: self.inputs.len(), rank });
            self.inputs.extend(terrain.separators.word(number));
        }
    }
}
