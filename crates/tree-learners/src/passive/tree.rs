//! The prefix tree of a sample, which merges turn into a graph.
//!
//! The tree is binary whatever the alphabet: an input is spelled in binary digits, one node for
//! each. So a node takes twelve bytes even among thousands of inputs, and folding is one loop for
//! every alphabet. A Mealy machine's input takes one more digit, and its output labels the node
//! before that digit, where merging the state behind it does not touch it. So folding is also one
//! loop for every kind.

mod build;

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use automata_core::{Error, Example, Kind, Machine, Result, Signature, StateId, Symbol};
use rustc_hash::FxHashMap;

use super::labels::{self, Evidence};

/// A node's position in the tree.
pub(super) type NodeId = u32;

/// A node's two children and its label, each zero if absent.
pub(super) type Node = [u32; 3];

/// The absent node, which has neither children nor a label.
pub(super) const NONE: NodeId = 0;
pub(super) const ROOT: NodeId = 1;

/// Where a [`Node`] has its label.
pub(super) const LABEL: usize = 2;

/// One of the three fields of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cell(u32);

impl Cell {
    /// The most nodes whose cells can be numbered.
    const MOST_NODES: usize = (u32::MAX / 3) as usize;

    #[inline]
    pub(super) fn new(node: NodeId, field: usize) -> Self {
        Self(node * 3 + field as u32)
    }

    #[inline]
    pub(super) fn node(self) -> NodeId {
        self.0 / 3
    }

    #[inline]
    pub(super) fn is_label(self) -> bool {
        self.0 as usize % 3 == LABEL
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The cells that reading one input ends in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// Holds the next state.
    pub(super) edge: Cell,
    /// Holds the output.
    pub(super) label: Cell,
}

#[derive(Clone, Debug)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    signature: Signature,
    /// The number of digits in an input, with a Mealy machine's extra one.
    stride: u8,
}

impl Tree {
    /// The tree of no words.
    pub(super) fn empty(signature: &Signature) -> Self {
        let digits = signature.inputs().len().next_power_of_two().ilog2().max(1) as u8;
        let stride = digits + u8::from(signature.kind() == Kind::Mealy);
        Self { nodes: vec![[0; 3]; 2], signature: signature.clone(), stride }
    }

    pub(super) fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The number of edges from one state to the next.
    pub(super) fn stride(&self) -> u8 {
        self.stride
    }

    /// The evidence of one agreement on each label, by how rare it is in this tree.
    pub(super) fn weights(&self) -> Vec<Evidence> {
        labels::weights(self.nodes.iter().map(|node| node[LABEL]), &self.signature)
    }

    /// Checks that the tree can grow by this many inputs.
    pub(super) fn require_room(&self, inputs: usize) -> Result<()> {
        if inputs.saturating_mul(self.stride.into()) < Cell::MOST_NODES - self.nodes.len() {
            Ok(())
        } else {
            Err(Error::Invalid("the sample's prefix tree is too large; use fewer examples".into()))
        }
    }

    /// Reads one input. Where the tree ends, the cells are those of [`NONE`].
    #[inline]
    pub(super) fn step(&self, state: NodeId, input: Symbol) -> Step {
        let (mut edge, mut node) = (Cell::new(NONE, 0), state);
        for digit in self.digits(input) {
            edge = Cell::new(node, digit);
            node = self[edge];
        }
        self.step_through(edge)
    }

    /// Reads one input, adding the nodes that it lacks. `filled` hears of each new edge.
    #[inline]
    pub(super) fn grow(
        &mut self,
        state: NodeId,
        input: Symbol,
        mut filled: impl FnMut(Cell),
    ) -> Step {
        let (mut edge, mut node) = (Cell::new(NONE, 0), state);
        for digit in self.digits(input) {
            edge = Cell::new(node, digit);
            if self[edge] == NONE {
                self[edge] = self.nodes.len() as NodeId;
                self.nodes.push([0; 3]);
                filled(edge);
            }
            node = self[edge];
        }
        self.step_through(edge)
    }

    /// The cell of each output that the example gives.
    pub(super) fn label_cells(&self, example: Example<'_>) -> impl Iterator<Item = Cell> {
        let steps = example.word.iter().scan(ROOT, |state, &input| {
            let step = self.step(*state, input);
            *state = self[step.edge];
            Some(step.label)
        });
        let unlabelled = example.word.len() + 1 - example.outputs.len();
        std::iter::once(Cell::new(ROOT, LABEL)).chain(steps).skip(unlabelled)
    }

    /// The machine of the states that `keep` picks, numbered breadth-first.
    pub(super) fn machine(&self, keep: impl Fn(NodeId) -> bool) -> Result<Machine> {
        let output = |cell: Cell| labels::output(self[cell], &self.signature);
        let mut machine = Machine::new(self.signature.clone(), output(Cell::new(ROOT, LABEL)));
        let mut states = FxHashMap::from_iter([(ROOT, StateId::INITIAL)]);
        let mut queue = VecDeque::from([(ROOT, StateId::INITIAL)]);
        while let Some((node, from)) = queue.pop_front() {
            for input in self.signature.inputs().iter() {
                let step = self.step(node, input);
                let next = self[step.edge];
                if next != NONE && keep(next) {
                    let to = *states.entry(next).or_insert_with(|| {
                        let to = machine.add_state(output(step.label));
                        queue.push_back((next, to));
                        to
                    });
                    machine.set_transition(from, input, to, output(step.label))?;
                }
            }
        }
        Ok(machine)
    }

    /// The digits of an input, as a number.
    #[inline]
    fn code(&self, input: Symbol) -> u64 {
        (input.index() as u64) << u8::from(self.signature.kind() == Kind::Mealy)
    }

    #[inline]
    fn digits(&self, input: Symbol) -> impl Iterator<Item = usize> + use<> {
        let code = self.code(input);
        (0..self.stride).rev().map(move |place| (code >> place & 1) as usize)
    }

    #[inline]
    fn step_through(&self, edge: Cell) -> Step {
        let labelled = if self.signature.kind() == Kind::Mealy { edge.node() } else { self[edge] };
        Step { edge, label: Cell::new(labelled, LABEL) }
    }
}

impl Index<Cell> for Tree {
    type Output = u32;

    #[inline]
    fn index(&self, cell: Cell) -> &u32 {
        &self.nodes.as_flattened()[cell.index()]
    }
}

impl IndexMut<Cell> for Tree {
    #[inline]
    fn index_mut(&mut self, cell: Cell) -> &mut u32 {
        &mut self.nodes.as_flattened_mut()[cell.index()]
    }
}
