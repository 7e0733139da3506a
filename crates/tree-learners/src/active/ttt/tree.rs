//! The discrimination tree, and where each transition stands in it.

use automata_core::{Output, StateId, Symbol, Word};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A transition of the hypothesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) from: StateId,
    pub(super) input: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node(u32);

const ROOT: Node = Node(0);
/// A node with more children than this finds them by hash.
const FEW_CHILDREN: usize = 8;

#[derive(Debug, Default)]
struct Data {
    /// The parent, and the answer that leads here from it.
    parent: Option<(Node, Output)>,
    depth: u32,
    /// The state of a leaf.
    state: Option<StateId>,
    suffix: Word,
    temporary: bool,
    children: Vec<(Output, Node)>,
    /// The transitions that have settled here, except the one that defines the state.
    incoming: Vec<Edge>,
}

#[derive(Debug)]
pub(super) struct Tree {
    nodes: Vec<Data>,
    late_children: FxHashMap<(u32, Output), Node>,
    leaves: Vec<Node>,
    inputs: usize,
    /// Where each transition stands, or `None` for one that stands at its state's leaf for good.
    positions: Vec<Option<Node>>,
    defined: FxHashMap<usize, StateId>,
}

impl Tree {
    /// A tree of the initial state. If states have outputs, its root asks for them.
    pub(super) fn new(inputs: usize, initial_output: Option<Output>) -> Self {
        let (late_children, leaves, positions, defined) = Default::default();
        let nodes = vec![Data::default()];
        let mut tree = Self { nodes, late_children, leaves, inputs, positions, defined };
        match initial_output {
            Some(output) => _ = tree.add_leaf(ROOT, output, StateId::INITIAL),
            None => tree.assign(ROOT, StateId::INITIAL),
        }
        tree
    }

    pub(super) fn is_leaf(&self, node: Node) -> bool {
        self.at(node).state.is_some()
    }

    pub(super) fn is_final(&self, node: Node) -> bool {
        !self.is_leaf(node) && !self.at(node).temporary
    }

    pub(super) fn is_block_root(&self, node: Node) -> bool {
        self.at(node).parent.is_none_or(|(parent, _)| self.is_final(parent))
    }

    pub(super) fn suffix(&self, node: Node) -> &[Symbol] {
        &self.at(node).suffix
    }

    pub(super) fn children(&self, node: Node) -> &[(Output, Node)] {
        &self.at(node).children
    }

    pub(super) fn leaf(&self, state: StateId) -> Node {
        self.leaves[state.index()]
    }

    pub(super) fn position(&self, edge: Edge) -> Node {
        let slot = self.slot(edge);
        self.positions[slot].unwrap_or_else(|| self.leaf(self.defined[&slot]))
    }

    pub(super) fn states_below(&self, node: Node) -> Vec<StateId> {
        self.subtree(node).into_iter().filter_map(|node| self.at(node).state).collect()
    }

    pub(super) fn common_ancestor(&self, mut a: Node, mut b: Node) -> Node {
        while a != b {
            let deeper = if self.at(a).depth > self.at(b).depth { &mut a } else { &mut b };
            *deeper = self.at(*deeper).parent.map_or(ROOT, |(parent, _)| parent);
        }
        a
    }

    /// The answer at `ancestor` that leads to `node`.
    pub(super) fn label_towards(&self, ancestor: Node, node: Node) -> Option<Output> {
        let mut steps = std::iter::successors(self.at(node).parent, |&(up, _)| self.at(up).parent);
        steps.find(|&(parent, _)| parent == ancestor).map(|(_, label)| label)
    }

    /// The answer at the root that leads to `node`: its states' output, if they have one.
    pub(super) fn label_below_root(&self, node: Node) -> Option<Output> {
        self.label_towards(ROOT, node)
    }

    pub(super) fn add_leaf(&mut self, parent: Node, label: Output, state: StateId) -> Node {
        let leaf = self.add_node(parent, label);
        self.assign(leaf, state);
        leaf
    }

    /// Turns the state's leaf into a temporary inner node, with the state as its only child.
    pub(super) fn split(&mut self, state: StateId, suffix: &[Symbol], label: Output) {
        let inner = self.leaf(state);
        let data = self.at_mut(inner);
        (data.state, data.suffix, data.temporary) = (None, suffix.to_vec(), true);
        self.add_leaf(inner, label, state);
    }

    /// Moves a transition to the child for `answer`, if there is one.
    pub(super) fn descend(&mut self, edge: Edge, answer: Output) -> bool {
        let (node, slot) = (self.position(edge), self.slot(edge));
        let mut early = self.children(node).iter().take(FEW_CHILDREN);
        let child = early.find(|&&(label, _)| label == answer).map(|&(_, child)| child);
        let child = child.or_else(|| self.late_children.get(&(node.0, answer)).copied());
        child.map(|child| self.positions[slot] = Some(child)).is_some()
    }

