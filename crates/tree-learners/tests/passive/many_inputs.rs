//! Large alphabets, which make many blue states and a wide table.

use fastrand::Rng;
use tree_learners::automata_core::{
    Alphabet, Budget, Cancel, Event, Kind, Limit, PassiveLearner, Sample, Signature, Supervisor,
    Symbol,
};
use tree_learners::{Edsm, Rpni, Rpnii, Search};

use crate::samples::{accuracy, on_threads};

fn numbers(count: usize) -> Alphabet {
    (0..count).map(|number| number.to_string()).collect()
}

/// Random words of up to `longest` inputs, with random labels. A Mealy machine's are traces.
fn random_sample(kind: Kind, inputs: usize, (words, longest): (usize, usize), seed: u64) -> Sample {
    let (mut sample, mut rng) =
        (Sample::new(Signature::new(kind, numbers(inputs))), Rng::with_seed(seed));
    let outputs = ["0", "1"].map(|name| sample.intern_output(name).unwrap());
    for _ in 0..words {
        let word: Vec<_> =
            (0..rng.usize(1..=longest)).map(|_| Symbol::new(rng.usize(..inputs))).collect();
        let count = if kind == Kind::Mealy { word.len() } else { 1 };
        let labels: Vec<_> = (0..count).map(|_| outputs[rng.usize(..2)]).collect();
        sample.push(&word, &labels).unwrap();
    }
    sample.majority()
}

#[test]
fn edsm_makes_the_same_merges_whether_it_rescores_all_or_some() {
    for seed in 0..90 {
        let (kind, inputs) = (Kind::ALL[seed as usize % 3], 2 + seed as usize % 29);
        let sample = random_sample(kind, inputs, (150, 2 + seed as usize % 7), seed);
        // Unused inputs change nothing else, and 65 are the fewest for which it rescores only some.
        let [all, some] = [64, 65].map(|inputs| {
            let wider = sample.translate(&Signature::new(kind, numbers(inputs))).unwrap();
            Edsm.infer(&wider).unwrap().with_inputs(sample.signature().inputs())
        });
        assert!(all == some, "seed {seed}");
    }
}

#[test]
fn edsm_scores_few_pairs_for_each_word_on_any_number_of_threads() {
    let (sample, mut scores) = (random_sample(Kind::Dfa, 400, (400, 2), 1), 0);
    let mut observer = |event: &Event<'_>, _: &Signature| {
        scores += usize::from(matches!(event, Event::Merge { .. }));
    };
    Edsm.infer_with(&sample, &mut Supervisor::default().with_observer(&mut observer)).unwrap();
    assert!((400..8000).contains(&scores), "{scores}");

    let sample = random_sample(Kind::Dfa, 5000, (5000, 2), 1);
    let [alone, shared] =
        [1, 3].map(|threads| on_threads(threads, || Edsm.infer(&sample)).unwrap());
    assert!(alone == shared && accuracy(&alone, &sample) == 1.0);
}

#[test]
fn a_stopped_run_gives_a_table_in_proportion_to_the_sample() {
    let cancel = Cancel::default();
    cancel.cancel();
    let learners: [&dyn PassiveLearner; 4] = [&Rpni, &Edsm, &Search::default(), &Rpnii];
    for (learner, &kind) in learners.into_iter().zip(Kind::ALL.iter().cycle()) {
        let sample = random_sample(kind, 2000, (1500, 20), 1);
        let budget = Budget::default().cancelled_by(cancel.clone());
        let inferred =
            learner.infer_with(&sample, &mut Supervisor::default().with_budget(budget)).unwrap();
        assert_eq!(
            (inferred.stopped, accuracy(&inferred.machine, &sample)),
            (Some(Limit::Cancelled), 1.0)
        );
        let symbols: usize = sample.iter().map(|example| example.word.len()).sum();
        assert!(inferred.machine.state_count() * 2000 < 20 * symbols, "{kind}");
    }
}

#[test]
fn a_machine_with_too_large_a_table_is_refused() {
    let mut sample = Sample::new(Signature::new(Kind::Moore, numbers(100_000)));
    for input in 0..600 {
        let output = sample.intern_output(&input.to_string()).unwrap();
        sample.push(&[Symbol::new(input)], &[output]).unwrap();
    }
    for refused in [Rpni.infer(&sample), Edsm.infer(&sample)] {
        assert!(refused.unwrap_err().to_string().contains("more than 500 states"));
    }
}
