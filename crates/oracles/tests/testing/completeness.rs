use automata_core::random::RandomMachine;
use automata_core::{ClosureSystem, EquivalenceOracle, Kind, Machine, StateId, Symbol, Teacher};
use fastrand::Rng;
use itertools::iproduct;
use oracles::testing::Conformance;

use crate::test;

/// The model with a chain of copies of its states, behind which one transition is redirected.
fn mutant(model: &Machine, extra_states: usize, rng: &mut Rng) -> Machine {
    let mut mutant = model.clone();
    let input = |rng: &mut Rng| Symbol::new(rng.usize(..model.inputs().len()));
    let mut from = StateId::new(rng.usize(..model.state_count()));
    for _ in 0..extra_states {
        let way_in = input(rng);
        let original = mutant.successor(from, way_in);
        let copy = mutant.add_state(mutant.state_output(original));
        for input in model.inputs().iter() {
            let (to, output) = mutant.step(original, input);
            mutant.set_transition(copy, input, to, output).unwrap();
        }
        mutant.set_successor(from, way_in, copy).unwrap();
        from = copy;
    }
    mutant.set_successor(from, input(rng), StateId::new(rng.usize(..model.state_count()))).unwrap();
    mutant
}

fn cases(extra_states: usize) -> impl Iterator<Item = (Machine, Machine)> {
    iproduct!(Kind::ALL, 0..60).map(move |(&kind, seed)| {
        let mut rng = Rng::with_seed(seed);
        let model = RandomMachine::new(kind, rng.usize(1..12), 2).generate(seed).minimize();
        let mutant = mutant(&model, extra_states, &mut rng);
        (model, mutant)
    })
}

#[test]
fn w_and_wp_fail_exactly_the_mutants_that_differ() {
    for extra in 0..=3 {
        for (model, mutant) in cases(extra) {
            let differs = model.difference(&mutant).unwrap().is_some();
            assert_eq!(test(Conformance::w(extra), &model, &mutant).is_some(), differs);
            assert_eq!(test(Conformance::wp(extra), &model, &mutant).is_some(), differs);
        }
    }
}

#[test]
fn the_guarantee_holds_when_only_the_last_output_is_seen() {
    for (model, mutant) in cases(1).filter(|(model, _)| model.kind() == Kind::Dfa) {
        let accepts = |word: &[&str]| mutant.accepts(&mutant.inputs().word(word).unwrap());
        let mut system = ClosureSystem::dfa(model.inputs().clone(), accepts);
        let found = Conformance::wp(1).find_counterexample(&model, &mut Teacher::new(&mut system));
        assert_eq!(found.unwrap().is_some(), model.difference(&mutant).unwrap().is_some());
    }
}

#[test]
fn too_low_a_bound_misses_some_mutants() {
    let mut differing =
        cases(4).filter(|(model, mutant)| model.difference(mutant).unwrap().is_some());
    assert!(differing.any(|(model, mutant)| test(Conformance::wp(0), &model, &mutant).is_none()));
}

#[test]
fn a_vast_suite_starts_at_once() {
    let [model, other] = [1, 2].map(|seed| RandomMachine::new(Kind::Mealy, 5, 10).generate(seed));
    assert!(test(Conformance::w(50), &model, &other).is_some());
}
