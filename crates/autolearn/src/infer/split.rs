//! Keeping a part of a sample aside, and learning from the rest.

use automata_core::{Budget, Example, Limit, Machine, PassiveLearner, Sample, Supervisor};
use itertools::Itertools;

use crate::error::{Error, Result};

/// A sample in two parts, which do not depend on the order of its lines.
#[derive(Debug)]
pub(super) struct Split {
    pub(super) training: Sample,
    pub(super) aside: Sample,
}

impl Split {
    /// Keeps aside a share of the different labelled words, so that the parts share none.
    pub(super) fn by_word(sample: &Sample, share: f64, seed: u64) -> Result<Self> {
        let labelled = sample.iter().filter(|example| example.label().is_some());
        let words = labelled.map(|example| example.word).sorted_unstable().dedup().collect();
        let words = draw(words, share, seed)?;
        let part = |aside: bool| {
            let belongs = |example: Example<'_>| {
                example.label().is_some() && words.binary_search(&example.word).is_ok() == aside
            };
            sample.select(|index| sample.get(index).is_some_and(belongs))
        };
        Ok(Self { training: part(false), aside: part(true) })
    }

    /// Keeps aside a share of the examples. A word may be in both parts, as it must where its
    /// frequency is what is learned.
    pub(super) fn by_example(sample: &Sample, share: f64, seed: u64) -> Result<Self> {
        let order = (0..sample.len()).sorted_by_key(|&index| sample.get(index).map(|it| it.word));
        let indices = draw(order.collect(), share, seed)?;
        let part =
            |aside: bool| sample.select(|index| indices.binary_search(&index).is_ok() == aside);
        Ok(Self { training: part(false), aside: part(true) })
    }

    /// The machine of the training part, unless the time is already up or the run is cancelled.
    pub(super) fn learn(
        &self,
        learner: &dyn PassiveLearner,
        budget: Budget,
    ) -> Result<Option<Machine>> {
        if budget.check_time().is_err() {
            return Ok(None);
        }
        let mut supervisor = Supervisor::default().with_budget(budget);
        let inferred = learner.infer_with(&self.training, &mut supervisor)?;
        Ok((inferred.stopped != Some(Limit::Cancelled)).then_some(inferred.machine))
    }
}

/// A random share of the items, but at least one and not all, in ascending order.
fn draw<T: Ord>(mut items: Vec<T>, share: f64, seed: u64) -> Result<Vec<T>> {
    if !(0.0 < share && share < 1.0) {
        let problem = format!("a holdout is a share between 0 and 1, not {share}");
        return Err(automata_core::Error::Invalid(problem).into());
    } else if items.len() < 2 {
        return Err(Error::TooFewForHoldout);
    }
    fastrand::Rng::with_seed(seed).shuffle(&mut items);
    items.truncate(((items.len() as f64 * share).round() as usize).clamp(1, items.len() - 1));
    items.sort_unstable();
    Ok(items)
}
