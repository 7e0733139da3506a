//! Blue-fringe EDSM: of all possible merges, the one with the most evidence goes first.
//!
//! Source: Lang, Pearlmutter and Price, *Results of the Abbadingo One DFA Learning Competition and
//! a New Evidence-Driven State Merging Algorithm*, 1998. [`rpni`](super::rpni) explains red and
//! blue states.

mod blues;
mod dependencies;

use automata_core::{Inferred, PassiveLearner, Result, Sample, Supervisor};

use super::compatibility::CompatibilityFilter;
use super::fold::Trials;
use super::labels::{BIT, Evidence};
use super::merger::Merger;
use super::prefix_tree::{Cell, NodeId};
use super::prefixes::Scope;
use super::reporter::MergeReporter;
use super::unfinished::with_tree;
use super::workers::{Workers, is_worth_threads};
use blues::{Blue, BlueId, Blues, Candidate};
use dependencies::{Dependencies, Uses};

/// A merge with this much evidence is made at once, without scoring the others again.
const CONCLUSIVE: Evidence = 64 * BIT;

/// A round makes one extra merge for every this many possible ones. On a very sparse sample, the
/// time would otherwise grow with the cube of the states.
const CANDIDATES_FOR_A_MERGE: usize = 4000;

/// A trial that succeeds costs about as much as filtering this many pairs of states.
const PAIRS_IN_A_TRIAL: usize = 16;

/// With more inputs than this, a merge changes so few scores that it pays to find out which.
const FEW_INPUTS: usize = 64;

/// Evidence-driven state merging, by Lang, Pearlmutter and Price: the learner to try first.
///
/// Every blue state is tried with every red one. One that fits none becomes red, and otherwise the
/// merge is made in which the most labels agree, rare labels counting for more. So the doubtful
/// merges come last, when there is more to judge them by, and it needs about half the examples
/// that [`Rpni`](super::Rpni) does.
///
/// ```
/// use tree_learners::{Edsm, PassiveLearner, Sample};
///
/// let sample = Sample::from_strings(["", "ab", "abab"], ["a", "b", "aa", "ba", "aba", "abb"]);
/// let machine = Edsm.infer(&sample)?;
/// assert!(machine.accepts(&machine.inputs().word("a b a b a b".split(' '))?));
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Edsm;

impl PassiveLearner for Edsm {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        with_tree(sample, supervisor, |tree, supervisor| {
            let mut merger = Merger::new(tree);
            let mut reporter = MergeReporter::new(sample, Scope::Labelled, supervisor);
            reporter.show_partition(&merger);
            let ending = BlueFringe::default().run(&mut merger, &mut reporter);
            reporter.conclude(&mut merger, ending)
        })
    }
}

/// The blue states of one run.
#[derive(Debug, Default)]
pub(super) struct BlueFringe {
    blues: Blues,
    /// The number of red states at the start of the latest round.
    reds_tried: usize,
    dependencies: Dependencies,
    workers: Workers<Scratch>,
    is_sequential: bool,
}

impl BlueFringe {
    /// A run that uses only the calling thread, for a job that is itself one of several in
    /// parallel.
    pub(super) fn sequential() -> Self {
        Self { is_sequential: true, ..Self::default() }
    }

    /// Merges and promotes until no blue state is left.
    pub(super) fn run(
        &mut self,
        merger: &mut Merger,
        reporter: &mut MergeReporter<'_, '_>,
    ) -> Result<()> {
        loop {
            self.try_new_pairs(merger, reporter)?;
            if self.blues.is_empty() {
                return Ok(());
            }
            if self.merge_best(merger, reporter, CONCLUSIVE, usize::MAX)?
                || self.promote_unmergeable(merger, reporter)?
            {
                continue;
            }
            self.rescore(merger, reporter)?;
            if !self.promote_unmergeable(merger, reporter)? {
                let most = 1 + self.blues.candidate_count() / CANDIDATES_FOR_A_MERGE;
                self.merge_best(merger, reporter, 0, most)?;
            }
        }
    }

    /// The pairs of nodes compared so far, which does not depend on the threads.
    pub(super) fn work(&mut self) -> u64 {
        self.workers
            .all_scratch()
            .map(|scratch| scratch.filter.work + scratch.scorer.trials.work)
            .sum()
    }

    /// Scores new blue states with all red ones, and the other blue states with new red ones.
    fn try_new_pairs(
        &mut self,
        merger: &Merger,
        reporter: &mut MergeReporter<'_, '_>,
    ) -> Result<()> {
        let (reds, mut ids) = (merger.reds(), self.blues.add_new(merger));
        if std::mem::replace(&mut self.reds_tried, reds.len()) < reds.len() {
            ids = self.blues.filter(|blue| blue.reds_tried < reds.len());
        }
        let mut pairs = 0;
        for blue in self.blues.select(&ids) {
            pairs += reds.len() - blue.reds_tried;
            reporter.show_scores(merger, &reds[blue.reds_tried..], blue.edge);
        }
        self.update(&ids, pairs, reporter, |scratch, blue| scratch.try_new_reds(merger, blue))
    }

