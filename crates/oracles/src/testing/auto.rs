//! The default tester: guided walks that spend each symbol where it may find something.

mod coverage;
mod terrain;
mod walk;

use std::collections::VecDeque;

use automata_core::{Counterexample, EquivalenceOracle, Machine, Result, Teacher, Word};
use fastrand::Rng;

use super::execution::{Sharing, execute};
use super::tune;
use coverage::Coverage;
use terrain::Terrain;
use walk::Walker;

/// The parts of [`Auto`], each of which can be switched off to see what it saves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AutoOptions {
    /// Seldom enter a state that looks like a sink, and soon leave it.
    pub avoid_sinks: bool,
}

impl Default for AutoOptions {
    fn default() -> Self {
        Self { avoid_sinks: true }
    }
}

/// The tester to use on a black box.
#[derive(Clone, Debug)]
pub struct Auto {
    options: AutoOptions,
    rng: Rng,
    tests: Option<u64>,
    coverage: Coverage,
    spent: u64,
    passed: u64,
}

impl Auto {
    /// A tester that decides by itself when a hypothesis has passed enough tests.
    pub fn new(seed: u64) -> Self {
        let (options, coverage) = Default::default();
        Self { options, rng: Rng::with_seed(seed), tests: None, coverage, spent: 0, passed: 0 }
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
}

impl EquivalenceOracle for Auto {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        let terrain = Terrain::survey(hypothesis);
        let transitions = (hypothesis.state_count() * hypothesis.inputs().len()) as f64;
        let patience = (tune("PATIENCE", 300.0) * transitions + tune("PATIENCE0", 20000.0)) as u64;
        let mut walker = Walker::new(&terrain, &mut self.coverage, self.rng.fork(), self.options);
        let (mut cost, mut count) = (0, 0);
        let tests = std::iter::from_fn(|| {
            let goes_on = self.tests.map_or(cost < patience, |tests| count < tests);
            let word: Word = goes_on.then(|| walker.next_test())?;
            (cost, count) = (cost + word.len() as u64 + 1, count + 1);
            Some(word)
        });
        let outcome = execute(hypothesis, teacher, tests, Sharing::Shared)?;
        walker.finish(outcome.passed, outcome.counterexample.as_ref().map(|c| &c.word[..]));
        self.passed = outcome.passed;
        self.spent += cost;
        let _ = VecDeque::<u8>::new();
        Ok(outcome.counterexample)
    }

    fn assurance(&self) -> String {
        format!(
            "The model passed {} guided random tests. That is evidence, not a guarantee: a state \
             behind a long and unlikely word can be missed.",
            self.passed
        )
    }
}
