//! The default tester.
//!
//! A hypothesis is usually wrong like this: one transition leads to a *hidden state*, much like the
//! one that the hypothesis shows, and some inputs later an output gives it away. No one kind of test
//! finds all such faults cheaply, so four kinds take turns:
//!
//! | Tests | Find |
//! |---|---|
//! | [guided walks](walk) | most faults, for the fewest symbols |
//! | [the sweep](sweep) | a state behind a few exact steps, such as a silent handshake or a retry counter |
//! | [near misses](near_miss) | a fault like an earlier one, and one that shows only much later |
//! | [short words](short_words) | anything near the start, whatever the hypothesis suggests |
//!
//! If there are earlier models, the words of [their states](earlier_states) are a fifth kind.

mod analysis;
mod coverage;
mod earlier_states;
mod effort;
mod evidence;
mod near_miss;
mod options;
mod schedule;
mod segment;
mod short_words;
mod sweep;
mod walk;
mod walk_state;
mod weights;

use std::sync::Arc;

use automata_core::{Counterexample, EquivalenceOracle, Event, Machine, Result, Teacher, Word};
use fastrand::Rng;

use super::execution::{Sharing, batch_size, execute};
use super::shorten::take_shortcut;
use analysis::Analysis;
use coverage::Coverage;
use earlier_states::EarlierStates;
pub use effort::Effort;
use effort::Quota;
use evidence::Evidence;
pub use options::AutoOptions;
use schedule::Schedule;

/// A hypothesis with more transitions than this is not analysed anew in every round.
const MOST_TRANSITIONS_TO_ANALYSE: u64 = 3000;
/// Progress is reported this many times in a search.
const PROGRESS_STEPS: u64 = 1000;

/// The tester to use on a black box.
///
/// It accepts a hypothesis after a number of symbols that depends on the [`Effort`], on how many
/// places the hypothesis has where a state could hide, and on how well states have hidden so far.
#[derive(Clone, Debug)]
pub struct Auto {
    options: AutoOptions,
    effort: Effort,
    tests: Option<u64>,
    rng: Rng,
    coverage: Coverage,
    /// The examples and the counterexamples, of which near misses are made.
    notable_words: Vec<Word>,
    /// Earlier models, until the first hypothesis says what the inputs are, and then their states.
    earlier_models: Arc<[Machine]>,
    earlier_states: Vec<EarlierStates>,
    /// The analysis of an earlier hypothesis, and the symbols that it may still guide.
    earlier: Option<(Analysis, u64)>,
    longest_search: u64,
    passed: u64,
    evidence: Option<Evidence>,
}

impl Auto {
    /// A tester that decides by itself when a hypothesis has passed enough tests.
    pub fn new(seed: u64) -> Self {
        Self {
            options: AutoOptions::default(),
            effort: Effort::default(),
            tests: None,
            rng: Rng::with_seed(seed),
            coverage: Coverage::new(),
            notable_words: Vec::new(),
            earlier_models: Arc::default(),
            earlier_states: Vec::new(),
            earlier: None,
            longest_search: 0,
            passed: 0,
            evidence: None,
        }
    }

    /// Sets how long a hypothesis is tested before it is accepted.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets how many tests a hypothesis must pass, in place of an effort.
    pub fn tests(self, tests: u64) -> Self {
        Self { tests: Some(tests), ..self }
    }

    /// Never accepts a hypothesis; for use inside [`StopAt`](super::StopAt).
    pub fn endless(self) -> Self {
        self.tests(u64::MAX)
    }

    /// Also tests small changes to these words, which are in the hypothesis's symbols.
    pub fn examples(mut self, words: impl IntoIterator<Item = Word>) -> Self {
        self.notable_words.extend(words);
        self
    }

    /// Also looks for each state of these models, on top of all other tests. Inputs are matched by
    /// name, and outputs do not matter.
    pub fn earlier_models(self, models: impl Into<Arc<[Machine]>>) -> Self {
        Self { earlier_models: models.into(), ..self }
    }

    /// Switches parts off.
    pub fn with_options(self, options: AutoOptions) -> Self {
        Self { options, ..self }
    }

