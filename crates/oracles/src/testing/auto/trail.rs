//! The last transitions of a walk, and what a leg would reveal about them.

use std::hash::BuildHasher;

use automata_core::{StateId, Symbol};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::coverage::Coverage;
use super::leg::{Leg, Separator};
use super::terrain::Terrain;

const LEADS: usize = 8;
/// A lead is dropped when its hidden state would survive less often than this.
const FAINT: f32 = 0.06;
/// How much more a probe is worth if it is the same input as the lead's.
const SAME_INPUT: f32 = 6.0;
/// The worth of a separating word, beside that of a single transition.
const SEPARATOR: f32 = 0.45;
/// The worth of taking a transition at all.
const VISIT: f32 = 0.5;
/// The worth of the leads that a leg leaves for the next.
const PROMISE: f32 = 0.2;
/// The probe under which the visits of a transition are counted.
const VISITS: usize = usize::MAX;

/// A transition of the walk that may have led to a hidden state.
#[derive(Clone, Copy, Debug, Default)]
struct Lead {
    slot: u32,
    input: Option<Symbol>,
    hides: f32,
    /// The chance that the system would still be in a hidden state.
    survival: f32,
}

/// Where a walk stands, and how it came there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trail {
    pub(super) state: StateId,
    leads: [Lead; LEADS],
    newest: usize,
}

/// What a pair is still worth after it was tried `count` times. It never reaches zero.
#[inline]
fn novelty(count: f32) -> f32 {
    (1.0 + 8.0 * count).powi(-2)
}

impl Trail {
    pub(super) fn start() -> Self {
        Self { state: StateId::INITIAL, leads: Default::default(), newest: 0 }
    }

    /// Walks the leg, counts what it covers, and returns what that is worth.
    pub(super) fn follow(&mut self, terrain: &Terrain, coverage: &mut Coverage, leg: &Leg) -> f32 {
        let mut worth = 0.0;
        for (position, &input) in leg.inputs.iter().enumerate() {
            if let Some(Separator { rank, .. }) = leg.separator.filter(|s| s.start == position) {
                let word = &leg.inputs[position..];
                let probe = FxBuildHasher.hash_one((self.state, word)) as usize;
                // A longer word is less likely to be walked by chance.
                let weight = SEPARATOR * (word.len() as f32).sqrt() / (1.0 + 0.3 * rank as f32);
                worth += weight * self.probe(coverage, probe, None);
            }
            worth += self.step(terrain, coverage, input);
        }
        worth
    }

    /// What later legs may still find out about the leads.
    pub(super) fn promise(&self, terrain: &Terrain, coverage: &Coverage) -> f32 {
        let inputs = terrain.machine.inputs().len() as f32;
        let untried = |lead: &Lead| novelty(coverage.count(lead.slot as usize, VISITS) / inputs);
        PROMISE * self.alive().map(|lead| lead.hides * lead.survival * untried(lead)).sum::<f32>()
    }

    fn step(&mut self, terrain: &Terrain, coverage: &mut Coverage, input: Symbol) -> f32 {
        let slot = terrain.slot(self.state, input);
        let prospect = terrain.prospect(slot);
        let worth = self.probe(coverage, slot, Some(input))
            + VISIT * novelty(coverage.add(slot, VISITS, 1.0));
        // In some systems no hidden state outlasts a wrong input, so what follows at once counts apart.
        let last = self.leads[self.newest];
        let at_once = last.hides * novelty(coverage.add(last.slot as usize, !slot - 1, 1.0));
        self.leads.iter_mut().for_each(|lead| lead.survival *= prospect.preserves);
        let strength = |lead: &Lead| {
            if lead.slot as usize == slot { -1.0 } else { lead.hides * lead.survival }
        };
        let weakest = self.leads.iter().map(strength).position_min_by(f32::total_cmp).unwrap_or(0);
        self.leads[weakest] =
            Lead { slot: slot as u32, input: Some(input), hides: prospect.hides, survival: 1.0 };
        self.state = terrain.machine.successor(self.state, input);
        self.newest = weakest;
        prospect.reveals * (worth + at_once)
    }

    fn probe(&self, coverage: &mut Coverage, probe: usize, input: Option<Symbol>) -> f32 {
        let worth = |lead: &Lead| {
            let count = coverage.add(lead.slot as usize, probe, lead.survival);
            let affinity = if lead.input == input { SAME_INPUT } else { 1.0 };
            affinity * lead.hides * lead.survival * novelty(count)
        };
        self.alive().map(worth).sum()
    }

    fn alive(&self) -> impl Iterator<Item = &Lead> {
        self.leads.iter().filter(|lead| lead.survival > FAINT)
    }
}
