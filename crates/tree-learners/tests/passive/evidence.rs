//! What weighing the evidence gains on sparse samples.

use tree_learners::automata_core::event::Verdict;
use tree_learners::automata_core::random::RandomMachine;
use tree_learners::automata_core::{Event, Kind, PassiveLearner, Sample, Signature, Supervisor};
use tree_learners::{Edsm, Rpni, Search, description_ratio};

use crate::samples::{accuracy, labelled_by};

/// Training words and unseen ones, for a random DFA of 30 states.
fn problem(words: usize, seed: u64) -> (Sample, Sample) {
    let target = RandomMachine::new(Kind::Dfa, 30, 2).generate(seed);
    (labelled_by(&target, (words, 16), 1, seed), labelled_by(&target, (500, 30), 1, seed + 100))
}

fn solved(learner: &impl PassiveLearner, words: usize) -> usize {
    let is_solved = |&seed: &u64| {
        let (training, unseen) = problem(words, seed);
        accuracy(&learner.infer(&training).unwrap(), &unseen) >= 0.95
    };
    (0..10).filter(is_solved).count()
}

#[test]
fn edsm_solves_more_than_rpni_and_search_more_than_edsm() {
    let search = Search::default().max_steps(4000);
    let (rpni, edsm, search) = (solved(&Rpni, 600), solved(&Edsm, 600), solved(&search, 600));
    assert!(rpni + 2 <= edsm && edsm + 2 <= search, "{rpni}, {edsm}, {search}");
}

#[test]
fn search_never_returns_more_states_than_edsm() {
    for seed in 0..10 {
        let (sample, _) = problem(150, seed);
        let states = |learner: &dyn PassiveLearner| learner.infer(&sample).unwrap().state_count();
        assert_eq!(states(&Search::default().max_steps(0)), states(&Edsm));
        assert!(states(&Search::default().seed(seed).max_steps(500)) <= states(&Edsm));
    }
}

#[test]
fn the_description_ratio_tells_memorising_from_learning() {
    let ratio = |words| {
        let (sample, _) = problem(words, 1);
        description_ratio(&Edsm.infer(&sample).unwrap(), &sample)
    };
    assert!(ratio(150) > 0.9 && ratio(3000) < 0.2);
    let one_label = Sample::from_strings(["a", "aa"], [""; 0]);
    assert_eq!(description_ratio(&Edsm.infer(&one_label).unwrap(), &one_label), f64::INFINITY);
}

#[test]
fn repeating_examples_does_not_make_a_machine_look_better() {
    let once = Sample::from_strings(["a", "bb"], ["", "ab"]);
    let twice = Sample::from_strings(["a", "bb", "a", "bb"], ["", "ab", "ab", ""]);
    let machine = Edsm.infer(&once).unwrap();
    assert_eq!(description_ratio(&machine, &once), description_ratio(&machine, &twice));
}

#[test]
fn edsm_scores_a_merge_by_the_labels_that_agree() {
    // Half the labels are of each sort, so each agreement is worth one bit.
    let sample = Sample::from_strings(["", "b", "bb"], ["a", "ba", "bba"]);
    let mut verdicts = Vec::new();
    let mut observer = |event: &Event<'_>, signature: &Signature| {
        if let Event::Merge { red: [], blue, verdict } = *event {
            let inputs = signature.inputs();
            verdicts.push(match verdict {
                Verdict::Refused(word) => {
                    format!("{} refused by {}", inputs.spell(blue), inputs.spell(word))
                }
                other => format!("{} {other:?}", inputs.spell(blue)),
            });
        }
    };
    Edsm.infer_with(&sample, &mut Supervisor::default().with_observer(&mut observer)).unwrap();
    assert_eq!(verdicts, ["a refused by a", "b Scored(4)", "b Kept"]);
}
