//! RPNII: RPNI for examples that come one at a time.
//!
//! Source: Dupont, *Incremental Regular Inference*, 1996, as told in section 2.7 of Haneef's
//! *Review of Automaton Learning Algorithms with Polynomial Complexity*. Read [`rpni`](super::rpni)
//! first for the partition π and the join J.
//!
//! A new example that agrees with the quotient PT(S₊)/π changes nothing. For one that disagrees,
//! RPNII first [`split`]s blocks of π until the quotient is deterministic and consistent with all
//! examples. Then it [`resume`]s RPNI from that partition.
//!
//! The paper splits off one prefix at a time, the greatest first, and passes through
//! nondeterministic quotients. Here a split undoes RPNI's latest step, which is that of the
//! greatest prefix. That takes back one J with all the joins that folding added to it, so every
//! quotient on the way is deterministic. [`Quotient`](super::Quotient) has the paper's single
//! splits.

mod history;
mod prefix;

use automata_core::{
    Budget, Error, Event, Example, Inferred, Limit, Machine, Output, PassiveLearner, Result,
    Sample, Signature, Statistics, Supervisor, Symbol,
};

use super::prefixes::Scope;
use super::reporter::MergeReporter;
use super::{Rpni, unfinished};
use history::History;

/// Dupont's incremental RPNI, given a sample's examples in their order.
///
/// See [`IncrementalRpni`], which this drives. Examples that agree with the hypothesis leave it as
/// it is, so unlike [`Rpni`]'s, the result can depend on their order.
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
                // Even a stopped run is to return a machine that agrees with the whole sample.
                let machine = if limit == Limit::States {
                    split(&mut learner.history, sample, supervisor.budget())?;
                    let merger = &mut learner.history.run.merger;
                    unfinished::machine(merger, sample, supervisor.budget().time_left())?
                } else if sample.iter().all(|example| learner.agrees_with(example)) {
                    learner.hypothesis
                } else {
                    // RPNI stops at once too, and builds the whole tree far faster than `split`.
                    drop(learner);
                    Rpni.infer_with(sample, supervisor)?.machine
                };
                Ok(Inferred::new(machine, Some(limit)))
            }
            // Only the original sample can name the files and lines of a contradiction.
            Err(error) => sample.check_consistent().and(Err(error)),
        }
    }
}

/// A hypothesis that is kept in agreement with examples as they come.
///
/// An example that agrees with the hypothesis leaves it unchanged. One that disagrees undoes the
/// merges from the first affected one on, and the hypothesis becomes what [`Rpni`] gives for all
/// the examples so far.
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
    /// Also [`Error::Stopped`]. The hypothesis is then larger than RPNI's, and agrees with every
    /// example as far as a stopped run's [machine](Inferred::machine) does.
    pub fn add_example_with(
        &mut self,
        word: &[Symbol],
        outputs: &[Output],
        supervisor: &mut Supervisor<'_>,
    ) -> Result<()> {
        self.examples.push(word, outputs)?;
        let newest = self.examples.len() - 1;
        let agrees = self.examples.get(newest).is_some_and(|example| self.agrees_with(example));
        if supervisor.wants_steps().is_some()
            && let Some(&label) = outputs.last()
        {
            supervisor.tell(&Event::Example { word, label, agrees }, self.examples.signature());
        }
        if agrees {
            let (states, statistics) = (self.hypothesis.state_count(), &Statistics::default());
            supervisor.tell(&Event::Progress { states, statistics }, self.examples.signature());
            return Ok(());
        }
        let revised = self.revise(supervisor);
        if !matches!(revised, Ok(()) | Err(Error::Stopped(_))) {
            // Leave the example out. The next revision builds the quotient again from the others.
            self.examples = self.examples.select(|index| index != newest);
            self.history = History::new(self.examples.signature());
        }
        revised
    }

    fn agrees_with(&self, example: Example<'_>) -> bool {
        self.hypothesis.predictions(example).eq(example.outputs.iter().copied())
    }

    /// Makes the hypothesis agree with all examples: splits, and then joins again.
    fn revise(&mut self, supervisor: &mut Supervisor<'_>) -> Result<()> {
        let mut reporter = MergeReporter::new(&self.examples, Scope::Positive, supervisor);
        let before = self.history.run.merger.merge_count();
        split(&mut self.history, &self.examples, reporter.budget())?;
        let kept = self.history.run.merger.merge_count();
        if kept < before && reporter.wants_steps() {
            reporter.tell(&Event::MergesUndone { undone: before - kept, kept });
        }
        reporter.show_partition(&self.history.run.merger);
        let ending = resume(&mut self.history, &mut reporter);
        let inferred = reporter.conclude(&mut self.history.run.merger, ending)?;
        self.hypothesis = inferred.machine;
        match inferred.stopped {
            None => Ok(()),
            Some(limit) => Err(Error::Stopped(limit)),
        }
    }
}

/// The review's splitting: adds the examples that are not in the tree yet, and undoes RPNI's steps,
/// latest first, until they fit. Undoing a step also takes out the examples that were added after
/// it, and puts them back on `to_add`.
fn split(history: &mut History, sample: &Sample, budget: &Budget) -> Result<()> {
    let mut to_add: Vec<_> = (history.example_count()..sample.len()).collect();

    // A new positive word can have a prefix that RPNI would have taken earlier than some steps.
    let new = to_add.iter().filter_map(|&index| sample.get(index));
    if let Some(step) = new.filter_map(|example| history.first_step_out_of_order(example)).min() {
        history.undo_from(step, &mut to_add);
    }

    // The newest example is the one that disagrees. Adding it first saves adding the others twice.
    to_add.sort_unstable();
    while let Some(index) = to_add.pop() {
        // An example cannot be added while the present merges give its word another label.
        while !history.try_add(sample, index)? {
            let Some(latest) = history.step_count().checked_sub(1) else {
                // Even π₀, the prefix tree itself, contradicts the example.
                sample.check_consistent()?;
                return Err(Error::Invalid("the examples contradict each other".into()));
            };
            // When the time is up, undoing all steps is the quickest way to make the examples fit.
            let first = if budget.check_time().is_ok() { latest } else { 0 };
            history.undo_from(first, &mut to_add);
        }
    }
    history.run.blues.restart(&history.run.merger);
    Ok(())
}

/// Runs RPNI's loop from the present partition, and records each step for a later [`split`].
fn resume(history: &mut History, reporter: &mut MergeReporter<'_, '_>) -> Result<()> {
    while let Some((prefix, blue)) = history.run.blues.pop(&history.run.merger) {
        let before = history.snapshot();
        history.run.merge_or_promote(blue, reporter)?;
        history.record(prefix, blue, before);
    }
    Ok(())
}
