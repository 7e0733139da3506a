//! Improving a machine by taking some of its transitions out and deciding them again.
//!
//! A merge that came early was judged on a few labels. Taken out of a finished machine, it is
//! judged on all the words that the other merges have brought together. That mends wrong merges,
//! and finds the states that a nearly right machine has twice.

use automata_core::Result;
use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::Problem;
use crate::passive::crew::Crew;
use crate::passive::edsm::Fringe;
use crate::passive::merger::Merger;
use crate::passive::tree::{NodeId, ROOT, Tree};

/// The repairs that are tried side by side. Were it the number of threads, results would vary.
const AT_ONCE: usize = 4;

/// The least and the greatest share of the decisions that one repair opens.
const SHARES: [f64; 2] = [0.05, 0.4];

/// Tries a few repairs of `machine`, and takes the smallest result unless it is larger. Taking one
/// of the same size lets the next repairs start from somewhere new.
pub(super) fn repair(problem: &Problem<'_>, machine: &mut Merger, rng: &mut Rng) -> Result<()> {
    let mut attempts: [_; AT_ONCE] = std::array::from_fn(|_| (rng.fork(), None));
    let images = images(problem.start.tree(), machine.tree());
    let pairs = AT_ONCE * machine.reds().len().pow(2);
    Crew::default().share(attempts.iter_mut(), pairs, |(), (rng, result)| {
        let [least, most] = SHARES;
        let chance = least * (most / least).powf(rng.f64());
        *result =
            Some(problem.finish(reopen(&problem.start, &images, chance, rng), Fringe::alone()));
    });
    for repaired in attempts.into_iter().filter_map(|(_, result)| result) {
        let repaired = repaired?;
        if repaired.reds().len() <= machine.reds().len() {
            *machine = repaired;
        }
    }
    Ok(())
}

/// Makes the decisions that lead from `start` to these `images`, but leaves each open by `chance`.
fn reopen(start: &Merger, images: &[NodeId], chance: f64, rng: &mut Rng) -> Merger {
    let mut merger = start.clone();
    let mut reds = FxHashMap::from_iter([(ROOT, ROOT)]);
    let mut next = 0;
    while let Some(&edge) = merger.edges().get(next) {
        next += 1;
        let blue = merger.tree()[edge];
        if rng.f64() >= chance {
            let red = *reds.entry(images[blue as usize]).or_insert(blue);
            if red == blue {
                merger.promote(edge);
            } else {
                merger.merge(red, edge);
            }
        }
    }
    merger
}

/// The node of `graph` that each node of the prefix `tree` became.
fn images(tree: &Tree, graph: &Tree) -> Vec<NodeId> {
    let mut images = vec![ROOT; tree.nodes.len()];
    for (position, &[zero, one, _]) in tree.nodes.iter().enumerate().skip(ROOT as usize) {
        let image = graph.nodes[images[position] as usize];
        (images[zero as usize], images[one as usize]) = (image[0], image[1]);
    }
    images
}
