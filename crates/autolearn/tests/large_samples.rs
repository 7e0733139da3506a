//! Samples for which a machine would be too large to build in time.

use std::time::Duration;

use autolearn::{Budget, Doubt, Kind, Limit, Options, Sample, score};
use automata_core::{Alphabet, Signature};

/// Each input alone is a word with a class of its own, so each needs a state.
fn one_class_for_each_input(inputs: usize) -> Sample {
    let mut sample = Sample::new(Signature::new(Kind::Moore, Alphabet::new()));
    for name in (0..inputs).map(|number| number.to_string()) {
        let (input, output) = (sample.intern_input(&name), sample.intern_output(&name).unwrap());
        sample.push(&[input], &[output]).unwrap();
    }
    sample
}

#[test]
fn a_stopped_run_counts_the_examples_that_its_machine_leaves_out() {
    let sample = one_class_for_each_input(4000);
    let options = Options::new().budget(Budget::default().max_time(Duration::ZERO)).holdout(0.2);
    let inference = options.infer(&sample).unwrap();
    let examples = score(&inference.machine, &sample).examples;
    assert_eq!(inference.doubt, Some(Doubt::Disagrees((examples.all - examples.right) as usize)));
    assert_eq!((inference.stopped, inference.holdout), (Some(Limit::Time), None));
}
