//! The options that choose an active learner, and the wiring that runs it.

mod examples;

use std::cell::Cell;
use std::path::PathBuf;

use anyhow::{Context, Result};
use automata_core::{
    ActiveLearner, Budget, EquivalenceOracle, Error, Learned, Limit, Observer, Sample, Session,
    Teacher, Word,
};

use self::examples::ExamplesFirst;
use crate::failure::problem;
use crate::input::SampleArgs;
use crate::registry::{self, Algorithm, Given, Learner};
use crate::run_options::Run;
use crate::system::OpenSystem;
use crate::terminal;

/// Which learner to run, and what to start it from.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Learner")]
pub(crate) struct LearnerOptions {
    /// The learner [default: frugal, which asks least]
    #[arg(long, short, value_name = "NAME", value_parser = registry::parser(registry::ACTIVE))]
    algorithm: Option<&'static Algorithm>,

    /// Labelled words to learn from first; for id, dliq and bdliq, a word for each live state
    #[arg(long, value_name = "FILE")]
    examples: Option<PathBuf>,

    #[command(flatten)]
    sample: SampleArgs,
}

/// A learner that suits its system, with all that it needs.
#[derive(Debug)]
pub(crate) struct ChosenLearner {
    pub(crate) algorithm: &'static Algorithm,
    given: Given,
    examples: Option<Sample>,
    budget: Budget,
    /// The limit that was reached while the examples were added.
    stopped: Cell<Option<Limit>>,
}

impl LearnerOptions {
    pub(crate) fn choose(&self, system: &OpenSystem, run: &Run) -> Result<ChosenLearner> {
        let algorithm = self.algorithm.unwrap_or(&registry::ACTIVE[0]);
        require_suitable(algorithm, system)?;
        let examples = self.read_examples(system)?;
        let mut given = Given::default();
        if algorithm.needs.target {
            given.target.clone_from(&system.target);
        }
        if algorithm.needs.live_complete_set {
            given.live_complete_set = live_complete_set(algorithm, examples.as_ref(), system)?;
        } else if examples.is_some() && matches!(algorithm.learner, Learner::Active(_)) {
            terminal::note(format_args!(
                "{} is not incremental, so the examples serve as the first tests of each hypothesis",
                algorithm.name
            ));
        }
        let budget = if system.target.is_some() { run.budget() } else { run.black_box_budget() };
        Ok(ChosenLearner { algorithm, given, examples, budget, stopped: Cell::new(None) })
    }

    fn read_examples(&self, system: &OpenSystem) -> Result<Option<Sample>> {
        if self.examples.is_none() && !self.sample.has_word_lists() {
            return Ok(None);
        }
        let signature = system.system.signature();
        let (kind, inputs) = (signature.kind(), signature.inputs());
        let sample = self.sample.load(self.examples.as_deref(), Some(kind), Some(inputs))?;
        sample.check_consistent()?;
        sample.translate(signature).map(Some).context("the examples do not suit the system")
    }
}

fn require_suitable(algorithm: &Algorithm, system: &OpenSystem) -> Result<()> {
    let name = algorithm.name;
    if let Learner::Passive(_) = algorithm.learner {
        return Err(problem(
            format!("{name} learns from a sample, and asks no system"),
            format!("run `autolearn infer SAMPLE --algorithm {name}`, or leave --algorithm out"),
        ));
    }
    if algorithm.needs.target && system.target.is_none() {
        return Err(problem(
            format!("{name} asks inverse queries, which a black box cannot answer"),
            "give it a --target or a --regex, whose states it can see, or leave --algorithm out",
        ));
    }
    algorithm.require_kind(system.system.signature().kind(), registry::ACTIVE)
}

fn live_complete_set(
    algorithm: &Algorithm,
    examples: Option<&Sample>,
    system: &OpenSystem,
) -> Result<Vec<Word>> {
    let name = algorithm.name;
    match (examples, &system.target) {
        (Some(examples), _) => Ok(examples.iter().map(|example| example.word.to_vec()).collect()),
        (None, Some(target)) => {
            terminal::note(format_args!(
                "{name} needs a word for each live state; with no --examples, \
                 these were derived from the target"
            ));
            Ok(table_learners::live_complete_set(target))
        }
        (None, None) => Err(problem(
            format!("{name} needs a live-complete set: a word for each live state of the system"),
            "give such words with --examples FILE, or use --algorithm iid, which needs none",
        )),
    }
}

impl ChosenLearner {
    /// Learns `system` within the run's budget, until `oracle` finds no counterexample.
    pub(crate) fn learn(
        &self,
        system: &mut OpenSystem,
        oracle: &mut dyn EquivalenceOracle,
        observer: &mut dyn Observer,
    ) -> automata_core::Result<Learned> {
        let mut oracle =
            ExamplesFirst { examples: self.examples.as_ref(), stopped: &self.stopped, oracle };
        let session =
            Session::new(&mut system.system, &mut oracle).with_budget(self.budget.clone());
        session.with_observer(observer).run(|teacher| self.start(teacher))
    }

    /// Starts the learner, and gives an incremental one the examples.
    fn start(&self, teacher: &mut Teacher<'_>) -> automata_core::Result<Box<dyn ActiveLearner>> {
        match self.algorithm.learner {
            Learner::Active(start) => start(teacher, &self.given),
            Learner::Incremental(start) => {
                let mut learner = start(teacher, &self.given)?;
                if let Some(examples) = &self.examples {
                    teacher.offer(learner.hypothesis());
                    match learner.add_examples(teacher, examples) {
                        // An error from here would lose the hypothesis, which is the best so far.
                        Err(Error::Stopped(limit)) => self.stopped.set(Some(limit)),
                        added => added?,
                    }
                }
                Ok(learner)
            }
            Learner::Passive(_) => Err(Error::Invalid("a passive learner asks no system".into())),
        }
    }
}
