//! Whether a machine explains its sample, or only stores it.

use std::hash::BuildHasher;

use automata_core::{Kind, Machine, Output, Sample, Symbol};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The bits that it takes to write down a machine, for each bit that it takes to write down the
/// labels of its sample.
///
/// Some machine fits any labels, even random ones, but it is no shorter than they are. So from
/// about 0.6 up, the machine may just have memorised the sample, and far below that it has found a
/// pattern. The ratio is infinite if every word has the same label.
///
/// ```
/// use tree_learners::{Edsm, PassiveLearner, Sample, description_ratio};
///
/// let lengths = |first| (first..100).step_by(2).map(|length| "a".repeat(length));
/// let sample = Sample::from_strings(lengths(0), lengths(1));
/// assert!(description_ratio(&Edsm.infer(&sample)?, &sample) < 0.1);
/// # Ok::<(), tree_learners::Error>(())
/// ```
pub fn description_ratio(machine: &Machine, sample: &Sample) -> f64 {
    let labels = distinct_labels(sample);
    let sample_bits = entropy(&labels);
    if sample_bits <= 0.0 {
        return f64::INFINITY;
    }
    let bits_for_a_label = sample_bits / labels.values().sum::<usize>() as f64;
    machine.description_bits(bits_for_a_label) / sample_bits
}

/// How many different words have each output. Those of a Mealy machine are counted for each last
/// input, since that alone often tells the output.
type Counts = FxHashMap<(Option<Symbol>, Output), usize>;

fn distinct_labels(sample: &Sample) -> Counts {
    let mut seen = FxHashSet::with_capacity_and_hasher(sample.len(), FxBuildHasher);
    let mut counts = Counts::default();
    for example in sample.iter() {
        let (mut fingerprint, mut read) = (1_u64, 0);
        for (prefix, output) in example.labelled_prefixes() {
            let extend = |hash: u64, input: &Symbol| FxBuildHasher.hash_one((hash, input));
            (fingerprint, read) = (prefix[read..].iter().fold(fingerprint, extend), prefix.len());
            if seen.insert(fingerprint) {
                let input =
                    if sample.kind() == Kind::Mealy { prefix.last().copied() } else { None };
                *counts.entry((input, output)).or_default() += 1;
            }
        }
    }
    counts
}

fn entropy(counts: &Counts) -> f64 {
    let mut totals = FxHashMap::<_, usize>::default();
    counts.iter().for_each(|(&(input, _), count)| *totals.entry(input).or_default() += count);
    let bits = |(&(input, _), &count): (&(_, _), &usize)| {
        count as f64 * (totals[&input] as f64 / count as f64).log2()
    };
    counts.iter().map(bits).sum()
}
