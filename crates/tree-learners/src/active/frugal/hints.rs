//! Where a transition probably leads, judged by the transitions that are known.
//!
//! Each *hint* points at one state. How far a combination of hints can be trusted is counted on the
//! system at hand, so on a random machine they soon weigh nothing.

use automata_core::{Machine, Output, StateId, Symbol};
use rustc_hash::FxHashMap;

use crate::active::basis::Edge;

const HINTS: usize = 8;

/// How often each hint is taken to be right before anything is counted, in the order of
/// [`Hints::hinted_targets`].
const PRIORS: [f64; HINTS] = [0.12, 0.12, 0.12, 0.12, 0.12, 0.12, 0.4, 0.45];
/// The number of counted cases that a prior is worth.
const PRIOR_STRENGTH: f64 = 4.0;

/// The state that each hint points at, or [`StateId::SINK`].
#[derive(Clone, Copy, Debug)]
pub(super) struct HintedTargets([StateId; HINTS]);

impl HintedTargets {
    pub(super) const NONE: Self = Self([StateId::SINK; HINTS]);

    /// Each state pointed at, once.
    pub(super) fn states(self) -> impl Iterator<Item = StateId> {
        let is_first = move |&(i, state): &(usize, StateId)| !self.0[..i].contains(&state);
        let distinct = self.0.into_iter().enumerate().filter(is_first).map(|(_, state)| state);
        distinct.filter(|&state| state != StateId::SINK)
    }

    /// The hints that point at a state, as bits.
    fn combination(&self, state: StateId) -> usize {
        self.0.iter().rev().fold(0, |bits, &hinted| bits << 1 | usize::from(hinted == state))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    offered: u32,
    right: u32,
}

#[derive(Clone, Copy, Debug)]
struct Decision {
    hinted_targets: HintedTargets,
    doubt: f32,
}

/// Where transitions with something in common have led of late.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Destination {
    #[default]
    Stays,
    GoesTo(StateId),
}

#[derive(Debug)]
pub(super) struct Hints {
    enabled: bool,
    /// For each combination of hints. That of no hint counts only the first target of a transition.
    records: [Record; 1 << HINTS],
    decisions: Vec<Option<Decision>>,
    /// For each state, the one that it was mistaken for before it was found.
    mistaken_for: Vec<StateId>,
    by_label: FxHashMap<(Symbol, Output), Vote>,
    by_source: FxHashMap<(StateId, Output), Vote>,
    by_output: FxHashMap<Output, Vote>,
    /// The newest state that was mistaken for each state.
    newest_split: Vec<StateId>,
}

impl Hints {
    pub(super) fn new(enabled: bool) -> Self {
        let (decisions, by_label, by_source, by_output) = Default::default();
        let newest_split = vec![StateId::SINK];
        let (records, mistaken_for) = ([Record::default(); 1 << HINTS], vec![StateId::SINK]);
        Self {
            enabled,
            records,
            decisions,
            mistaken_for,
            by_label,
            by_source,
            by_output,
            newest_split,
        }
    }

    /// Gives no hints from now on.
    pub(super) fn switch_off(&mut self) {
        self.enabled = false;
    }

    /// The hints for a transition that shows `output`. Its present target counts only if it is
    /// `still_possible`, which means that the transition is not apart from it.
    pub(super) fn hinted_targets(
        &self,
        machine: &Machine,
        (from, input): Edge,
        output: Output,
        still_possible: bool,
    ) -> HintedTargets {
        if !self.enabled {
            return HintedTargets::NONE;
        }
        let follow = |vote: Option<&Vote>| match vote.map(|vote| vote.leader) {
            Some(Destination::Stays) => from,
            Some(Destination::GoesTo(state)) => state,
            None => StateId::SINK,
        };
        let newest_split =
            |state: StateId| self.newest_split.get(state.index()).copied().unwrap_or(StateId::SINK);
        let similar_state = self.mistaken_for[from.index()];
        let like_similar = match machine.step(similar_state, input) {
            (_, shown) if shown != output => StateId::SINK,
            (to, _) if to == similar_state => from,
            (to, _) => to,
        };
        let present = machine.successor(from, input);
        HintedTargets([
            from,
            like_similar,
            if like_similar == from { StateId::SINK } else { newest_split(like_similar) },
            follow(self.by_label.get(&(input, output))),
            follow(self.by_source.get(&(from, output))),
            follow(self.by_output.get(&output)),
            if still_possible { present } else { StateId::SINK },
            newest_split(present),
        ])
    }

