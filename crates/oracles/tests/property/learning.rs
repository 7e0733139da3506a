//! Learning-based testing against systems whose verdict is known.

use automata_core::random::RandomMachine;
use automata_core::{ActiveLearner, Session, Teacher};
use oracles::property::{Property, PropertyOracle, check};
use oracles::{
    Budget, Cache, ClosureSystem, Counter, ExactOracle, Kind, Limit, NoEquivalence, Result,
    Simulator, System,
};
use table_learners::{Iid, Ikl, LStar};

/// Checks random targets, and returns how many keep the property and how many break it.
fn verdicts<L: ActiveLearner>(
    start: fn(&mut Teacher<'_>) -> Result<L>,
    kind: Kind,
    expression: &str,
) -> [usize; 2] {
    let mut verdicts = [0; 2];
    for seed in 0..40 {
        let target = RandomMachine::new(kind, 8, 2).output_bits(2).generate(seed);
        let property = Property::never(expression, target.inputs()).unwrap();
        let system = Simulator::new(target.clone());
        let checked = check(start, system, ExactOracle::new(target.clone()), &property).unwrap();
        let expected = property.shortest_violation(&target).unwrap();
        assert_eq!(checked.violation.is_some(), expected.is_some(), "seed {seed}");
        verdicts[usize::from(expected.is_some())] += 1;
        if let Some(violation) = checked.violation {
            let word = target.inputs().word(&violation.word).unwrap();
            let outputs: Vec<_> = target.trace(&word).collect();
            let replayed = property.violation_in(target.signature(), &word, &outputs).unwrap();
            assert_eq!(replayed, Some(violation), "seed {seed}");
        }
    }
    verdicts
}

#[test]
fn every_sort_of_learner_gives_the_targets_own_verdict() {
    for verdicts in [
        verdicts(LStar::rivest_schapire, Kind::Mealy, ".* i0/01 i1/10"),
        verdicts(LStar::angluin, Kind::Moore, ".* i0/01 i1/10"),
        verdicts(Iid::start, Kind::Dfa, ".* i0/1 i0/0 i1/1 i1/1"),
        verdicts(Ikl::start, Kind::Moore, ".* /[0,1] i0/[0=0,1=0]"),
    ] {
        assert!(verdicts.iter().all(|&count| count >= 5), "{verdicts:?}");
    }
}

fn counter() -> ClosureSystem<'static> {
    ClosureSystem::mealy(["tick"], |word| if word.len() % 9 == 0 { "ring" } else { "quiet" })
}

#[test]
fn a_false_violation_is_a_counterexample() {
    let property = Property::never(".* /quiet{9}", counter().signature().inputs()).unwrap();
    let (mut system, mut oracle) = (counter(), PropertyOracle::new(&property, NoEquivalence));
    let learned = Session::new(&mut system, &mut oracle).run(LStar::rivest_schapire).unwrap();
    assert_eq!(learned.machine.state_count(), 9);
    let checked = oracle.conclude(&system).unwrap();
    assert_eq!(checked.violation, None);
    assert!(checked.assurance.contains("was not tested"), "{}", checked.assurance);
}

#[test]
fn outputs_that_never_came_are_reported() {
    let expression = ".* /ring (/ring | /rnig | /~z | /[4])";
    let property = Property::never(expression, counter().signature().inputs()).unwrap();
    let tester = oracles::RandomWords::default().words(50);
    let mut checked = check(LStar::rivest_schapire, counter(), tester, &property).unwrap();
    checked.unseen_outputs.sort();
    assert_eq!(checked.unseen_outputs, ["[4=1]", "rnig", "~z"]);
}

#[test]
fn a_budget_ends_in_no_verdict_unless_the_cache_holds_a_violation() {
    let property = Property::never(".* /ring", counter().signature().inputs()).unwrap();
    for (ticks, violation_length) in [(8, None), (20, Some(9))] {
        let mut system = Cache::new(Counter::new(counter()));
        system.reset().unwrap();
        (0..ticks).for_each(|_| _ = system.step(oracles::Symbol::new(0)).unwrap());
        let mut oracle = PropertyOracle::new(&property, NoEquivalence);
        let session = Session::new(&mut system, &mut oracle);
        let learned = session.with_budget(Budget::default().max_queries(0)).run(LStar::angluin);
        assert_eq!(learned.unwrap().stopped, Some(Limit::Queries));
        let checked = oracle.conclude(&system).unwrap();
        assert_eq!(checked.assurance.contains("may still break"), violation_length.is_none());
        assert_eq!(checked.violation.map(|violation| violation.word.len()), violation_length);
    }
}
