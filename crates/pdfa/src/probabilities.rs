//! Smoothed probabilities, which give every word some and sum to one.
//!
//! Each state keeps a share for the events that it has never seen. As in Good and Turing's estimate,
//! that share grows with the number of events that it has seen once. It goes mostly to events that
//! other states have seen once, since those can come anywhere, as in Kneser and Ney's smoothing.

use automata_core::{Frequencies, Machine, StateId, Symbol};

/// Every state and every event counts as having this many more singletons.
const PRIOR: f64 = 0.5;

/// What a word does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Input(Symbol),
    End,
    /// Any symbol that the model has never seen.
    Unknown,
}

impl Next {
    fn index(self) -> usize {
        match self {
            Self::End => 0,
            Self::Unknown => 1,
            Self::Input(input) => input.index() + 2,
        }
    }
}

/// The counts of one state, or of one event in all states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals {
    pub(crate) sum: f64,
    /// How many of the counts are one, and the prior.
    pub(crate) singletons: f64,
}

/// The probability of an event with this count in a state. If that is zero, the event gets this
/// `share` of what the state keeps.
pub(crate) fn probability(state: Totals, count: u32, share: f64) -> f64 {
    let whole = state.sum + state.singletons;
    if count == 0 { share * state.singletons / whole } else { f64::from(count) / whole }
}

#[derive(Debug)]
pub(crate) struct Probabilities<'a> {
    pub(crate) machine: &'a Machine,
    pub(crate) frequencies: &'a Frequencies,
    pub(crate) states: Vec<Totals>,
    events: Vec<Totals>,
    /// For each state, the events that it has seen.
    pub(crate) seen: Vec<Vec<Next>>,
    /// For each state, the singletons of all events that it has not seen.
    pub(crate) unseen: Vec<f64>,
    /// The sum of all counts and of the events' priors.
    all: f64,
    /// For each event, its highest count in a state and where it leads from there.
    usual: Vec<(u32, StateId)>,
}

impl<'a> Probabilities<'a> {
    pub(crate) fn new(machine: &'a Machine, frequencies: &'a Frequencies) -> Self {
        let (width, empty) = (machine.inputs().len() + 2, Totals { sum: 0.0, singletons: PRIOR });
        let (states, events) = (vec![empty; machine.state_count()], vec![empty; width]);
        let usual = vec![(0, StateId::INITIAL); width];
        let (seen, unseen, all) = Default::default();
        let mut new = Self { machine, frequencies, states, events, seen, unseen, all, usual };
        for state in machine.states() {
            let events = machine.inputs().iter().map(Next::Input).chain([Next::End]);
            let seen: Vec<_> = events.filter(|&next| new.count(state, next) > 0).collect();
            for &next in &seen {
                let count = new.count(state, next);
                for totals in [&mut new.states[state.index()], &mut new.events[next.index()]] {
                    totals.sum += f64::from(count);
                    totals.singletons += f64::from(count == 1);
                }
                if let (Next::Input(input), true) = (next, count > new.usual[next.index()].0) {
                    new.usual[next.index()] = (count, machine.successor(state, input));
                }
            }
            new.seen.push(seen);
        }
        new.all = new.events.iter().map(|event| event.sum + PRIOR).sum();
        let singletons: f64 = new.events.iter().map(|event| event.singletons).sum();
        let unseen = |seen: &Vec<Next>| {
            singletons - seen.iter().map(|&next| new.totals(next).singletons).sum::<f64>()
        };
        new.unseen = new.seen.iter().map(unseen).collect();
        new
    }

    pub(crate) fn totals(&self, next: Next) -> Totals {
        self.events[next.index()]
    }

    pub(crate) fn count(&self, state: StateId, next: Next) -> u32 {
        match next {
            Next::Input(input) => {
                self.frequencies.transitions[self.machine.transition_index(state, input)]
            }
            Next::End => self.frequencies.ends[state.index()],
            Next::Unknown => 0,
        }
    }

    /// For each of these events, the state that it meets and its probability.
    ///
    /// A word that has left the machine goes on in the state that its last input most often leads
    /// to. That is only a guess, so from then on half of each probability is the event's frequency.
    pub(crate) fn run(
        &self,
        events: impl Iterator<Item = Next>,
    ) -> impl Iterator<Item = (StateId, f64)> {
        events.scan((StateId::INITIAL, false), |(state, has_left), next| {
            let (from, count, event) = (*state, self.count(*state, next), self.totals(next));
            let own = probability(
                self.states[from.index()],
                count,
                event.singletons / self.unseen[from.index()],
            );
            let mixed = if *has_left { (own + (event.sum + PRIOR) / self.all) / 2.0 } else { own };
            *has_left |= count == 0;
            if let Next::Input(input) = next {
                *state = if count > 0 {
                    self.machine.successor(from, input)
                } else {
                    self.usual[next.index()].1
                };
            }
            Some((from, mixed))
        })
    }
}
