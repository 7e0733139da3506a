//! Putting tests together from the best of several random legs.

use std::collections::VecDeque;

use automata_core::{StateId, Word};
use fastrand::Rng;

use super::AutoOptions;
use super::coverage::Coverage;
use super::leg::Leg;
use super::terrain::Terrain;
use super::trail::Trail;

/// The legs drawn for each that is taken.
const DRAWS: usize = 12;
/// The chance of taking a leg unseen, which gives every word a chance whatever the weights say.
const UNSEEN: f32 = 0.02;
/// The chance that a leg drawn starts with a reset.
const RESTARTS: f32 = 0.4;
/// The chance that it then goes to one of the states that were best of late, and how many those are.
const RETURNS: f32 = 0.2;
const PROMISING_STATES: usize = 4;
/// A test ends after this many inputs, besides its last leg, since long counterexamples cost more.
const LONGEST: usize = 56;
/// The share of the next reset that is charged to a leg that ends in a sink.
const SINK_TOLL: f32 = 0.4;

pub(super) struct Walker<'a> {
    terrain: &'a Terrain,
    rng: Rng,
    options: AutoOptions,
    /// Whether only the last output of a test is seen.
    whole_words: bool,
    /// A leg that starts with a reset, and so starts the next test.
    next_start: Option<Leg>,
    promising: VecDeque<StateId>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(
        terrain: &'a Terrain,
        rng: Rng,
        options: AutoOptions,
        whole_words: bool,
    ) -> Self {
        Self { terrain, rng, options, whole_words, next_start: None, promising: VecDeque::new() }
    }

    pub(super) fn next_test(&mut self, coverage: &mut Coverage) -> Word {
        let (mut word, mut trail) = (Word::new(), Trail::start());
        let longest = match (self.options.going_on, self.whole_words) {
            (false, _) => 0,
            (true, false) => LONGEST,
            // A fault must show at the very end, which short tests make likelier.
            (true, true) => LONGEST >> self.rng.u32(..10),
        };
        while !self.terrain.machine.inputs().is_empty() {
            let from = (1..=longest).contains(&word.len()).then_some(&trail);
            let leg = self.next_start.take().unwrap_or_else(|| self.best_leg(coverage, from));
            if leg.restart.is_some() && !word.is_empty() {
                self.next_start = Some(leg);
                break;
            }
            trail.follow(self.terrain, coverage, &leg);
            word.extend(leg.inputs);
        }
        word
    }

    /// The best of some legs that go on from `trail`, if there is one, or restart.
    fn best_leg(&mut self, coverage: &mut Coverage, trail: Option<&Trail>) -> Leg {
        let draws = if self.options.coverage && self.rng.f32() >= UNSEEN { DRAWS } else { 1 };
        let (mut best, mut best_value) = (Leg::default(), f32::MIN);
        let mut best_restart = (StateId::INITIAL, f32::MIN);
        let mut leg = Leg::default();
        for _ in 0..draws {
            let trail = trail.filter(|_| self.rng.f32() >= RESTARTS);
            leg.restart = trail.is_none().then(|| self.draw_state());
            let trail = trail.copied().unwrap_or_else(Trail::start);
            leg.draw(self.terrain, &mut self.rng, trail.state, self.options.separators);
            let value = self.value(coverage, trail, &leg);
            if let Some(state) = leg.restart.filter(|_| value > best_restart.1) {
                best_restart = (state, value);
            }
            if value > best_value {
                std::mem::swap(&mut best, &mut leg);
                best_value = value;
            }
        }
        self.promising.truncate(PROMISING_STATES - 1);
        self.promising.push_front(best_restart.0);
        best
    }

    fn draw_state(&mut self) -> StateId {
        let returns = self.rng.f32() < RETURNS;
        let state = returns.then(|| self.rng.choice(&self.promising)).flatten();
        *state
            .or_else(|| self.rng.choice(self.terrain.access.states()))
            .unwrap_or(&StateId::INITIAL)
    }

    /// What the leg is worth for each symbol that it costs.
    fn value(&self, coverage: &mut Coverage, mut trail: Trail, leg: &Leg) -> f32 {
        let terrain = self.terrain;
        let (mark, starts_in_sink) = (coverage.mark(), terrain.is_sink(trail.state));
        let worth = trail.follow(terrain, coverage, leg) + trail.promise(terrain, coverage);
        coverage.rewind(mark);
        let sinks = terrain.is_sink(trail.state) && !starts_in_sink;
        let toll = if sinks { SINK_TOLL * terrain.mean_fare } else { 0.0 };
        worth / (f32::from(leg.restart.is_some()) + leg.inputs.len() as f32 + toll)
    }
}
