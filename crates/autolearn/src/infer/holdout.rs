//! Measuring a learner on examples that it was not given.

use automata_core::{Budget, PassiveLearner};
use itertools::Itertools;

use super::split::Split;
use crate::error::Result;
use crate::score::{Tally, score};

/// How a machine that was learned from a part of a sample does on the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holdout {
    /// The examples that were kept aside.
    pub examples: Tally,
    /// The same if the commonest label is always guessed, unless the examples are traces.
    pub baseline: Option<Tally>,
    /// The states of that machine.
    pub states: usize,
}

impl Holdout {
    /// Learns from one part, and scores the result on the other.
    pub(super) fn measure(
        split: &Split,
        learner: &dyn PassiveLearner,
        budget: Budget,
    ) -> Result<Option<Self>> {
        let Some(machine) = split.learn(learner, budget)? else { return Ok(None) };
        let examples = score(&machine, &split.aside).examples;
        let mut baseline = None;
        if split.aside.iter().all(|example| example.outputs.len() == 1) {
            let commonest = split.aside.iter().counts_by(|it| it.label()).into_values().max();
            baseline = Some(Tally { right: commonest.unwrap_or(0) as u64, ..examples });
        }
        Ok(Some(Self { examples, baseline, states: machine.canonical().state_count() }))
    }
}
