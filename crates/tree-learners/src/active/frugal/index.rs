//! A decision tree over the basis, so that a transition is compared with only a few states.

use automata_core::{NodeId, Output, Result, StateId, Teacher, Word};
use rustc_hash::FxHashMap;

use super::evidence::Cursor;
use super::planner::{self, Suspect};
use crate::active::basis::{Basis, Edge};
use crate::active::fold::slot;

/// A leaf is split when its states times all transitions exceed this. Comparing a transition with
/// each state saves queries, but takes too long in a large machine.
const MOST_COMPARISONS: usize = 120_000;

/// A leaf of the tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bucket(usize);

#[derive(Debug, Default)]
struct Node {
    /// The suffix of an inner node. For a leaf, that of its parent.
    suffix: Word,
    is_inner: bool,
    states: Vec<StateId>,
}

/// States in different leaves are apart. A small machine has one leaf, and pays nothing for this.
#[derive(Debug)]
pub(super) struct Index {
    nodes: Vec<Node>,
    children: FxHashMap<(usize, Output), usize>,
    /// The node that each transition has been sifted to.
    reached: Vec<usize>,
}

impl Index {
    pub(super) fn new() -> Self {
        let root = Node { states: vec![StateId::INITIAL], ..Node::default() };
        Self { nodes: vec![root], children: FxHashMap::default(), reached: Vec::new() }
    }

    pub(super) fn is_flat(&self) -> bool {
        self.nodes.len() == 1
    }

    pub(super) fn states(&self, bucket: Bucket) -> &[StateId] {
        &self.nodes[bucket.0].states
    }

    pub(super) fn insert(&mut self, bucket: Bucket, state: StateId) {
        self.nodes[bucket.0].states.push(state);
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
            (slot(machine, from, input), machine.state_count() * machine.inputs().len());
        let capacity = (MOST_COMPARISONS / transitions).max(1);
        self.reached.resize(transitions, 0);
        let mut at = self.reached[slot];
        // Most suffixes extend their parent's, which need not be walked again.
        let mut asked = (at, 0, node);
        loop {
            if self.nodes[at].states.len() > capacity {
                self.split(basis, teacher, at)?;
            }
            let Node { suffix, is_inner: true, .. } = &self.nodes[at] else { break };
            let (start, rest) = match suffix.strip_prefix(&self.nodes[asked.0].suffix[..asked.1]) {
                Some(rest) => (asked.2, rest),
                None => (node, &suffix[..]),
            };
            let (end, output) = basis.notebook.ask(teacher, start, rest)?;
            asked = (at, suffix.len(), end);
            at = self.child(at, output);
        }
        self.reached[slot] = at;
        Ok(Bucket(at))
    }

    fn child(&mut self, parent: usize, output: Output) -> usize {
        *self.children.entry((parent, output)).or_insert_with(|| {
            self.nodes.push(Node { suffix: self.nodes[parent].suffix.clone(), ..Node::default() });
            self.nodes.len() - 1
        })
    }

    fn split(&mut self, basis: &mut Basis, teacher: &mut Teacher<'_>, leaf: usize) -> Result<()> {
        let states = self.nodes[leaf].states.clone();
        let witness = basis.witness([basis.node(states[1]), basis.node(states[0])]);
        // The plan rests on the hypothesis, which may be wrong. The witness cannot be.
        for suffix in
            planned_suffix(basis, &states, &self.nodes[leaf].suffix).into_iter().chain(witness)
        {
            let mut ask = |&state| Ok(basis.notebook.ask(teacher, basis.node(state), &suffix)?.1);
            let outputs: Vec<_> = states.iter().map(&mut ask).collect::<Result<_>>()?;
            if outputs.iter().any(|&output| output != outputs[0]) {
                self.nodes[leaf] = Node { suffix, is_inner: true, states: Vec::new() };
                for (&state, output) in states.iter().zip(outputs) {
                    let child = self.child(leaf, output);
                    self.nodes[child].states.push(state);
                }
                break;
            }
        }
        Ok(())
    }
}

/// A suffix that parts the states evenly, if possible by going on from the one before.
fn planned_suffix(basis: &mut Basis, states: &[StateId], previous: &Word) -> Option<Word> {
    let machine = &basis.hypothesis;
    if states.iter().any(|&state| machine.state_output(state) != machine.state_output(states[0])) {
        return Some(Word::new());
    }
    let reset_fare = (basis.depth(states[0]) + 2) as f64;
    let plans = [(previous, 0.0), (&Word::new(), reset_fare)].map(|(prefix, fare)| {
        let cursor = |state| Cursor::at(basis, state).after(basis, prefix);
        let suspect = |&state| Suspect { state, weight: 1.0, cursor: cursor(state) };
        let suspects: Vec<_> = states.iter().map(suspect).collect();
        let plan = planner::plan(basis, &suspects, fare, reset_fare)?;
        Some(([&prefix[..], &plan.inputs].concat(), plan.value))
    });
    plans.into_iter().flatten().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(suffix, _)| suffix)
}
