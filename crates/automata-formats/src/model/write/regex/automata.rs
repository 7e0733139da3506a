//! DFAs that are related to a given one, and may have a shorter expression.

use std::hash::Hash;

use automata_core::{Machine, Output, StateId, Symbol};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// Bounds the states of a related DFA times the transitions of the given one.
const MOST_WORK: usize = 10_000_000;
/// A related DFA is given up when it has this many times the states of the given one.
const GROWTH: usize = 20;

pub(super) fn accepts(machine: &Machine, state: StateId) -> bool {
    machine.state_output(state) == Output::ACCEPT
}

/// The DFA of the accepted words, read backwards.
pub(super) fn reversal(machine: &Machine) -> Option<Machine> {
    let accepting = machine.states().map(|state| accepts(machine, state)).collect_vec();
    let step = |set: &Vec<bool>, input| {
        let leads_in = |state| set.get(machine.successor(state, input).index()) == Some(&true);
        machine.states().map(leads_in).collect()
    };
    explore(machine, accepting, step, |set| set[0])
}

/// Splits the language into `before* core after*`. Returns the DFA of the core, and the inputs that
/// keep any accepted word accepted when put before it, or after it. The core is the accepted words
/// that are no other one with such an input added.
pub(super) fn core(machine: &Machine) -> Option<(Machine, [Vec<Symbol>; 2])> {
    if most_states(machine) < machine.state_count() {
        return None;
    }
    let (start, inputs) = (machine.initial(), machine.inputs().iter());
    let accepting = machine.states().filter(|&state| accepts(machine, state)).collect_vec();
    // Many inputs lead to the same state, which is then searched once.
    let seconds = inputs.clone().map(|input| machine.successor(start, input)).unique();
    let wider: FxHashSet<_> = seconds.filter(|&second| includes(machine, second, start)).collect();
    let may_precede = |&input: &Symbol| wider.contains(&machine.successor(start, input));
    let may_follow = |&input: &Symbol| {
        accepting.iter().all(|&state| accepts(machine, machine.successor(state, input)))
    };
    let before = inputs.clone().filter(may_precede).collect_vec();
    let after = inputs.filter(may_follow).collect_vec();
    if before.is_empty() && after.is_empty() {
        return None;
    }
    // A state holds where the word leads, where it leads without the first input if that is
    // padding, and whether its last input is padding after an accepted word.
    let step = |&(whole, tail, _): &(StateId, Option<StateId>, bool), input| {
        let tail = match tail {
            Some(tail) => machine.successor(tail, input),
            None if before.binary_search(&input).is_ok() => start,
            None => StateId::SINK,
        };
        let is_padded = accepts(machine, whole) && after.binary_search(&input).is_ok();
        (machine.successor(whole, input), Some(tail), is_padded)
    };
    let is_core = |&(whole, tail, is_padded): &(StateId, Option<StateId>, bool)| {
        accepts(machine, whole) && !is_padded && !tail.is_some_and(|tail| accepts(machine, tail))
    };
    Some((explore(machine, (start, None, false), step, is_core)?, [before, after]))
}

/// Whether every word that is accepted from `smaller` is accepted from `larger`. The answer is no if
/// finding out is too much work.
fn includes(machine: &Machine, larger: StateId, smaller: StateId) -> bool {
    let (mut pending, mut seen) = (vec![[larger, smaller]], FxHashSet::default());
    while let Some(pair) = pending.pop() {
        let is_too_much = seen.len() > most_states(machine);
        if is_too_much || accepts(machine, pair[1]) && !accepts(machine, pair[0]) {
            return false;
        } else if seen.insert(pair) {
            let inputs = machine.inputs().iter();
            pending.extend(inputs.map(|input| pair.map(|state| machine.successor(state, input))));
        }
    }
    true
}

/// The most states of a DFA that is related to this one.
fn most_states(machine: &Machine) -> usize {
    let transitions = machine.state_count() * machine.inputs().len().max(1);
    (GROWTH * machine.state_count()).min(MOST_WORK / transitions)
}

/// The minimal DFA whose states are the values that `step` reaches from `start`.
fn explore<S: Clone + Eq + Hash>(
    like: &Machine,
    start: S,
    step: impl Fn(&S, Symbol) -> S,
    is_accepting: impl Fn(&S) -> bool,
) -> Option<Machine> {
    let mut machine = Machine::new(like.signature().clone(), is_accepting(&start).into());
    let mut states = FxHashMap::from_iter([(start.clone(), machine.initial())]);
    let mut pending = vec![(start, machine.initial())];
    while let Some((value, from)) = pending.pop() {
        for input in like.inputs().iter() {
            let to = *states.entry(step(&value, input)).or_insert_with_key(|next| {
                let to = machine.add_state(is_accepting(next).into());
                pending.push((next.clone(), to));
                to
            });
            machine.set_successor(from, input, to).ok()?;
            if states.len() > most_states(like) {
                return None;
            }
        }
    }
    Some(machine.minimize())
}
