//! The default tester: guided walks that spend each symbol where it may find something.
//!
//! A hypothesis is usually wrong like this: one transition leads to a hidden state, much like the
//! one that the hypothesis shows, and a few inputs later an output gives it away. So the tester
//! counts how often each transition has been followed, soon after, by each *probe*: another
//! transition, or a word that tells states apart. It builds tests from short *legs*, drawing a few
//! at random and taking the one with the most untried pairs for each symbol.

mod coverage;
mod leg;
mod terrain;
mod trail;
mod walk;

use std::collections::VecDeque;

use automata_core::{Counterexample, EquivalenceOracle, Machine, Result, Teacher};
use fastrand::Rng;

use super::execution::{Sharing, batch_size, execute};
use super::shorten::take_shortcut;
use coverage::Coverage;
use terrain::Terrain;
use walk::Walker;

const PATIENCE: u64 = 4000;
const PATIENCE_PER_TRANSITION: u64 = 100;
/// With many inputs, there must be time to follow each transition by each of them.
const PATIENCE_PER_PAIR: u64 = 5;
const PATIENCE_PER_SEARCH: u64 = 4;

/// The parts of [`Auto`], each of which can be switched off to see what it saves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AutoOptions {
    /// Take the best of several legs, not the first drawn.
    pub coverage: bool,
    /// Prefer unusual transitions, and spend little on sinks.
    pub prospects: bool,
    /// Go on from where a leg ended, when that beats a reset.
    pub going_on: bool,
    /// End most legs with a word that tells states apart.
    pub separators: bool,
}

impl Default for AutoOptions {
    fn default() -> Self {
        Self { coverage: true, prospects: true, going_on: true, separators: true }
    }
}

/// The tester to use on a black box.
///
/// It accepts a hypothesis after a number of symbols that grows with its transitions, and with the
/// longest search that ever ended in a counterexample. Every word has some chance to be tested.
#[derive(Clone, Debug)]
pub struct Auto {
    options: AutoOptions,
    rng: Rng,
    tests: Option<u64>,
    coverage: Coverage,
    longest_search: u64,
    passed: u64,
}

impl Auto {
    /// A tester that decides by itself when a hypothesis has passed enough tests.
    pub fn new(seed: u64) -> Self {
        Self {
            options: AutoOptions::default(),
            rng: Rng::with_seed(seed),
            tests: None,
            coverage: Coverage::new(),
            longest_search: 0,
            passed: 0,
        }
    }

    /// Sets how many tests a hypothesis must pass.
    pub fn tests(self, tests: u64) -> Self {
        Self { tests: Some(tests), ..self }
    }

    /// Never accepts a hypothesis; for use inside [`StopAt`](super::StopAt).
    pub fn endless(self) -> Self {
        self.tests(u64::MAX)
    }

    /// Switches parts off.
    pub fn with_options(self, options: AutoOptions) -> Self {
        Self { options, ..self }
    }

    /// The resets and symbols that a hypothesis must withstand.
    fn patience(&self, hypothesis: &Machine) -> u64 {
        let inputs = hypothesis.inputs().len() as u64;
        let per_state = inputs * PATIENCE_PER_TRANSITION.max(PATIENCE_PER_PAIR * inputs);
        PATIENCE
            + per_state * hypothesis.state_count() as u64
            + PATIENCE_PER_SEARCH * self.longest_search
    }
}

impl EquivalenceOracle for Auto {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        let (terrain, profile) = (Terrain::survey(hypothesis, self.options), teacher.profile());
        let (patience, tests) = (self.patience(hypothesis), self.tests);
        let mut walker = Walker::new(&terrain, self.rng.fork(), self.options, profile.whole_words);
        // Before each test that may not have run yet: its number, the cost so far, and the coverage.
        let mut starts = VecDeque::new();
        let mut cost = 0;
        let draws = (0..).map_while(|number| {
            starts.push_back((number, cost, self.coverage.mark()));
            if starts.len() > batch_size(profile) + 1 {
                self.coverage.commit(starts.pop_front()?.2);
            }
            let goes_on = tests.map_or(cost < patience, |tests| number < tests);
            let word = goes_on.then(|| walker.next_test(&mut self.coverage))?;
            cost += word.len() as u64 + 1;
            Some(word)
        });
        let outcome = execute(hypothesis, teacher, draws.fuse(), Sharing::Shared)?;
        self.passed = outcome.passed;
        let Some(failure) = outcome.counterexample else { return Ok(None) };
        if let Some(&(_, cost, mark)) = starts.iter().find(|start| start.0 == outcome.passed) {
            self.longest_search = self.longest_search.max(cost);
            self.coverage.rewind(mark);
        }
        take_shortcut(hypothesis, &terrain.access, teacher, failure).map(Some)
    }

    fn assurance(&self) -> String {
        format!(
            "The model passed {} guided random tests. That is evidence, not a guarantee: a state \
             behind a long and unlikely word can be missed.",
            self.passed
        )
    }
}
