//! The learners that ask a system.

mod shapes;

use automata_core::random::RandomMachine;
use automata_core::{
    ActiveLearner, ExactOracle, Kind, Learned, Machine, Output, Result, Session, Signature,
    Simulator, StateId, Symbol, Teacher,
};
use learner_testkit::{Checks, check_active};
use tree_learners::{Frugal, FrugalOptions, LSharp, Ttt};

fn learn_exactly<L: ActiveLearner>(
    start: impl FnMut(&mut Teacher<'_>) -> Result<L>,
    target: &Machine,
) -> Learned {
    let (mut system, mut oracle) =
        (Simulator::new(target.clone()), ExactOracle::new(target.clone()));
    let learned = Session::new(&mut system, &mut oracle).run(start).unwrap();
    assert_eq!(learned.machine, target.minimize());
    learned
}

#[test]
fn ttt_passes_the_testkit() {
    check_active(Kind::ALL, Ttt::start).unwrap();
}

#[test]
fn lsharp_passes_the_testkit() {
    check_active(Kind::ALL, LSharp::start).unwrap();
}

#[test]
fn frugal_passes_the_testkit() {
    check_active(Kind::ALL, Frugal::start).unwrap();
}

#[test]
fn frugal_passes_the_testkit_from_an_unrelated_model() {
    let start = |teacher: &mut Teacher<'_>| {
        let signature = teacher.signature().clone();
        let shape = RandomMachine::new(signature.kind(), 5, signature.inputs().len()).generate(1);
        let mut earlier = Machine::new(signature, Output::new(0));
        for state in shape.states().skip(1) {
            earlier.add_state(shape.state_output(state));
        }
        for it in shape.transitions() {
            earlier.set_transition(it.from, it.input, it.to, it.output)?;
        }
        Frugal::start_from(teacher, &earlier)
    };
    check_active(Kind::ALL, start).unwrap();
}

#[test]
fn frugal_passes_the_testkit_with_its_parts_switched_off() {
    let mut options = FrugalOptions::default();
    (options.hints, options.guessing, options.shared_tests) = (false, false, false);
    let checks = Checks::new(Kind::ALL).random_targets(5);
    checks.active(move |teacher, _| Frugal::start_with(teacher, options)).unwrap();
}

#[test]
fn machines_large_enough_for_an_index_are_learned() {
    for &kind in Kind::ALL {
        let target = RandomMachine::new(kind, 300, 4).outputs(6).generate(1);
        learn_exactly(Frugal::start, &target);
        learn_exactly(Ttt::start, &target);
    }
}

#[test]
fn a_large_machine_of_loops_is_learned_by_guessing_for_less() {
    // A ring whose states each leave on one input of twenty, and show their number on another.
    let inputs: automata_core::Alphabet = (0..20).map(|input| input.to_string()).collect();
    let mut signature = Signature::new(Kind::Mealy, inputs.clone());
    let outputs: Vec<_> =
        (0..=100).map(|n| signature.intern_output(&n.to_string()).unwrap()).collect();
    let mut ring = Machine::new(signature, Output::UNDEFINED);
    (1..100).for_each(|_| _ = ring.add_state(Output::UNDEFINED));
    for (state, input) in itertools::iproduct!(ring.states(), inputs.iter()) {
        let leaves = input == Symbol::new(1 + state.index() % 19);
        let to = StateId::new((state.index() + usize::from(leaves)) % 100);
        let output = if input.index() == 0 { state.index() } else { 100 };
        ring.set_transition(state, input, to, outputs[output]).unwrap();
    }
    let frugal = learn_exactly(Frugal::start, &ring).statistics.cost().total();
    let ttt = learn_exactly(Ttt::start, &ring).statistics.cost().total();
    assert!(frugal < ttt, "{frugal} against {ttt}");
}
