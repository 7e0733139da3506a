//! The search for the shortest description of a sample.
//!
//! Each round makes two machines, improves them, and keeps the shortest so far. The first round
//! makes them by [state merging](crate::merger), which is quick and finds large machines in dense
//! samples. The others use [gradient ascent](crate::relaxation), which needs far fewer examples.

use automata_core::{Error, Event, Limit, Machine, Result, Sample, Statistics, Supervisor};
use fastrand::Rng;
use rayon::prelude::*;

use crate::attempt::{Attempt, Problem};
use crate::candidate::Candidate;
use crate::labels::Labels;
use crate::tree::Tree;

/// The edges that are compared in one step.
const WORK_IN_A_STEP: u64 = 1000;

/// The most steps that are taken unless more are asked for: under a minute on two cores.
const DEFAULT_STEPS: u64 = 8_000_000;

/// The states that gradient ascent gets in one round after another, while no pattern is found.
const SIZES: [usize; 8] = [16, 32, 64, 64, 96, 64, 48, 64];
/// The time of a step of gradient ascent grows with the square of the states, so these bound it.
const MOST_COPIED_STATES: usize = 64;
const MOST_CLIMBED_STATES: usize = 100;

/// How many repairs in a row may fail: for a new machine, and for the best.
const PATIENCE: [usize; 2] = [8, 40];

/// Up to this share of mistakes, a machine need be only a little better than one state.
const LOW_NOISE: f64 = 0.12;

/// With a pattern found, the search ends after this many rounds without a gain.
const ROUNDS_WITHOUT_GAIN: usize = 3;

/// An anytime search for the machine that best explains a sample with wrong labels.
///
/// It ends when its steps or its time are used up, or early if it has found a pattern and cannot
/// better it. The same seed and steps give the same machine on any number of threads.
#[derive(Clone, Debug, Default)]
pub struct NoisySearch {
    seed: u64,
    max_steps: Option<u64>,
    start: Option<Machine>,
}

/// What a [`NoisySearch`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The best machine. It has no more states than the budget allows.
    pub machine: Machine,
    /// Whether it makes clearly fewer mistakes than a machine of one state. If not, it has
    /// probably missed the pattern, and its mistakes are its own.
    pub has_pattern: bool,
    /// The limit that ended the search early, if one did.
    pub stopped: Option<Limit>,
}

impl NoisySearch {
    /// Seeds the random choices. The default is zero.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends the search after about this many steps, each of 5 to 20 microseconds.
    ///
    /// The default grows with the square of the sample, up to 8 million from 5,000 labels on.
    pub fn max_steps(self, steps: impl Into<Option<u64>>) -> Self {
        Self { max_steps: steps.into(), ..self }
    }

    /// A machine to beat, such as an exact learner's.
    pub fn start_from(self, machine: impl Into<Option<Machine>>) -> Self {
        Self { start: machine.into(), ..self }
    }

    /// Searches with no budget and no observer.
    ///
    /// # Errors
    /// As for [`infer_with`](Self::infer_with).
    pub fn infer(&self, sample: &Sample) -> Result<Fit> {
        self.infer_with(sample, &mut Supervisor::default())
    }

    /// Searches within the supervisor's budget.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the sample has no labels.
    pub fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Fit> {
        let labels = Labels::of(sample);
        if labels.len() == 0 {
            return Err(Error::Invalid("the sample has no labels".into()));
        }
        let (tree, budget) = (Tree::of(sample, &labels), supervisor.budget());
        let most_states = sample.most_states().min(budget.states().unwrap_or(usize::MAX));
        let budget = budget.clone().max_states(most_states);
        let problem = Problem { sample, labels, tree, budget };
        let count: u64 = problem.tree.edges.iter().map(|edge| u64::from(edge.vote.total)).sum();
        let steps = self.max_steps.unwrap_or((count * count / 3).clamp(1000, DEFAULT_STEPS));

        // With no work to spend, merging gives the machine of one state.
        let mut main = Attempt { problem: &problem, rng: Rng::with_seed(self.seed), work_left: 0 };
        let best = main.merge(0.1)?;
        main.work_left = steps.saturating_mul(WORK_IN_A_STEP);
        let mut run = Run { main, supervisor, baseline_noise: best.noise, best };
        if let Some(start) = &self.start {
            let start = run.main.adopt(&start.with_inputs(sample.signature().inputs()))?;
            run.keep_if_best(start);
        }
        let stopped = match run.search() {
            // More states might have explained more of the labels.
            Ok(())
                if run.best.noise > 0.0
                    && problem.budget.check_states(run.best.machine.state_count() + 1).is_err() =>
            {
                Some(Limit::States)
            }
            Ok(()) => None,
            Err(Error::Stopped(limit)) => Some(limit),
            Err(error) => return Err(error),
        };
        Ok(Fit { has_pattern: run.has_pattern(), machine: run.best.machine.canonical(), stopped })
    }
}

