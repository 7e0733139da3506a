//! The prefix tree of a sample, with votes for its labels. Merges turn it into a graph.

use automata_core::{Sample, Symbol};
use rustc_hash::FxHashMap;

use crate::labels::{END, Labels, Vote};

pub(crate) type NodeId = usize;
pub(crate) type EdgeId = usize;
pub(crate) const ROOT: NodeId = 0;
const NONE: u32 = u32::MAX;

/// This many edges of a node are searched in its list, which is faster than hashing.
const SEARCHED_EDGES: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) input: Symbol,
    pub(crate) vote: Vote,
    /// The number of labels at or after this edge.
    pub(crate) weight: u32,
    target: u32,
    /// The next edge of the same node.
    sibling: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// The first edge of each node.
    first: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    /// The edges that are too far down their lists to be searched there, by node and input.
    far_edges: FxHashMap<(u32, Symbol), u32>,
}

impl Tree {
    pub(crate) fn of(sample: &Sample, labels: &Labels) -> Self {
        let mut tree =
            Self { first: vec![NONE], edges: Vec::new(), far_edges: FxHashMap::default() };
        for example in sample.iter() {
            let (mut node, mut depth) = (ROOT, 0);
            for (prefix, output) in example.labelled_prefixes() {
                let (access, label) = labels.find(prefix, output);
                for &input in &access[depth..] {
                    let edge = tree.find_or_add(node, input);
                    node = tree.target(edge);
                }
                depth = access.len();
                let edge = tree.find_or_add(node, labels.get(label).0);
                tree.edges[edge].vote.add(Vote::one(label));
            }
        }
        // If repeats never disagree, they may be copies of one mistake, so they count once.
        let are_copies = tree.edges.iter().all(|edge| edge.vote.lead == edge.vote.total);
        for edge in (0..tree.edges.len()).rev() {
            let after: u32 = tree.edges_of(tree.target(edge)).map(|it| tree.edges[it].weight).sum();
            let Edge { vote, weight, .. } = &mut tree.edges[edge];
            if are_copies && vote.total > 0 {
                *vote = Vote::one(vote.label);
            }
            *weight = vote.total + after;
        }
        tree
    }

    fn find_or_add(&mut self, node: NodeId, input: Symbol) -> EdgeId {
        self.find(node, input).unwrap_or_else(|| {
            let (target, vote) = (self.first.len() as u32, Vote::default());
            self.first.push(NONE);
            self.edges.push(Edge { input, vote, weight: 0, target, sibling: NONE });
            self.attach(node, self.edges.len() - 1);
            self.edges.len() - 1
        })
    }

    fn attach(&mut self, node: NodeId, edge: EdgeId) {
        self.edges[edge].sibling = std::mem::replace(&mut self.first[node], edge as u32);
        let pushed_out = self.edges_of(node).nth(SEARCHED_EDGES);
        if let Some(far) = pushed_out {
            self.far_edges.insert((node as u32, self.edges[far].input), far as u32);
        }
    }

    #[inline]
    pub(crate) fn edges_of(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        let existing = |edge: u32| (edge != NONE).then_some(edge as usize);
        std::iter::successors(existing(self.first[node]), move |&it| {
            existing(self.edges[it].sibling)
        })
    }

    #[inline(always)]
    pub(crate) fn find(&self, node: NodeId, input: Symbol) -> Option<EdgeId> {
        for (position, edge) in self.edges_of(node).enumerate() {
            if position == SEARCHED_EDGES {
                return self.find_far(node, input);
            } else if self.edges[edge].input == input {
                return Some(edge);
            }
        }
        None
    }

    /// This is apart so that the search in a short list stays small enough to be inlined.
    #[inline(never)]
    fn find_far(&self, node: NodeId, input: Symbol) -> Option<EdgeId> {
        self.far_edges.get(&(node as u32, input)).map(|&far| far as EdgeId)
    }

    #[inline]
    pub(crate) fn target(&self, edge: EdgeId) -> NodeId {
        self.edges[edge].target as usize
    }

    /// Points an edge at another node, and returns the old one.
    pub(crate) fn redirect(&mut self, edge: EdgeId, target: NodeId) -> NodeId {
        std::mem::replace(&mut self.edges[edge].target, target as u32) as usize
    }

    /// Points `edge` at `red`, and folds its old subtree into the graph from there. `moved` hears
    /// of each edge with an input that a node gains.
    pub(crate) fn merge(
        &mut self,
        edge: EdgeId,
        red: NodeId,
        mut moved: impl FnMut(NodeId, EdgeId),
    ) {
        let mut pairs = vec![(red, self.redirect(edge, red))];
        while let Some((kept, folded)) = pairs.pop() {
            let mut next = self.first[folded];
            while next != NONE {
                let (edge, Edge { input, vote, weight, target, sibling }) =
                    (next as usize, self.edges[next as usize]);
                if let Some(twin) = self.find(kept, input) {
                    self.edges[twin].vote.add(vote);
                    self.edges[twin].weight = self.edges[twin].weight.saturating_add(weight);
                    pairs.push((self.target(twin), target as usize));
                } else {
                    self.attach(kept, edge);
                    if input != END {
                        moved(kept, edge);
                    }
                }
                next = sibling;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_edge_of_a_wide_node_is_found_even_after_a_merge() {
        let words = (0..60).map(|number| ["first".to_owned(), number.to_string()]);
        let sample = Sample::from_words(words, (30..90).map(|n| [n.to_string(), "last".into()]));
        let mut tree = Tree::of(&sample, &Labels::of(&sample));
        let first = sample.signature().inputs().get("first").unwrap();
        tree.merge(tree.find(ROOT, first).unwrap(), ROOT, |_, _| {});
        assert_eq!(tree.edges_of(ROOT).count(), 91);
        for input in sample.signature().inputs().iter() {
            let listed = tree.edges_of(ROOT).find(|&edge| tree.edges[edge].input == input);
            assert_eq!(tree.find(ROOT, input), listed);
        }
    }
}
