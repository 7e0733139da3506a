//! What every passive learner promises.

use learner_testkit::{Check, Checks, check_passive};
use tree_learners::automata_core::random::RandomMachine;
use tree_learners::automata_core::{
    Budget, Kind, Limit, Output, PassiveLearner, Sample, Signature, Supervisor, Symbol,
};
use tree_learners::{Edsm, Rpni, Rpnii, Search};

use crate::samples::{accuracy, labelled_by, on_threads, reversed, small_samples};

fn learners() -> [Box<dyn PassiveLearner + Sync>; 4] {
    [Box::new(Rpni), Box::new(Edsm), Box::new(Search::default().max_steps(100)), Box::new(Rpnii)]
}

#[test]
fn each_passes_the_testkit() {
    check_passive(Kind::ALL, Rpni).unwrap();
    check_passive(Kind::ALL, Edsm).unwrap();
    check_passive(Kind::ALL, Search::default().max_steps(20)).unwrap();
    // An agreeing example changes nothing, so the order of the examples matters.
    Checks::new(Kind::ALL).waive(Check::Deterministic).passive(Rpnii).unwrap();
}

#[test]
fn each_agrees_with_its_sample_even_when_stopped() {
    let mut stops = 0;
    for (sample, states) in small_samples(90).zip((1..6).cycle()) {
        for learner in learners() {
            let mut supervisor =
                Supervisor::default().with_budget(Budget::default().max_states(states));
            let inferred = learner.infer_with(&sample, &mut supervisor).unwrap();
            assert_eq!(accuracy(&inferred.machine, &sample), 1.0);
            match inferred.stopped {
                Some(limit) => stops += usize::from(limit == Limit::States),
                None => assert!(inferred.machine.state_count() <= states),
            }
        }
    }
    assert!(stops > 50);
}

#[test]
fn neither_threads_nor_the_order_of_lines_change_a_result() {
    // Too few words for the target, so that there are enough states to share out.
    let sample = labelled_by(&RandomMachine::new(Kind::Dfa, 900, 2).generate(1), (3500, 22), 1, 1);
    let search = Search::default().max_steps(8000);
    let learners: [&(dyn PassiveLearner + Sync); 3] = [&Rpni, &Edsm, &search];
    for learner in learners {
        let alone = on_threads(1, || learner.infer(&sample)).unwrap();
        assert!(alone.state_count() > 260);
        assert_eq!(accuracy(&alone, &sample), 1.0);
        assert!(alone == on_threads(3, || learner.infer(&reversed(&sample))).unwrap());
    }
}

#[test]
fn threads_that_look_ahead_do_not_change_what_rpni_finds() {
    // RPNI shares out its work only on a sample that is large as well as sparse.
    let target = RandomMachine::new(Kind::Dfa, 3000, 2).generate(1);
    let sample = labelled_by(&target, (65_000, 40), 1, 1);
    let [alone, shared] =
        [1, 3].map(|threads| on_threads(threads, || Rpni.infer(&sample)).unwrap());
    assert!(alone.state_count() > 6000);
    assert!(alone == shared);
}

#[test]
fn a_word_of_a_million_symbols_overflows_no_stack() {
    let mut sample = Sample::new(Signature::dfa(["a", "b"]));
    let word: Vec<_> = (0..1_000_000).map(|position| Symbol::new(position % 2)).collect();
    sample.push(&word, &[Output::ACCEPT]).unwrap();
    sample.push(&word[..999_999], &[Output::REJECT]).unwrap();
    for learner in learners() {
        let machine = learner.infer(&sample).unwrap();
        assert_eq!((machine.state_count(), accuracy(&machine, &sample)), (2, 1.0));
    }
}

#[test]
fn thousands_of_inputs_are_told_apart() {
    let target = RandomMachine::new(Kind::Mealy, 1, 3000).outputs(50).generate(1);
    let sample = labelled_by(&target, (60, 100), usize::MAX, 1);
    for learner in learners() {
        let machine = learner.infer(&sample).unwrap();
        assert_eq!((machine.state_count(), accuracy(&machine, &sample)), (1, 1.0));
    }
}
