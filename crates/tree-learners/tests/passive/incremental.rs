//! RPNII, one example at a time.

use tree_learners::automata_core::random::RandomMachine;
use tree_learners::automata_core::{
    Budget, Error, Event, Kind, Output, PassiveLearner, Sample, Signature, Supervisor, Symbol,
};
use tree_learners::{IncrementalRpni, Rpni};

use crate::samples::{accuracy, agrees, labelled_by, small_samples};

fn larger_sample(kind: Kind, seed: u64) -> Sample {
    labelled_by(&RandomMachine::new(kind, 25, 2).generate(seed), (250, 11), 1, seed)
}

#[test]
fn an_agreeing_example_changes_nothing_and_another_gives_what_rpni_does() {
    let larger = (0..6).map(|seed| larger_sample(Kind::ALL[seed as usize % 3], seed));
    for sample in small_samples(600).chain(larger) {
        let mut learner = IncrementalRpni::new(sample.signature().clone());
        for (count, example) in sample.iter().enumerate() {
            let expected = if agrees(learner.hypothesis(), &sample, example) {
                learner.hypothesis().clone()
            } else {
                Rpni.infer(&sample.select(|index| index <= count)).unwrap()
            };
            learner.add_example(example.word, example.outputs).unwrap();
            assert_eq!(*learner.hypothesis(), expected, "after {count} of {sample:?}");
        }
    }
}

#[test]
fn only_the_merges_from_the_first_affected_one_are_undone() {
    // The merges are a into λ, and then bb into λ. The new word only refutes the second.
    let sample = Sample::from_strings(["", "a", "bb"], ["b"]);
    let mut learner = IncrementalRpni::from_sample(&sample).unwrap();
    let mut steps = Vec::new();
    let mut observer = |event: &Event<'_>, signature: &Signature| match *event {
        Event::MergesUndone { undone, kept } => {
            steps.push(format!("{undone} of {}", undone + kept))
        }
        Event::Merge { blue, .. } => steps.push(signature.inputs().spell(blue)),
        _ => {}
    };
    let mut supervisor = Supervisor::default().with_observer(&mut observer);
    learner.add_example_with(&[Symbol::new(1); 4], &[Output::REJECT], &mut supervisor).unwrap();
    assert_eq!(steps, ["1 of 2", "bb", "bb"]);
}

#[test]
fn a_refused_example_is_left_out_and_learning_goes_on() {
    let sample = larger_sample(Kind::Dfa, 9);
    let mut learner = IncrementalRpni::new(sample.signature().clone());
    for example in sample.iter().take(60) {
        learner.add_example(example.word, example.outputs).unwrap();
        let before = learner.hypothesis().clone();
        let opposite = Output::from(example.label() == Some(Output::REJECT));
        let refused = learner.add_example(example.word, &[opposite]);
        assert!(matches!(refused, Err(Error::Contradiction { .. })));
        assert!(learner.add_example(&[Symbol::new(7)], &[opposite]).is_err());
        assert_eq!(*learner.hypothesis(), before);
    }
    assert_eq!(accuracy(learner.hypothesis(), &sample.select(|index| index < 60)), 1.0);
}

#[test]
fn learning_goes_on_after_a_budget_ran_out() {
    let sample = larger_sample(Kind::Dfa, 4);
    let mut learner = IncrementalRpni::new(sample.signature().clone());
    let mut stops = 0;
    for (count, example) in sample.iter().enumerate().take(120) {
        let seen = sample.select(|index| index <= count);
        let revises = !agrees(learner.hypothesis(), &sample, example);
        let budget = Budget::default().max_states(if count % 3 == 0 { 4 } else { 1000 });
        let mut supervisor = Supervisor::default().with_budget(budget);
        match learner.add_example_with(example.word, example.outputs, &mut supervisor) {
            Ok(()) => assert!(!revises || *learner.hypothesis() == Rpni.infer(&seen).unwrap()),
            Err(_) => stops += 1,
        }
        assert_eq!(accuracy(learner.hypothesis(), &seen), 1.0);
    }
    assert!(stops > 3);
}
