//! The likely continuations of every state, likeliest first and none twice.
//!
//! A path weighs the product of its steps' weights. Each pass over the states takes the paths that
//! are half as heavy as those of the pass before. Unlike random tests, this finds any fault behind a
//! path of a given weight within a bounded number of tests.

use std::hash::BuildHasher;

use automata_core::{Budget, Result, StateId, Symbol, Word};
use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::analysis::Analysis;
use super::coverage::Coverage;

/// Only a machine with next to no paths gets this far.
const PASSES: usize = 64;
/// The weight of all of a state's separating words together, as the end of a path.
const SEPARATORS: f32 = 3.0;
/// A step weighs this much more after the same input, up to a limit that keeps paths finite.
const SAME_INPUT: f32 = 3.0;
const HEAVIEST_STEP: f32 = 0.7;
/// Retry counters show only after many equal inputs. Each first step is tried this many times.
const REPEATS: usize = 16;
/// The most that a state gains from being near the start. It bounds the tests that wait at once.
const MOST_PREFERENCE: f32 = 64.0;

/// A path from the initial state, as far as it has been built.
#[derive(Clone, Copy, Debug)]
struct Path {
    state: StateId,
    length: usize,
    /// A hash of its inputs and of the predicted outputs, so a test is new if its prediction is.
    key: u64,
}

/// A test that is yet to run.
struct Pending {
    key: u64,
    word: Word,
    /// Whether random inputs may follow, which cost less than a test of their own.
    open_end: Option<StateId>,
}

pub(super) struct Sweep<'a> {
    analysis: &'a Analysis,
    rng: Rng,
    /// Whether only the last output of a test is seen.
    whole_words: bool,
    /// How many states have had their turn, over all passes.
    turns: usize,
    /// The inputs of the longest path that is being built.
    word: Word,
    pending: Vec<Pending>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(analysis: &'a Analysis, rng: Rng, whole_words: bool) -> Self {
        Self { analysis, rng, whole_words, turns: 0, word: Word::new(), pending: Vec::new() }
    }

    pub(super) fn next_test(
        &mut self,
        coverage: &mut Coverage,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        let states = self.analysis.access.states();
        loop {
            while let Some(Pending { key, mut word, open_end }) = self.pending.pop() {
                if coverage.mark_tried(key) {
                    if let Some(state) = open_end {
                        self.go_on(&mut word, state);
                    }
                    return Ok(Some(word));
                }
            }
            let (pass, state) = (self.turns / states.len(), states[self.turns % states.len()]);
            if pass == PASSES {
                return Ok(None);
            }
            budget.check_time()?;
            self.turns += 1;
            self.start_from(coverage, state, 2_f32.powi(pass as i32));
            self.rng.shuffle(&mut self.pending);
        }
    }

    /// Gathers the paths from `state` that weigh at least one when multiplied by `scale`.
    fn start_from(&mut self, coverage: &Coverage, state: StateId, scale: f32) {
        let analysis = self.analysis;
        // Tests near the start are cheaper, and their faults matter more to users.
        let scale = scale
            * analysis.mean_access_cost.min(MOST_PREFERENCE * analysis.access_cost(state))
            / analysis.access_cost(state);
        let weight = |input| scale * analysis.weights(state, input).first;
        let firsts =
            analysis.machine.inputs().iter().filter(|&input| weight(input) >= 1.0).collect_vec();
        if firsts.is_empty() {
            return;
        }
        let root = Path { state: StateId::INITIAL, length: 0, key: 0 };
        let start =
            analysis.access_word(state).into_iter().fold(root, |path, it| self.step(path, it));
        for input in firsts {
            let path = self.step(start, input);
            self.extend(coverage, path, weight(input));
            let repeated = (0..REPEATS).fold(start, |path, _| self.step(path, input));
            if !analysis.is_sink(repeated.state) {
                self.offer(coverage, repeated, true);
            }
        }
    }

    /// Gathers the continuations of a path that are heavy enough, and says whether there is one.
    fn extend(&mut self, coverage: &Coverage, path: Path, weight: f32) -> bool {
        let (analysis, previous) = (self.analysis, self.word[path.length - 1]);
        let separators = analysis.separators.identifying(path.state);
        let mut found = separators.clone().nth((weight * SEPARATORS) as usize).is_none();
        if found {
            for number in separators {
                let end =
                    analysis.separators.word(number).fold(path, |path, it| self.step(path, it));
                self.offer(coverage, end, false);
            }
        }
        for input in analysis.machine.inputs().iter() {
            let step = analysis.weights(path.state, input);
            let gain = if input == previous { HEAVIEST_STEP / step.middle } else { 1.0 };
            let weight = weight * gain.clamp(1.0, SAME_INPUT);
            let (goes_on, ends) = (weight * step.middle >= 1.0, weight * step.last >= 1.0);
            if goes_on || ends {
                let next = self.step(path, input);
                let is_on_the_way = goes_on && self.extend(coverage, next, weight * step.middle);
                if ends && (self.whole_words || !is_on_the_way) {
                    self.offer(coverage, next, true);
                }
                found |= ends || is_on_the_way;
            }
        }
        found
    }

    fn step(&mut self, path: Path, input: Symbol) -> Path {
        self.word.truncate(path.length);
        self.word.push(input);
        let (state, output) = self.analysis.machine.step(path.state, input);
        Path {
            state,
            length: path.length + 1,
            key: FxBuildHasher.hash_one((path.key, input, output)),
        }
    }

    fn offer(&mut self, coverage: &Coverage, Path { state, length, key }: Path, may_go_on: bool) {
        if !coverage.was_tried(key) {
            let open_end = (may_go_on && !self.whole_words).then_some(state);
            self.pending.push(Pending { key, word: self.word[..length].to_vec(), open_end });
        }
    }

    /// Makes a word half as long again, or ends it in a sink.
    fn go_on(&mut self, word: &mut Word, mut state: StateId) {
        let length = word.len() * 3 / 2;
        while word.len() < length && !self.analysis.is_sink(state) {
            let input = self.analysis.draw_input(state, &mut self.rng);
            word.push(input);
            state = self.analysis.machine.successor(state, input);
        }
    }
}