    /// Runs tests until one fails or the quota is met. Returns the failure, with the symbols that
    /// were spent before it.
    fn search(
        &mut self,
        hypothesis: &Machine,
        analysis: &Analysis,
        quota: Quota,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<(Counterexample, u64)>> {
        let (profile, rng) = (teacher.profile(), self.rng.fork());
        let mut schedule = Schedule::new(
            analysis,
            &self.notable_words,
            &self.earlier_states,
            self.options,
            quota,
            profile,
            rng,
        );
        let (mut batch, mut starts, mut reported) = (Vec::new(), Vec::new(), None);
        self.passed = 0;
        loop {
            let (done, planned) = schedule.progress();
            let step = Some(done / planned.div_ceil(PROGRESS_STEPS).max(1));
            if quota.ends_in_acceptance && std::mem::replace(&mut reported, step) != step {
                teacher.tell(&Event::Testing { done, planned });
            }
            self.coverage.commit();
            starts.clear();
            while batch.len() < batch_size(profile) {
                starts.push((schedule.symbols(), self.coverage.mark()));
                let Some(test) = schedule.next_test(&mut self.coverage, teacher.budget())? else {
                    break;
                };
                batch.push(test);
            }
            if batch.is_empty() {
                return Ok(None);
            }
            let outcome = execute(hypothesis, teacher, batch.drain(..), Sharing::Shared)?;
            self.passed += outcome.passed;
            if let Some(failure) = outcome.counterexample {
                // Tests that were drawn ahead for other instances must leave no trace.
                let (symbols, mark) = starts[outcome.passed as usize];
                self.coverage.rewind(mark);
                return Ok(Some((failure, symbols)));
            }
        }
    }

    /// Searches with the analysis of an earlier hypothesis while that is allowed, and then with a
    /// new one. An analysis takes time for each transition, so it may guide as many symbols.
    fn find_failure(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        if let Some((analysis, allowed @ 1..)) = self.earlier.take()
            && analysis.machine.inputs() == hypothesis.inputs()
            && let Some((failure, symbols)) =
                self.search(hypothesis, &analysis, Quota::preliminary(allowed), teacher)?
        {
            self.earlier =
                Some((analysis, allowed.saturating_sub(symbols + failure.word.len() as u64)));
            return Ok(Some(failure));
        }
        let analysis = Analysis::of(hypothesis, self.options.prospects);
        let quota = Quota::of(&analysis, self.effort, self.tests, self.longest_search);
        let Some((failure, symbols)) = self.search(hypothesis, &analysis, quota, teacher)? else {
            return Ok(None);
        };
        self.longest_search = self.longest_search.max(symbols);
        let transitions = analysis.weights.len() as u64;
        if transitions > MOST_TRANSITIONS_TO_ANALYSE && self.tests.is_none_or(|n| n == u64::MAX) {
            self.earlier = Some((analysis, transitions.saturating_sub(symbols)));
        }
        Ok(Some(failure))
    }
}

impl EquivalenceOracle for Auto {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        for model in std::mem::take(&mut self.earlier_models).iter() {
            teacher.budget().check_time()?;
            self.earlier_states.push(EarlierStates::of(model, hypothesis.inputs()));
        }
        self.notable_words.retain(|word| hypothesis.signature().check_word(word).is_ok());
        let Some(failure) = teacher.asking_once(|it| self.find_failure(hypothesis, it))? else {
            let inputs = teacher.signature().inputs();
            self.evidence =
                teacher.observations().and_then(|it| Evidence::of(hypothesis, inputs, it));
            return Ok(None);
        };
        let failure = take_shortcut(hypothesis, &hypothesis.access_words(), teacher, failure)?;
        self.notable_words.push(failure.word.clone());
        Ok(Some(failure))
    }

    fn assurance(&self) -> String {
        let evidence = self.evidence.map(|it| format!(" {it}")).unwrap_or_default();
        format!(
            "The model passed {} guided random tests.{evidence} That is evidence, not a guarantee: \
             a state behind a long and unlikely word can be missed.",
            self.passed
        )
    }
}