/// A way to make a machine.
#[derive(Clone, Copy)]
enum Method {
    /// State merging that assumes this share of wrong labels.
    Merge { noise: f64 },
    /// Gradient ascent from a random start.
    Climb { states: usize },
    /// Gradient ascent from copies of the best machine.
    Split { copies: usize },
}

struct Run<'a, 's> {
    /// This holds the work that is left for the whole search.
    main: Attempt<'a>,
    supervisor: &'a mut Supervisor<'s>,
    best: Candidate,
    baseline_noise: f64,
}

impl Run<'_, '_> {
    fn search(&mut self) -> Result<()> {
        let (mut round, mut last_gain) = (0, 0);
        while self.main.work_left > 0
            && !(self.has_pattern() && round > last_gain + ROUNDS_WITHOUT_GAIN)
        {
            let before = self.best.clone();
            for candidate in self.attempt_both(self.methods(round))? {
                self.keep_if_best(candidate);
            }
            if self.has_pattern() {
                let improved = self.main.improve(self.best.clone(), PATIENCE[1])?;
                self.keep_if_best(improved);
            }
            self.main.problem.budget.check_time()?;
            if self.best.is_clearly_shorter(&before) {
                last_gain = round;
            }
            round += 1;
        }
        Ok(())
    }

    fn attempt_both(&mut self, methods: [Method; 2]) -> Result<Vec<Candidate>> {
        let (problem, work_left, best) =
            (self.main.problem, self.main.work_left / 2, &self.best.machine);
        let mut attempts = methods
            .map(|method| (Attempt { problem, rng: self.main.rng.fork(), work_left }, method));
        let candidates = attempts.par_iter_mut().map(|(attempt, method)| {
            let made = match *method {
                Method::Merge { noise } => attempt.merge(noise)?,
                Method::Climb { states } => attempt.climb(states, None)?,
                Method::Split { copies } => {
                    attempt.climb(copies * best.state_count(), Some(best))?
                }
            };
            attempt.improve(made, PATIENCE[0])
        });
        let candidates = candidates.collect();
        self.main.work_left = attempts.iter().map(|(attempt, _)| attempt.work_left).sum();
        candidates
    }

    /// There are always two, so that the result does not depend on the number of threads.
    fn methods(&self, round: usize) -> [Method; 2] {
        // Each round assumes less noise, so that it does not repeat the last.
        let merges = [0.01, 0.1].map(|noise| Method::Merge { noise: noise / (round + 1) as f64 });
        let (states, copies) = (self.best.machine.state_count(), 2 + round % 2);
        // Spare states let the ascent try several paths at once.
        let climb = Method::Climb { states: states * 5 / 4 + 8 };
        match round {
            0 => merges,
            _ if !self.has_pattern() => {
                [Method::Climb { states: SIZES[(round - 1) % SIZES.len()] }; 2]
            }
            _ if copies * states <= MOST_COPIED_STATES => {
                [Method::Split { copies }, if copies == 2 { climb } else { merges[0] }]
            }
            _ if states <= MOST_CLIMBED_STATES => [climb; 2],
            _ => merges,
        }
    }

    fn has_pattern(&self) -> bool {
        // Where one label is nearly always right, even the true machine cannot halve the mistakes.
        let share = if self.best.noise <= LOW_NOISE { 0.9 } else { 0.5 };
        self.best.noise <= share * self.baseline_noise
    }

    fn keep_if_best(&mut self, candidate: Candidate) {
        let (machine, statistics) = (&candidate.machine, &Statistics::default());
        if candidate.bits >= self.best.bits
            || self.supervisor.budget().check_states(machine.state_count()).is_err()
        {
            return;
        }
        if self.supervisor.wants_steps().is_some() {
            let (bits, percent) = (candidate.bits, 100.0 * candidate.noise);
            let note = format!(
                "The next machine and its mistakes, {percent:.1}% of the labels, take {bits:.0} bits, the fewest so far."
            );
            self.supervisor.tell(&Event::Note(&note), machine.signature());
        }
        self.supervisor.tell(&Event::Hypothesis { machine, statistics }, machine.signature());
        self.best = candidate;
    }
}
