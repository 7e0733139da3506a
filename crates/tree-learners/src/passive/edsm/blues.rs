//! EDSM's blue states, each with its possible merges, ranked by the best of those.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::passive::labels::Evidence;
use crate::passive::merger::Merger;
use crate::passive::prefix_tree::{Cell, NodeId};

/// The position of a blue state's edge in [`Merger::edges`]. Ties go to the lesser.
pub(super) type BlueId = u32;

/// A red state that has not refused a blue one. No later merge lifts a refusal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) red: NodeId,
    pub(super) evidence: Evidence,
    /// Whether the evidence must be computed again.
    pub(super) is_stale: bool,
}

#[derive(Debug)]
pub(super) struct Blue {
    pub(super) id: BlueId,
    pub(super) edge: Cell,
    /// How many of the oldest red states it has been tried with.
    pub(super) reds_tried: usize,
    pub(super) candidates: Vec<Candidate>,
    /// The merger's merge count when the oldest of the scores was computed.
    pub(super) scored_at: usize,
    /// The best evidence and the number of candidates when it was last ranked.
    ranked: (Option<Evidence>, usize),
}

impl Blue {
    /// The candidate with the most evidence. A tie goes to the oldest.
    pub(super) fn best(&self) -> Option<Candidate> {
        self.candidates.iter().copied().min_by_key(|candidate| Reverse(candidate.evidence))
    }
}

/// Many inputs make many blue states, so a round must find its merge without a look at each.
#[derive(Debug, Default)]
pub(super) struct Blues {
    /// An entry for each edge. It is `None` once the edge leads to a red state.
    by_id: Vec<Option<Blue>>,
    /// The blue states in order, and some that have been removed since.
    ids: Vec<BlueId>,
    /// Each blue state under its best evidence. Those with no candidate come last.
    ranking: BTreeSet<(Reverse<Option<Evidence>>, BlueId)>,
    candidate_count: usize,
}

impl Blues {
    /// Adds the blue states that have appeared since the last call, and returns them.
    pub(super) fn add_new(&mut self, merger: &Merger) -> Vec<BlueId> {
        let known = self.ids.len();
        for &edge in &merger.edges()[self.by_id.len()..] {
            let (id, scored_at) = (self.by_id.len() as BlueId, merger.merge_count());
            if merger.is_red(merger.tree()[edge]) {
                self.by_id.push(None);
            } else {
                let (reds_tried, candidates, ranked) = Default::default();
                self.by_id.push(Some(Blue { id, edge, reds_tried, candidates, scored_at, ranked }));
                self.ids.push(id);
                self.ranking.insert((Reverse(None), id));
            }
        }
        self.ids[known..].to_vec()
    }

    pub(super) fn remove(&mut self, id: BlueId) {
        if let Some(Blue { ranked: (evidence, count), .. }) = self.by_id[id as usize].take() {
            self.ranking.remove(&(Reverse(evidence), id));
            self.candidate_count -= count;
        }
    }

    /// Moves a blue state to its place in the ranking. Call it after changing its candidates.
    pub(super) fn rank(&mut self, id: BlueId) {
        let Some(blue) = &mut self.by_id[id as usize] else { return };
        let (evidence, count) = (blue.best().map(|best| best.evidence), blue.candidates.len());
        let (old_evidence, old_count) = std::mem::replace(&mut blue.ranked, (evidence, count));
        self.candidate_count = self.candidate_count + count - old_count;
        if evidence != old_evidence {
            self.ranking.remove(&(Reverse(old_evidence), id));
            self.ranking.insert((Reverse(evidence), id));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ranking.is_empty()
    }

    pub(super) fn candidate_count(&self) -> usize {
        self.candidate_count
    }

    pub(super) fn get_mut(&mut self, id: BlueId) -> Option<&mut Blue> {
        self.by_id[id as usize].as_mut()
    }

    /// Those of `ids` that are still blue. The list must be strictly ascending.
    pub(super) fn select(&mut self, ids: &[BlueId]) -> impl Iterator<Item = &mut Blue> {
        let (mut rest, mut next) = (self.by_id.iter_mut(), 0);
        ids.iter().filter_map(move |&id| {
            let skipped = id - std::mem::replace(&mut next, id + 1);
            rest.nth(skipped as usize)?.as_mut()
        })
    }

    /// The blue states that are `wanted`, in order.
    pub(super) fn filter(&mut self, wanted: impl Fn(&Blue) -> bool) -> Vec<BlueId> {
        self.ids.retain(|&id| self.by_id[id as usize].is_some());
        let is_wanted = |&id: &BlueId| self.by_id[id as usize].as_ref().is_some_and(&wanted);
        self.ids.iter().copied().filter(is_wanted).collect()
    }

    /// Up to `most` of the blue states that have a merge with `enough` evidence, best first.
    pub(super) fn best(&self, enough: Evidence, most: usize) -> Vec<BlueId> {
        let good = self.ranking.iter().take_while(|(Reverse(best), _)| *best >= Some(enough));
        good.take(most).map(|&(_, id)| id).collect()
    }

    /// The blue states with no candidate, in order.
    pub(super) fn unmergeable(&self) -> Vec<BlueId> {
        self.ranking.range((Reverse(None), 0)..).map(|&(_, id)| id).collect()
    }
}
