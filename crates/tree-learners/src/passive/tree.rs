//! The prefix tree of a sample, which merges turn into a graph.
//!
//! The tree is binary whatever the alphabet: an input is spelled in binary digits, one node for
//! each. So a node takes twelve bytes even among thousands of inputs, and folding is one loop for
//! every alphabet. A Mealy machine's input takes one more digit, and its output labels the node
//! before that digit, where merging the state behind it does not touch it. So folding is also one
//! loop for every kind.

use std::ops::{Index, IndexMut};

use automata_core::{Error, Example, Kind, Machine, Result, Sample, Signature, StateId, Symbol};

use super::labels::{self, Evidence, Label};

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

    /// The tree of the labelled examples, with its nodes in dictionary order: each comes before
    /// its children, and the order of the examples leaves no trace.
    pub(super) fn of(sample: &Sample) -> Result<Self> {
        let mut tree = Self::empty(sample.signature());
        let mut path = vec![Step { edge: Cell::new(NONE, 0), label: Cell::new(ROOT, LABEL) }];
        let mut previous: &[Symbol] = &[];
        for example in tree.in_dictionary_order(sample) {
            let word = example.word;
            let shared = word.iter().zip(previous).take_while(|(new, old)| new == old).count();
            tree.require_room(word.len() - shared)?;
            path.truncate(shared + 1);
            let mut state = if shared == 0 { ROOT } else { tree[path[shared].edge] };
            for &input in &word[shared..] {
                let step = tree.grow(state, input, |_| {});
                state = tree[step.edge];
                path.push(step);
            }
            for (prefix, output) in example.labelled_prefixes() {
                let new = labels::label(output);
                let old = std::mem::replace(&mut tree[path[prefix.len()].label], new);
                if old != 0 && old != new {
                    sample.check_consistent()?;
                }
            }
            previous = word;
        }
        Ok(tree)
    }

    fn in_dictionary_order<'s>(
        &self,
        sample: &'s Sample,
    ) -> impl Iterator<Item = Example<'s>> + use<'s> {
        let stride = u32::from(self.stride);
        let first_digits = |word: &[Symbol]| {
            let head = &word[..word.len().min((u64::BITS / stride) as usize)];
            let digits = head.iter().fold(0, |all, input| all << stride | input.index() as u64);
            digits.unbounded_shl(u64::BITS - head.len() as u32 * stride)
        };
        let labelled = sample.iter().enumerate().filter(|(_, example)| example.label().is_some());
        let mut order = Vec::with_capacity(sample.len());
        order.extend(labelled.map(|(index, example)| (first_digits(example.word), index)));
        order.sort_unstable_by_key(|&(digits, _)| digits);
        for alike in order.chunk_by_mut(|first, second| first.0 == second.0) {
            alike.sort_unstable_by_key(|&(_, index)| sample.get(index).map(|e| e.word));
        }
        order.into_iter().filter_map(|(_, index)| sample.get(index))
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

    /// The cell with the output of each prefix of `word` read from `start`, from the empty one on.
    pub(super) fn label_cells(&self, start: NodeId, word: &[Symbol]) -> impl Iterator<Item = Cell> {
        let steps = word.iter().scan(start, |state, &input| {
            let step = self.step(*state, input);
            *state = self[step.edge];
            Some(step.label)
        });
        std::iter::once(Cell::new(start, LABEL)).chain(steps)
    }

    /// Each cell that the example gives a label, with that label.
    pub(super) fn labels_of(&self, example: Example<'_>) -> impl Iterator<Item = (Cell, Label)> {
        let unlabelled = example.word.len() + 1 - example.outputs.len();
        let labels = example.outputs.iter().map(|&output| labels::label(output));
        self.label_cells(ROOT, example.word).skip(unlabelled).zip(labels)
    }

    /// The machine of the states that `keep` picks, numbered breadth-first.
    pub(super) fn machine(&self, keep: impl Fn(NodeId) -> bool) -> Result<Machine> {
        let output = |cell: Cell| labels::output(self[cell], &self.signature);
        let mut machine = Machine::new(self.signature.clone(), output(Cell::new(ROOT, LABEL)));
        let mut states = rustc_hash::FxHashMap::from_iter([(ROOT, StateId::INITIAL)]);
        let mut queue = std::collections::VecDeque::from([(ROOT, StateId::INITIAL)]);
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

    #[inline]
    fn digits(&self, input: Symbol) -> impl Iterator<Item = usize> + use<> {
        let code = (input.index() as u64) << u8::from(self.signature.kind() == Kind::Mealy);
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
