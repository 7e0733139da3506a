//! What a DFA keeps of the unlabelled words that it was learned from. The crate `pdfa` gives these
//! numbers their meaning; they are here so that every file and picture of the machine has them.

use serde::{Deserialize, Serialize};

use super::{Machine, StateId};
use crate::{Error, Kind, Result, Symbol};

/// How often the words took each transition and ended in each state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frequencies {
    /// A count for each state.
    pub ends: Vec<u32>,
    /// A count for each [`Machine::transition_index`].
    pub transitions: Vec<u32>,
    /// What else the words had in common.
    pub norms: Norms,
}

/// The limits within which a word is normal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Norms {
    /// The most that one event may surprise, in thousandths of a bit.
    pub threshold_millibits: u32,
    /// Inputs, each with how often a word may have it.
    pub maxima: Vec<(String, u32)>,
    /// Sums that are the same for every word. Each has inputs with the factors for their counts,
    /// and the result.
    pub invariants: Vec<(Vec<(String, i32)>, i32)>,
    /// The inputs that `profiles` count, each with whether only its presence counts, as 0 or 1.
    pub profiled: Vec<(String, bool)>,
    /// A word's counts of the `profiled` inputs must be one of these lists.
    pub profiles: Vec<Vec<u32>>,
}

impl Machine {
    /// The counts of a probabilistic DFA. Copies such as [`minimize`](Self::minimize) have none.
    pub fn frequencies(&self) -> Option<&Frequencies> {
        self.frequencies.as_deref()
    }

    /// Makes this DFA a probabilistic one, until a state or a transition is added or removed.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the accepting states and the transitions, and only those, have
    /// counts above zero.
    pub fn set_frequencies(&mut self, frequencies: Frequencies) -> Result<()> {
        if !self.fits(&frequencies) {
            let rule = "a count above 0 for each transition and accepting state, and for no other";
            return Err(Error::Invalid(format!("a probabilistic DFA needs {rule}")));
        }
        self.frequencies = Some(Box::new(frequencies));
        Ok(())
    }

    fn fits(&self, Frequencies { ends, transitions, .. }: &Frequencies) -> bool {
        let is_positive = |count: &u32| *count > 0;
        self.kind() == Kind::Dfa
            && self.outputs.iter().map(|&it| it == true.into()).eq(ends.iter().map(is_positive))
            && self
                .successors
                .iter()
                .map(|&to| to != StateId::SINK)
                .eq(transitions.iter().map(is_positive))
    }
}

impl Frequencies {
    /// Counts of zero for this machine, to be filled in.
    pub fn zeros(machine: &Machine) -> Self {
        let (ends, transitions) = (vec![0; machine.states], vec![0; machine.successors.len()]);
        Self { ends, transitions, norms: Norms::default() }
    }

    /// The count of a transition.
    pub fn of(&self, state: StateId, input: Symbol) -> u32 {
        self.transitions[state.transition_index(input, self.transitions.len() / self.ends.len())]
    }
}
