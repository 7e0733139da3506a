//! A decision tree over the basis, so that a transition is compared with only a few states.

use std::ops::Range;

use automata_core::{NodeId, Output, Result, StateId, Symbol, Teacher, Word};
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

/// The children for this many outputs are found by index, and the others by hash.
const COMMON_OUTPUTS: usize = 4;

/// What sifting reads of a node. It is small, so that the tree stays in the processor's cache.
#[derive(Clone, Debug, Default)]
struct Node {
    /// Where its suffix is in [`Index::suffixes`]. A leaf has its parent's.
    suffix: Range<u32>,
    is_inner: bool,
    /// Zero where there is no child.
    children: [u32; COMMON_OUTPUTS],
}

/// States in different leaves are apart. A small machine has one leaf, and pays nothing for this.
#[derive(Debug)]
pub(super) struct Index {
    nodes: Vec<Node>,
    /// The states of each leaf.
    states: Vec<Vec<StateId>>,
    suffixes: Word,
    rare_children: FxHashMap<(usize, Output), u32>,
    /// The node that each transition has been sifted to.
    reached: Vec<usize>,
}

impl Index {
    pub(super) fn new() -> Self {
        let (nodes, states) = (vec![Node::default()], vec![vec![StateId::INITIAL]]);
        let (suffixes, rare_children, reached) = Default::default();
        Self { nodes, states, suffixes, rare_children, reached }
    }

    pub(super) fn is_flat(&self) -> bool {
        self.nodes.len() == 1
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
            (slot(machine, from, input), machine.state_count() * machine.inputs().len());
        let capacity = (MOST_COMPARISONS / transitions).max(1);
        self.reached.resize(transitions, 0);
        let mut at = self.reached[slot];
        // Most suffixes extend their parent's, which need not be walked again.
        let mut asked = None;
        loop {
            if !self.nodes[at].is_inner && self.states[at].len() > capacity {
                self.split(basis, teacher, at)?;
            }
            if !self.nodes[at].is_inner {
                break;
            }
            let suffix = self.suffix(at);
            let onward = |(parent, end)| Some((end, suffix.strip_prefix(self.suffix(parent))?));
            let (start, rest) = asked.and_then(onward).unwrap_or((node, suffix));
            let (end, output) = basis.notebook.ask(teacher, start, rest)?;
            asked = Some((at, end));
            at = self.child(at, output);
        }
        self.reached[slot] = at;
        Ok(Bucket(at))
    }

    fn suffix(&self, node: usize) -> &[Symbol] {
        let Range { start, end } = self.nodes[node].suffix;
        &self.suffixes[start as usize..end as usize]
    }

    fn child(&mut self, parent: usize, output: Output) -> usize {
        let unused = self.nodes.len();
        let child = match self.nodes[parent].children.get_mut(output.index()) {
            Some(child) => child,
            None => self.rare_children.entry((parent, output)).or_default(),
        };
        if *child != 0 {
            return *child as usize;
        }
        *child = unused as u32;
        self.nodes.push(Node { suffix: self.nodes[parent].suffix.clone(), ..Node::default() });
        self.states.push(Vec::new());
        unused
    }

    fn split(&mut self, basis: &mut Basis, teacher: &mut Teacher<'_>, leaf: usize) -> Result<()> {
        let states = self.states[leaf].clone();
        let witness = basis.witness([basis.node(states[1]), basis.node(states[0])]);
        // The plan rests on the hypothesis, which may be wrong. The witness cannot be.
        for suffix in planned_suffix(basis, &states, self.suffix(leaf)).into_iter().chain(witness) {
            let mut ask = |&state| Ok(basis.notebook.ask(teacher, basis.node(state), &suffix)?.1);
            let outputs: Vec<_> = states.iter().map(&mut ask).collect::<Result<_>>()?;
            if outputs.iter().any(|&output| output != outputs[0]) {
                let start = self.suffixes.len() as u32;
                self.suffixes.extend(suffix);
                let suffix = start..self.suffixes.len() as u32;
                self.nodes[leaf] = Node { suffix, is_inner: true, ..Node::default() };
                self.states[leaf] = Vec::new();
                for (&state, output) in states.iter().zip(outputs) {
                    let child = self.child(leaf, output);
                    self.states[child].push(state);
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
    let reset_fare = (basis.depth(states[0]) + 2) as f64;
    let plans = [(previous, 0.0), (&[], reset_fare)].map(|(prefix, fare)| {
        let cursor = |state| Cursor::at(basis, state).after(basis, prefix);
        let suspect = |&state| Suspect { state, weight: 1.0, cursor: cursor(state) };
        let suspects: Vec<_> = states.iter().map(suspect).collect();
        let plan = planner::plan(basis, &suspects, fare, reset_fare)?;
        Some(([prefix, &plan.inputs].concat(), plan.value))
    });
    plans.into_iter().flatten().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(suffix, _)| suffix)
}
