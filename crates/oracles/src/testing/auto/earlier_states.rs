//! Words that lead to the states of earlier models, and show each to be there.

use automata_core::{AccessWords, Alphabet, Machine, StateId, Word};
use itertools::Itertools;

use crate::testing::separators::Separators;

/// A state gets no more words once they have this many symbols. Those of a chain would otherwise
/// add up to the cube of its length.
const SYMBOLS_PER_STATE: usize = 10_000;

/// The states of one earlier model.
#[derive(Clone, Debug)]
pub(super) struct EarlierStates {
    access: AccessWords,
    separators: Separators,
}

impl EarlierStates {
    /// The words are over `inputs`, and do not depend on what the outputs are called.
    pub(super) fn of(model: &Machine, inputs: &Alphabet) -> Self {
        let machine = model.with_inputs(inputs).complete().minimize().complete();
        Self { access: machine.access_words(), separators: Separators::of(&machine) }
    }

    /// The word of each state, followed by each word that tells it from the others.
    pub(super) fn words(&self) -> impl Iterator<Item = Word> {
        (0..self.access.states().len()).map(StateId::new).flat_map(|state| {
            let start = self.access.word(state).unwrap_or_default();
            let mut symbols = 0;
            let words = self.separators.after(start, self.separators.identifying(state));
            words.take_while_inclusive(move |word| {
                symbols += word.len();
                symbols < SYMBOLS_PER_STATE
            })
        })
    }
}
