//! Measuring a learner of probabilistic DFAs on words that it was not given.

use automata_core::{Budget, Machine, PassiveLearner};

use super::split::Split;
use crate::error::Result;
use crate::score::score_words;

/// How a probabilistic DFA that was learned from a part of a sample does on the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HoldoutBits {
    /// The words that were kept aside.
    pub words: usize,
    /// Their mean bits. Fewer are better.
    pub bits: f64,
    /// The same for a model that remembers only the last symbol, unless there are too many symbols.
    pub bigram_bits: Option<f64>,
    /// How many of them it takes for anomalous.
    pub false_alarms: usize,
    /// The states of that machine.
    pub states: usize,
}

impl HoldoutBits {
    /// Learns from one part, and scores the other.
    pub(super) fn measure(
        split: &Split,
        learner: &dyn PassiveLearner,
        budget: Budget,
    ) -> Result<Option<Self>> {
        let Some(machine) = split.learn(learner, budget)? else { return Ok(None) };
        let words = split.aside.len();
        let measure = |machine: &Machine| -> Result<(f64, usize)> {
            let scores = score_words(machine, &split.aside)?;
            let bits: f64 = scores.iter().map(|score| score.bits).sum();
            Ok((bits / words as f64, scores.iter().filter(|score| score.anomaly.is_some()).count()))
        };
        let (bits, false_alarms) = measure(&machine)?;
        let bigram_bits =
            pdfa::bigram(&split.training).ok().map(|it| measure(&it)).transpose()?.map(|it| it.0);
        Ok(Some(Self { words, bits, bigram_bits, false_alarms, states: machine.state_count() }))
    }
}
