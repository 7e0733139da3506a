//! Inferring a machine from a sample.

mod bits;
mod doubt;
mod holdout;
mod noise;
mod split;

use std::borrow::Cow;
use std::time::{Duration, Instant};

use automata_core::{Inferred, Kind, Limit, Machine, Output, PassiveLearner, Sample, Supervisor};
use noisy_learners::{Mistake, NoisySearch, mistakes};

use crate::error::{Error, Result};
use crate::notice::Notice;
use crate::options::Options;
use crate::registry::{self, Algorithm, Constructor, PassiveSettings};
pub use bits::HoldoutBits;
pub use doubt::Doubt;
pub use holdout::Holdout;
use noise::Noisy;
pub use noise::Simpler;
use split::Split;

/// The name of the search that allows for wrong labels.
const NOISE: &str = "noise";

/// What [`Options::infer`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    /// A machine that agrees with the whole sample, but for its `mistakes` or
    /// [`Doubt::Disagrees`]. A probabilistic DFA has [`frequencies`](Machine::frequencies), and
    /// accepts each word that it was learned from.
    pub machine: Machine,
    /// The learner's name, or `noise`.
    pub algorithm: &'static str,
    /// The limit that ended the run early, if one did.
    pub stopped: Option<Limit>,
    /// Why the machine probably predicts little, if there is a reason to think so.
    pub doubt: Option<Doubt>,
    /// With [`noise`](Options::noise), the labels that the machine takes to be wrong.
    pub mistakes: Vec<Mistake>,
    /// Without it, a sign that some labels are wrong.
    pub simpler: Option<Simpler>,
    /// The accuracy on words that were kept aside, if that was asked for and there was time.
    pub holdout: Option<Holdout>,
    /// The same for a probabilistic DFA.
    pub holdout_bits: Option<HoldoutBits>,
    /// What was learned from, if taking the majority changed the sample.
    pub majority: Option<Sample>,
    /// How long the learner took on the whole sample.
    pub time: Duration,
}

impl Inference {
    fn new(
        Inferred { machine, stopped, .. }: Inferred,
        algorithm: &'static str,
        started: Instant,
    ) -> Self {
        let (doubt, mistakes, simpler, holdout, holdout_bits, majority) = Default::default();
        Self {
            machine,
            algorithm,
            stopped,
            doubt,
            mistakes,
            simpler,
            holdout,
            holdout_bits,
            majority,
            time: started.elapsed(),
        }
    }
}

impl<'a> Options<'a> {
    /// Infers a machine from `sample`. Unless an algorithm is named, words with no labels, or with
    /// none that is rejected, give a probabilistic DFA.
    ///
    /// # Errors
    /// If the options do not suit the sample, or it gives one word two labels.
    pub fn infer(self, sample: &Sample) -> Result<Inference> {
        let sample = self.labels_to_use(sample);
        let mut inference = match self.passive_algorithm(&sample)? {
            Some(it) if registry::PROBABILISTIC.iter().any(|other| other.name == it.name) => {
                self.infer_frequencies(it, &sample)
            }
            _ if sample.label_count() == 0 => Err(Error::NoLabels),
            Some(algorithm) => self.infer_exactly(algorithm, &sample),
            None => self.infer_with_noise(&sample),
        }?;
        if let Cow::Owned(agreed) = sample {
            inference.majority = Some(agreed);
        }
        Ok(inference)
    }

