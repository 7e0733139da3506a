//! Earlier models: which to start from, and which a result is closest to.

use automata_core::{Alphabet, Comparison, Kind, Machine, Signature, Teacher};
use itertools::Itertools;
use oracles::fingerprint;
use rayon::prelude::*;

/// A full comparison takes many times as long as an estimate, so only this many are made.
const MOST_COMPARISONS: usize = 16;

/// The earlier model that differs from `model` in the fewest transitions, by its position, and how
/// `model` differs from it. A Mealy machine is compared only with others.
///
/// Of more than 16 models, those are compared that have the lowest [`Machine::estimate_changes`].
/// One that differs too much for [`Machine::compare`] is passed over.
pub fn closest(model: &Machine, earlier: &[Machine]) -> Option<(usize, Comparison)> {
    let mut positions = (0..earlier.len()).collect_vec();
    if earlier.len() > MOST_COMPARISONS {
        let estimate = |it: &Machine| it.estimate_changes(model).unwrap_or(usize::MAX);
        let estimates: Vec<_> = earlier.par_iter().map(estimate).collect();
        positions.sort_by_key(|&position| estimates[position]);
        positions.truncate(MOST_COMPARISONS);
    }
    let compare = |&position: &usize| Some((position, earlier[position].compare(model).ok()?));
    let size = |(position, comparison): &(usize, Comparison)| (comparison.changes.len(), *position);
    match &positions[..] {
        // Any parallel iterator starts the threads.
        [] | [_] => positions.iter().find_map(compare),
        _ => positions.par_iter().filter_map(compare).min_by_key(size),
    }
}

/// The system's inputs about which `model` says something, unless it has none of them. A DFA says
/// something about all: it rejects the words with an input that it lacks.
pub(crate) fn shared_inputs(model: &Machine, system: &Signature) -> Option<Alphabet> {
    let names = system.inputs().names().filter(|name| model.inputs().get(name).is_some());
    match names.collect::<Alphabet>() {
        shared if shared.is_empty() && !system.inputs().is_empty() => None,
        _ if model.kind() == Kind::Dfa => Some(system.inputs().clone()),
        shared => Some(shared),
    }
}

/// Whether the learner can follow the model's transitions. Any other model only guides the tests.
pub(crate) fn can_follow(model: &Machine, system: &Signature) -> bool {
    model.kind().require_comparable(system.kind()).is_ok() && shared_inputs(model, system).is_some()
}

/// The model to start from: one that a few inputs show to be like the system.
pub(crate) fn choose<'a>(
    earlier: &'a [Machine],
    teacher: &mut Teacher<'_>,
) -> automata_core::Result<Option<&'a Machine>> {
    let survivors = fingerprint(earlier, teacher)?.survivors;
    let shared = |model: &&Machine| shared_inputs(model, teacher.signature()).map(|it| it.len());
    Ok(survivors.iter().map(|group| &earlier[group[0]]).max_by_key(shared))
}
