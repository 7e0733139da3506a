//! Comparing long paths of the tree many steps at a time.
//!
//! The new nodes of one query have consecutive numbers, and so form a *run* in an array.

use automata_core::{NodeId, ObservationTree};

/// The node is no child of the one before, or its input and output do not fit in the other bits.
const NO_STEP: u32 = 1 << 31;
/// The node before has other children too.
const BRANCHES: u32 = 1 << 30;
const SYMBOL_BITS: usize = 15;
/// So many steps are compared without a branch, which lets the compiler use vector instructions.
const CHUNK: usize = 32;

/// For each node, the step into it from the node before: its input, its output and the two flags.
#[derive(Debug, Default)]
pub(super) struct Runs(Vec<u32>);

impl Runs {
    pub(super) fn catch_up(&mut self, tree: &ObservationTree) {
        for node in (self.0.len()..tree.node_count()).map(NodeId::new) {
            let mut step = NO_STEP;
            if let Some((parent, input)) = tree.parent(node) {
                if parent.index() + 1 < node.index() {
                    self.0[parent.index() + 1] |= BRANCHES;
                } else if let Some(output) = tree.output(node)
                    && input.index().max(output.index()) < 1 << SYMBOL_BITS
                {
                    step = (input.index() << SYMBOL_BITS | output.index()) as u32;
                }
            }
            self.0.push(step);
        }
    }

    /// Moves two nodes on for as long as they have only one step in common, with the same output.
    pub(super) fn skip(&self, pair: [NodeId; 2]) -> [NodeId; 2] {
        let [first, second] = pair.map(|node| &self.0[node.index() + 1..]);
        let obstacles = |(&a, &b): (&u32, &u32)| (a ^ b) & !BRANCHES | a & b & (BRANCHES | NO_STEP);
        let chunks = first.as_chunks::<CHUNK>().0.iter().zip(second.as_chunks::<CHUNK>().0);
        let clear = chunks.take_while(|(a, b)| {
            a.iter().zip(*b).map(obstacles).fold(0, |all, more| all | more) == 0
        });
        let start = CHUNK * clear.count();
        let rest = first[start..].iter().zip(&second[start..]).map(obstacles);
        let steps = start + rest.take_while(|&found| found == 0).count();
        pair.map(|node| NodeId::new(node.index() + steps))
    }
}
