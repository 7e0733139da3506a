//! RPNI's speed-ups: finding the next red state that a blue state may be able to merge into.
//!
//! The [`RefutationCache`] rules out most red states, and the [`CompatibilityFilter`] most of the
//! rest. On large samples, several threads do this in advance for the next blue states. A refused
//! merge stays refused whatever is merged later, so none of this changes the result.

use rustc_hash::FxHashMap;

use super::blue_queue::BlueQueue;
use super::compatibility::{CompatibilityFilter, LabelRecorder};
use super::labels::Label;
use super::merger::Merger;
use super::prefix_tree::{Cell, NodeId};
use super::refutation_cache::{BlueLabels, GROUP_SIZE, Record, RefutationCache, Suffix};
use super::workers::Workers;

/// The most blue states that are filtered in advance.
const BLUES_AHEAD: usize = 512;
/// One blue state is filtered in advance for this many red ones. With more, the merges in between
/// would often make the work useless.
const REDS_FOR_A_BLUE: usize = 24;
/// Threads share a batch only from this many steps of the filter on, which take over a millisecond.
/// Waking a thread, and filling its processor's cache with the tree, would outweigh a smaller one.
const STEPS_FOR_THREADS: usize = 300_000;
/// Up to this many red states are filtered directly, which is faster than asking the cache.
const FEW_REDS: usize = 24;

/// What the filter has found for a blue state in advance.
#[derive(Clone, Copy, Debug)]
enum Progress {
    /// The red state at this position is the first that passes.
    Passes(usize),
    /// This many of the oldest red states refuse it.
    RefusedBy(usize),
}

#[derive(Debug, Default)]
pub(super) struct CandidateFinder {
    workers: Workers<Scratch>,
    cache: RefutationCache,
    /// The blue states that were filtered in advance, each under the edge that leads to it.
    ahead: FxHashMap<Cell, Progress>,
    blues_seen: usize,
}

impl Clone for CandidateFinder {
    fn clone(&self) -> Self {
        Self { cache: self.cache.clone(), ..Self::default() }
    }
}

impl CandidateFinder {
    /// A finder that supports [`undo`](Self::undo).
    pub(super) fn undoable() -> Self {
        Self { cache: RefutationCache::undoable(), ..Self::default() }
    }

    /// Forgets all that depended on the changes that `merger` has just undone.
    pub(super) fn undo(&mut self, merger: &Merger) {
        self.ahead.clear();
        self.cache.undo(merger.change_count());
    }

    /// The position of the first red state from `start` on that is not known to refuse the blue
    /// state behind `edge`. The order of `blues` is only read.
    pub(super) fn next<K: Ord + Clone>(
        &mut self,
        merger: &Merger,
        blues: &mut BlueQueue<K>,
        edge: Cell,
        mut start: usize,
    ) -> Option<usize> {
        if start == 0 {
            self.look_ahead(merger, blues, edge);
            self.blues_seen += 1;
            match self.ahead.remove(&edge) {
                Some(Progress::Passes(position)) => return Some(position),
                Some(Progress::RefusedBy(oldest)) => start = oldest,
                None => {}
            }
        }
        let candidate = self.workers.scratch().next_candidate(merger, &self.cache, edge, start);
        self.update_cache(merger);
        candidate
    }

    /// Filters this blue state and the next ones in parallel, if there is enough work for that.
    fn look_ahead<K: Ord + Clone>(
        &mut self,
        merger: &Merger,
        blues: &mut BlueQueue<K>,
        edge: Cell,
    ) {
        let count = (merger.reds().len() / REDS_FOR_A_BLUE).min(BLUES_AHEAD);
        let steps: u64 = self.workers.all_scratch().map(|scratch| scratch.filter.work).sum();
        let steps_for_a_blue = (steps / (self.blues_seen as u64 + 1)) as usize;
        if steps_for_a_blue * count < STEPS_FOR_THREADS
            || rayon::current_num_threads() == 1
            || self.ahead.contains_key(&edge)
        {
            return;
        }
        let next = blues.peek(merger, count).into_iter();
        let edges = std::iter::once(edge).chain(next.filter(|it| !self.ahead.contains_key(it)));
        let all_refuse = Progress::RefusedBy(merger.reds().len());
        let mut jobs: Vec<_> = edges.map(|edge| (edge, all_refuse)).collect();
        self.workers.for_each(jobs.iter_mut(), true, |scratch, (edge, progress)| {
            if let Some(position) = scratch.next_candidate(merger, &self.cache, *edge, 0) {
                *progress = Progress::Passes(position);
            }
        });
        self.ahead.extend(jobs);
        self.update_cache(merger);
    }