    /// The name of the learner that [`infer`](Self::infer) would use.
    ///
    /// # Errors
    /// If the options do not suit the sample.
    pub fn learner_for(&self, sample: &Sample) -> Result<&'static str> {
        Ok(self.passive_algorithm(sample)?.map_or(NOISE, |algorithm| algorithm.name))
    }

    fn infer_exactly(mut self, algorithm: &Algorithm, sample: &Sample) -> Result<Inference> {
        let learner = self.passive_learner(algorithm, sample.kind())?;
        let split =
            self.holdout.map(|share| Split::by_word(sample, share, self.seed)).transpose()?;
        let started = Instant::now();
        let mut inference = Inference::new(
            learner.infer_with(sample, &mut self.supervisor())?,
            algorithm.name,
            started,
        );
        if let Some(split) = split {
            inference.holdout = Holdout::measure(&split, &*learner, self.budget.clone())?;
        }
        if inference.stopped.is_some() {
            inference.doubt = Doubt::about_stopped(&inference.machine, sample);
        } else {
            inference.doubt = Doubt::about(&inference.machine, sample);
            let mut supervisor = Supervisor::default().with_budget(self.budget);
            inference.simpler = Simpler::than(&inference.machine, sample, &mut supervisor)?;
        }
        Ok(inference)
    }

    fn infer_with_noise(mut self, sample: &Sample) -> Result<Inference> {
        let learner = Noisy(NoisySearch::default().seed(self.seed).max_steps(self.steps()));
        let split =
            self.holdout.map(|share| Split::by_word(sample, share, self.seed)).transpose()?;
        let started = Instant::now();
        let fit = learner.fit(sample, &mut self.supervisor())?;
        let mut inference = Inference::new(Inferred::new(fit.machine, fit.stopped), NOISE, started);
        if let Some(split) = split {
            inference.holdout = Holdout::measure(&split, &learner, self.budget)?;
        }
        inference.mistakes = mistakes(&inference.machine, sample);
        inference.doubt = if fit.has_pattern {
            Doubt::about(&inference.machine, sample)
        } else {
            Some(Doubt::NoPattern)
        };
        Ok(inference)
    }

    fn infer_frequencies(mut self, algorithm: &Algorithm, sample: &Sample) -> Result<Inference> {
        let learner = self.passive_learner(algorithm, sample.kind())?;
        // Beside labelled words, one with no label may be abnormal.
        let wanted = (sample.label_count() > 0).then_some(Output::ACCEPT);
        let words = if sample.iter().all(|example| example.label() == wanted) {
            Cow::Borrowed(sample)
        } else {
            Cow::Owned(
                sample.select(|index| sample.get(index).is_some_and(|it| it.label() == wanted)),
            )
        };
        let split =
            self.holdout.map(|share| Split::by_example(&words, share, self.seed)).transpose()?;
        let started = Instant::now();
        let mut inference = Inference::new(
            learner.infer_with(&words, &mut self.supervisor())?,
            algorithm.name,
            started,
        );
        inference.doubt = Doubt::about_unlabelled(&words);
        if let Some(split) = split {
            inference.holdout_bits = HoldoutBits::measure(&split, &*learner, self.budget)?;
        }
        Ok(inference)
    }

    fn labels_to_use<'s>(&self, sample: &'s Sample) -> Cow<'s, Sample> {
        if self.majority {
            let agreed = sample.majority();
            if let outvoted @ 1.. = sample.label_count() - agreed.label_count() {
                (self.listener)(Notice::Outvoted(outvoted));
                return Cow::Owned(agreed);
            }
        }
        Cow::Borrowed(sample)
    }

    /// The entry of the registry, or `None` for the search that allows for noise.
    fn passive_algorithm(&self, sample: &Sample) -> Result<Option<&'static Algorithm>> {
        let has_no_negative = || sample.iter().all(|it| !it.outputs.contains(&Output::REJECT));
        match (&self.algorithm, self.noise) {
            (Some(_), true) => Err(Error::NoiseWithAlgorithm),
            (None, true) => Ok(None),
            (Some(name), false) => registry::find(name).map(Some),
            _ if sample.kind() == Kind::Dfa && !sample.is_empty() && has_no_negative() => {
                Ok(registry::PROBABILISTIC.first())
            }
            _ => Ok(registry::PASSIVE.first()),
        }
    }

    fn passive_learner(
        &self,
        algorithm: &Algorithm,
        kind: Kind,
    ) -> Result<Box<dyn PassiveLearner>> {
        let Constructor::Passive(make) = algorithm.constructor else {
            return Err(Error::NeedsSystem(algorithm.name, kind));
        };
        algorithm.require_kind(kind)?;
        Ok(make(&PassiveSettings { seed: self.seed, max_steps: self.steps() }))
    }

    /// A search that has a time limit may use all of it.
    fn steps(&self) -> Option<u64> {
        self.max_steps.or(self.budget.time_left().map(|_| u64::MAX))
    }

    /// The observer, and the budget of the run on the whole sample.
    fn supervisor(&mut self) -> Supervisor<'a> {
        let mut budget = self.budget.clone();
        if let (Some(_), Some(time)) = (self.holdout, budget.time_left()) {
            // The other half is for the holdout.
            budget = budget.max_time(time / 2);
        }
        self.take_supervisor().with_budget(budget)
    }
}
