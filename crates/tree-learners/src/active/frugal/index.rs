//! A decision tree over the basis, so that a transition is compared with only a few states.

mod asked;

use automata_core::{Kind, NodeId, Output, Result, StateId, Symbol, Teacher, Word};
use itertools::Itertools;

use super::evidence::Cursor;
use super::planner::{self, Candidate};
use crate::active::basis::{Basis, Edge};
use crate::active::sift_table::SiftTable;
use asked::{Asked, mix};

/// A leaf is split when its states times all transitions exceed this. Comparing a transition with
/// each state saves queries, but takes too long in a large machine.
const MOST_COMPARISONS: usize = 120_000;

/// A leaf of the tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bucket(usize);

/// States in different leaves are apart. A small machine has one leaf, and pays nothing for this.
#[derive(Debug)]
pub(super) struct Index {
    /// Sifting passes through the inner nodes. A leaf has its parent's suffix.
    sift_table: SiftTable,
    /// The states of each leaf.
    states: Vec<Vec<StateId>>,
    /// The node that each transition has been sifted to.
    reached: Vec<u32>,
    /// If there are any, the root asks them all, children stand for whole traces, and each leaf is
    /// split down to one state.
    first_suffixes: Vec<Word>,
}

impl Index {
    pub(super) fn new() -> Self {
        let mut sift_table = SiftTable::default();
        sift_table.add();
        let (states, reached) = (vec![vec![StateId::INITIAL]], Vec::new());
        Self { sift_table, states, reached, first_suffixes: Vec::new() }
    }

    /// A new index of the basis that compares whole traces, and has one more first suffix.
    pub(super) fn with_first_suffix(
        &self,
        basis: &mut Basis,
        teacher: &mut Teacher<'_>,
        suffix: Word,
    ) -> Result<Self> {
        let first_suffixes = [&self.first_suffixes[..], &[suffix]].concat();
        let mut index = Self { states: vec![Vec::new()], first_suffixes, ..Self::new() };
        for state in basis.hypothesis.states() {
            let leaf = index.leave_root(basis, teacher, basis.node(state))?;
            index.states[leaf as usize].push(state);
        }
        Ok(index)
    }

    pub(super) fn is_by_traces(&self) -> bool {
        !self.first_suffixes.is_empty()
    }

    pub(super) fn is_flat(&self) -> bool {
        self.states.len() == 1
    }

    pub(super) fn states(&self, bucket: Bucket) -> &[StateId] {
        &self.states[bucket.0]
    }

    pub(super) fn insert(&mut self, bucket: Bucket, state: StateId) {
        self.states[bucket.0].push(state);
    }

    /// The leaf that holds every state that the transition, whose node is `node`, may lead to.
    pub(super) fn sift(
        &mut self,
        basis: &mut Basis,
        teacher: &mut Teacher<'_>,
        (from, input): Edge,
        node: NodeId,
    ) -> Result<Bucket> {
        let machine = &basis.hypothesis;
        let (slot, transitions) =
            (machine.transition_index(from, input), machine.state_count() * machine.inputs().len());
        let capacity =
            if self.is_by_traces() { 1 } else { (MOST_COMPARISONS / transitions).max(1) };
        self.reached.resize(transitions, 0);
        let mut at = self.reached[slot];
        if at == 0 && self.is_by_traces() {
            at = self.leave_root(basis, teacher, node)?;
        }
        // Most suffixes extend their parent's, which need not be walked again.
        let mut asked = None;
        loop {
            if !self.sift_table.is_open(at) && self.states[at as usize].len() > capacity {
                self.split(basis, teacher, at)?;
            }
            if !self.sift_table.is_open(at) {
                break;
            }
            let suffix = self.sift_table.suffix(at);
            let onward = |(parent, so_far): (u32, Asked)| {
                suffix.starts_with(self.sift_table.suffix(parent)).then_some(so_far)
            };
            let so_far =
                asked.and_then(onward).unwrap_or(Asked::nothing(node, self.is_by_traces()));
            let whole = so_far.extend(basis, teacher, suffix)?;
            asked = Some((at, whole));
            at = self.child(at, whole.label);
        }
        self.reached[slot] = at;
        Ok(Bucket(at as usize))
    }

    /// Whether the transition has been sifted by traces before.
    pub(super) fn has_traced(&self, slot: usize) -> bool {
        self.is_by_traces() && self.reached.get(slot).is_some_and(|&at| at != 0)
    }

    /// The root's child for the traces of the first suffixes after `node`.
    fn leave_root(
        &mut self,
        basis: &mut Basis,
        teacher: &mut Teacher<'_>,
        node: NodeId,
    ) -> Result<u32> {
        // A state's own output is known for free.
        let shown = basis.tree().output(node).filter(|_| basis.hypothesis.kind() != Kind::Mealy);
        let mut hash = shown.map_or(0, |output| mix(0, output));
        for suffix in &self.first_suffixes {
            let asked = Asked::nothing(node, true).extend(basis, teacher, suffix)?;
            hash = mix(hash as usize, asked.label);
        }
        Ok(self.child(0, Output::new(hash as usize)))
    }

    fn child(&mut self, parent: u32, output: Output) -> u32 {
        self.sift_table.child(parent, output).unwrap_or_else(|| {
            let child = self.sift_table.add_child(parent, output);
            self.sift_table.copy_suffix(parent, child);
            self.states.push(Vec::new());
            child
        })
    }

    fn split(&mut self, basis: &mut Basis, teacher: &mut Teacher<'_>, leaf: u32) -> Result<()> {
        let states = self.states[leaf as usize].clone();
        let witness = basis.witness([basis.node(states[1]), basis.node(states[0])]);
        let previous = self.sift_table.suffix(leaf);
        let plan =
            if self.is_by_traces() { None } else { planned_suffix(basis, &states, previous) };
        // The plan rests on the hypothesis, which may be wrong. The witness cannot be.
        for suffix in plan.into_iter().chain(witness) {
            let mut labels = Vec::new();
            for &state in &states {
                let start = Asked::nothing(basis.node(state), self.is_by_traces());
                labels.push(start.extend(basis, teacher, &suffix)?.label);
            }
            if !labels.iter().all_equal() {
                self.sift_table.set_suffix(leaf, &suffix);
                self.sift_table.open(leaf);
                self.states[leaf as usize] = Vec::new();
                for (&state, label) in states.iter().zip(labels) {
                    let child = self.child(leaf, label);
                    self.states[child as usize].push(state);
                }
                break;
            }
        }
        Ok(())
    }
}

/// A suffix that parts the states evenly, if possible by going on from the one before.
fn planned_suffix(basis: &mut Basis, states: &[StateId], previous: &[Symbol]) -> Option<Word> {
    let machine = &basis.hypothesis;
    if states.iter().any(|&state| machine.state_output(state) != machine.state_output(states[0])) {
        return Some(Word::new());
    }
    let reset_cost = (basis.depth(states[0]) + 2) as f64;
    let plans = [(previous, 0.0), (&[], reset_cost)].map(|(prefix, access_cost)| {
        let cursor = |state| Cursor::at(basis, state).after(basis, prefix);
        let candidate = |&state| Candidate { state, weight: 1.0, cursor: cursor(state) };
        let candidates: Vec<_> = states.iter().map(candidate).collect();
        let plan = planner::plan(basis, &candidates, access_cost, reset_cost)?;
        Some(([prefix, &plan.inputs].concat(), plan.value))
    });
    plans.into_iter().flatten().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(suffix, _)| suffix)
}
