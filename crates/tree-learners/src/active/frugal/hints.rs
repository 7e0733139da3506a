//! Where a transition probably leads, judged by the transitions that are known.
//!
//! Each *hint* points at one state. How far a combination of hints can be trusted is counted on the
//! system at hand, so on a random machine they soon weigh nothing.

use automata_core::{Machine, Output, StateId, Symbol};
use rustc_hash::FxHashMap;

use crate::active::basis::Edge;
use crate::active::fold::slot;
use crate::active::tune;

const HINTS: usize = 6;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Habit {
    Stays,
    GoesTo(StateId),
}

#[derive(Debug)]
pub(super) struct Hints {
    enabled: bool,
    records: [Record; 1 << HINTS],
    decisions: Vec<Option<Decision>>,
    /// For each state, the one that it was mistaken for before it was found.
    twins: Vec<StateId>,
    by_label: FxHashMap<(Symbol, Output), (Habit, u32)>,
    by_source: FxHashMap<(StateId, Output), (Habit, u32)>,
    by_output: FxHashMap<Output, (Habit, u32)>,
    /// The newest state that was mistaken for each state.
    offspring: FxHashMap<StateId, StateId>,
}

impl Hints {
    pub(super) fn new(enabled: bool) -> Self {
        let (decisions, by_label, by_source, by_output, offspring) = Default::default();
        let (records, twins) = ([Record::default(); 1 << HINTS], vec![StateId::SINK]);
        Self { enabled, records, decisions, twins, by_label, by_source, by_output, offspring }
    }

    pub(super) fn pointers(
        &self,
        machine: &Machine,
        (from, input): Edge,
        output: Output,
    ) -> Pointers {
        if !self.enabled {
            return Pointers::NONE;
        }
        let follow = |habit: Option<&(Habit, u32)>| match habit {
            Some((Habit::Stays, _)) => from,
            Some(&(Habit::GoesTo(state), _)) => state,
            None => StateId::SINK,
        };
        let twin = self.twins[from.index()];
        let like_twin = match machine.step(twin, input) {
            (_, shown) if shown != output => StateId::SINK,
            (to, _) if to == twin => from,
            (to, _) => to,
        };
        let offspring = self.offspring.get(&like_twin).copied().filter(|_| like_twin != from);
        Pointers([
            from,
            like_twin,
            follow(self.by_label.get(&(input, output))),
            follow(self.by_source.get(&(from, output))),
            follow(self.by_output.get(&output)),
            offspring.unwrap_or(StateId::SINK),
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
        let prior = tune("PRIOR", 0.15) * f64::from(combination.count_ones());
        let strength = tune("STRENGTH", 3.0);
        let odds = (f64::from(right) + strength * prior)
            / (f64::from(offered - right) + strength * (1.0 - prior));
        odds.max(unhinted)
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
        edge @ (from, input): Edge,
        (to, output): (StateId, Output),
        doubt: f64,
    ) {
        let (slot, pointers) = (slot(machine, from, input), self.pointers(machine, edge, output));
        self.decisions.resize(self.decisions.len().max(slot + 1), None);
        let earlier = self.decisions[slot].map(|earlier| earlier.pointers);
        let (before, first) = (machine.successor(from, input), earlier.unwrap_or(pointers));
        for state in first.states() {
            let record = &mut self.records[first.combination(state)];
            record.offered += u32::from(earlier.is_none());
            record.right += u32::from(state == to);
            record.right -= u32::from(state == before && earlier.is_some());
        }
        self.decisions[slot] = Some(Decision { pointers: first, doubt: doubt as f32 });
        let habit = if to == from { Habit::Stays } else { Habit::GoesTo(to) };
        vote(self.by_label.entry((input, output)).or_insert((habit, 0)), habit);
        vote(self.by_source.entry((from, output)).or_insert((habit, 0)), habit);
        vote(self.by_output.entry(output).or_insert((habit, 0)), habit);
    }

    pub(super) fn add_state(&mut self, twin: StateId) {
        if twin != StateId::SINK {
            self.offspring.insert(twin, StateId::new(self.twins.len()));
        }
        self.twins.push(twin);
    }
}

/// Boyer and Moore's majority vote, with a short memory.
fn vote((leader, lead): &mut (Habit, u32), habit: Habit) {
    if *leader == habit {
        *lead = (*lead + 1).min(tune("MEMORY", 3.0) as u32);
    } else if *lead > 1 {
        *lead -= 1;
    } else {
        (*leader, *lead) = (habit, 1);
    }
}