    fn update_cache(&mut self, merger: &Merger) {
        for Scratch { recorder, .. } in self.workers.all_scratch() {
            self.cache.insert(&recorder.records, merger.change_count());
            recorder.records.clear();
        }
    }
}

/// One thread's scratch space.
#[derive(Debug, Default)]
struct Scratch {
    filter: CompatibilityFilter,
    states: Vec<NodeId>,
    recorder: Recorder,
}

impl Scratch {
    /// The position of the first red state from `start` on that passes the filter.
    fn next_candidate(
        &mut self,
        merger: &Merger,
        cache: &RefutationCache,
        edge: Cell,
        mut start: usize,
    ) -> Option<usize> {
        let Self { filter, states, recorder } = self;
        let (tree, reds) = (merger.tree(), merger.reds());
        let is_few = reds.len() - start <= FEW_REDS;
        let labels = if is_few { BlueLabels::default() } else { BlueLabels::of(tree, tree[edge]) };
        // In a chain, one red state after another passes and then fails in the fold. So after a
        // failure the next state is filtered alone.
        let mut group_size = if start == 0 { GROUP_SIZE } else { 1 };
        while start < reds.len() {
            let end = (start + 1).next_multiple_of(group_size).min(reds.len());
            recorder.positions.clear();
            cache.unrefuted(&labels, start..end, &mut recorder.positions);
            states.clear();
            states.extend(recorder.positions.iter().map(|&position| reds[position]));
            if let Some(first) = filter.first_compatible(tree, states, tree[edge], recorder) {
                return Some(recorder.positions[first]);
            }
            (start, group_size) = (end, GROUP_SIZE);
        }
        None
    }
}

/// Collects the labels that the filter sees, until they can be put in the cache.
#[derive(Debug, Default)]
struct Recorder {
    /// For each state given to the filter, its position among all red states.
    positions: Vec<usize>,
    records: Vec<Record>,
}

impl LabelRecorder for Recorder {
    #[inline]
    fn after(&mut self, suffix: Suffix) -> impl FnMut(usize, Label) {
        let Self { positions, records } = self;
        let record = records.push_mut(Record::new(positions[0], suffix));
        |origin, label| record.add(positions[origin], label)
    }
}

#[cfg(test)]
mod tests {
    use automata_core::random::RandomMachine;
    use automata_core::{Budget, Kind, Sample, Symbol, Word};
    use fastrand::Rng;

    use super::*;
    use crate::passive::prefix_tree::PrefixTree;

    /// Too few words for their target, so that the red states fill more than one group.
    fn sparse_sample(kind: Kind) -> Sample {
        let target = RandomMachine::new(kind, 900, 2).outputs(3).generate(1);
        let (mut sample, mut rng) = (Sample::new(target.signature().clone()), Rng::with_seed(1));
        for _ in 0..4000 {
            let word: Word = (0..rng.usize(14..19)).map(|_| Symbol::new(rng.usize(..2))).collect();
            sample.push(&word, &[target.output(&word)]).unwrap();
        }
        sample
    }

    /// Merges or promotes blue states in order of appearance, and checks that the finder skips no
    /// red state that a plain search would take.
    fn check_until(most_reds: usize, finder: &mut CandidateFinder, merger: &mut Merger) {
        let mut blues = BlueQueue::<u32>::undoable();
        blues.restart(merger);
        let mut seen = 0;
        while merger.reds().len() < most_reds
            && let Some(&edge) = merger.edges().get(seen)
        {
            seen += 1;
            if merger.is_red(merger.tree()[edge]) {
                continue;
            }
            let mut candidate = finder.next(merger, &mut blues, edge, 0);
            let merged = (0..merger.reds().len()).any(|position| {
                if merger.merge(merger.reds()[position], edge).is_some() {
                    assert_eq!(candidate, Some(position));
                    return true;
                }
                if candidate == Some(position) {
                    candidate = finder.next(merger, &mut blues, edge, position + 1);
                }
                false
            });
            if !merged {
                merger.promote(edge);
            }
        }
    }

    #[test]
    fn no_red_state_that_fits_is_skipped_even_after_an_undo() {
        for &kind in Kind::ALL {
            let sample = sparse_sample(kind);
            let (mut merger, mut finder) = (
                Merger::new(PrefixTree::of(&sample, &Budget::default()).unwrap()),
                CandidateFinder::undoable(),
            );
            check_until(60, &mut finder, &mut merger);
            let early = merger.mark();
            check_until(200, &mut finder, &mut merger);
            merger.undo(early);
            finder.undo(&merger);
            // From here on the run takes another course.
            merger.promote(merger.edges()[merger.edges().len() - 1]);
            check_until(GROUP_SIZE + 40, &mut finder, &mut merger);
            assert!(merger.reds().len() > GROUP_SIZE, "{kind}: {}", merger.reds().len());
        }
    }
}
