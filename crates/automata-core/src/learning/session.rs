//! The one loop that drives any active learner against any equivalence oracle.

use std::fmt;

use super::{ActiveLearner, Statistics, Supervisor, Teacher};
use crate::{
    Budget, Counterexample, EquivalenceOracle, Error, Event, Limit, Machine, Observer, Result,
    System, Word,
};

/// The most states of the machine that stands in when a run stops before its first hypothesis.
const STAND_IN_STATES: usize = 1000;
/// It has fewer if its table, which has a cell for each state and input, would be larger than this.
const STAND_IN_CELLS: usize = 1_000_000;

/// Learns `system` with the learner that `start` makes, until `oracle` finds no counterexample.
///
/// The machine is minimal and canonical. A [`Session`] adds a budget, an observer and the counts.
///
/// # Errors
/// Whatever the system, the oracle or the learner fails with.
pub fn learn<L: ActiveLearner>(
    start: impl FnMut(&mut Teacher<'_>) -> Result<L>,
    mut system: impl System,
    mut oracle: impl EquivalenceOracle,
) -> Result<Machine> {
    let learned = Session::new(&mut system, &mut oracle).run(start)?;
    learned.stopped.map_or(Ok(learned.machine), |limit| Err(Error::Stopped(limit)))
}

/// What a [`Session`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// The last hypothesis, minimal and canonical.
    pub machine: Machine,
    /// What it took.
    pub statistics: Statistics,
    /// The limit that ended the run early, if one did. The machine is then the best so far.
    pub stopped: Option<Limit>,
    /// How far the machine can be trusted, in sentences.
    pub assurance: String,
}

/// A run that ended in an error.
#[derive(Debug)]
#[non_exhaustive]
pub struct Failed {
    /// What went wrong.
    pub error: Box<Error>,
    /// The best machine so far, which has not passed its tests, unless nothing was learned.
    pub best: Option<Box<Learned>>,
}

/// One run of an active learner.
pub struct Session<'a> {
    system: &'a mut dyn System,
    oracle: &'a mut dyn EquivalenceOracle,
    supervisor: Supervisor<'a>,
}

impl<'a> Session<'a> {
    /// A run that asks `system`, and has `oracle` judge each hypothesis.
    pub fn new(system: &'a mut dyn System, oracle: &'a mut dyn EquivalenceOracle) -> Self {
        Self { system, oracle, supervisor: Supervisor::default() }
    }

    /// Limits the run.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { supervisor: self.supervisor.with_budget(budget), ..self }
    }

    /// Lets `observer` watch the run.
    pub fn with_observer(self, observer: &'a mut dyn Observer) -> Self {
        Self { supervisor: self.supervisor.with_observer(observer), ..self }
    }

    /// Runs the learner that `start` makes. It is started again whenever a cache corrects an
    /// answer, since what it has built may rest on the wrong one.
    ///
    /// # Errors
    /// Whatever the system, the oracle or the learner fails with. A budget that runs out is no
    /// error.
    pub fn run<L: ActiveLearner>(
        self,
        start: impl FnMut(&mut Teacher<'_>) -> Result<L>,
    ) -> Result<Learned> {
        self.run_keeping_best(start).map_err(|failed| *failed.error)
    }

    /// Like [`run`](Self::run), but an error comes with the best machine so far.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_keeping_best<L: ActiveLearner>(
        self,
        mut start: impl FnMut(&mut Teacher<'_>) -> Result<L>,
    ) -> Result<Learned, Failed> {
        let mut teacher = Teacher::supervised(self.system, self.supervisor);
        let (mut latest, mut counterexamples) = (None, Vec::new());
        let ended = loop {
            let ended = start(&mut teacher).and_then(|learner| {
                improve(latest.insert(learner), self.oracle, &mut counterexamples, &mut teacher)
            });
            if !matches!(ended, Err(Error::AnswerCorrected)) {
                break ended;
            }
        };
        let mut machine = match latest {
            Some(learner) => learner.hypothesis().clone(),
            None => {
                stand_in(&teacher).map_err(|error| Failed { error: error.into(), best: None })?
            }
        };
        machine.adopt_outputs(teacher.signature());
        let (machine, statistics) = (machine.minimize(), teacher.statistics());
        let learned = |stopped, assurance| Learned { machine, statistics, stopped, assurance };
        match ended {
            Ok(()) => Ok(learned(None, self.oracle.assurance())),
            Err(Error::Stopped(limit)) => {
                Ok(learned(Some(limit), format!("It is only the best so far: {limit}.")))
            }
            Err(error) => {
                let best = learned(None, "It is only the best so far: the run failed.".into());
                let is_empty = best.machine.transitions().next().is_none();
                Err(Failed { error: error.into(), best: (!is_empty).then(|| Box::new(best)) })
            }
        }
    }
}

