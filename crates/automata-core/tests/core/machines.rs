use std::iter::repeat_n;

use automata_core::random::RandomMachine;
use automata_core::{
    Alphabet, Error, ExactOracle, Frequencies, Kind, Machine, Output, Query, Signature, Simulator,
    StateId, Symbol, System, Word,
};
use fastrand::Rng;
use itertools::Itertools;

/// Small machines of every kind; with an odd seed, some transitions are missing.
pub(crate) fn machines() -> impl Iterator<Item = Machine> {
    Kind::ALL.iter().cartesian_product(0..100).map(|(&kind, seed)| {
        let mut rng = Rng::with_seed(seed);
        let mut machine = RandomMachine::new(kind, rng.usize(1..7), 2).generate(seed);
        for transition in machine.transitions().collect_vec() {
            if seed % 2 == 1 && rng.u8(..4) == 0 {
                machine.set_successor(transition.from, transition.input, StateId::SINK).unwrap();
            }
        }
        machine
    })
}

fn words(machine: &Machine, longest: usize) -> impl Iterator<Item = Word> + use<> {
    let inputs = machine.inputs().iter();
    (0..=longest).flat_map(move |length| repeat_n(inputs.clone(), length).multi_cartesian_product())
}

fn shown<'a>(machine: &'a Machine, state: StateId, word: &[Symbol]) -> &'a str {
    machine.outputs().name(machine.output_from(state, word))
}

fn behaviour(machine: &Machine, state: StateId) -> Vec<&str> {
    words(machine, 7).map(|word| shown(machine, state, &word)).collect()
}

#[test]
fn minimising_keeps_the_behaviour_and_leaves_no_two_states_alike() {
    for machine in machines() {
        let minimal = machine.minimize();
        assert_eq!(behaviour(&minimal, minimal.initial()), behaviour(&machine, machine.initial()));
        assert!(minimal.states().map(|state| behaviour(&minimal, state)).all_unique());
        assert_eq!(minimal.minimize(), minimal);
        assert_eq!(minimal.canonical(), minimal);
    }
}

#[test]
fn a_dfa_keeps_its_dead_state_only_if_it_is_complete() {
    let mut only_empty_word = Machine::new(Signature::dfa(["a"]), Output::ACCEPT);
    let dead = only_empty_word.add_state(Output::REJECT);
    only_empty_word.set_successor(StateId::INITIAL, Symbol::new(0), dead).unwrap();
    assert_eq!(only_empty_word.minimize().state_count(), 1);
    assert_eq!(only_empty_word.complete().minimize().state_count(), 2);
}

#[test]
fn completing_a_moore_or_mealy_machine_is_undone_by_minimising() {
    for machine in machines().filter(|machine| machine.kind() != Kind::Dfa) {
        assert!(machine.complete().is_complete());
        assert_eq!(machine.complete().minimize(), machine.minimize());
    }
}

#[test]
fn the_difference_is_the_shortlex_least() {
    for (first, second) in machines().tuple_windows().filter(|(a, b)| a.kind() == b.kind()) {
        let differs = |word: &Word| {
            shown(&first, first.initial(), word) != shown(&second, second.initial(), word)
        };
        let found = first.difference(&second).unwrap();
        let found = found.map(|difference| first.inputs().word(difference.word).unwrap());
        assert_eq!(found, words(&first, 12).find(differs));
    }
}

#[test]
fn a_simulator_answers_as_its_machine_does_wherever_a_word_is_cut() {
    for machine in machines() {
        let foreign = vec![Symbol::new(0), Symbol::new(7), Symbol::new(1)];
        let mut simulator = Simulator::new(machine.clone());
        for word in words(&machine, 4).chain([foreign]) {
            let cuts = (0..=word.len()).map(|cut| Query::new(&word[..cut], &word[cut..]));
            let mut answers = vec![simulator.run(&word).unwrap()];
            simulator.answer(&cuts.collect_vec(), &mut answers).unwrap();
            assert_eq!(answers, vec![machine.output(&word); word.len() + 2]);
        }
    }
}

