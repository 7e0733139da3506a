//! The words of a table's rows, and the edges between them.

use std::collections::VecDeque;
use std::ops::Range;

use automata_core::{Symbol, Word};

use super::prefixes::{Prefixes, ROOT};

/// The dead state's row and block, in a table that has them.
pub(crate) const DEAD: usize = 0;

const NONE: u32 = u32::MAX;

/// Two rows, of which the second is the first followed by an input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    from: u32,
    pub(crate) input: Symbol,
    to: u32,
}

impl Edge {
    #[inline]
    pub(crate) fn from(self) -> usize {
        self.from as usize
    }

    #[inline]
    pub(crate) fn to(self) -> usize {
        self.to as usize
    }
}

/// Rows are numbered as they come. Every successor of an upper row is a row.
#[derive(Debug)]
pub(crate) struct Rows {
    inputs: usize,
    root: usize,
    prefixes: Prefixes,
    /// In a table that is not prefix closed, some nodes are only on the way to a row.
    row_of_node: Vec<u32>,
    node_of_row: Vec<u32>,
    upper: Vec<bool>,
    promoted: Vec<usize>,
    edges: Vec<Edge>,
}

impl Rows {
    /// The empty word as an upper row.
    pub(super) fn new(inputs: usize) -> Self {
        Self::empty(inputs).with_root()
    }

    /// The dead row, which is its own successor, and the empty word as an upper row.
    pub(super) fn with_dead_row(inputs: usize) -> Self {
        let loops = (0..inputs).map(|input| Edge { from: 0, input: Symbol::new(input), to: 0 });
        let (node_of_row, upper, edges) = (vec![NONE], vec![true], loops.collect());
        Self { node_of_row, upper, edges, ..Self::empty(inputs) }.with_root()
    }

    fn empty(inputs: usize) -> Self {
        let (prefixes, row_of_node) = (Prefixes::new(inputs), Vec::new());
        let (node_of_row, upper, promoted, edges) = Default::default();
        Self { inputs, root: 0, prefixes, row_of_node, node_of_row, upper, promoted, edges }
    }

    fn with_root(mut self) -> Self {
        self.root = self.row_for(ROOT);
        self.promote(self.root);
        self
    }

    pub(crate) fn len(&self) -> usize {
        self.node_of_row.len()
    }

    pub(crate) fn inputs(&self) -> usize {
        self.inputs
    }

    /// The row of the empty word. Only the dead row comes before it.
    pub(crate) fn root(&self) -> usize {
        self.root
    }

    pub(crate) fn is_upper(&self, row: usize) -> bool {
        self.upper[row]
    }

    /// The upper rows but the dead one, in the order in which they moved up.
    pub(crate) fn promoted(&self) -> &[usize] {
        &self.promoted
    }

    /// Every edge, oldest first.
    pub(crate) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Makes a row an upper one.
    pub(crate) fn promote(&mut self, row: usize) {
        if !std::mem::replace(&mut self.upper[row], true) {
            self.promoted.push(row);
            for child in self.prefixes.expand(self.node_of_row[row]) {
                self.row_for(child);
            }
        }
    }

    /// Makes a word an upper row, without its prefixes.
    pub(crate) fn add_word(&mut self, word: &[Symbol]) {
        let node = word.iter().fold(ROOT, |node, &input| self.child(node, input));
        let row = self.row_for(node);
        self.promote(row);
    }

    /// Makes a word and all its prefixes upper rows.
    pub(crate) fn add_prefixes(&mut self, word: &[Symbol]) {
        let mut node = ROOT;
        for &input in word {
            node = self.child(node, input);
            let row = self.row_for(node);
            self.promote(row);
        }
    }

    /// The row of a word, if it has one.
    pub(crate) fn find(&self, word: &[Symbol]) -> Option<usize> {
        let node = word
            .iter()
            .try_fold(ROOT, |node, input| self.prefixes.children(node).nth(input.index()))?;
        self.row_at(node)
    }

    /// The word of any row but the dead one.
    pub(crate) fn word(&self, row: usize) -> Word {
        let mut word = Word::new();
        let last_input = self.spell_siblings(row..row + 1, &mut word).into_iter().flatten();
        word.extend(last_input.map(Symbol::new));
        word
    }

    /// The word of a row, or `None` for the dead one.
    pub(crate) fn name(&self, row: usize) -> Option<Word> {
        (row >= self.root).then(|| self.word(row))
    }

    /// Takes the first of these rows and the siblings that follow it. Appends their parent's word,
    /// and returns their last inputs, or `None` if the first is the empty word.
    #[inline]
    pub(super) fn spell_siblings(
        &self,
        rows: Range<usize>,
        parent: &mut Word,
    ) -> Option<Range<usize>> {
        let nodes = &self.node_of_row[rows];
        let (family, input) = self.prefixes.place(nodes[0])?;
        self.prefixes.spell_parent(family, parent);
        let in_line = nodes.iter().zip(nodes[0]..).take(self.inputs - input.index());
        let count = in_line.take_while(|&(&node, next)| node == next).count();
        Some(input.index()..input.index() + count)
    }

    /// The dead row, and then the others in shortlex order.
    pub(super) fn in_order(&self) -> impl Iterator<Item = usize> {
        let mut queue = VecDeque::from([ROOT]);
        let nodes = std::iter::from_fn(move || {
            queue.pop_front().inspect(|&node| queue.extend(self.prefixes.children(node)))
        });
        (0..self.root).chain(nodes.filter_map(|node| self.row_at(node)))
    }

    fn row_at(&self, node: u32) -> Option<usize> {
        let row = *self.row_of_node.get(node as usize)?;
        (row != NONE).then_some(row as usize)
    }

    /// The row of a node, made and joined to its neighbours if it is new.
    fn row_for(&mut self, node: u32) -> usize {
        if let Some(row) = self.row_at(node) {
            return row;
        }
        let row = self.len();
        self.row_of_node.resize(self.prefixes.len(), NONE);
        self.row_of_node[node as usize] = row as u32;
        self.node_of_row.push(node);
        self.upper.push(false);
        self.join_to_parent(node);
        for child in self.prefixes.children(node) {
            self.join_to_parent(child);
        }
        row
    }

    fn join_to_parent(&mut self, node: u32) {
        let Some((family, input)) = self.prefixes.place(node) else { return };
        let parent = self.prefixes.parent_of(family);
        if let (Some(from), Some(to)) = (self.row_at(parent), self.row_at(node)) {
            self.edges.push(Edge { from: from as u32, input, to: to as u32 });
        }
    }

    fn child(&mut self, node: u32, input: Symbol) -> u32 {
        self.prefixes.expand(node).start + input.index() as u32
    }
}
