//! Blue-fringe EDSM: of all possible merges, the one with the most evidence goes first.

use std::cmp::Reverse;

use automata_core::{Inferred, PassiveLearner, Result, Sample, Supervisor};

use super::crew::Crew;
use super::fold::Trials;
use super::labels::{BIT, Evidence};
use super::merger::Merger;
use super::narrator::Narrator;
use super::prefixes::Scope;
use super::sieve::Sieve;
use super::tree::{Cell, NodeId, Tree};

/// Evidence that no chance explains. Such a merge does not wait for the others to be scored again.
const CONCLUSIVE: Evidence = 64 * BIT;

/// On a sample too sparse to refuse much, one more merge is made in a round for each so many
/// possible ones. This keeps the time from growing with the cube of the states.
const CANDIDATES_FOR_A_MERGE: usize = 4000;

/// A fold that succeeds costs about as much as sieving this many pairs of states.
const PAIRS_IN_A_TRIAL: usize = 16;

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
        let mut merger = Merger::new(Tree::of(sample)?);
        let mut narrator = Narrator::new(sample, Scope::Labelled, supervisor);
        narrator.show_partition(&merger);
        let ending = Fringe::default().run(&mut merger, &mut narrator);
        narrator.conclude(&merger, ending)
    }
}

/// One thread's working space.
#[derive(Debug, Default)]
struct Scorer {
    sieve: Sieve,
    trials: Trials,
}

/// A blue state, with the red ones that have not refused it. A refusal holds for good.
#[derive(Debug)]
struct Blue {
    edge: Cell,
    /// How many of the oldest red states it has been tried with.
    reds_met: usize,
    candidates: Vec<(NodeId, Evidence)>,
    /// The number of merges at the time of the oldest evidence.
    scored_at: usize,
}

impl Blue {
    fn meet_new_reds(&mut self, merger: &Merger, Scorer { sieve, trials }: &mut Scorer) {
        let (tree, new_reds) = (merger.tree(), &merger.reds()[self.reds_met..]);
        for position in sieve.survivors(tree, new_reds, tree[self.edge]) {
            let trial = trials.run(tree, new_reds[position], self.edge, merger.weights());
            self.candidates.extend(trial.map(|evidence| (new_reds[position], evidence)));
        }
        self.reds_met = merger.reds().len();
    }

    fn rescore(&mut self, merger: &Merger, trials: &mut Trials) {
        self.scored_at = merger.merges();
        self.candidates.retain_mut(|(red, evidence)| {
            let trial = trials.run(merger.tree(), *red, self.edge, merger.weights());
            trial.map(|now| *evidence = now).is_ok()
        });
    }

    /// The candidate with the most evidence, and of several the oldest.
    fn best(&self) -> Option<(NodeId, Evidence)> {
        self.candidates.iter().copied().min_by_key(|&(_, evidence)| Reverse(evidence))
    }
}

/// The blue states of one run.
#[derive(Debug, Default)]
pub(super) struct Fringe {
    /// In order of appearance, which settles ties.
    blues: Vec<Blue>,
    edges_seen: usize,
    crew: Crew<Scorer>,
}

impl Fringe {
    /// A run that keeps to the calling thread.
    pub(super) fn alone() -> Self {
        Self { crew: Crew::alone(), ..Self::default() }
    }

    /// Merges and promotes until no blue state is left.
    pub(super) fn run(
        &mut self,
        merger: &mut Merger,
        narrator: &mut Narrator<'_, '_>,
    ) -> Result<()> {
        loop {
            self.extend(merger);
            if self.blues.is_empty() {
                return Ok(());
            }
            self.meet_new_reds(merger, narrator);
            if self.merge_best(merger, narrator, CONCLUSIVE, usize::MAX)?
                || self.promote_misfits(merger, narrator)?
            {
                continue;
            }
            self.rescore(merger, narrator);
            if !self.promote_misfits(merger, narrator)? {
                let candidates: usize = self.blues.iter().map(|blue| blue.candidates.len()).sum();
                self.merge_best(merger, narrator, 0, 1 + candidates / CANDIDATES_FOR_A_MERGE)?;
            }
        }
    }

    /// The pairs of nodes compared so far, which does not depend on the threads.
    pub(super) fn work(&self) -> u64 {
        self.crew.spaces().iter().map(|scorer| scorer.sieve.work + scorer.trials.work).sum()
    }

    fn extend(&mut self, merger: &Merger) {
        let is_blue = |edge: Cell| !merger.is_red(merger.tree()[edge]);
        let new =
            |&edge| Blue { edge, reds_met: 0, candidates: vec![], scored_at: merger.merges() };
        self.blues.extend(merger.edges()[self.edges_seen..].iter().map(new));
        self.blues.retain(|blue| is_blue(blue.edge));
        self.edges_seen = merger.edges().len();
    }

    fn meet_new_reds(&mut self, merger: &Merger, narrator: &mut Narrator<'_, '_>) {
        let mut pairs = 0;
        for blue in &self.blues {
            pairs += merger.reds().len() - blue.reds_met;
            narrator.tell_trials(merger, &merger.reds()[blue.reds_met..], blue.edge);
        }
        let blues = self.blues.iter_mut().filter(|blue| blue.reds_met < merger.reds().len());
        self.crew.share(blues, pairs, |scorer, blue| blue.meet_new_reds(merger, scorer));
    }

    fn rescore(&mut self, merger: &Merger, narrator: &mut Narrator<'_, '_>) {
        let is_stale = |blue: &Blue| blue.scored_at != merger.merges();
        let mut pairs = 0;
        for blue in self.blues.iter().filter(|blue| is_stale(blue)) {
            pairs += blue.candidates.len() * PAIRS_IN_A_TRIAL;
            narrator.tell_trials(merger, blue.candidates.iter().map(|(red, _)| red), blue.edge);
        }
        let blues = self.blues.iter_mut().filter(|blue| is_stale(blue));
        self.crew.share(blues, pairs, |scorer, blue| blue.rescore(merger, &mut scorer.trials));
    }

    /// Promotes each blue state that fits no red one, and says whether there was one.
    fn promote_misfits(
        &mut self,
        merger: &mut Merger,
        narrator: &mut Narrator<'_, '_>,
    ) -> Result<bool> {
        let reds = merger.reds().len();
        for blue in self.blues.iter_mut().filter(|blue| blue.candidates.is_empty()) {
            narrator.checkpoint(merger)?;
            narrator.tell_trials(merger, &merger.reds()[blue.reds_met..], blue.edge);
            blue.meet_new_reds(merger, self.crew.own());
            if blue.candidates.is_empty() {
                narrator.promote(merger, blue.edge)?;
            }
        }
        Ok(merger.reds().len() > reds)
    }

    /// Tries up to `most` of the merges with `enough` evidence, best first, and says whether there
    /// was one.
    fn merge_best(
        &mut self,
        merger: &mut Merger,
        narrator: &mut Narrator<'_, '_>,
        enough: Evidence,
        most: usize,
    ) -> Result<bool> {
        let best = self.blues.iter_mut().filter_map(|blue| Some((blue.best()?, blue)));
        let mut best: Vec<_> = best.filter(|&((_, evidence), _)| evidence >= enough).collect();
        best.sort_by_key(|&((_, evidence), _)| Reverse(evidence));
        for ((red, _), blue) in best.iter_mut().take(most) {
            narrator.checkpoint(merger)?;
            if !narrator.merge(merger, *red, blue.edge) {
                blue.candidates.retain(|(candidate, _)| candidate != red);
            }
        }
        Ok(!best.is_empty())
    }
}
