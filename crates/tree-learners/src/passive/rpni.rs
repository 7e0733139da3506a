//! RPNI: each blue state, in shortlex order, joins the first red state that it can.

use std::num::NonZeroU32;

use automata_core::{Inferred, Kind, Output, PassiveLearner, Result, Sample, Supervisor};
use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::crew::{Crew, threads_for};
use super::labels::label;
use super::merger::Merger;
use super::narrator::Narrator;
use super::prefixes::Scope;
use super::sieve::Sieve;
use super::tree::{Cell, LABEL, NONE, ROOT, Tree};

/// The red states that are sieved at once. More would waste work beyond the first that fits.
const REDS_AT_ONCE: usize = 96;

/// The blue states that several threads look ahead at. The merges in between seldom matter.
const BLUES_AHEAD: usize = 96;

/// Regular positive and negative inference, by Oncina and García.
///
/// It goes through the prefixes of the positive words in shortlex order, and joins each to the
/// first earlier block with which the quotient still rejects every negative word. For Moore and
/// Mealy machines, the prefixes are those of all words. It is the fastest learner here, and finds
/// the target if the sample is rich in short words. On sparse samples, use [`Edsm`](super::Edsm).
///
/// ```
/// use tree_learners::{PassiveLearner, Rpni, Sample};
///
/// let sample = Sample::from_strings(["a", "ab", "bab", "abaa"], ["b", "baba", "baa"]);
/// let odd_number_of_a = Rpni.infer(&sample)?;
/// assert_eq!(odd_number_of_a.state_count(), 2);
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Rpni;

impl PassiveLearner for Rpni {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        let tree = Tree::of(sample)?;
        let mut agenda = Agenda::new(shortlex_ranks(&tree));
        let mut merger = Merger::new(tree);
        let mut narrator = Narrator::new(sample, Scope::Positive, supervisor);
        narrator.show_partition(&merger);
        let ending = run(&mut merger, &mut agenda, &mut narrator);
        narrator.conclude(&merger, ending)
    }
}

fn run(
    merger: &mut Merger,
    agenda: &mut Agenda<NonZeroU32>,
    narrator: &mut Narrator<'_, '_>,
) -> Result<()> {
    let mut placer = Placer::default();
    while let Some((_, edge)) = agenda.pop(merger) {
        placer.look_ahead(merger, agenda, edge);
        if placer.place(merger, edge, narrator)? {
            agenda.follow(merger, |_, _| {});
        }
    }
    Ok(())
}

/// Finds each blue state its place. A refusal holds whatever is merged later, so threads can
/// gather refusals ahead of time without changing the result.
#[derive(Debug, Default)]
pub(super) struct Placer {
    crew: Crew<Sieve>,
    /// How many of the oldest red states are known to refuse the blue state behind an edge.
    refusals: FxHashMap<Cell, usize>,
}

impl Placer {
    /// Sieves this blue state and the next ones in parallel, if that pays and is still to be done.
    pub(super) fn look_ahead<K: Ord + Clone>(
        &mut self,
        merger: &Merger,
        agenda: &mut Agenda<K>,
        edge: Cell,
    ) {
        let reds = merger.reds().len();
        if threads_for(reds * BLUES_AHEAD / 8) == 1 || self.refusals.contains_key(&edge) {
            return;
        }
        let edges = std::iter::once(edge).chain(agenda.upcoming(merger, BLUES_AHEAD));
        let known = |edge| self.refusals.get(&edge).copied().unwrap_or(0);
        let mut jobs: Vec<_> = edges.map(|edge| (edge, known(edge))).collect();
        let pairs = jobs.iter().map(|&(_, refused)| reds - refused).sum();
        self.crew.share(jobs.iter_mut(), pairs, |sieve, (edge, refused)| {
            *refused = next_candidate(sieve, merger, *edge, *refused);
        });
        self.refusals.extend(jobs);
    }

    /// Merges the blue state behind `edge` into the first red state that takes it, or else
    /// promotes it. Says whether it was merged.
    pub(super) fn place(
        &mut self,
        merger: &mut Merger,
        edge: Cell,
        narrator: &mut Narrator<'_, '_>,
    ) -> Result<bool> {
        narrator.checkpoint(merger)?;
        let known = self.refusals.remove(&edge);
        let mut candidate =
            known.unwrap_or_else(|| next_candidate(self.crew.own(), merger, edge, 0));
        let mut told = 0;
        loop {
            narrator.tell_trials(merger, &merger.reds()[told..candidate], edge);
            let Some(&red) = merger.reds().get(candidate) else {
                return narrator.promote(merger, edge).map(|()| false);
            };
            if narrator.merge(merger, red, edge) {
                return Ok(true);
            }
            told = candidate + 1;
            candidate = next_candidate(self.crew.own(), merger, edge, told);
        }
    }
}

/// The position of the first red state from `start` on that passes the sieve, or their number.
fn next_candidate(sieve: &mut Sieve, merger: &Merger, edge: Cell, start: usize) -> usize {
    let (tree, reds) = (merger.tree(), merger.reds());
    let mut batches = reds[start..].chunks(REDS_AT_ONCE).zip((start..).step_by(REDS_AT_ONCE));
    let found = batches.find_map(|(batch, offset)| {
        sieve.survivors(tree, batch, tree[edge]).next().map(|position| offset + position)
    });
    found.unwrap_or(reds.len())
}

/// Each node's place in shortlex order, if it is the prefix of a positive word.
fn shortlex_ranks(tree: &Tree) -> Vec<Option<NonZeroU32>> {
    // Nodes of one depth are in dictionary order already, so counting them is enough.
    let mut ranks = vec![0_u32; tree.nodes.len()];
    let mut next_at_depth = vec![0_u32];
    for (position, &[zero, one, _]) in tree.nodes.iter().enumerate().skip(ROOT as usize) {
        let depth = ranks[position];
        (ranks[zero as usize], ranks[one as usize]) = (depth + 1, depth + 1);
        next_at_depth.resize(next_at_depth.len().max(depth as usize + 1), 0);
        next_at_depth[depth as usize] += 1;
    }
    for depth in 1..next_at_depth.len() {
        next_at_depth[depth] += next_at_depth[depth - 1];
    }
    ranks[NONE as usize] = 0;
    let all_count = tree.signature().kind() != Kind::Dfa;
    for (position, node) in tree.nodes.iter().enumerate().skip(ROOT as usize).rev() {
        let leads_on = ranks[node[0] as usize] | ranks[node[1] as usize] != 0;
        let positive = all_count | leads_on | (node[LABEL] == label(Output::ACCEPT));
        let next = &mut next_at_depth[ranks[position] as usize];
        ranks[position] = *next * u32::from(positive);
        *next -= 1;
    }
    ranks.into_iter().map(NonZeroU32::new).collect()
}
