//! The discrimination tree, and where each transition stands in it.

use std::cmp::Reverse;

use automata_core::{Output, StateId, Symbol};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::active::sift_table::SiftTable;

/// A transition of the hypothesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) from: StateId,
    pub(super) input: Symbol,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);

pub(super) const ROOT: Node = Node(0);

/// A node's link to its parent, which for the root is the root. Links are stored apart, so that
/// finding an ancestor reads little memory.
#[derive(Clone, Copy, Debug)]
struct Link {
    parent: Node,
    /// The answer at the parent that leads here.
    label: Output,
    depth: u32,
    /// A farther ancestor, chosen so that any ancestor is a logarithmic number of steps away. See
    /// Myers, *An applicative random-access stack*, 1983.
    jump: Node,
}

#[derive(Debug, Default)]
struct Data {
    /// The state of a leaf.
    state: Option<StateId>,
    children: Vec<(Output, Node)>,
    /// The transitions that have settled here, except the one that defines the state.
    incoming: Vec<Edge>,
}

#[derive(Debug)]
pub(super) struct DiscriminationTree {
    nodes: Vec<Data>,
    /// A node is open if its suffix is final.
    sift_table: SiftTable,
    links: Vec<Link>,
    leaves: Vec<Node>,
    inputs: usize,
    /// Where each transition has settled.
    positions: Vec<Node>,
    /// The transition that ends the word of each state after the first.
    defining: Vec<usize>,
}

impl DiscriminationTree {
    /// A tree of the initial state. If states have outputs, its root asks for them.
    pub(super) fn new(inputs: usize, initial_output: Option<Output>) -> Self {
        let (mut sift_table, leaves, positions, defining): (SiftTable, _, _, _) =
            Default::default();
        let root = sift_table.add();
        if initial_output.is_some() {
            sift_table.open(root);
        }
        let nodes = vec![Data::default()];
        let links = vec![Link { parent: ROOT, label: Output::UNDEFINED, depth: 0, jump: ROOT }];
        let mut tree = Self { nodes, sift_table, links, leaves, inputs, positions, defining };
        match initial_output {
            Some(output) => tree.add_leaf(ROOT, output, StateId::INITIAL),
            None => tree.assign(ROOT, StateId::INITIAL),
        }
        tree
    }

    pub(super) fn is_leaf(&self, node: Node) -> bool {
        self.at(node).state.is_some()
    }

    pub(super) fn is_final(&self, node: Node) -> bool {
        self.sift_table.is_open(node.0)
    }

    pub(super) fn is_block_root(&self, node: Node) -> bool {
        node == ROOT || self.is_final(self.link(node).parent)
    }

    pub(super) fn suffix(&self, node: Node) -> &[Symbol] {
        self.sift_table.suffix(node.0)
    }

    pub(super) fn children(&self, node: Node) -> &[(Output, Node)] {
        &self.at(node).children
    }

    pub(super) fn leaf(&self, state: StateId) -> Node {
        self.leaves[state.index()]
    }

    pub(super) fn position(&self, edge: Edge) -> Node {
        self.positions[self.slot(edge)]
    }

    pub(super) fn states_below(&self, node: Node) -> Vec<StateId> {
        self.subtree(node).into_iter().filter_map(|node| self.at(node).state).collect()
    }

    pub(super) fn common_ancestor(&self, a: Node, b: Node) -> Node {
        let depth = self.link(a).depth.min(self.link(b).depth);
        let (mut a, mut b) = (self.ancestor_at(a, depth), self.ancestor_at(b, depth));
        while a != b {
            let (above_a, above_b) = (self.link(a), self.link(b));
            (a, b) = if above_a.jump == above_b.jump {
                (above_a.parent, above_b.parent)
            } else {
                (above_a.jump, above_b.jump)
            };
        }
        a
    }

    fn ancestor_at(&self, mut node: Node, depth: u32) -> Node {
        while self.link(node).depth > depth {
            let Link { parent, jump, .. } = self.link(node);
            node = if self.link(jump).depth >= depth { jump } else { parent };
        }
        node
    }

    /// The answer at `ancestor` that leads to `node`, unless the two are the same.
    pub(super) fn label_towards(&self, ancestor: Node, node: Node) -> Option<Output> {
        let child = self.ancestor_at(node, self.link(ancestor).depth + 1);
        (child != ancestor).then(|| self.link(child).label)
    }

    /// The answer at the root that leads to `node`: its states' output, if they have one.
    pub(super) fn label_below_root(&self, node: Node) -> Option<Output> {
        self.label_towards(ROOT, node)
    }

    pub(super) fn add_leaf(&mut self, parent: Node, label: Output, state: StateId) {
        let leaf = self.add_node(parent, label);
        self.assign(leaf, state);
    }

    /// Turns the state's leaf into a temporary inner node, with the state as its only child.
    pub(super) fn split(&mut self, state: StateId, suffix: &[Symbol], label: Output) {
        let inner = self.leaf(state);
        self.at_mut(inner).state = None;
        self.sift_table.set_suffix(inner.0, suffix);
        self.add_leaf(inner, label, state);
    }