/// Runs rounds until the oracle finds nothing, and notes each word that it finds.
fn improve(
    learner: &mut impl ActiveLearner,
    oracle: &mut dyn EquivalenceOracle,
    counterexamples: &mut Vec<Word>,
    teacher: &mut Teacher<'_>,
) -> Result<()> {
    // A learner that was started again need not wait for the oracle to find these once more.
    for word in counterexamples.iter() {
        let output = teacher.ask(word, &[])?;
        if learner.hypothesis().output(word) != output {
            process_counterexample(learner, &Counterexample::new(word.clone(), output), teacher)?;
        }
    }
    let mut refuted = None;
    loop {
        learner.check_assumptions(teacher, &mut |hypothesis| oracle.needs_tests(hypothesis))?;
        let hypothesis = learner.hypothesis();
        teacher.offer(hypothesis);
        teacher.budget().check_time()?;
        let found =
            teacher.as_testing(|teacher| oracle.find_counterexample(hypothesis, teacher))?;
        let Some(Counterexample { word, output }) = found else {
            if !oracle.needs_tests(hypothesis) || learner.confirm_assumptions(teacher)? {
                return Ok(());
            }
            continue;
        };
        teacher.signature().check_word(&word)?;
        let predicted = hypothesis.output(&word);
        // One answer may refute a counterexample, but if the oracle insists, the system must be sure.
        let is_repeated = refuted.take().is_some_and(|refuted| refuted == word);
        let verified = teacher.verify(&word, output, (!is_repeated).then_some(predicted))?;
        if verified == output || verified != predicted {
            counterexamples.push(word.clone());
            process_counterexample(learner, &Counterexample::new(word, verified), teacher)?;
        } else if is_repeated {
            let word = teacher.signature().inputs().spell(&word);
            return Err(Error::Invalid(format!(
                "the oracle and the system disagree on `{word}`, so the oracle's target is not \
                 this system"
            )));
        } else {
            refuted = Some(word);
        }
    }
}

/// Refines until the hypothesis is right on the counterexample.
fn process_counterexample(
    learner: &mut impl ActiveLearner,
    counterexample: &Counterexample,
    teacher: &mut Teacher<'_>,
) -> Result<()> {
    let Counterexample { word, output } = counterexample;
    let predicted = learner.hypothesis().output(word);
    if word.is_empty() {
        teacher.signature().check_initial_output(*output)?;
    }
    if predicted == *output {
        let word = teacher.signature().inputs().spell(word);
        return Err(Error::Invalid(format!(
            "the oracle gave `{word}`, which is no counterexample"
        )));
    }
    teacher.tell(&Event::Counterexample { word, output: *output, predicted });
    // A learner may need a call for each prefix before it gains a state, but no more.
    let mut idle_calls = 0;
    let mut most_states = learner.hypothesis().state_count();
    while learner.hypothesis().output(word) != *output {
        if idle_calls > word.len() + 1 {
            return Err(Error::Stuck { word: teacher.signature().inputs().spell(word) });
        }
        learner.refine(teacher, counterexample)?;
        let states = learner.hypothesis().state_count();
        idle_calls = if states > most_states { 0 } else { idle_calls + 1 };
        most_states = most_states.max(states);
        teacher.allow_states(states)?;
    }
    Ok(())
}

/// The answers so far as a partial machine, for a run that stopped before its first hypothesis.
fn stand_in(teacher: &Teacher<'_>) -> Result<Machine> {
    let signature = teacher.signature();
    match teacher.observations() {
        Some(tree) => {
            let fitting = (STAND_IN_CELLS / signature.inputs().len().max(1)).min(STAND_IN_STATES);
            tree.to_machine(signature, teacher.budget().state_limit().min(fitting))
        }
        None => Ok(Machine::new(signature.clone(), signature.sink_output())),
    }
}

impl fmt::Debug for Session<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("supervisor", &self.supervisor).finish_non_exhaustive()
    }
}
