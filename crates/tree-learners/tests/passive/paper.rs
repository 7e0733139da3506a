//! The worked examples of RPNI and RPNII.

use itertools::Itertools;
use tree_learners::automata_core::{Error, Output, PassiveLearner, Sample, Word};
use tree_learners::{IncrementalRpni, Quotient, Rpni};

const POSITIVE: [&str; 4] = ["", "ab", "bab", "babb"];

fn word(sample: &Sample, text: &str) -> Word {
    sample.signature().inputs().word(text.chars().map(String::from)).unwrap()
}

fn spelled(sample: &Sample, quotient: &Quotient) -> String {
    let spell = |word: &Word| sample.signature().inputs().spell(word);
    quotient.blocks().iter().map(|block| block.iter().map(spell).join(" ")).join(" | ")
}

#[test]
fn rpni_finds_an_odd_number_of_a() {
    let sample = Sample::from_strings(["a", "ab", "bab", "abaa"], ["b", "baba", "baa"]);
    let quotient = Quotient::of_machine(&sample, &Rpni.infer(&sample).unwrap()).unwrap();
    assert_eq!(spelled(&sample, &quotient), "λ b aba | a ab ba bab abaa");
}

#[test]
fn rpnii_goes_from_two_states_to_three() {
    let sample = Sample::from_strings(POSITIVE, ["a", "baa"]);
    let mut learner = IncrementalRpni::from_sample(&sample).unwrap();
    let blocks = |learner: &IncrementalRpni| {
        spelled(&sample, &Quotient::of_machine(&sample, learner.hypothesis()).unwrap())
    };
    assert_eq!(blocks(&learner), "λ b ab bab babb | a ba");
    learner.add_example(&word(&sample, "b"), &[Output::REJECT]).unwrap();
    assert_eq!(blocks(&learner), "λ ab | a b | ba bab babb");
}

#[test]
fn splitting_ends_at_the_first_deterministic_and_consistent_quotient() {
    let first = Rpni.infer(&Sample::from_strings(POSITIVE, ["a", "baa"])).unwrap();
    let sample = Sample::from_strings(POSITIVE, ["a", "baa", "b"]);
    let mut quotient = Quotient::of_machine(&sample, &first).unwrap();
    assert_eq!(quotient.refusing_words(), [word(&sample, "b")]);
    let deterministic = ["babb", "bab", "ba", "b"].map(|prefix| {
        quotient.split(&word(&sample, prefix)).unwrap();
        quotient.machine().is_some()
    });
    assert_eq!(deterministic, [false, false, false, true]);
    assert!(quotient.is_consistent());
    assert_eq!(spelled(&sample, &quotient), "λ ab | a | b | ba | bab | babb");
    assert!(matches!(quotient.split(&word(&sample, "baa")), Err(Error::Invalid(_))));
}
