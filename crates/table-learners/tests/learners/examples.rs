//! What the incremental learners promise about labelled examples.

use itertools::iproduct;
use table_learners::*;

use crate::support::{REMEMBERING, dfa, words};

#[test]
fn each_hypothesis_agrees_with_every_example_so_far() {
    for (seed, (name, start)) in iproduct!(0..150, REMEMBERING) {
        let target = dfa(seed);
        let mut system = Simulator::new(target.clone());
        let mut teacher = Teacher::new(&mut system);
        let mut learner = start(&mut teacher, &target).unwrap();
        let examples = words(&target, 25, seed);
        for (seen, word) in examples.iter().enumerate() {
            learner.add_example(&mut teacher, word, target.output(word)).unwrap();
            let agrees = |word: &Word| learner.hypothesis().output(word) == target.output(word);
            assert!(examples[..=seen].iter().all(agrees), "{name}, seed {seed}, example {seen}");
        }
    }
}

#[test]
fn a_wrong_label_and_a_foreign_symbol_are_errors() {
    let target = dfa(2);
    for (name, start) in REMEMBERING {
        let mut system = Simulator::new(target.clone());
        let mut teacher = Teacher::new(&mut system);
        let mut learner = start(&mut teacher, &target).unwrap();
        let foreign = learner.add_example(&mut teacher, &[Symbol::new(9)], Output::ACCEPT);
        assert!(matches!(foreign, Err(Error::UnknownSymbol(_))), "{name}: {foreign:?}");
        let rejected =
            words(&target, 50, 0).into_iter().find(|word| !target.accepts(word)).unwrap();
        let wrong = learner.add_example(&mut teacher, &rejected, Output::ACCEPT);
        assert!(matches!(wrong, Err(Error::WrongExample { .. })), "{name}: {wrong:?}");
    }
}

#[test]
fn iid_asks_nothing_about_an_example_that_it_agrees_with() {
    let mut system = ClosureSystem::dfa(["a"], |word| word.len() == 5);
    let mut teacher = Teacher::new(&mut system);
    let mut learner = Iid::start(&mut teacher).unwrap();
    learner.add_example(&mut teacher, &[Symbol::new(0); 3], Output::REJECT).unwrap();
    assert_eq!(teacher.statistics().membership_queries, 0);
}

#[test]
fn the_prefix_free_ids_takes_a_very_long_example_for_a_few_queries() {
    let mut system = ClosureSystem::dfa(["a"], |_| true);
    let mut teacher = Teacher::new(&mut system);
    let mut learner = Ids::prefix_free(&mut teacher).unwrap();
    learner.add_example(&mut teacher, &vec![Symbol::new(0); 1_000_000], Output::ACCEPT).unwrap();
    assert_eq!(teacher.statistics().membership_queries, 5);
    assert_eq!(learner.hypothesis().state_count(), 1);
}
