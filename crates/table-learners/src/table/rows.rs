//! The words of a table's rows, as a prefix tree.

use std::collections::VecDeque;

use automata_core::{Symbol, Word};

/// The dead state's row and block, in a table that has them.
pub(crate) const DEAD: usize = 0;

const NONE: u32 = u32::MAX;
const ROOT_NODE: u32 = 0;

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

/// A word that is a row, or that is on the way to one in a table that is not prefix closed.
#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    input: Symbol,
    /// Its children follow one another, one for each input.
    first_child: u32,
    row: u32,
}

/// Rows are numbered as they come. Every successor of an upper row is a row.
#[derive(Debug)]
pub(crate) struct Rows {
    inputs: usize,
    root: usize,
    nodes: Vec<Node>,
    node_of_row: Vec<u32>,
    upper: Vec<bool>,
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
        let nodes =
            vec![Node { parent: NONE, input: Symbol::new(0), first_child: NONE, row: NONE }];
        Self { inputs, root: 0, nodes, node_of_row: vec![], upper: vec![], edges: vec![] }
    }

    fn with_root(mut self) -> Self {
        self.root = self.row_for(ROOT_NODE);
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

    /// Every edge, oldest first.
    pub(crate) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Makes a row an upper one.
    pub(crate) fn promote(&mut self, row: usize) {
        if !std::mem::replace(&mut self.upper[row], true) {
            let first = self.first_child(self.node_of_row[row]);
            for child in first..first + self.inputs as u32 {
                self.row_for(child);
            }
        }
    }

    /// Makes a word an upper row, without its prefixes.
    pub(crate) fn add_word(&mut self, word: &[Symbol]) {
        let node = word.iter().fold(ROOT_NODE, |node, &input| self.child(node, input));
        let row = self.row_for(node);
        self.promote(row);
    }

    /// Makes a word and all its prefixes upper rows.
    pub(crate) fn add_prefixes(&mut self, word: &[Symbol]) {
        let mut node = ROOT_NODE;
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
            .try_fold(ROOT_NODE, |node, input| self.children(node).nth(input.index()))?;
        self.row_at(node)
    }

    /// The word of any row but the dead one.
    pub(crate) fn word(&self, row: usize) -> Word {
        let mut word = Word::new();
        self.spell(self.node_of_row[row], &mut word);
        word
    }

    /// The word of a row, or `None` for the dead one.
    pub(crate) fn name(&self, row: usize) -> Option<Word> {
        (row >= self.root).then(|| self.word(row))
    }

    /// The node before a row's last input, and that input, unless its word is empty.
    #[inline]
    pub(super) fn last_step(&self, row: usize) -> Option<(u32, Symbol)> {
        let Node { parent, input, .. } = self.nodes[self.node_of_row[row] as usize];
        (parent != NONE).then_some((parent, input))
    }

    /// Appends the word of a node.
    #[inline]
    pub(super) fn spell(&self, mut node: u32, symbols: &mut Vec<Symbol>) {
        let start = symbols.len();
        while node != ROOT_NODE {
            let Node { parent, input, .. } = self.nodes[node as usize];
            symbols.push(input);
            node = parent;
        }
        symbols[start..].reverse();
    }

    /// The dead row, and then the others in shortlex order.
    pub(super) fn in_order(&self) -> impl Iterator<Item = usize> {
        let mut queue = VecDeque::from([ROOT_NODE]);
        let nodes = std::iter::from_fn(move || {
            queue.pop_front().inspect(|&node| queue.extend(self.children(node)))
        });
        (0..self.root).chain(nodes.filter_map(|node| self.row_at(node)))
    }

    fn row_at(&self, node: u32) -> Option<usize> {
        let row = self.nodes.get(node as usize)?.row;
        (row != NONE).then_some(row as usize)
    }

    /// The row of a node, made and joined to its neighbours if it is new.
    fn row_for(&mut self, node: u32) -> usize {
        if let Some(row) = self.row_at(node) {
            return row;
        }
        let row = self.len();
        self.nodes[node as usize].row = row as u32;
        self.node_of_row.push(node);
        self.upper.push(false);
        self.join_to_parent(node);
        for child in self.children(node) {
            self.join_to_parent(child);
        }
        row
    }

    fn join_to_parent(&mut self, node: u32) {
        let Node { parent, input, .. } = self.nodes[node as usize];
        if let (Some(from), Some(to)) = (self.row_at(parent), self.row_at(node)) {
            self.edges.push(Edge { from: from as u32, input, to: to as u32 });
        }
    }

    fn children(&self, node: u32) -> std::ops::Range<u32> {
        match self.nodes[node as usize].first_child {
            NONE => 0..0,
            first => first..first + self.inputs as u32,
        }
    }

    fn child(&mut self, node: u32, input: Symbol) -> u32 {
        self.first_child(node) + input.index() as u32
    }

    fn first_child(&mut self, parent: u32) -> u32 {
        if self.nodes[parent as usize].first_child == NONE {
            self.nodes[parent as usize].first_child = self.nodes.len() as u32;
            let child = |input| Node { parent, input, first_child: NONE, row: NONE };
            self.nodes.extend((0..self.inputs).map(Symbol::new).map(child));
        }
        self.nodes[parent as usize].first_child
    }
}
