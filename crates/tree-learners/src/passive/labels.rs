//! Outputs as the tree stores them, and what it is worth when two of them agree.

use automata_core::{Output, Signature};

/// An output's position plus one, which leaves zero for a node without an output.
pub(super) type Label = u32;

/// How unlikely it is that some labels agree by chance, counted so that [`BIT`] is one bit.
pub(super) type Evidence = i64;

/// The evidence of agreeing on the toss of a coin.
pub(super) const BIT: Evidence = 256;

pub(super) fn label(output: Output) -> Label {
    output.index() as Label + 1
}

/// The output that a label stands for. Where no example gives one, it is the first of the
/// signature, so that a DFA rejects.
pub(super) fn output(label: Label, signature: &Signature) -> Output {
    match label.checked_sub(1) {
        Some(position) => Output::new(position as usize),
        None => signature.outputs().iter().next().unwrap_or(Output::UNDEFINED),
    }
}

/// The base-two logarithm of a ratio, as evidence.
pub(super) fn bits(ratio: f64) -> Evidence {
    (ratio.log2() * BIT as f64).round() as Evidence
}

/// Evidence to the nearest bit.
pub(super) fn whole_bits(evidence: Evidence) -> u64 {
    ((evidence + BIT / 2) / BIT).unsigned_abs()
}

/// The evidence of one agreement on each label: the rarer it is among `labels`, the more. Having no
/// label weighs nothing.
pub(super) fn weights(labels: impl Iterator<Item = Label>, signature: &Signature) -> Vec<Evidence> {
    let mut counts = vec![0_usize; signature.outputs().len() + 1];
    labels.for_each(|label| counts[label as usize] += 1);
    let total = counts[1..].iter().sum::<usize>().max(1) as f64;
    let weights = counts[1..].iter().map(|&count| bits(total / count.max(1) as f64).max(1));
    std::iter::once(0).chain(weights).collect()
}
