//! Finding a blue state the first red state that it can be merged into.

use automata_core::Result;
use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::crew::{Crew, threads_for};
use super::dossier::{Clues, Dossier, Note, REDS, Suffix};
use super::labels::Label;
use super::merger::Merger;
use super::narrator::Narrator;
use super::sieve::{Scribe, Sieve};
use super::tree::{Cell, NodeId};

/// The most blue states that several threads look ahead at.
const BLUES_AHEAD: usize = 96;
/// They look at one for so many red states, so that the merges in between seldom matter.
const REDS_FOR_A_BLUE: usize = 12;
/// The steps of the sieve that count as comparing one pair of states.
const STEPS_IN_A_PAIR: usize = 20;
/// So few red states are sieved sooner than the clues against them are found.
const FEW_REDS: usize = 24;

/// How far a blue state has been sieved.
#[derive(Clone, Copy, Debug)]
enum Progress {
    /// The red state at this position is the first that passes.
    Passes(usize),
    /// So many of the oldest red states refuse it.
    RefusedBy(usize),
}

/// A refusal holds whatever is merged later, so threads can gather refusals ahead of time without
/// changing the result.
#[derive(Debug, Default)]
pub(super) struct Placer {
    crew: Crew<Desk>,
    dossier: Dossier,
    /// By the edge to the blue state.
    ahead: FxHashMap<Cell, Progress>,
    placed: usize,
}

impl Clone for Placer {
    fn clone(&self) -> Self {
        Self { dossier: self.dossier.clone(), ..Self::default() }
    }
}

impl Placer {
    /// A placer that can [`rewind`](Self::rewind).
    pub(super) fn revocable() -> Self {
        Self { dossier: Dossier::revocable(), ..Self::default() }
    }

    /// Forgets what rested on the changes that `merger` has just undone.
    pub(super) fn rewind(&mut self, merger: &Merger) {
        self.ahead.clear();
        self.dossier.rewind(merger.age());
    }

    /// Sieves this blue state and the next ones in parallel, if that pays and is still to be done.
    pub(super) fn look_ahead<K: Ord + Clone>(
        &mut self,
        merger: &Merger,
        agenda: &mut Agenda<K>,
        edge: Cell,
    ) {
        let count = (merger.reds().len() / REDS_FOR_A_BLUE).min(BLUES_AHEAD);
        let steps: u64 = self.crew.spaces().iter().map(|desk| desk.sieve.work).sum();
        let pairs = (steps / (self.placed as u64 + 1)) as usize * count / STEPS_IN_A_PAIR;
        if threads_for(pairs) == 1 || self.ahead.contains_key(&edge) {
            return;
        }
        let next = agenda.upcoming(merger, count).into_iter();
        let edges = std::iter::once(edge).chain(next.filter(|it| !self.ahead.contains_key(it)));
        let mut jobs: Vec<_> = edges.map(|edge| (edge, Progress::RefusedBy(0))).collect();
        self.crew.share(jobs.iter_mut(), pairs, |desk, (edge, progress)| {
            let found = desk.next_candidate(merger, &self.dossier, *edge, 0);
            *progress = found.map_or(Progress::RefusedBy(merger.reds().len()), Progress::Passes);
        });
        self.ahead.extend(jobs);
        self.file_notes(merger);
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
        self.placed += 1;
        let mut candidate = match self.ahead.remove(&edge).unwrap_or(Progress::RefusedBy(0)) {
            Progress::Passes(position) => Some(position),
            Progress::RefusedBy(oldest) => self.next_candidate(merger, edge, oldest),
        };
        let mut told = 0;
        while let Some(position) = candidate {
            narrator.tell_trials(merger, &merger.reds()[told..position], edge);
            if narrator.merge(merger, merger.reds()[position], edge) {
                return Ok(true);
            }
            told = position + 1;
            candidate = self.next_candidate(merger, edge, told);
        }
        narrator.tell_trials(merger, &merger.reds()[told..], edge);
        narrator.promote(merger, edge).map(|()| false)
    }

    fn next_candidate(&mut self, merger: &Merger, edge: Cell, start: usize) -> Option<usize> {
        let candidate = self.crew.own().next_candidate(merger, &self.dossier, edge, start);
        self.file_notes(merger);
        candidate
    }

