//! A search over merges, for samples on which EDSM makes wrong ones.
//!
//! Each round has two parts. A pass of the [`beam`] search, wider each time, looks for the right
//! first merges. Then [`repair`] improves that pass's machine, and the best machine so far.
//!
//! The method is this project's own. It builds on [`edsm`](super::edsm), which cites its source.

mod beam;
mod problem;
mod repair;
mod replayer;

use std::sync::atomic::AtomicU64;

use automata_core::{Error, Event, Inferred, PassiveLearner, Result, Sample, Supervisor};
use fastrand::Rng;

use super::edsm::BlueFringe;
use super::fit::description_ratio;
use super::labels::NO_LABEL;
use super::merger::Merger;
use super::prefix_tree::PrefixTree;
use super::prefixes::Scope;
use super::reporter::MergeReporter;
use super::unfinished::with_tree;
use beam::{Beam, PassSettings};
use problem::{Problem, WORK_IN_A_STEP};

/// The most steps that are taken unless more are asked for: a few minutes on one core.
const DEFAULT_STEPS: u64 = 15_000_000;

/// A machine with this [`description_ratio`] or less has found the pattern in its sample.
const GOOD_RATIO: f64 = 0.45;

/// An anytime search for the smallest machine that agrees with a sample.
///
/// It starts from [`Edsm`](super::Edsm)'s result, and never returns more states. It ends when its
/// steps or its time are used up, or early if it has a machine that is small for the sample and
/// cannot better it. The same seed and steps give the same machine on any number of threads.
///
/// ```
/// use tree_learners::{PassiveLearner, Sample, Search};
///
/// let sample = Sample::from_strings(["", "aaa", "aaaaaa"], ["a", "aa", "aaaa"]);
/// let machine = Search::default().seed(7).max_steps(10_000).infer(&sample)?;
/// assert_eq!(machine.state_count(), 3);
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Search {
    seed: u64,
    max_steps: Option<u64>,
}

impl Search {
    /// Seeds the random choices. The default is zero.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends the search after about this many steps. A step compares a thousand pairs of nodes in
    /// the prefix tree, and takes 5 to 20 microseconds.
    ///
    /// The default grows with the cube of the sample, up to 15 million from 1,500 labels on.
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }
}

impl PassiveLearner for Search {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        with_tree(sample, supervisor, |tree, supervisor| self.search(tree, sample, supervisor))
    }
}

impl Search {
    fn search(
        &self,
        tree: PrefixTree,
        sample: &Sample,
        supervisor: &mut Supervisor<'_>,
    ) -> Result<Inferred> {
        let start = Merger::new(tree);
        let steps = self.max_steps.unwrap_or_else(|| default_steps(start.tree()));
        let (budget, most_work) =
            (supervisor.budget().clone(), steps.saturating_mul(WORK_IN_A_STEP));
        let problem = Problem { sample, start, budget, most_work, work: AtomicU64::new(0) };

        let mut reporter =
            MergeReporter::new(sample, Scope::Labelled, supervisor).with_any_number_of_states();
        let mut best = problem.start.clone();
        reporter.show_partition(&best);
        if let Err(stop) = BlueFringe::default().run(&mut best, &mut reporter) {
            return reporter.conclude(&mut best, Err(stop));
        }
        let mut run = Run { problem: &problem, reporter, rng: Rng::with_seed(self.seed), best };
        let ending = run.search().and(problem.budget.check_states(run.best.reds().len()));
        let machine = run.reporter.conclude(&mut run.best, Ok(()))?.machine;
        match ending {
            Ok(()) => Ok(Inferred::new(machine, None)),
            Err(Error::Stopped(limit)) => Ok(Inferred::new(machine, Some(limit))),
            Err(error) => Err(error),
        }
    }
}

/// A small sample gets few steps, since it allows few machines and should be answered quickly.
fn default_steps(tree: &PrefixTree) -> u64 {
    let labels = tree.nodes().filter(|(_, node)| node.label != NO_LABEL).count() as u64;
    (labels.saturating_pow(3) / 225).clamp(100, DEFAULT_STEPS)
}

struct Run<'a, 's> {
    problem: &'a Problem<'a>,
    reporter: MergeReporter<'a, 's>,
    rng: Rng,
    best: Merger,
}

impl Run<'_, '_> {
    fn search(&mut self) -> Result<()> {
        let (problem, greedy_states) = (self.problem, self.best.reds().len());
        let (mut beam, mut rounds_without_gain) = (Beam::new(problem), 0);
        for round in 0.. {
            let states = self.best.reds().len();
            if states == 1
                || !problem.has_steps_left()
                || self.is_good_enough(rounds_without_gain)?
            {
                break;
            }
            self.reporter.check_time(&self.best)?;
            let (settings, before) =
                (PassSettings::draw(round, greedy_states, &mut self.rng), problem.work());
            let outcome = beam.pass(&settings)?;
            let found = problem.finish(outcome.merger, BlueFringe::default())?;
            // After a promising pass, repairs get more time: a wider beam would repeat its
            // mistakes.
            let work_limit = (problem.work() - before) / if outcome.is_promising { 1 } else { 32 };
            self.repair_until_stuck(found, work_limit)?;
            self.repair_until_stuck(self.best.clone(), work_limit / 4)?;
            rounds_without_gain =
                if self.best.reds().len() < states { 0 } else { rounds_without_gain + 1 };
        }
        Ok(())
    }

    /// Whether to stop. The lower the best machine's ratio, the fewer rounds without gain it takes.
    fn is_good_enough(&self, rounds_without_gain: u32) -> Result<bool> {
        let ratio = description_ratio(&self.best.red_machine()?, self.problem.sample);
        Ok(ratio <= GOOD_RATIO && f64::from(rounds_without_gain) >= 2.0 + 12.0 * ratio)
    }

    /// Repairs a machine until `work_limit` work has been done without making it smaller.
    fn repair_until_stuck(&mut self, mut machine: Merger, work_limit: u64) -> Result<()> {
        let mut last_gain = self.problem.work();
        self.keep_if_best(&machine)?;
        while self.problem.work() - last_gain <= work_limit && self.problem.has_steps_left() {
            let states = machine.reds().len();
            repair::repair(self.problem, &mut machine, &mut self.rng)?;
            if machine.reds().len() < states {
                last_gain = self.problem.work();
            }
            self.keep_if_best(&machine)?;
        }
        Ok(())
    }

    fn keep_if_best(&mut self, machine: &Merger) -> Result<()> {
        let (states, fewest) = (machine.reds().len(), self.best.reds().len());
        if states <= fewest {
            self.best.clone_from(machine);
        }
        if states < fewest && self.reporter.wants_steps() {
            let steps = self.problem.work() / WORK_IN_A_STEP;
            let note = format!("After {steps} steps, the search has a machine of {states} states.");
            self.reporter.tell(&Event::Note(&note));
            self.reporter.show_hypothesis(&machine.red_machine()?);
        }
        self.reporter.check_time(&self.best)
    }
}
