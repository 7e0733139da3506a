//! Signs that an inferred machine has learned nothing.

use automata_core::{Machine, Sample};
use itertools::Itertools;
use tree_learners::description_ratio;

/// From this [`description_ratio`] on, machines predict little better than chance.
const MEMORISED: f64 = 0.6;

/// A smaller machine stores next to nothing, and can be judged at a glance.
const FEWEST_STATES_TO_MEMORISE: usize = 5;

/// This many examples for each state usually suffice to show that a machine has not memorised them.
const EXAMPLES_FOR_A_STATE: usize = 24;

/// Fewer inputs that occur once are no reason to doubt, however small the sample.
const MANY_UNIQUE_INPUTS: usize = 10;

/// Why an inferred machine probably predicts little.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The sample has only this label, so nothing tells two states apart.
    OneLabel(String),
    /// The machine is so large for its sample that it has probably only memorised it.
    Memorised,
    /// Allowing for wrong labels, no machine was found that makes far fewer mistakes than one state.
    NoPattern,
    /// This many inputs occur only once, as ids do, so many new traces will seem anomalous.
    UniqueInputs(usize),
    /// The run was stopped, and a machine for the whole sample would have been too large. This one
    /// disagrees with this many examples.
    Disagrees(usize),
}

impl Doubt {
    /// An input that is new is an anomaly, and about as many are new as were seen once.
    pub(super) fn about_unlabelled(sample: &Sample) -> Option<Self> {
        let mut counts = vec![0_u32; sample.signature().inputs().len()];
        sample.iter().flat_map(|example| example.word).for_each(|it| counts[it.index()] += 1);
        let unique = counts.iter().filter(|&&count| count == 1).count();
        (unique >= MANY_UNIQUE_INPUTS.max(sample.len() / 100)).then_some(Self::UniqueInputs(unique))
    }

    /// `machine` is over the inputs of `sample`.
    pub(super) fn about_stopped(machine: &Machine, sample: &Sample) -> Option<Self> {
        let wrong = sample.iter().filter_map(|it| machine.first_mistake(it, sample.signature()));
        match wrong.count() {
            0 => Self::about(machine, sample),
            examples => Some(Self::Disagrees(examples)),
        }
    }

    pub(super) fn about(machine: &Machine, sample: &Sample) -> Option<Self> {
        if let Ok(&only) = sample.iter().flat_map(|example| example.outputs).all_equal_value() {
            return Some(Self::OneLabel(sample.signature().outputs().name(only).into()));
        }
        has_memorised(machine, sample).then_some(Self::Memorised)
    }
}

fn has_memorised(machine: &Machine, sample: &Sample) -> bool {
    // A part of a large sample is tried first: if the ratio is low there, it is low for the whole.
    let part = machine.state_count() * EXAMPLES_FOR_A_STATE;
    let is_long_beside = |sample: &Sample| description_ratio(machine, sample) >= MEMORISED;
    machine.state_count() >= FEWEST_STATES_TO_MEMORISE
        && (sample.len() < 2 * part || is_long_beside(&sample.select(|index| index < part)))
        && is_long_beside(sample)
}