    fn file_notes(&mut self, merger: &Merger) {
        for Desk { clerk, .. } in self.crew.spaces_mut() {
            self.dossier.file(&clerk.notes, merger.age());
            clerk.notes.clear();
        }
    }
}

/// One thread's working space.
#[derive(Debug, Default)]
struct Desk {
    sieve: Sieve,
    states: Vec<NodeId>,
    clerk: Clerk,
}

impl Desk {
    /// The position of the first red state from `start` on that passes the sieve.
    fn next_candidate(
        &mut self,
        merger: &Merger,
        dossier: &Dossier,
        edge: Cell,
        mut start: usize,
    ) -> Option<usize> {
        let Self { sieve, states, clerk } = self;
        let (tree, reds) = (merger.tree(), merger.reds());
        let is_few = reds.len() - start <= FEW_REDS;
        let clues = if is_few { Clues::default() } else { Clues::of(tree, tree[edge]) };
        while start < reds.len() {
            let end = (start + 1).next_multiple_of(REDS).min(reds.len());
            clerk.positions.clear();
            dossier.unrefuted(&clues, start..end, &mut clerk.positions);
            states.clear();
            states.extend(clerk.positions.iter().map(|&position| reds[position]));
            if let Some(first) = sieve.first_survivor(tree, states, tree[edge], clerk) {
                return Some(clerk.positions[first]);
            }
            start = end;
        }
        None
    }
}

/// Takes notes for the dossier.
#[derive(Debug, Default)]
struct Clerk {
    /// The position of each red state in the sieve.
    positions: Vec<usize>,
    notes: Vec<Note>,
}

impl Scribe for Clerk {
    #[inline]
    fn after(&mut self, suffix: Suffix) -> impl FnMut(usize, Label) {
        let Self { positions, notes } = self;
        let note = notes.push_mut(Note::new(positions[0], suffix));
        |origin, label| note.add(positions[origin], label)
    }
}

#[cfg(test)]
mod tests {
    use automata_core::random::RandomMachine;
    use automata_core::{Kind, Sample, Supervisor, Symbol, Word};
    use fastrand::Rng;

    use super::*;
    use crate::passive::prefixes::Scope;
    use crate::passive::tree::Tree;

    /// Too few words for their target, so that the red states fill more than one volume.
    fn sparse_sample(kind: Kind) -> Sample {
        let target = RandomMachine::new(kind, 900, 2).outputs(3).generate(1);
        let (mut sample, mut rng) = (Sample::new(target.signature().clone()), Rng::with_seed(1));
        for _ in 0..4000 {
            let word: Word = (0..rng.usize(14..19)).map(|_| Symbol::new(rng.usize(..2))).collect();
            sample.push(&word, &[target.output(&word)]).unwrap();
        }
        sample
    }

    /// Places the blue states in order of appearance, and holds each place against a plain search.
    fn place_all(placer: &mut Placer, merger: &mut Merger, sample: &Sample, most_reds: usize) {
        let mut supervisor = Supervisor::default();
        let mut narrator = Narrator::new(sample, Scope::Labelled, &mut supervisor);
        let mut seen = 0;
        while let Some(&edge) = merger.edges().get(seen).filter(|_| merger.reds().len() < most_reds)
        {
            seen += 1;
            let (blue, before) = (merger.tree()[edge], merger.mark());
            if !merger.is_red(blue) {
                let mut reds = merger.reds().to_vec().into_iter();
                let expected = reds.find(|&red| merger.merge(red, edge).is_some());
                merger.undo(before);
                placer.place(merger, edge, &mut narrator).unwrap();
                assert_eq!(merger.tree()[edge], expected.unwrap_or(blue));
            }
        }
    }

    #[test]
    fn the_place_is_the_first_red_state_that_fits_even_after_an_undo() {
        for &kind in Kind::ALL {
            let sample = sparse_sample(kind);
            let (mut merger, mut placer) =
                (Merger::new(Tree::of(&sample).unwrap()), Placer::revocable());
            place_all(&mut placer, &mut merger, &sample, 60);
            let early = merger.mark();
            place_all(&mut placer, &mut merger, &sample, 200);
            merger.undo(early);
            placer.rewind(&merger);
            // From here on the run takes another course.
            merger.promote(merger.edges()[merger.edges().len() - 1]);
            place_all(&mut placer, &mut merger, &sample, REDS + 40);
            assert!(merger.reds().len() > REDS, "{kind}: {}", merger.reds().len());
        }
    }
}