#[test]
fn machines_are_compared_by_name() {
    let machine = RandomMachine::new(Kind::Mealy, 20, 3).outputs(4).generate(1);
    let reordered = machine.with_inputs(&Alphabet::from(["i2", "i0", "i1"]));
    assert_eq!(machine.difference(&reordered).unwrap(), None);
    let narrower = machine.with_inputs(&Alphabet::from(["i0", "i1"]));
    let difference = machine.difference(&narrower).unwrap().unwrap();
    assert_eq!((difference.word, &difference.outputs[1][..]), (vec!["i2".to_owned()], "⊥"));
    let dfa = RandomMachine::new(Kind::Dfa, 2, 3).generate(1);
    assert!(matches!(machine.difference(&dfa), Err(Error::KindMismatch(..))));
}

#[test]
fn a_resumed_search_finds_what_a_fresh_one_does() {
    for (&kind, seed) in Kind::ALL.iter().cartesian_product(0..20) {
        let mut rng = Rng::with_seed(seed);
        let target = RandomMachine::new(kind, 40, rng.usize(1..4)).generate(seed);
        let transitions = target.transitions().collect_vec();
        let mut hypothesis = target.clone();
        hypothesis.track_changes();
        let mut oracle = ExactOracle::new(target.clone());
        let mut spoiled = Vec::new();
        for _ in 0..150 {
            if spoiled.len() < 4 && rng.bool() {
                let right = transitions[rng.usize(..transitions.len())];
                let wrong = StateId::new(rng.usize(..40));
                hypothesis.set_successor(right.from, right.input, wrong).unwrap();
                spoiled.push(right);
            } else if let Some(right) = spoiled.pop() {
                hypothesis.set_successor(right.from, right.input, right.to).unwrap();
            }
            let fresh = ExactOracle::new(target.clone()).difference(&hypothesis.clone());
            assert_eq!(oracle.difference(&hypothesis).unwrap(), fresh.unwrap());
        }
    }
}

#[test]
fn foreign_states_and_symbols_are_errors_or_lead_to_the_sink() {
    let mut machine = RandomMachine::new(Kind::Mealy, 3, 2).generate(0);
    let (state, input) = (StateId::new(3), Symbol::new(2));
    assert_eq!(machine.step(machine.initial(), input), (StateId::SINK, Output::UNDEFINED));
    assert_eq!(machine.step(state, Symbol::new(0)), (StateId::SINK, Output::UNDEFINED));
    assert!(machine.set_successor(StateId::INITIAL, input, StateId::INITIAL).is_err());
    assert!(machine.set_successor(StateId::INITIAL, Symbol::new(0), state).is_err());
}

#[test]
fn a_machine_without_inputs_minimises() {
    for &kind in Kind::ALL {
        let machine = Machine::new(Signature::new(kind, Alphabet::new()), Output::UNDEFINED);
        assert_eq!(machine.minimize(), machine);
    }
}

#[test]
fn frequencies_last_until_a_state_or_a_transition_comes_or_goes() {
    let mut machine = Machine::new(Signature::dfa(["a", "b"]), Output::ACCEPT);
    let (start, end) = (StateId::INITIAL, machine.add_state(Output::REJECT));
    machine.set_successor(start, Symbol::new(0), end).unwrap();
    let mut counts = Frequencies::zeros(&machine);
    (counts.ends[0], counts.transitions[0]) = (1, 1);
    machine.set_frequencies(counts).unwrap();
    for (input, to, lasts) in [(0, start, true), (0, StateId::SINK, false), (1, end, false)] {
        let mut changed = machine.clone();
        changed.set_successor(start, Symbol::new(input), to).unwrap();
        assert_eq!(changed.frequencies().is_some(), lasts);
    }
    assert!(machine.complete().frequencies().is_none());
}