    /// The odds that the transition leads to `state`, among this many states.
    pub(super) fn odds(
        &self,
        hinted_targets: &HintedTargets,
        state: StateId,
        states: usize,
    ) -> f64 {
        let unhinted = 1.0 / states as f64;
        let combination = hinted_targets.combination(state);
        if combination == 0 {
            return unhinted;
        }
        let Record { offered, right } = self.records[combination];
        let hints = (0..HINTS).filter(|hint| combination >> hint & 1 == 1);
        let prior = hints.map(|hint| PRIORS[hint]).sum::<f64>().min(0.9);
        let odds = (f64::from(right) + PRIOR_STRENGTH * prior)
            / (f64::from(offered - right) + PRIOR_STRENGTH * (1.0 - prior));
        odds.max(unhinted)
    }

    /// The share of the transitions that led where no hint pointed when they were first seen.
    pub(super) fn unhinted_share(&self) -> f64 {
        f64::from(self.records[0].right) / f64::from(self.records[0].offered + 1)
    }

    /// How likely the transition's target was to be wrong when it was chosen.
    pub(super) fn doubt(&self, machine: &Machine, (from, input): Edge) -> f64 {
        let decision = self.decisions.get(machine.transition_index(from, input)).copied().flatten();
        decision.map_or(1.0, |decision| decision.doubt.into())
    }

    /// Notes that a transition, which `machine` still shows as it was, will lead to `to`.
    pub(super) fn decide(
        &mut self,
        machine: &Machine,
        (from, input): Edge,
        hinted_targets: HintedTargets,
        (to, output): (StateId, Output),
        doubt: f64,
    ) {
        let slot = machine.transition_index(from, input);
        self.decisions.resize(self.decisions.len().max(slot + 1), None);
        let before = machine.successor(from, input);
        if before == StateId::SINK {
            self.records[0].offered += 1;
            self.records[0].right += u32::from(hinted_targets.combination(to) == 0);
        }
        // An earlier decision was counted as right, and may not have been.
        if let Some(Decision { hinted_targets: earlier, .. }) = self.decisions[slot] {
            for state in earlier.states() {
                let record = &mut self.records[earlier.combination(state)];
                record.right = record.right + u32::from(state == to) - u32::from(state == before);
            }
        }
        for state in hinted_targets.states() {
            let record = &mut self.records[hinted_targets.combination(state)];
            record.offered += 1;
            record.right += u32::from(state == to);
        }
        self.decisions[slot] = Some(Decision { hinted_targets, doubt: doubt as f32 });
        if before != to && self.enabled {
            let destination = if to == from { Destination::Stays } else { Destination::GoesTo(to) };
            self.by_label.entry((input, output)).or_default().cast(destination);
            self.by_source.entry((from, output)).or_default().cast(destination);
            self.by_output.entry(output).or_default().cast(destination);
        }
    }

    /// Notes a new state, which was mistaken for `similar_state`.
    pub(super) fn add_state(&mut self, similar_state: StateId) {
        if let Some(newest_split) = self.newest_split.get_mut(similar_state.index()) {
            *newest_split = StateId::new(self.mistaken_for.len());
        }
        self.mistaken_for.push(similar_state);
        self.newest_split.push(StateId::SINK);
    }
}

/// Boyer and Moore's majority vote, with a short memory.
#[derive(Clone, Copy, Debug, Default)]
struct Vote {
    leader: Destination,
    lead: u8,
}

impl Vote {
    const GREATEST_LEAD: u8 = 3;

    fn cast(&mut self, destination: Destination) {
        if self.leader == destination {
            self.lead = (self.lead + 1).min(Self::GREATEST_LEAD);
        } else if self.lead > 1 {
            self.lead -= 1;
        } else {
            *self = Self { leader: destination, lead: 1 };
        }
    }
}