    /// Brings all scores up to date.
    fn rescore(&mut self, merger: &Merger, reporter: &mut MergeReporter<'_, '_>) -> Result<()> {
        let ids = if has_many_inputs(merger) {
            self.dependencies.take_stale()
        } else {
            self.blues.filter(|blue| blue.scored_at != merger.merge_count())
        };
        let mut pairs = 0;
        for blue in self.blues.select(&ids) {
            if !has_many_inputs(merger) {
                blue.candidates.iter_mut().for_each(|candidate| candidate.is_stale = true);
            }
            let stale = blue.candidates.iter().filter(|it| it.is_stale).map(|it| &it.red);
            pairs += stale.clone().count() * PAIRS_IN_A_TRIAL;
            reporter.show_scores(merger, stale, blue.edge);
        }
        self.update(&ids, pairs, reporter, |scratch, blue| scratch.rescore(merger, blue))
    }

    /// Does `work`, which compares so many `pairs` in all, on each of these blue states.
    fn update(
        &mut self,
        ids: &[BlueId],
        pairs: usize,
        reporter: &MergeReporter<'_, '_>,
        work: impl Fn(&mut Scratch, &mut Blue) + Sync,
    ) -> Result<()> {
        let (budget, in_parallel) =
            (reporter.budget(), !self.is_sequential && is_worth_threads(pairs));
        self.workers.for_each(self.blues.select(ids), in_parallel, |scratch, blue| {
            // The clock is too slow to be read for each state.
            if blue.id % 16 == 0 {
                scratch.is_out_of_time = budget.check_time().is_err();
            }
            if !scratch.is_out_of_time {
                work(scratch, blue);
            }
        });
        budget.check_time()?;
        ids.iter().for_each(|&id| self.blues.rank(id));
        self.workers.all_scratch().for_each(|it| self.dependencies.add(&mut it.scorer.uses));
        Ok(())
    }

    /// Promotes each blue state that fits no red one, and says whether there was one.
    fn promote_unmergeable(
        &mut self,
        merger: &mut Merger,
        reporter: &mut MergeReporter<'_, '_>,
    ) -> Result<bool> {
        let reds = merger.reds().len();
        for id in self.blues.unmergeable() {
            let Some(blue) = self.blues.get_mut(id) else { continue };
            let (edge, scratch) = (blue.edge, self.workers.scratch());
            reporter.check_time(merger)?;
            reporter.show_scores(merger, &merger.reds()[blue.reds_tried..], edge);
            scratch.try_new_reds(merger, blue);
            if blue.candidates.is_empty() {
                reporter.check_states(merger.reds().len() + 1)?;
                reporter.show_promotion(merger, edge);
                merger.promote(edge);
                self.blues.remove(id);
                self.dependencies.invalidate(edge, &mut self.blues);
            } else {
                self.blues.rank(id);
                self.dependencies.add(&mut scratch.scorer.uses);
            }
        }
        Ok(merger.reds().len() > reds)
    }

    /// Tries up to `most` of the merges with `enough` evidence, best first, and says whether there
    /// was one.
    fn merge_best(
        &mut self,
        merger: &mut Merger,
        reporter: &mut MergeReporter<'_, '_>,
        enough: Evidence,
        most: usize,
    ) -> Result<bool> {
        let best = self.blues.best(enough, most);
        for &id in &best {
            let Some(blue) = self.blues.get_mut(id) else { continue };
            let (edge, Some(Candidate { red, .. })) = (blue.edge, blue.best()) else { continue };
            // If the merge fails, this is what remains.
            blue.candidates.retain(|candidate| candidate.red != red);
            reporter.check_time(merger)?;
            reporter.show_tries(merger, &[red], edge);
            if has_many_inputs(merger) {
                self.dependencies.before_merge(merger, red, edge, &mut self.blues);
            }
            if merger.merge(red, edge).is_some() {
                self.blues.remove(id);
                reporter.show_partition(merger);
            } else {
                self.blues.rank(id);
            }
        }
        Ok(!best.is_empty())
    }
}

fn has_many_inputs(merger: &Merger) -> bool {
    merger.tree().signature().inputs().len() > FEW_INPUTS
}

/// One thread's scratch space.
#[derive(Debug, Default)]
struct Scratch {
    filter: CompatibilityFilter,
    scorer: Scorer,
    is_out_of_time: bool,
}

impl Scratch {
    fn try_new_reds(&mut self, merger: &Merger, blue: &mut Blue) {
        let (tree, new_reds) = (merger.tree(), &merger.reds()[blue.reds_tried..]);
        for position in self.filter.compatible(tree, new_reds, tree[blue.edge]) {
            blue.candidates.extend(self.scorer.score(
                merger,
                blue.id,
                blue.edge,
                new_reds[position],
            ));
        }
        blue.reds_tried = merger.reds().len();
    }

    fn rescore(&mut self, merger: &Merger, blue: &mut Blue) {
        blue.scored_at = merger.merge_count();
        blue.candidates.retain_mut(|old| {
            !old.is_stale
                || self
                    .scorer
                    .score(merger, blue.id, blue.edge, old.red)
                    .map(|new| *old = new)
                    .is_some()
        });
    }
}

#[derive(Debug, Default)]
struct Scorer {
    trials: Trials,
    uses: Uses,
}

impl Scorer {
    /// The evidence for merging a blue state into `red`, unless that is refused.
    #[inline]
    fn score(&mut self, merger: &Merger, id: BlueId, edge: Cell, red: NodeId) -> Option<Candidate> {
        let evidence = self.trials.run(merger.tree(), red, edge, merger.weights()).ok()?;
        if has_many_inputs(merger) {
            self.uses.record(merger, &self.trials, edge, (id, red));
        }
        Some(Candidate { red, evidence, is_stale: false })
    }
}
