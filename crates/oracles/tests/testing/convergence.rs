//! No shortcut of the default learner or tester may keep them from the right machine.

use automata_core::random::RandomMachine;
use automata_core::{
    ActiveLearner, Alphabet, Budget, EquivalenceOracle, Kind, Machine, Output, Result, Session,
    Signature, Simulator, StateId, Symbol, Teacher,
};
use fastrand::Rng;
use itertools::iproduct;
use oracles::testing::{Auto, RandomWalk, RandomWp, StopAt};
use oracles::{Cache, Counter};
use tree_learners::{Frugal, LSharp, Ttt};

/// What it costs to learn the target, which must come out right.
fn cost<L: ActiveLearner>(
    start: impl FnMut(&mut Teacher<'_>) -> Result<L>,
    mut tester: impl EquivalenceOracle,
    target: &Machine,
) -> u64 {
    let mut system = Cache::new(Counter::new(Simulator::new(target.clone())));
    let budget = Budget::default().max_queries(500_000);
    let learned = Session::new(&mut system, &mut tester).with_budget(budget).run(start).unwrap();
    assert_eq!(learned.machine.difference(target).unwrap(), None);
    learned.statistics.cost().total()
}

fn default_cost(target: &Machine, seed: u64) -> u64 {
    cost(Frugal::start, StopAt::new(target.clone(), Auto::new(seed).endless()), target)
}

/// Adds a dull state that only a secret word leads out of, to `prize`. A wrong input starts the
/// word again, or with `one_try` ends in a true sink.
fn add_lock(machine: &mut Machine, length: usize, one_try: bool, rng: &mut Rng) -> StateId {
    let [dull, prize] = [0, 1].map(Output::new);
    let sink = machine.add_state(dull);
    let states: Vec<_> = (0..length).map(|_| machine.add_state(dull)).collect();
    let open = machine.add_state(prize);
    for input in machine.inputs().iter() {
        machine.set_transition(sink, input, sink, dull).unwrap();
        machine.set_transition(open, input, sink, dull).unwrap();
        for &state in &states {
            let back = if one_try { sink } else { states[0] };
            machine.set_transition(state, input, back, dull).unwrap();
        }
    }
    for (position, &state) in states.iter().enumerate() {
        let key = Symbol::new(rng.usize(..machine.inputs().len()));
        let (to, output) = states.get(position + 1).map_or((open, prize), |&next| (next, dull));
        machine.set_transition(state, key, to, output).unwrap();
    }
    states[0]
}

#[test]
fn combination_locks_are_opened() {
    for (one_try, seed) in iproduct!([false, true], 0..4) {
        let inputs: Alphabet = ["a", "b", "c"].into();
        let mut lock = Machine::new(Signature::dfa(inputs), Output::REJECT);
        let entry = add_lock(&mut lock, 5, one_try, &mut Rng::with_seed(seed));
        for input in lock.inputs().iter() {
            lock.set_successor(StateId::INITIAL, input, entry).unwrap();
        }
        default_cost(&lock, seed);
    }
}

#[test]
fn a_false_sink_is_seen_through_even_beside_true_ones() {
    for (&kind, one_try, seed) in iproduct!(Kind::ALL, [false, true], 0..2) {
        let mut rng = Rng::with_seed(seed);
        let mut machine = RandomMachine::new(kind, 8, 3).generate(seed);
        let false_sink = add_lock(&mut machine, 3, one_try, &mut rng);
        let true_sink = StateId::new(8);
        machine.set_successor(StateId::new(7), Symbol::new(0), true_sink).unwrap();
        machine.set_successor(StateId::new(7), Symbol::new(1), false_sink).unwrap();
        default_cost(&machine, seed);
    }
}

#[test]
fn on_random_machines_the_default_costs_little_more_than_lsharp_with_random_wp() {
    let (mut ours, mut plain) = (0, 0);
    for (&kind, seed) in iproduct!(Kind::ALL, 0..4) {
        let target = RandomMachine::new(kind, 25, 3).outputs(3).generate(seed);
        ours += default_cost(&target, seed);
        let tester = StopAt::new(target.clone(), RandomWp::new(seed).endless());
        plain += cost(LSharp::start, tester, &target);
    }
    assert!(ours * 10 <= plain * 11, "{ours} against {plain}");
}

#[test]
fn each_random_tester_stops_by_itself_on_the_right_machine() {
    let target = RandomMachine::new(Kind::Mealy, 10, 3).generate(1);
    cost(Frugal::start, Auto::new(1), &target);
    cost(Ttt::start, RandomWp::new(1).tests(1000), &target);
    cost(Ttt::start, RandomWalk::new(1).tests(1000), &target);
}
