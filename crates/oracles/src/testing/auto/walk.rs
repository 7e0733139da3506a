//! Guided walks: tests that are put together from the best of several random segments.
//!
//! The tester counts how often each transition has been followed, soon after, by each other
//! transition and each separating word. The best segment has the most untried pairs for each symbol.

use std::collections::VecDeque;

use automata_core::{StateId, Word};
use fastrand::Rng;

use super::analysis::Analysis;
use super::coverage::Coverage;
use super::options::AutoOptions;
use super::segment::Segment;
use super::walk_state::WalkState;

/// The segments drawn for each that is taken.
const DRAWS: usize = 24;
/// Fewer are drawn once they have this many inputs, as they may with the separating words of a chain.
const MOST_DRAWN_SYMBOLS: usize = 10_000;
/// The chance of taking the first segment drawn, which gives every word a chance.
const UNWEIGHED: f32 = 0.02;
/// Choosing takes thirty times as long as walking at random, and gains little once most pairs are
/// tried. So a search is guided for this many symbols for each live transition, up to a limit.
const GUIDED_PER_TRANSITION: f32 = 200.0;
const MOST_GUIDED: f32 = 150_000.0;
/// The chance that a segment drawn starts with a reset.
const RESTARTS: f32 = 0.4;
/// The same when the walk is not guided, in a live state and in a sink.
const UNGUIDED_RESTARTS: [f32; 2] = [0.1, 0.9];
/// The chance that it then goes to one of the states that were best of late, and how many those are.
const RETURNS: f32 = 0.2;
const PROMISING_STATES: usize = 4;
/// A test ends after this many inputs, besides its last segment, since long counterexamples cost more.
const LONGEST: usize = 40;
/// The share of the next reset that is charged to a segment that ends in a sink.
const SINK_PENALTY: f32 = 0.4;

pub(super) struct Walker<'a> {
    analysis: &'a Analysis,
    rng: Rng,
    options: AutoOptions,
    /// Whether only the last output of a test is seen.
    whole_words: bool,
    /// The segment that was chosen last. If it restarts, it ended one test and starts the next.
    chosen: Segment,
    drawn: Segment,
    promising: VecDeque<StateId>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(
        analysis: &'a Analysis,
        rng: Rng,
        options: AutoOptions,
        whole_words: bool,
    ) -> Self {
        let (chosen, drawn, promising) = Default::default();
        Self { analysis, rng, options, whole_words, chosen, drawn, promising }
    }

    /// The next test, after the walks have `spent` symbols in this search. There must be an input.
    pub(super) fn next_test(&mut self, coverage: &mut Coverage, spent: u64) -> Word {
        let analysis = self.analysis;
        let guided_symbols = (GUIDED_PER_TRANSITION * analysis.live_transitions).min(MOST_GUIDED);
        let is_guided = self.options.coverage && (spent as f32) < guided_symbols;
        let longest = match (self.options.going_on, self.whole_words) {
            (false, _) => 0,
            (true, false) => LONGEST,
            // A fault must show at the very end, which short tests make likelier.
            (true, true) => LONGEST >> self.rng.u32(..9),
        };
        if self.chosen.restart.is_none() {
            self.choose(coverage, None, is_guided);
        }
        let mut walk = WalkState::at(self.chosen.restart.unwrap_or(StateId::INITIAL));
        let mut word = analysis.access_word(walk.state);
        loop {
            if is_guided {
                walk.follow(analysis, &self.chosen, |pair, amount| coverage.add(pair, amount));
            } else {
                walk.state = analysis.machine.walk(walk.state, &self.chosen.inputs);
            }
            word.extend(&self.chosen.inputs);
            self.choose(coverage, (word.len() <= longest).then_some(&walk), is_guided);
            if self.chosen.restart.is_some() {
                return word;
            }
        }
    }

    /// Chooses a segment that goes on with `walk`, if there is one, or restarts.
    fn choose(&mut self, coverage: &Coverage, walk: Option<&WalkState>, is_guided: bool) {
        if !is_guided || self.rng.f32() < UNWEIGHED {
            let is_in_sink = walk.is_some_and(|walk| self.analysis.is_sink(walk.state));
            self.draw(walk, UNGUIDED_RESTARTS[usize::from(is_in_sink)]);
            return std::mem::swap(&mut self.chosen, &mut self.drawn);
        }
        let (mut best_value, mut best_restart) = (f32::MIN, (StateId::INITIAL, f32::MIN));
        let mut symbols = 0;
        for _ in 0..DRAWS {
            if symbols > MOST_DRAWN_SYMBOLS {
                break;
            }
            let start = self.draw(walk, RESTARTS);
            symbols += self.drawn.inputs.len();
            let value = self.value(coverage, start);
            if let Some(state) = self.drawn.restart
                && value > best_restart.1
            {
                best_restart = (state, value);
            }
            if value > best_value {
                std::mem::swap(&mut self.chosen, &mut self.drawn);
                best_value = value;
            }
        }
        self.promising.truncate(PROMISING_STATES - 1);
        self.promising.push_front(best_restart.0);
    }

    /// Draws a segment, and returns where it starts.
    fn draw(&mut self, walk: Option<&WalkState>, restarts: f32) -> WalkState {
        let (restart, start) = match walk {
            Some(&walk) if self.rng.f32() >= restarts => (None, walk),
            _ => {
                let state = self.draw_state();
                (Some(state), WalkState::at(state))
            }
        };
        self.drawn.restart = restart;
        self.drawn.draw(self.analysis, &mut self.rng, start.state, self.options.separators);
        start
    }

    fn draw_state(&mut self) -> StateId {
        if !self.promising.is_empty() && self.rng.f32() < RETURNS {
            return self.promising[self.rng.usize(..self.promising.len())];
        }
        let states = self.analysis.access.states();
        states[self.rng.usize(..states.len())]
    }

    /// What the segment drawn is worth for each symbol that it costs.
    fn value(&self, coverage: &Coverage, mut walk: WalkState) -> f32 {
        let (analysis, segment) = (self.analysis, &self.drawn);
        let starts_in_sink = segment.restart.is_none() && analysis.is_sink(walk.state);
        let worth = walk.follow(analysis, segment, |pair, _| coverage.count(pair))
            + walk.future_worth(analysis, coverage);
        let mut cost = segment.inputs.len() as f32;
        if let Some(state) = segment.restart {
            cost += analysis.access_cost(state);
        }
        if analysis.is_sink(walk.state) && !starts_in_sink {
            cost += SINK_PENALTY * analysis.mean_access_cost;
        }
        worth / cost
    }
}
