//! The simulated cache, against the real one.

use automata_core::random::RandomMachine;
use itertools::iproduct;
use oracles::{
    ActiveLearner, Budget, Cache, Counter, ExactOracle, Kind, Result, Session, SimulatedCache,
    Simulator, System, Teacher,
};
use table_learners::LStar;
use tree_learners::{Frugal, LSharp, Ttt};

fn assert_runs_alike<L: ActiveLearner>(start: fn(&mut Teacher<'_>) -> Result<L>) {
    // From 16 inputs on, a symbol has more than one digit.
    let sizes = [(12, 1), (30, 2), (12, 15), (6, 16), (3, 40)];
    let budgets = [Budget::default(), Budget::default().max_queries(9)];
    for (&kind, (states, inputs), budget, seed) in iproduct!(Kind::ALL, sizes, budgets, 0..2) {
        let target = RandomMachine::new(kind, states, inputs).generate(seed);
        let run = |system: &mut dyn System| {
            let mut oracle = ExactOracle::new(target.clone());
            let learned = Session::new(system, &mut oracle).with_budget(budget.clone()).run(start);
            learned.map(|it| (it.machine, it.statistics, it.stopped)).unwrap()
        };
        assert_eq!(
            run(&mut SimulatedCache::new(Simulator::new(target.clone()))),
            run(&mut Cache::new(Counter::new(Simulator::new(target.clone())))),
            "{kind:?}, {states} states, {inputs} inputs, seed {seed}, {budget:?}"
        );
    }
}

#[test]
fn it_gives_the_machines_and_counts_of_a_cache() {
    assert_runs_alike(LStar::angluin);
    assert_runs_alike(LStar::rivest_schapire);
    assert_runs_alike(Ttt::start);
    assert_runs_alike(LSharp::start);
    assert_runs_alike(Frugal::start);
}
