//! The frequency prefix tree of a sample. Merges turn it into a graph.

use automata_core::{Sample, Symbol};
use smallvec::SmallVec;

pub(crate) type NodeId = u32;
pub(crate) const ROOT: NodeId = 0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) input: Symbol,
    pub(crate) count: u32,
    pub(crate) target: NodeId,
}

#[derive(Debug, Default)]
pub(crate) struct Node {
    /// The words that end here, and all that come here.
    pub(crate) ends: u32,
    pub(crate) visits: u32,
    /// The highest count of an edge.
    pub(crate) highest_count: u32,
    /// In the order of their inputs. Most nodes have one.
    pub(crate) edges: SmallVec<[Edge; 1]>,
}

impl Node {
    #[inline]
    fn search(&self, input: Symbol) -> Result<usize, usize> {
        self.edges.binary_search_by_key(&input, |edge| edge.input)
    }

    #[inline]
    pub(crate) fn edge(&self, input: Symbol) -> Option<&Edge> {
        Some(&self.edges[self.search(input).ok()?])
    }
}

pub(crate) struct Tree {
    nodes: Vec<Node>,
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }
}

impl Tree {
    pub(crate) fn of(sample: &Sample) -> Self {
        let mut tree = Self { nodes: vec![Node::default()] };
        for example in sample.iter() {
            let mut node = ROOT;
            for &input in example.word {
                let fresh = tree.nodes.len() as NodeId;
                node = tree.add(node, Edge { input, count: 1, target: fresh }).target;
                if node == fresh {
                    tree.nodes.push(Node::default());
                }
            }
            tree.add_ends(node, 1);
        }
        tree
    }

    fn add_ends(&mut self, node: NodeId, ends: u32) {
        let node = &mut self.nodes[node as usize];
        (node.ends, node.visits) = (node.ends + ends, node.visits + ends);
    }

    /// Gives a node this edge, or adds its count to the one that the node has. Returns the result.
    #[inline]
    fn add(&mut self, node: NodeId, edge: Edge) -> Edge {
        let node = &mut self.nodes[node as usize];
        node.visits += edge.count;
        let sum = match node.search(edge.input) {
            Ok(index) => {
                node.edges[index].count += edge.count;
                node.edges[index]
            }
            Err(index) => {
                node.edges.insert(index, edge);
                edge
            }
        };
        node.highest_count = node.highest_count.max(sum.count);
        sum
    }

    /// Points an edge at `red`, and folds its old subtree into the graph from there. `grown` hears
    /// of each edge whose count has reached another power of two.
    pub(crate) fn merge(
        &mut self,
        from: NodeId,
        input: Symbol,
        red: NodeId,
        mut grown: impl FnMut(NodeId, Edge),
    ) {
        let from = &mut self.nodes[from as usize];
        let Ok(index) = from.search(input) else { return };
        let mut pairs = vec![(red, std::mem::replace(&mut from.edges[index].target, red))];
        while let Some((kept, folded)) = pairs.pop() {
            let folded = std::mem::take(&mut self.nodes[folded as usize]);
            self.add_ends(kept, folded.ends);
            for edge in folded.edges {
                let sum = self.add(kept, edge);
                if sum.target != edge.target {
                    pairs.push((sum.target, edge.target));
                }
                if sum.count.leading_zeros() < (sum.count - edge.count).leading_zeros() {
                    grown(kept, sum);
                }
            }
        }
    }
}

/// Two nodes that one suffix leads to from a red state and from a blue one.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub(crate) red: NodeId,
    pub(crate) blue: NodeId,
    pub(crate) depth: u32,
    /// The position of the pair before this one, and the input from there.
    parent: (u32, Symbol),
}

/// A breadth-first walk over the pairs of nodes that a merge would join.
#[derive(Default)]
pub(crate) struct Pairs {
    queue: Vec<Pair>,
    visited: usize,
}

impl Pairs {
    pub(crate) fn restart(&mut self, red: NodeId, blue: NodeId) {
        self.queue.clear();
        self.queue.push(Pair { red, blue, depth: 0, parent: (0, Symbol::new(0)) });
        self.visited = 0;
    }

    /// The next pair. Blue edges with less than the count `least` are not followed.
    #[inline]
    pub(crate) fn next(&mut self, tree: &Tree, least: u32) -> Option<Pair> {
        // Most merges are refused at their first pair, so its successors are listed only now.
        if let Some(last) = self.visited.checked_sub(1) {
            let Pair { red, blue, depth, .. } = self.queue[last];
            for edge in tree[blue].edges.iter().filter(|edge| edge.count >= least) {
                if let Some(twin) = tree[red].edge(edge.input) {
                    let parent = (last as u32, edge.input);
                    self.queue.push(Pair {
                        red: twin.target,
                        blue: edge.target,
                        depth: depth + 1,
                        parent,
                    });
                }
            }
        }
        self.visited += 1;
        self.queue.get(self.visited - 1).copied()
    }

    /// The suffix that leads to the latest pair.
    pub(crate) fn suffix(&self) -> Vec<Symbol> {
        let path = std::iter::successors(self.queue.get(self.visited - 1), |pair| {
            self.queue.get(pair.parent.0 as usize)
        });
        let mut suffix: Vec<_> =
            path.take_while(|pair| pair.depth > 0).map(|pair| pair.parent.1).collect();
        suffix.reverse();
        suffix
    }
}
