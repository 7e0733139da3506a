//! Machines whose words are as long as they have states. Anything quadratic would not end here.

use automata_core::{
    Budget, Counterexample, EquivalenceOracle, Error, Limit, Machine, Output, Signature, Simulator,
    StateId, Supervisor, Symbol, Teacher,
};
use oracles::fingerprint;
use oracles::testing::{Auto, Conformance, RandomWp, shorten};

const STATES: usize = 30_000;

/// A DFA over `a` and `b` that accepts once it has counted one of them to `states - 1`.
fn chain(states: usize, counted: usize) -> Machine {
    let mut machine = Machine::new(Signature::dfa(["a", "b"]), Output::REJECT);
    for state in (0..states).map(StateId::new) {
        let left = states - 1 - state.index();
        let next = if left > 0 { machine.add_state((left == 1).into()) } else { state };
        machine.set_successor(state, Symbol::new(counted), next).unwrap();
        machine.set_successor(state, Symbol::new(1 - counted), state).unwrap();
    }
    machine
}

#[test]
fn every_tester_gets_to_its_first_tests() {
    let model = chain(STATES, 0);
    let testers: [Box<dyn EquivalenceOracle>; 4] = [
        Box::new(Auto::new(0).earlier_models([model.clone()])),
        Box::new(RandomWp::new(0)),
        Box::new(Conformance::w(2)),
        Box::new(Conformance::wp(2)),
    ];
    for mut tester in testers {
        let mut system = Simulator::new(model.clone());
        let supervisor = Supervisor::default().with_budget(Budget::default().max_queries(5));
        let mut teacher = Teacher::supervised(&mut system, supervisor);
        let found = tester.find_counterexample(&model, &mut teacher);
        assert!(matches!(found, Err(Error::Stopped(Limit::Queries))), "{found:?}");
    }
}

#[test]
fn shortening_a_long_word_asks_a_limited_number_of_inputs() {
    let mut system = Simulator::new(chain(STATES + 1, 0));
    let mut teacher = Teacher::new(&mut system);
    let failure = Counterexample::new(vec![Symbol::new(0); STATES - 1], Output::REJECT);
    let short = shorten(&chain(STATES, 0), &mut teacher, failure).unwrap();
    assert_eq!(short.word.len(), STATES - 1);
    assert!(teacher.statistics().cost().symbols <= 2_000_000);
}

#[test]
fn chains_of_different_inputs_are_told_apart_by_one_word() {
    let models = [chain(STATES, 0), chain(STATES, 1)];
    let difference = models[0].difference(&models[1]).unwrap().unwrap();
    assert_eq!(difference.word, vec!["a"; STATES - 1]);
    let mut system = Simulator::new(models[1].clone());
    let found = fingerprint(&models, &mut Teacher::new(&mut system)).unwrap();
    assert_eq!((found.survivors, found.answers.len()), (vec![vec![1]], 1));
}