    /// Lets a transition rest where it stands, and returns the state if that is a leaf.
    pub(super) fn settle(&mut self, edge: Edge) -> Option<StateId> {
        let data = self.at_mut(self.position(edge));
        data.incoming.push(edge);
        data.state
    }

    /// Takes up a transition that has settled. It refuses one that defines a state.
    pub(super) fn unsettle(&mut self, edge: Edge) -> bool {
        let incoming = &mut self.at_mut(self.position(edge)).incoming;
        let found = incoming.iter().position(|&other| other == edge);
        found.map(|position| incoming.swap_remove(position)).is_some()
    }

    /// Makes `edge` the transition that defines the state of `leaf`.
    pub(super) fn pin(&mut self, edge: Edge, leaf: Node) {
        let slot = self.slot(edge);
        self.positions[slot] = None;
        self.defined.extend(self.at(leaf).state.map(|state| (slot, state)));
    }

    /// Gives a block a final suffix, and below each label a copy of the block cut down to the
    /// states with that label. Returns the transitions into the block, which now stand at its root.
    pub(super) fn finalize(
        &mut self,
        block: Node,
        suffix: Word,
        labels: &[(StateId, Output)],
    ) -> Vec<Edge> {
        let mut edges = Vec::new();
        for node in self.subtree(block) {
            edges.append(&mut self.at_mut(node).incoming);
        }
        for &edge in &edges {
            let slot = self.slot(edge);
            self.positions[slot] = Some(block);
        }
        let data = self.at_mut(block);
        data.temporary = false;
        let old_suffix = std::mem::replace(&mut data.suffix, suffix);
        let old_children = std::mem::take(&mut data.children);
        for &(label, _) in old_children.iter().skip(FEW_CHILDREN) {
            self.late_children.remove(&(block.0, label));
        }
        // The old root lives on for a moment, as the top of what is copied.
        let old_root = Node(self.nodes.len() as u32);
        let depth = self.at(block).depth;
        self.nodes.push(Data { suffix: old_suffix, depth, ..Data::default() });
        for (label, child) in old_children {
            self.at_mut(child).parent = Some((old_root, label));
        }
        let old_leaves = labels.iter().map(|&(state, label)| (label, self.leaf(state))).collect();
        let mut pending: Vec<_> = grouped(old_leaves).map(|group| (block, group)).collect();
        while let Some((parent, (label, old_leaves))) = pending.pop() {
            let copy = self.add_node(parent, label);
            let Some(fork) = old_leaves.iter().copied().reduce(|a, b| self.common_ancestor(a, b))
            else {
                continue;
            };
            if let Some(state) = self.at(fork).state {
                self.assign(copy, state);
            } else {
                self.at_mut(copy).suffix = self.at(fork).suffix.clone();
                self.at_mut(copy).temporary = true;
                let sides =
                    old_leaves.iter().filter_map(|&n| Some((self.label_towards(fork, n)?, n)));
                pending.extend(grouped(sides.collect()).map(|group| (copy, group)));
            }
        }
        edges
    }

    fn subtree(&self, root: Node) -> Vec<Node> {
        let mut nodes = vec![root];
        let mut visited = 0;
        while let Some(&node) = nodes.get(visited) {
            nodes.extend(self.children(node).iter().map(|&(_, child)| child));
            visited += 1;
        }
        nodes
    }

    fn add_node(&mut self, parent: Node, label: Output) -> Node {
        let node = Node(self.nodes.len() as u32);
        let depth = self.at(parent).depth + 1;
        self.nodes.push(Data { parent: Some((parent, label)), depth, ..Data::default() });
        if self.children(parent).len() >= FEW_CHILDREN {
            self.late_children.insert((parent.0, label), node);
        }
        self.at_mut(parent).children.push((label, node));
        node
    }

    fn assign(&mut self, leaf: Node, state: StateId) {
        self.at_mut(leaf).state = Some(state);
        match self.leaves.get_mut(state.index()) {
            Some(known) => *known = leaf,
            None => {
                self.leaves.push(leaf);
                self.positions.resize(self.leaves.len() * self.inputs, Some(ROOT));
            }
        }
    }

    fn slot(&self, edge: Edge) -> usize {
        edge.from.index() * self.inputs + edge.input.index()
    }

    fn at(&self, node: Node) -> &Data {
        &self.nodes[node.0 as usize]
    }

    fn at_mut(&mut self, node: Node) -> &mut Data {
        &mut self.nodes[node.0 as usize]
    }
}

/// The nodes of each label, in the order of the labels.
fn grouped(mut labelled: Vec<(Output, Node)>) -> impl Iterator<Item = (Output, Vec<Node>)> {
    labelled.sort_by_key(|&(label, _)| label);
    let groups = labelled.chunk_by(|a, b| a.0 == b.0);
    groups
        .map(|group| (group[0].0, group.iter().map(|&(_, n)| n).collect()))
        .collect_vec()
        .into_iter()
}
