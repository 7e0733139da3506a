//! The prefix tree of a sample, which merges turn into a graph.
//!
//! The tree is binary for every alphabet: an input is written in binary digits, with one node for
//! each digit. So a node takes twelve bytes even with thousands of inputs. The nodes at which a
//! whole input ends are the *states*.
//!
//! A Mealy machine's input takes one extra digit, and its output labels the node before that digit.
//! The output thus belongs to the transition, and merging the target state leaves it alone. So one
//! folding loop serves every alphabet and every kind of machine.

mod build;

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::ops::{Index, IndexMut};

use automata_core::{Error, Example, Kind, Machine, Result, Signature, StateId, Symbol};
use rustc_hash::FxHashMap;

use super::labels::{self, Evidence, Label};

/// A node's position in the tree.
pub(super) type NodeId = u32;

/// The contents of a node. An absent child is [`NONE`], and an absent label is [`NO_LABEL`].
///
/// [`NO_LABEL`]: labels::NO_LABEL
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The child on the digit 0.
    pub(super) zero: NodeId,
    /// The child on the digit 1.
    pub(super) one: NodeId,
    pub(super) label: Label,
}

/// The absent node, which has neither children nor a label.
pub(super) const NONE: NodeId = 0;
pub(super) const ROOT: NodeId = 1;

/// The number of a node's label cell. Its children's cells are numbered by their digits.
const LABEL: usize = 2;

/// The address of one field of one node. The cell of a child is an *edge*. An empty cell holds
/// zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cell(u32);

impl Cell {
    /// The most nodes whose cells can be numbered.
    const MOST_NODES: usize = (u32::MAX / 3) as usize;

    #[inline]
    pub(super) fn edge(node: NodeId, digit: usize) -> Self {
        Self(node * 3 + digit as u32)
    }

    #[inline]
    pub(super) const fn label(node: NodeId) -> Self {
        Self(node * 3 + LABEL as u32)
    }

    #[inline]
    pub(super) fn all(node: NodeId) -> [Self; 3] {
        [Self::edge(node, 0), Self::edge(node, 1), Self::label(node)]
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

/// The two cells that describe one transition.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The cell that holds the next state.
    pub(super) edge: Cell,
    /// The cell that holds the output.
    pub(super) label: Cell,
}

#[derive(Clone, Debug)]
pub(super) struct PrefixTree {
    /// The cells of each node. They are arrays so that a [`Cell`] can index them as one slice.
    nodes: Vec<[u32; 3]>,
    signature: Signature,
    /// The number of digits in an input, with a Mealy machine's extra one.
    stride: u8,
}

impl PrefixTree {
    /// The tree of no words.
    pub(super) fn empty(signature: &Signature) -> Self {
        let digits = signature.inputs().len().next_power_of_two().ilog2().max(1) as u8;
        let stride = digits + u8::from(signature.kind() == Kind::Mealy);
        Self { nodes: vec![[0; 3]; 2], signature: signature.clone(), stride }
    }

    pub(super) fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The number of nodes, [`NONE`] included.
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn cell_count(&self) -> usize {
        self.nodes.as_flattened().len()
    }

    #[inline]
    pub(super) fn node(&self, id: NodeId) -> Node {
        let [zero, one, label] = self.nodes[id as usize];
        Node { zero, one, label }
    }

    #[inline]
    pub(super) fn child(&self, id: NodeId, digit: usize) -> NodeId {
        self.nodes[id as usize][digit]
    }

    /// Every node from the root on, with its position.
    pub(super) fn nodes(&self) -> impl DoubleEndedIterator<Item = (usize, Node)> {
        let nodes = self.nodes.iter().map(|&[zero, one, label]| Node { zero, one, label });
        nodes.enumerate().skip(ROOT as usize)
    }

    /// Removes the newest nodes, so that `len` are left.
    pub(super) fn truncate(&mut self, len: usize) {
        self.nodes.truncate(len);
    }

    /// The number of edges from one state to the next.
    pub(super) fn stride(&self) -> u8 {
        self.stride
    }

    /// For each label, the evidence when two nodes agree on it. Rare labels weigh more.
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

    /// Reads one input. If the tree has no such transition, the edge holds [`NONE`].
    #[inline]
    pub(super) fn step(&self, state: NodeId, input: Symbol) -> Step {
        let (mut edge, mut node) = (Cell::edge(NONE, 0), state);
        for digit in self.digits(input) {
            edge = Cell::edge(node, digit);
            node = self[edge];
        }
        self.step_through(edge)
    }

    /// Reads one input, and adds the nodes that are missing. It calls `filled` with each new edge.
    #[inline]
    pub(super) fn grow(
        &mut self,
        state: NodeId,
        input: Symbol,
        mut filled: impl FnMut(Cell),
    ) -> Step {
        let (mut edge, mut node) = (Cell::edge(NONE, 0), state);
        for digit in self.digits(input) {
            edge = Cell::edge(node, digit);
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
        std::iter::once(Cell::label(ROOT)).chain(steps).skip(unlabelled)
    }

    /// The machine of the states that `keep` picks, numbered breadth-first, up to `most_states`.
    pub(super) fn machine(
        &self,
        keep: impl Fn(NodeId) -> bool,
        most_states: usize,
    ) -> Result<Machine> {
        let output = |cell: Cell| labels::output(self[cell], &self.signature);
        let mut machine = Machine::new(self.signature.clone(), output(Cell::label(ROOT)));
        let mut states = FxHashMap::from_iter([(ROOT, StateId::INITIAL)]);
        let (mut queue, mut steps) = (VecDeque::from([(ROOT, StateId::INITIAL)]), Vec::new());
        while let Some((node, from)) = queue.pop_front() {
            self.list_steps(node, self.stride, 0, &mut steps);
            for (input, step) in steps.drain(..).filter(|(_, step)| keep(self[step.edge])) {
                let to = match states.entry(self[step.edge]) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(_) if machine.state_count() >= most_states => continue,
                    Entry::Vacant(new) => {
                        let to = machine.add_state(output(step.label));
                        queue.push_back((*new.key(), to));
                        *new.insert(to)
                    }
                };
                machine.set_transition(from, input, to, output(step.label))?;
            }
        }
        Ok(machine)
    }

    /// Appends the transitions through `node` in order. `code` holds the digits that lead to it.
    fn list_steps(
        &self,
        node: NodeId,
        digits_left: u8,
        code: usize,
        steps: &mut Vec<(Symbol, Step)>,
    ) {
        for digit in (0..2).filter(|&digit| self.child(node, digit) != NONE) {
            let (edge, code) = (Cell::edge(node, digit), 2 * code + digit);
            if digits_left > 1 {
                self.list_steps(self[edge], digits_left - 1, code, steps);
            } else {
                let input = code >> u8::from(self.signature.kind() == Kind::Mealy);
                steps.push((Symbol::new(input), self.step_through(edge)));
            }
        }
    }

    /// The digits of an input, packed into a number.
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
        Step { edge, label: Cell::label(labelled) }
    }
}

impl Index<Cell> for PrefixTree {
    type Output = u32;

    #[inline]
    fn index(&self, cell: Cell) -> &u32 {
        &self.nodes.as_flattened()[cell.index()]
    }
}

impl IndexMut<Cell> for PrefixTree {
    #[inline]
    fn index_mut(&mut self, cell: Cell) -> &mut u32 {
        &mut self.nodes.as_flattened_mut()[cell.index()]
    }
}
