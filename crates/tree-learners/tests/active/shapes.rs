//! Chains, counters and large irregular machines, on which the learners take other paths.

use automata_core::random::RandomMachine;
use automata_core::{
    ActiveLearner, Alphabet, ClosureSystem, Event, ExactOracle, Kind, Machine, Output, RandomWords,
    Result, Session, Signature, Simulator, StateId, Symbol, System, Teacher,
};
use itertools::iproduct;
use tree_learners::{Frugal, LSharp, Ttt};

use crate::learn_exactly;

/// A machine of two inputs, in which only the last state accepts or shows 1.
fn machine(kind: Kind, states: usize, successor: impl Fn(usize, usize) -> usize) -> Machine {
    let mut signature = Signature::new(kind, ["a", "b"].into_iter().collect::<Alphabet>());
    let outputs = match kind {
        Kind::Dfa => [Output::REJECT, Output::ACCEPT],
        _ => ["0", "1"].map(|name| signature.intern_output(name).unwrap()),
    };
    let output = |state| outputs[usize::from(state == states - 1)];
    let mut machine = Machine::new(signature, output(0));
    (1..states).for_each(|state| _ = machine.add_state(output(state)));
    for (from, input) in iproduct!(0..states, 0..2) {
        let to = successor(from, input);
        machine
            .set_transition(StateId::new(from), Symbol::new(input), StateId::new(to), output(to))
            .unwrap();
    }
    machine
}

/// A counter, one that is reset, one that also counts down, and `(ab){n}` with a restart.
fn chains(kind: Kind, states: usize) -> [Machine; 4] {
    let next = |state: usize| (state + 1) % states;
    [
        machine(kind, states, |state, input| [next(state), state][input]),
        machine(kind, states, |state, input| [next(state), 0][input]),
        machine(kind, states, |state, input| [next(state), state.saturating_sub(1)][input]),
        machine(kind, states, |state, input| if input == state % 2 { next(state) } else { 0 }),
    ]
}

/// Learns exactly, and checks that no hypothesis has a state twice.
fn assert_never_too_large<L: ActiveLearner>(
    start: fn(&mut Teacher<'_>) -> Result<L>,
    system: &mut dyn System,
    target: &Machine,
) {
    let (minimal, mut most) = (target.minimize(), 0);
    let mut observer = |event: &Event<'_>, _: &Signature| {
        if let Event::Hypothesis { machine, .. } = event {
            most = machine.state_count().max(most);
        }
    };
    let mut oracle = ExactOracle::new(target.clone());
    let learned = Session::new(system, &mut oracle).with_observer(&mut observer).run(start);
    assert_eq!(learned.unwrap().machine.difference(&minimal).unwrap(), None);
    assert_eq!(most, minimal.state_count());
}

#[test]
fn chains_are_learned_with_no_state_twice() {
    for target in Kind::ALL.iter().flat_map(|&kind| chains(kind, 70)) {
        let system = &mut Simulator::new(target.clone());
        assert_never_too_large(Frugal::start, system, &target);
        assert_never_too_large(LSharp::start, system, &target);
        assert_never_too_large(Ttt::start, system, &target);
    }
}

#[test]
fn a_chain_is_learned_from_whole_words() {
    for target in chains(Kind::Dfa, 60) {
        let accepts = |word: &[&str]| target.accepts(&target.inputs().word(word).unwrap());
        let system = &mut ClosureSystem::dfa(["a", "b"], accepts);
        assert_never_too_large(Frugal::start, system, &target);
    }
}

#[test]
fn a_chain_takes_a_few_queries_for_each_transition() {
    for target in chains(Kind::Dfa, 400) {
        let statistics = learn_exactly(Frugal::start, &target).statistics;
        assert!(statistics.cost().resets < 2 * 800, "{statistics:?}");
        assert!(statistics.rounds < 20, "{statistics:?}");
    }
}

#[test]
fn a_machine_whose_states_nearly_all_look_alike_is_learned() {
    let remainders = machine(Kind::Dfa, 131, |state, input| (2 * state + input) % 131);
    assert_never_too_large(Frugal::start, &mut Simulator::new(remainders.clone()), &remainders);
}

#[test]
fn a_large_irregular_machine_takes_about_two_queries_for_each_transition() {
    for &kind in Kind::ALL {
        let target = RandomMachine::new(kind, 2500, 6).outputs(3).generate(1);
        assert_never_too_large(Frugal::start, &mut Simulator::new(target.clone()), &target);
        let resets = learn_exactly(Frugal::start, &target).statistics.cost().resets;
        assert!(resets < 2500 * 6 * 5 / 2, "{resets} for {kind:?}");
    }
}

#[test]
fn an_irregular_machine_is_checked_against_all_answers_before_it_is_tested() {
    let target = RandomMachine::new(Kind::Dfa, 500, 6).generate(1);
    let (mut system, mut oracle) = (Simulator::new(target.clone()), RandomWords::default());
    let learned = Session::new(&mut system, &mut oracle).run(Frugal::start).unwrap();
    assert_eq!(learned.machine, target.minimize());
    let unchecked = learn_exactly(Frugal::start, &target).statistics.rounds;
    assert!(learned.statistics.rounds * 4 < unchecked, "{:?}, {unchecked}", learned.statistics);
}
