//! A run of RPNI that can be wound back to the first decision that new examples affect.
//!
//! An example enters the graph as it is at that moment, and goes in the same undo log as the
//! merges. Winding back past that moment takes it out, and it enters again at the earlier one.

use automata_core::{Error, Example, Machine, Result, Sample, Signature, Symbol};
use rustc_hash::FxHashMap;

use super::prefix::Prefix;
use crate::passive::agenda::{Agenda, precedes};
use crate::passive::merger::{Mark, Merger};
use crate::passive::narrator::Narrator;
use crate::passive::placer::Placer;
use crate::passive::prefixes::Scope;
use crate::passive::tree::{Cell, NodeId, ROOT, Tree};

/// The merge or promotion of one blue state, with the state of things before it.
#[derive(Clone, Debug)]
struct Decision {
    /// The least prefix of the blue state. These rise from each decision to the next.
    prefix: Prefix,
    edge: Cell,
    mark: Mark,
    changes: usize,
    entered: usize,
}

/// A change to the least prefixes of the nodes.
#[derive(Clone, Debug)]
enum Change {
    Swapped(NodeId, NodeId),
    Replaced(NodeId, Option<Prefix>),
}

#[derive(Clone, Debug)]
pub(super) struct History {
    merger: Merger,
    agenda: Agenda<Prefix>,
    placer: Placer,
    decisions: Vec<Decision>,
    /// The position of the decision about each edge.
    decided: FxHashMap<Cell, usize>,
    changes: Vec<Change>,
    /// The examples in the graph, in order of entry. They are the first of the sample.
    entered: Vec<usize>,
}

impl History {
    pub(super) fn new(signature: &Signature) -> Self {
        let (decisions, decided, changes, entered) = Default::default();
        let (merger, agenda) = (Merger::new(Tree::empty(signature)), Agenda::new(Vec::new()));
        Self { merger, agenda, placer: Placer::revocable(), decisions, decided, changes, entered }
    }

    pub(super) fn merger(&self) -> &Merger {
        &self.merger
    }

    /// Enters the examples that are new, after undoing what RPNI would not have decided with them.
    pub(super) fn catch_up(&mut self, sample: &Sample) -> Result<()> {
        let mut waiting: Vec<_> = (self.entered.len()..sample.len()).collect();
        let new = waiting.iter().filter_map(|&index| sample.get(index));
        let in_order = new.filter_map(|example| self.first_overtaken(self.positive(example))).min();
        self.wind_back(in_order.unwrap_or(self.decisions.len()), &mut waiting);
        // The newest example is the one that disagrees, so it goes first and saves entering others
        // only to take them out again.
        waiting.sort_unstable();
        while let Some(index) = waiting.pop() {
            while !self.enter(sample, index)? {
                let Some(latest) = self.decisions.len().checked_sub(1) else {
                    sample.check_consistent()?;
                    return Err(Error::Invalid("the examples contradict each other".into()));
                };
                self.wind_back(latest, &mut waiting);
            }
        }
        self.agenda.forget_blues(&self.merger);
        Ok(())
    }

    /// Goes on with RPNI until no blue state is left.
    pub(super) fn resume(&mut self, narrator: &mut Narrator<'_, '_>) -> Result<()> {
        while let Some((prefix, edge)) = self.agenda.pop(&self.merger) {
            let (mark, changes) = (self.merger.mark(), self.changes.len());
            self.placer.look_ahead(&self.merger, &mut self.agenda, edge);
            if self.placer.place(&mut self.merger, edge, narrator)? {
                self.agenda.follow(&self.merger, |a, b| self.changes.push(Change::Swapped(a, b)));
            }
            self.decided.insert(edge, self.decisions.len());
            self.decisions.push(Decision {
                prefix,
                edge,
                mark,
                changes,
                entered: self.entered.len(),
            });
        }
        Ok(())
    }

    /// A machine for a sample that begins with the examples so far, keeping the merges that it can.
    pub(super) fn machine_for(mut self, sample: &Sample) -> Result<Machine> {
        self.catch_up(sample)?;
        self.merger.unfinished_machine()
    }

    fn positive<'a>(&self, example: Example<'a>) -> &'a [Symbol] {
        Scope::Positive.word(example, self.merger.tree().signature().kind())
    }

    /// The first decision that a prefix of this positive word would have come before.
    fn first_overtaken(&self, word: &[Symbol]) -> Option<usize> {
        let (tree, mut state) = (self.merger.tree(), ROOT);
        let (early, _) =
            Prefix::each_of(word, tree.stride()).zip(word).find(|(prefix, input)| {
                let edge = tree.step(state, **input).edge;
                state = tree[edge];
                self.decided.get(&edge).is_none_or(|&at| self.decisions[at].prefix > *prefix)
            })?;
        Some(self.decisions.partition_point(|decision| decision.prefix <= early))
    }

    /// Keeps only so many decisions, and adds the examples that this takes out to `waiting`.
    fn wind_back(&mut self, decisions: usize, waiting: &mut Vec<usize>) {
        let Some(&Decision { mark, changes, entered, .. }) = self.decisions.get(decisions) else {
            return;
        };
        self.merger.undo(mark);
        self.placer.rewind(&self.merger);
        waiting.extend(self.entered.drain(entered..));
        for change in self.changes.drain(changes..).rev() {
            match change {
                Change::Swapped(first, second) => self.agenda.swap(first, second),
                Change::Replaced(node, earlier) => *self.agenda.least_mut(node) = earlier,
            }
        }
        for undone in self.decisions.drain(decisions..) {
            self.decided.remove(&undone.edge);
        }
    }

    /// Adds an example to the graph, unless the merges in force contradict it.
    fn enter(&mut self, sample: &Sample, index: usize) -> Result<bool> {
        if let Some(example) = sample.get(index).filter(|example| example.label().is_some()) {
            self.merger.tree().require_room(example.word.len())?;
            if !self.merger.add(example) {
                return Ok(false);
            }
            self.offer_prefixes(self.positive(example));
        }
        self.entered.push(index);
        Ok(true)
    }

    /// Gives each node on the way of a positive word its prefix, where that is the least so far.
    fn offer_prefixes(&mut self, word: &[Symbol]) {
        let (tree, mut state) = (self.merger.tree(), ROOT);
        for (prefix, &input) in Prefix::each_of(word, tree.stride()).zip(word) {
            state = tree[tree.step(state, input).edge];
            if self.merger.is_red(state) {
                continue;
            }
            let (new, least) = (Some(prefix), self.agenda.least_mut(state));
            if precedes(&new, least) {
                self.changes.push(Change::Replaced(state, std::mem::replace(least, new)));
            }
        }
    }
}
