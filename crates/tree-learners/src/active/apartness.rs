//! Whether two nodes of an observation tree are *apart*: seen to differ on some suffix.

mod runs;

use automata_core::{Kind, NodeId, ObservationTree, Word};

use runs::Runs;

/// Only chains and counters have states that differ on no shorter suffix than this.
pub(super) const LONG_WITNESS: usize = 32;

/// Searches two subtrees side by side.
#[derive(Debug, Default)]
pub(super) struct Apartness {
    queue: Vec<[NodeId; 2]>,
    /// A shortcut, which is worth its upkeep once a long witness has been seen.
    runs: Option<Runs>,
}

impl Apartness {
    /// Whether the two are apart. It is fastest with the smaller subtree first.
    pub(super) fn holds(&mut self, tree: &ObservationTree, kind: Kind, pair: [NodeId; 2]) -> bool {
        if let Some(runs) = &mut self.runs {
            runs.catch_up(tree);
            return search(&mut self.queue, tree, kind, pair, |pair| runs.skip(pair)).is_some();
        }
        let Some(end) = search(&mut self.queue, tree, kind, pair, |pair| pair) else {
            return false;
        };
        if self.queue.len() >= LONG_WITNESS && tree.word_between(pair[0], end).len() >= LONG_WITNESS
        {
            self.runs = Some(Runs::default());
        }
        true
    }

    /// A shortest suffix on which the two are apart.
    pub(super) fn witness(
        &mut self,
        tree: &ObservationTree,
        kind: Kind,
        pair: [NodeId; 2],
    ) -> Option<Word> {
        let end = search(&mut self.queue, tree, kind, pair, |pair| pair)?;
        Some(tree.word_between(pair[0], end))
    }
}

/// The node below the first at which the two differ. `skip` may pass over steps on which they do not.
fn search(
    queue: &mut Vec<[NodeId; 2]>,
    tree: &ObservationTree,
    kind: Kind,
    pair: [NodeId; 2],
    skip: impl Fn([NodeId; 2]) -> [NodeId; 2],
) -> Option<NodeId> {
    let differ =
        |[a, b]: [NodeId; 2]| tree.output(a).zip(tree.output(b)).is_some_and(|(a, b)| a != b);
    queue.clear();
    // In a Mealy machine a node's output is that of the transition into it.
    if kind != Kind::Mealy && differ(pair) {
        return Some(pair[0]);
    }
    queue.push(pair);
    let mut visited = 0;
    while let Some([first, second]) = queue.get(visited).copied().map(&skip) {
        visited += 1;
        for (input, child) in tree.children(first) {
            if let Some(other) = tree.child(second, input) {
                if differ([child, other]) {
                    return Some(child);
                }
                queue.push([child, other]);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use automata_core::Symbol;

    use super::*;

    #[test]
    fn skipping_runs_changes_no_verdict() {
        let (mut rng, mut tree) = (fastrand::Rng::with_seed(1), ObservationTree::new(2));
        let mut skipping = Apartness { runs: Some(Runs::default()), ..Apartness::default() };
        let mut verdicts = [0, 0];
        for _ in 0..150 {
            // Long paths that are nearly all alike, with a few outputs unknown.
            let mut node = NodeId::new(rng.usize(..tree.node_count()));
            for _ in 0..rng.usize(..200) {
                node = tree.extend(node, Symbol::new(usize::from(rng.u8(..50) == 0)));
                if tree.output(node).is_none() && rng.u8(..100) > 0 {
                    tree.set_output(node, (rng.u8(..60) == 0).into());
                }
            }
            for _ in 0..100 {
                let pair = [(); 2].map(|()| NodeId::new(rng.usize(..tree.node_count())));
                let expected = Apartness::default().witness(&tree, Kind::Dfa, pair).is_some();
                assert_eq!(skipping.holds(&tree, Kind::Dfa, pair), expected);
                verdicts[usize::from(expected)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
    }
}
