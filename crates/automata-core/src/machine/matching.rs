//! Decides which state of one machine is which state of another.
//!
//! Finding the matching with the fewest changes is NP-hard, so this one is greedy, after Walkinshaw
//! and Bogdanov's LTSDiff: the most alike pair is matched first, and proposes its successors.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::{Pairing, StateId};

/// The similarity of two states whose surroundings are the same.
const SAME: u32 = 1 << 20;
/// How alike two states must be if no matched pair leads to them.
const ALIKE: u32 = SAME / 4 * 3;
/// About how many transitions the similarity of two states looks at.
const LOOKAHEAD: usize = 256;
/// With more unmatched pairs than this, only the successors of matched pairs are tried.
const MOST_CANDIDATES: usize = 10_000;

/// For each of two machines, the partner of each of its states in the other.
#[derive(Clone)]
pub(super) struct Matching([Vec<Option<StateId>>; 2]);

/// A matching as it grows from the initial states.
#[derive(Clone)]
pub(super) struct Matcher<'a> {
    machines: &'a Pairing<'a>,
    matching: Matching,
    proposed: FxHashSet<[StateId; 2]>,
    /// Of equally alike pairs, one that a matched pair proposed is first, then the earliest.
    candidates: BinaryHeap<(u32, bool, Reverse<[StateId; 2]>)>,
    /// The number of matched pairs.
    matched: usize,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(machines: &'a Pairing<'a>) -> Self {
        let start = [StateId::INITIAL; 2];
        let partners = [machines.first, machines.second].map(|it| vec![None; it.state_count()]);
        Self {
            machines,
            matching: Matching(partners),
            proposed: FxHashSet::from_iter([start]),
            candidates: BinaryHeap::from([(SAME, true, Reverse(start))]),
            matched: 0,
        }
    }

    /// Matches the states that a common word reaches.
    pub(super) fn finish(mut self) -> Matching {
        while self.try_next() {}
        self.matching
    }

    /// The same, and a matching that also looks everywhere, if few enough states are in doubt. That
    /// one may match states that no common word reaches, as those after an inserted step.
    pub(super) fn finish_both(mut self) -> (Matching, Option<Matching>) {
        loop {
            let is_sure = self.candidates.peek().is_some_and(|best| best.0 == SAME);
            let [firsts, seconds] = self.matching.0.each_ref().map(|it| it.len() - self.matched);
            if !is_sure && firsts * seconds <= MOST_CANDIDATES {
                break;
            } else if !self.try_next() {
                return (self.matching, None);
            }
        }
        let mut far = self.clone();
        let [firsts, seconds] = [0, 1].map(|side| far.matching.unmatched(side).collect_vec());
        iproduct!(firsts, seconds).for_each(|pair| far.queue(pair.into(), false));
        (self.finish(), Some(far.finish()))
    }

    fn queue(&mut self, pair: [StateId; 2], is_proposed: bool) {
        let similarity = self.matching.similarity(self.machines, pair);
        self.candidates.push((similarity, is_proposed, Reverse(pair)));
    }

    /// Tries the best candidate, and says whether there was one.
    fn try_next(&mut self) -> bool {
        let Some((expected, is_proposed, Reverse(pair))) = self.candidates.pop() else {
            return false;
        };
        if !self.matching.is_free(pair) {
            return true;
        }
        // Pairs matched since this one was queued may speak against it.
        let similarity = self.matching.similarity(self.machines, pair);
        if similarity < expected {
            self.candidates.push((similarity, is_proposed, Reverse(pair)));
        } else if is_proposed || similarity >= ALIKE {
            self.matching.set(pair, true);
            self.matched += 1;
            for input in self.machines.first.inputs().iter() {
                let next = self.machines.successors(pair, input);
                if self.matching.is_free(next) && self.proposed.insert(next) {
                    self.queue(next, true);
                }
            }
        }
        true
    }
}

impl Matching {
    /// The state of the second machine that is matched with this state of the first.
    pub(super) fn partner(&self, state: StateId) -> Option<StateId> {
        *self.0[0].get(state.index())?
    }

    /// Whether the two states are matched, or are both missing.
    pub(super) fn contains(&self, pair: [StateId; 2]) -> bool {
        pair == [StateId::SINK; 2] || self.partner(pair[0]) == Some(pair[1])
    }

    pub(super) fn unmatched(&self, side: usize) -> impl Iterator<Item = StateId> {
        self.0[side].iter().positions(Option::is_none).map(StateId::new)
    }

    fn is_free(&self, pair: [StateId; 2]) -> bool {
        (0..2).all(|side| self.0[side].get(pair[side].index()) == Some(&None))
    }

    fn set(&mut self, pair: [StateId; 2], is_matched: bool) {
        self.0[0][pair[0].index()] = is_matched.then_some(pair[1]);
        self.0[1][pair[1].index()] = is_matched.then_some(pair[0]);
    }

    /// The share of nearby outputs and targets that would agree if the matching grew from `start`,
    /// out of [`SAME`]. Nearer ones weigh more. The matching does grow, and is then put back.
    fn similarity(&mut self, machines: &Pairing<'_>, start: [StateId; 2]) -> u32 {
        let inputs = machines.first.inputs();
        let mut pairs = vec![start];
        self.set(start, true);
        let (mut agreed, mut total) = (0.0, 0.0);
        let mut count = |agrees: bool, weight: f64| {
            total += weight;
            agreed += if agrees { weight } else { 0.0 };
        };
        count(machines.states_agree(start), 1.0);
        for visited in 0..LOOKAHEAD.div_ceil(inputs.len().max(1)) {
            let Some(&pair) = pairs.get(visited) else { break };
            let weight = 1.0 / (visited + 1) as f64;
            for input in inputs.iter() {
                let next = machines.successors(pair, input);
                if next == [StateId::SINK; 2] {
                    continue;
                }
                if self.is_free(next) {
                    self.set(next, true);
                    pairs.push(next);
                }
                count(self.contains(next), weight);
                count(machines.step(pair, input).is_some(), weight);
            }
        }
        pairs.into_iter().for_each(|pair| self.set(pair, false));
        (agreed / total * f64::from(SAME)) as u32
    }
}
