//! A search over merges, for samples on which EDSM goes astray.
//!
//! It takes turns at two things. A pass of the [`beam`], wider each time, looks for first merges
//! that are right. Then [`repair`] mends what the pass made of them, and the best machine so far.

mod beam;
mod explorer;
mod repair;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use automata_core::{Budget, Error, Event, Inferred, PassiveLearner, Result, Sample, Supervisor};
use fastrand::Rng;

use super::edsm::Fringe;
use super::fit::description_ratio;
use super::merger::Merger;
use super::narrator::Narrator;
use super::prefixes::Scope;
use super::tree::{LABEL, Tree};
use beam::{Beam, Plan};

/// The pairs of nodes that are compared in one step.
const WORK_IN_A_STEP: u64 = 1000;

/// The most steps that are taken unless more are asked for: a few minutes on one core.
const DEFAULT_STEPS: u64 = 15_000_000;

/// A machine with this [`description_ratio`] or less has found the pattern in its sample.
const CONVINCING: f64 = 0.45;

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
        let start = Merger::new(Tree::of(sample)?);
        let steps = self.max_steps.unwrap_or_else(|| default_steps(start.tree()));
        let (budget, most_work) =
            (supervisor.budget().clone(), steps.saturating_mul(WORK_IN_A_STEP));
        let problem = Problem { sample, start, budget, most_work, work: AtomicU64::new(0) };

        let mut narrator =
            Narrator::new(sample, Scope::Labelled, supervisor).with_any_number_of_states();
        let mut best = problem.start.clone();
        narrator.show_partition(&best);
        if let Err(stop) = Fringe::default().run(&mut best, &mut narrator) {
            return narrator.conclude(&best, Err(stop));
        }
        let mut run = Run { problem: &problem, narrator, rng: Rng::with_seed(self.seed), best };
        let ending = run.search().and(problem.budget.check_states(run.best.reds().len()));
        let machine = run.narrator.conclude(&run.best, Ok(()))?.machine;
        match ending {
            Ok(()) => Ok(Inferred::new(machine, None)),
            Err(Error::Stopped(limit)) => Ok(Inferred::new(machine, Some(limit))),
            Err(error) => Err(error),
        }
    }
}

/// A small sample has few machines to choose from, and nobody wants to wait for it.
fn default_steps(tree: &Tree) -> u64 {
    let labels = tree.nodes.iter().filter(|node| node[LABEL] != 0).count() as u64;
    (labels.saturating_pow(3) / 225).clamp(100, DEFAULT_STEPS)
}

/// What the threads of a search share.
struct Problem<'a> {
    sample: &'a Sample,
    /// The prefix tree, before any decision.
    start: Merger,
    budget: Budget,
    most_work: u64,
    work: AtomicU64,
}

impl Problem<'_> {
    fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    fn count_work(&self, pairs_of_nodes: u64) {
        self.work.fetch_add(pairs_of_nodes, Relaxed);
    }

    /// Only ask between parallel jobs, where the count does not depend on the threads.
    fn has_steps_left(&self) -> bool {
        self.work() < self.most_work
    }

    /// Lets EDSM make the decisions that are still open, unobserved.
    fn finish(&self, mut merger: Merger, mut fringe: Fringe) -> Result<Merger> {
        let mut supervisor = Supervisor::default().with_budget(self.budget.clone());
        let narrator = Narrator::new(self.sample, Scope::Labelled, &mut supervisor);
        fringe.run(&mut merger, &mut narrator.with_any_number_of_states())?;
        // Copying and folding the tree cost about this much besides.
        self.count_work(fringe.work() + 4 * merger.tree().nodes.len() as u64 + WORK_IN_A_STEP);
        Ok(merger)
    }
}

struct Run<'a, 's> {
    problem: &'a Problem<'a>,
    narrator: Narrator<'a, 's>,
    rng: Rng,
    best: Merger,
}

impl Run<'_, '_> {
    fn search(&mut self) -> Result<()> {
        let (problem, greedy_states) = (self.problem, self.best.reds().len());
        let (mut beam, mut rounds_in_vain) = (Beam::new(problem), 0);
        for round in 0.. {
            let states = self.best.reds().len();
            if states == 1 || !problem.has_steps_left() || self.is_convinced(rounds_in_vain)? {
                break;
            }
            self.narrator.checkpoint(&self.best)?;
            let (plan, before) = (Plan::draw(round, greedy_states, &mut self.rng), problem.work());
            let lead = beam.pass(&plan)?;
            let found = problem.finish(lead.merger, Fringe::default())?;
            // A wider beam would only repeat a promising line's mistakes, so repairs get the time.
            let patience = (problem.work() - before) / if lead.is_promising { 1 } else { 32 };
            self.polish(found, patience)?;
            self.polish(self.best.clone(), patience / 4)?;
            rounds_in_vain = if self.best.reds().len() < states { 0 } else { rounds_in_vain + 1 };
        }
        Ok(())
    }

    /// The better the best machine explains the sample, the fewer rounds in vain make it final.
    fn is_convinced(&self, rounds_in_vain: u32) -> Result<bool> {
        let ratio = description_ratio(&self.best.red_machine()?, self.problem.sample);
        Ok(ratio <= CONVINCING && f64::from(rounds_in_vain) >= 2.0 + 12.0 * ratio)
    }

    /// Repairs a machine until this much work has not made it smaller.
    fn polish(&mut self, mut machine: Merger, patience: u64) -> Result<()> {
        let mut last_gain = self.problem.work();
        self.consider(&machine)?;
        while self.problem.work() - last_gain <= patience && self.problem.has_steps_left() {
            let states = machine.reds().len();
            repair::repair(self.problem, &mut machine, &mut self.rng)?;
            if machine.reds().len() < states {
                last_gain = self.problem.work();
            }
            self.consider(&machine)?;
        }
        Ok(())
    }

    fn consider(&mut self, machine: &Merger) -> Result<()> {
        let (states, fewest) = (machine.reds().len(), self.best.reds().len());
        if states <= fewest {
            self.best.clone_from(machine);
        }
        if states < fewest && self.narrator.wants_steps() {
            let steps = self.problem.work() / WORK_IN_A_STEP;
            let note = format!("After {steps} steps, the search has a machine of {states} states.");
            self.narrator.tell(&Event::Note(&note));
            self.narrator.offer(&machine.red_machine()?);
        }
        self.narrator.checkpoint(&self.best)
    }
}
