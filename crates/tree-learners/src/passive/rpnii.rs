//! RPNII: RPNI for examples that come one at a time.

mod history;
mod prefix;

use automata_core::{
    Error, Event, Example, Inferred, Machine, Output, PassiveLearner, Result, Sample, Signature,
    Statistics, Supervisor, Symbol,
};

use super::narrator::Narrator;
use super::prefixes::Scope;
use history::History;

/// Dupont's incremental RPNI, given a sample's examples in their order.
///
/// See [`IncrementalRpni`], which this drives. Examples that agree with the hypothesis leave it as
/// it is, so unlike [`Rpni`](super::Rpni)'s, the result can depend on their order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rpnii;

impl PassiveLearner for Rpnii {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        let mut learner = IncrementalRpni::new(sample.signature().clone());
        let fed = sample.iter().try_for_each(|example| {
            supervisor.budget().check_time()?;
            learner.add_example_with(example.word, example.outputs, supervisor)
        });
        match fed {
            Ok(()) => Ok(Inferred::new(learner.hypothesis, None)),
            Err(Error::Stopped(limit)) => {
                Ok(Inferred::new(learner.history.machine_for(sample)?, Some(limit)))
            }
            // The whole sample knows the files and lines.
            Err(error) => sample.check_consistent().and(Err(error)),
        }
    }
}

/// A hypothesis that is kept in agreement with examples as they come.
///
/// An example that agrees with the hypothesis leaves it unchanged. One that disagrees undoes the
/// merges from the first affected one on, and the hypothesis becomes what [`Rpni`](super::Rpni)
/// gives for all the examples so far.
///
/// ```
/// use tree_learners::{IncrementalRpni, Output, Signature};
///
/// let signature = Signature::dfa(["a"]);
/// let a = signature.inputs().word(["a"])?[0];
/// let mut learner = IncrementalRpni::new(signature);
///
/// learner.add_example(&[a, a], &[Output::ACCEPT])?;
/// assert!(learner.hypothesis().accepts(&[a]));
/// learner.add_example(&[a], &[Output::REJECT])?;
/// assert!(!learner.hypothesis().accepts(&[a, a, a]));
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct IncrementalRpni {
    examples: Sample,
    history: History,
    hypothesis: Machine,
}

impl IncrementalRpni {
    /// A learner with no examples yet. The signature names every input and output to come.
    pub fn new(signature: Signature) -> Self {
        Self {
            history: History::new(&signature),
            hypothesis: Machine::new(signature.clone(), super::labels::output(0, &signature)),
            examples: Sample::new(signature),
        }
    }

    /// A learner that has seen these examples, with RPNI's result for them as its hypothesis.
    ///
    /// # Errors
    /// [`Error::Contradiction`] if a word has two outputs.
    pub fn from_sample(sample: &Sample) -> Result<Self> {
        let mut learner =
            Self { examples: sample.clone(), ..Self::new(sample.signature().clone()) };
        learner.revise(&mut Supervisor::default())?;
        Ok(learner)
    }

    /// A machine that agrees with every example so far.
    pub fn hypothesis(&self) -> &Machine {
        &self.hypothesis
    }

    /// Learns from a word and its label, or from a trace: `outputs` is as in an [`Example`].
    ///
    /// # Errors
    /// [`Error::Contradiction`] if an earlier example gives a word another output, and as for
    /// [`Sample::push`]. The example is then left out, and the learner can go on.
    pub fn add_example(&mut self, word: &[Symbol], outputs: &[Output]) -> Result<()> {
        self.add_example_with(word, outputs, &mut Supervisor::default())
    }

    /// Like [`add_example`](Self::add_example), with a budget and an observer.
    ///
    /// # Errors
    /// Also [`Error::Stopped`]. The hypothesis then agrees with every example, this one included,
    /// but is larger than RPNI's.
    pub fn add_example_with(
        &mut self,
        word: &[Symbol],
        outputs: &[Output],
        supervisor: &mut Supervisor<'_>,
    ) -> Result<()> {
        self.examples.push(word, outputs)?;
        let newest = self.examples.len() - 1;
        let agrees = self.examples.get(newest).is_some_and(|example| self.agrees_with(example));
        if let (Some(&label), Some(_)) = (outputs.last(), supervisor.wants_steps()) {
            supervisor.tell(&Event::Example { word, label, agrees }, self.examples.signature());
        }
        if agrees {
            let (states, statistics) = (self.hypothesis.state_count(), &Statistics::default());
            supervisor.tell(&Event::Progress { states, statistics }, self.examples.signature());
            return Ok(());
        }
        self.revise(supervisor).inspect_err(|error| {
            if !matches!(error, Error::Stopped(_)) {
                self.examples = self.examples.select(|index| index != newest);
                self.history = History::new(self.examples.signature());
            }
        })
    }

    fn agrees_with(&self, Example { word, outputs, .. }: Example<'_>) -> bool {
        self.hypothesis.trace(word).skip(word.len() + 1 - outputs.len()).eq(outputs.iter().copied())
    }

    fn revise(&mut self, supervisor: &mut Supervisor<'_>) -> Result<()> {
        let mut narrator = Narrator::new(&self.examples, Scope::Positive, supervisor);
        let before = self.history.merger().merges();
        self.history.catch_up(&self.examples)?;
        let kept = self.history.merger().merges();
        if kept < before && narrator.wants_steps() {
            narrator.tell(&Event::MergesUndone { undone: before - kept, kept });
        }
        narrator.show_partition(self.history.merger());
        let ending = self.history.resume(&mut narrator);
        let inferred = narrator.conclude(self.history.merger(), ending)?;
        self.hypothesis = inferred.machine;
        inferred.stopped.map_or(Ok(()), |limit| Err(Error::Stopped(limit)))
    }
}