    #[inline]
    pub(super) fn child(&self, node: Node, label: Output) -> Option<Node> {
        self.sift_table.child(node.0, label).map(Node)
    }

    /// Lets a transition rest at `node`, and returns the state if that is a leaf.
    pub(super) fn settle(&mut self, edge: Edge, node: Node) -> Option<StateId> {
        let slot = self.slot(edge);
        self.positions[slot] = node;
        self.at_mut(node).incoming.push(edge);
        self.at(node).state
    }

    /// Removes a transition from the node where it settled. It returns false for one that defines a
    /// state, which never moves.
    pub(super) fn unsettle(&mut self, edge: Edge) -> bool {
        let incoming = &mut self.at_mut(self.position(edge)).incoming;
        let found = incoming.iter().position(|&other| other == edge);
        found.map(|position| incoming.swap_remove(position)).is_some()
    }

    /// Makes `edge` the transition that defines `state`, whose leaf it follows from now on.
    pub(super) fn pin(&mut self, edge: Edge, state: StateId) {
        let slot = self.slot(edge);
        self.positions[slot] = self.leaf(state);
        self.defining.push(slot);
    }

    /// Gives a block a final suffix, and below each label a copy of the block cut down to the
    /// states with that label. Returns the transitions into the block, to sift from its root.
    pub(super) fn finalize(
        &mut self,
        block: Node,
        suffix: &[Symbol],
        labels: &[(StateId, Output)],
    ) -> Vec<Edge> {
        let mut edges = Vec::new();
        for node in self.subtree(block) {
            edges.append(&mut self.at_mut(node).incoming);
        }
        let old_suffix = self.suffix(block).to_vec();
        for (label, _) in std::mem::take(&mut self.at_mut(block).children) {
            self.sift_table.remove_child(block.0, label);
        }
        self.sift_table.set_suffix(block.0, suffix);
        self.sift_table.open(block.0);
        let labels = labels.iter().sorted_by_key(|&&(_, label)| Reverse(label)).collect_vec();
        for group in labels.chunk_by(|a, b| a.1 == b.1) {
            let kept = self.paths_below(block, group.iter().map(|&&(state, _)| self.leaf(state)));
            let mut pending = vec![(block, group[0].1, block)];
            while let Some((parent, label, mut old)) = pending.pop() {
                while let Some(&[only]) = kept.get(&old).map(Vec::as_slice) {
                    old = only;
                }
                let copy = self.add_node(parent, label);
                if let Some(state) = self.at(old).state {
                    self.assign(copy, state);
                    continue;
                }
                if old == block {
                    self.sift_table.set_suffix(copy.0, &old_suffix);
                } else {
                    self.sift_table.copy_suffix(old.0, copy.0);
                }
                let sides = kept[&old].iter().map(|&child| (copy, self.link(child).label, child));
                pending.extend(sides.sorted_by_key(|&(_, label, _)| label));
            }
        }
        edges
    }

    /// For each inner node on the way from `root` to these leaves, its children on that way.
    fn paths_below(
        &self,
        root: Node,
        leaves: impl Iterator<Item = Node>,
    ) -> FxHashMap<Node, Vec<Node>> {
        let mut paths = FxHashMap::<Node, Vec<Node>>::default();
        for mut node in leaves {
            while node != root {
                let parent = self.link(node).parent;
                let siblings = paths.entry(parent).or_default();
                siblings.push(node);
                node = if siblings.len() == 1 { parent } else { root };
            }
        }
        paths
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
        let node = Node(self.sift_table.add_child(parent.0, label));
        let above = self.link(parent);
        let (first, second) = (self.link(above.jump), self.link(self.link(above.jump).jump));
        let is_even = above.depth - first.depth == first.depth - second.depth;
        let jump = if is_even { first.jump } else { parent };
        self.links.push(Link { parent, label, depth: above.depth + 1, jump });
        self.nodes.push(Data::default());
        self.at_mut(parent).children.push((label, node));
        node
    }

    fn assign(&mut self, leaf: Node, state: StateId) {
        self.at_mut(leaf).state = Some(state);
        match self.leaves.get_mut(state.index()) {
            Some(known) => {
                *known = leaf;
                if let Some(&slot) = self.defining.get(state.index().wrapping_sub(1)) {
                    self.positions[slot] = leaf;
                }
            }
            None => {
                self.leaves.push(leaf);
                self.positions.resize(self.leaves.len() * self.inputs, ROOT);
            }
        }
    }

    fn slot(&self, edge: Edge) -> usize {
        edge.from.transition_index(edge.input, self.inputs)
    }

    fn link(&self, node: Node) -> Link {
        self.links[node.0 as usize]
    }

    fn at(&self, node: Node) -> &Data {
        &self.nodes[node.0 as usize]
    }

    fn at_mut(&mut self, node: Node) -> &mut Data {
        &mut self.nodes[node.0 as usize]
    }
}
