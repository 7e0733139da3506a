//! Drawing one test.

use automata_core::{StateId, Symbol, Word};
use fastrand::Rng;

use super::AutoOptions;
use super::coverage::Coverage;
use super::terrain::Terrain;
use crate::testing::tune;

pub(super) struct Walker<'a> {
    terrain: &'a Terrain,
    coverage: &'a mut Coverage,
    rng: Rng,
    options: AutoOptions,
    word: Word,
    state: StateId,
    previous: u32,
}

impl<'a> Walker<'a> {
    pub(super) fn new(
        terrain: &'a Terrain,
        coverage: &'a mut Coverage,
        rng: Rng,
        options: AutoOptions,
    ) -> Self {
        let machine = &terrain.machine;
        coverage.states.resize(machine.state_count(), 0);
        coverage.edges.resize(machine.state_count() * machine.inputs().len(), 0);
        Self {
            terrain,
            coverage,
            rng,
            options,
            word: Word::new(),
            state: StateId::INITIAL,
            previous: u32::MAX,
        }
    }

    pub(super) fn finish(self, _passed: u64, failure: Option<&[Symbol]>) {
        self.coverage.failures.extend(failure.map(<[_]>::to_vec));
    }

    fn push(&mut self, input: Symbol) {
        let machine = &self.terrain.machine;
        let slot = self.state.index() * machine.inputs().len() + input.index();
        self.coverage.edges[slot] += 1;
        *self.coverage.pairs.entry((self.previous, input.index() as u32)).or_default() += 1;
        self.previous = slot as u32;
        self.word.push(input);
        self.state = machine.successor(self.state, input);
    }

    pub(super) fn next_test(&mut self) -> Word {
        (self.state, self.previous) = (StateId::INITIAL, u32::MAX);
        let terrain = self.terrain;
        let states = terrain.access.states();
        let key = |this: &mut Self| {
            let s = states[this.rng.usize(..states.len())];
            let sink = if terrain.is_sink(s) { tune("SINKSTART", 10.0) } else { 1.0 };
            (
                s,
                (this.coverage.states[s.index()] as f64 + 5.0)
                    * sink
                    * (terrain.depths[s.index()] as f64 + 1.0).powf(tune("DEPTHPOW", 0.0)),
            )
        };
        let start = (0..tune("TOUR", 4.0) as usize)
            .map(|_| key(self))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap()
            .0;
        for input in terrain.access.word(start).unwrap_or_default() {
            self.push(input);
        }
        let mean = tune("LEN", 20.0);
        let stay = tune("STAY", 0.5) * tune("STAYVAR", 1.0).powf(self.rng.f64() * 2.0 - 1.0);
        let length = 1 + (-mean * self.rng.f64().ln()) as usize;
        for _ in 0..length {
            self.coverage.states[self.state.index()] += 1;
            if terrain.is_sink(self.state) && self.rng.f64() < tune("SINKQUIT", 0.7) {
                break;
            }
            let input = self.choose(stay);
            self.push(input);
            if self.rng.f64() < tune("MIDSEP", 0.1) {
                self.separate();
            }
        }
        self.separate();
        let _ = self.options;
        std::mem::take(&mut self.word)
    }

    fn separate(&mut self) {
        let terrain = self.terrain;
        let ids: Vec<_> = terrain.separators.identifying(self.state).collect();
        let id = if self.rng.f64() < tune("SPECIFIC", 0.3) {
            ids.first().copied()
        } else {
            self.rng.choice(ids)
        };
        for input in id.into_iter().flat_map(|id| terrain.separators.word(id)) {
            self.push(input);
        }
    }

    fn choose(&mut self, stay: f64) -> Symbol {
        let machine = &self.terrain.machine;
        let k = machine.inputs().len();
        let mut total = 0.0;
        let mut chosen = Symbol::new(0);
        let (ep, pp, sp, sink) =
            (tune("EDGEPOW", 1.0), tune("PAIRPOW", 1.0), tune("STATEPOW", 0.0), tune("SINK", 0.1));
        let sinks = machine
            .inputs()
            .iter()
            .filter(|&i| self.terrain.is_sink(machine.successor(self.state, i)))
            .count();
        for input in machine.inputs().iter() {
            let to = machine.successor(self.state, input);
            let class = if to == self.state {
                stay
            } else if self.terrain.is_sink(to) {
                sink / (sinks as f64).powf(tune("SINKSHARE", 0.5))
            } else {
                1.0
            };
            let edge = self.coverage.edges[self.state.index() * k + input.index()] as f64;
            let pair = self
                .coverage
                .pairs
                .get(&(self.previous, input.index() as u32))
                .copied()
                .unwrap_or(0) as f64;
            let same = machine
                .inputs()
                .iter()
                .filter(|&i| {
                    to != self.state
                        && !self.terrain.is_sink(to)
                        && machine.successor(self.state, i) == to
                })
                .count()
                .max(1) as f64;
            let class = class / same.powf(tune("SAMEPOW", 0.0));
            let weight = class
                / (1.0 + edge / class).powf(ep)
                / (1.0 + pair / class).powf(pp)
                / (5.0 + self.coverage.states[to.index()] as f64).powf(sp);
            total += weight;
            if self.rng.f64() * total <= weight {
                chosen = input;
            }
        }
        chosen
    }
}
