//! Where a transition probably leads, judged by the transitions that are known.
//!
//! Each *hint* points at one state. How far a combination of hints can be trusted is counted on the
//! system at hand, so on a random machine they soon weigh nothing.

use automata_core::{Machine, Output, StateId, Symbol};
use rustc_hash::FxHashMap;

use crate::active::basis::Edge;
use crate::active::fold::slot;

const HINTS: usize = 8;

/// How often each hint is taken to be right before anything is counted, in the order of
/// [`Hints::pointers`].
const PRIORS: [f64; HINTS] = [0.12, 0.12, 0.12, 0.12, 0.12, 0.12, 0.4, 0.45];
/// The number of counted cases that a prior is worth.
const PRIOR_STRENGTH: f64 = 4.0;

/// The state that each hint points at, or [`StateId::SINK`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Pointers([StateId; HINTS]);

impl Pointers {
    const NONE: Self = Self([StateId::SINK; HINTS]);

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
    pointers: Pointers,
    doubt: f32,
}

/// Where transitions with something in common have led of late.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Habit {
    #[default]
    Stays,
    GoesTo(StateId),
}

#[derive(Debug)]
pub(super) struct Hints {
    enabled: bool,
    /// For each combination of hints. The empty one is counted on first sight only.
    records: [Record; 1 << HINTS],
    decisions: Vec<Option<Decision>>,
    /// For each state, the one that it was mistaken for before it was found.
    twins: Vec<StateId>,
    by_label: FxHashMap<(Symbol, Output), Vote>,
    by_source: FxHashMap<(StateId, Output), Vote>,
    by_output: FxHashMap<Output, Vote>,
    /// The newest state that was mistaken for each state.
    offspring: Vec<StateId>,
}

impl Hints {
    pub(super) fn new(enabled: bool) -> Self {
        let (decisions, by_label, by_source, by_output) = Default::default();
        let offspring = vec![StateId::SINK];
        let (records, twins) = ([Record::default(); 1 << HINTS], vec![StateId::SINK]);
        Self { enabled, records, decisions, twins, by_label, by_source, by_output, offspring }
    }

    /// The hints for a transition that shows `output`. Its present target counts only if it is
    /// still `standing`.
    pub(super) fn pointers(
        &self,
        machine: &Machine,
        (from, input): Edge,
        output: Output,
        standing: bool,
    ) -> Pointers {
        if !self.enabled {
            return Pointers::NONE;
        }
        let follow = |vote: Option<&Vote>| match vote.map(|vote| vote.leader) {
            Some(Habit::Stays) => from,
            Some(Habit::GoesTo(state)) => state,
            None => StateId::SINK,
        };
        let offspring =
            |state: StateId| self.offspring.get(state.index()).copied().unwrap_or(StateId::SINK);
        let twin = self.twins[from.index()];
        let like_twin = match machine.step(twin, input) {
            (_, shown) if shown != output => StateId::SINK,
            (to, _) if to == twin => from,
            (to, _) => to,
        };
        let present = machine.successor(from, input);
        Pointers([
            from,
            like_twin,
            if like_twin == from { StateId::SINK } else { offspring(like_twin) },
            follow(self.by_label.get(&(input, output))),
            follow(self.by_source.get(&(from, output))),
            follow(self.by_output.get(&output)),
            if standing { present } else { StateId::SINK },
            offspring(present),
        ])
    }

    /// The odds that the transition leads to `state`, among this many states.
    pub(super) fn odds(&self, pointers: &Pointers, state: StateId, states: usize) -> f64 {
        let unhinted = 1.0 / states as f64;
        let combination = pointers.combination(state);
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
        let decision = self.decisions.get(slot(machine, from, input)).copied().flatten();
        decision.map_or(1.0, |decision| decision.doubt.into())
    }

    /// Notes that a transition, which `machine` still shows as it was, will lead to `to`.
    pub(super) fn decide(
        &mut self,
        machine: &Machine,
        (from, input): Edge,
        pointers: Pointers,
        (to, output): (StateId, Output),
        doubt: f64,
    ) {
        let slot = slot(machine, from, input);
        self.decisions.resize(self.decisions.len().max(slot + 1), None);
        let before = machine.successor(from, input);
        if before == StateId::SINK {
            self.records[0].offered += 1;
            self.records[0].right += u32::from(pointers.combination(to) == 0);
        }
        // An earlier decision was counted as right, and may not have been.
        if let Some(Decision { pointers: earlier, .. }) = self.decisions[slot] {
            for state in earlier.states() {
                let record = &mut self.records[earlier.combination(state)];
                record.right = record.right + u32::from(state == to) - u32::from(state == before);
            }
        }
        for state in pointers.states() {
            let record = &mut self.records[pointers.combination(state)];
            record.offered += 1;
            record.right += u32::from(state == to);
        }
        self.decisions[slot] = Some(Decision { pointers, doubt: doubt as f32 });
        if before != to {
            let habit = if to == from { Habit::Stays } else { Habit::GoesTo(to) };
            self.by_label.entry((input, output)).or_default().cast(habit);
            self.by_source.entry((from, output)).or_default().cast(habit);
            self.by_output.entry(output).or_default().cast(habit);
        }
    }

    /// Notes a new state, which was mistaken for `twin`.
    pub(super) fn add_state(&mut self, twin: StateId) {
        if let Some(offspring) = self.offspring.get_mut(twin.index()) {
            *offspring = StateId::new(self.twins.len());
        }
        self.twins.push(twin);
        self.offspring.push(StateId::SINK);
    }
}

/// Boyer and Moore's majority vote, with a short memory.
#[derive(Clone, Copy, Debug, Default)]
struct Vote {
    leader: Habit,
    lead: u8,
}

impl Vote {
    const GREATEST_LEAD: u8 = 3;

    fn cast(&mut self, habit: Habit) {
        if self.leader == habit {
            self.lead = (self.lead + 1).min(Self::GREATEST_LEAD);
        } else if self.lead > 1 {
            self.lead -= 1;
        } else {
            *self = Self { leader: habit, lead: 1 };
        }
    }
}
