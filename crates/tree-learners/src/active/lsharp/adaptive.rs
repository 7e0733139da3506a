//! Adaptive distinguishing sequences, read off the observation tree.

use automata_core::{NodeId, ObservationTree, Output, Symbol, Word};

/// Bounds on the work that goes into a plan.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    candidates: usize,
    horizon: usize,
}

impl Effort {
    /// Plans are thorough until there are so many transitions that making them would dominate.
    pub(super) fn for_transitions(transitions: usize) -> Self {
        match transitions {
            0..=1000 => Self { candidates: 64, horizon: 16 },
            _ => Self { candidates: 24, horizon: 2 },
        }
    }
}

/// The inputs up to the next one whose output parts the candidates, which now stand at `cursors`.
/// They are chosen so that the whole sequence rules out most candidates on average.
pub(super) fn next_inputs(
    tree: &ObservationTree,
    cursors: &[NodeId],
    effort: Effort,
) -> Option<Word> {
    let stride = cursors.len().div_ceil(effort.candidates).max(1);
    let mut cursors: Vec<_> = cursors.iter().rev().step_by(stride).copied().collect();
    let mut inputs = Word::new();
    loop {
        let (input, _) = best_input(tree, &cursors, effort.horizon - inputs.len())?;
        inputs.push(input);
        let moved = successors(tree, &cursors, input);
        if moved.iter().any(|&(output, _)| output != moved[0].0) {
            return Some(inputs);
        }
        cursors = moved.into_iter().map(|(_, node)| node).collect();
    }
}

/// The input to give next, with the number of candidates that is then expected to be ruled out.
fn best_input(tree: &ObservationTree, cursors: &[NodeId], horizon: usize) -> Option<(Symbol, f64)> {
    if cursors.len() < 2 || horizon == 0 {
        return None;
    }
    let mut inputs: Word =
        cursors[1..].iter().flat_map(|&n| tree.children(n)).map(|c| c.0).collect();
    inputs.sort_unstable();
    inputs.dedup();
    let ceiling = (cursors.len() - 1) as f64;
    let mut best = None;
    for input in inputs {
        let moved = successors(tree, cursors, input);
        let mut expected = 0.0;
        for group in moved.chunk_by(|a, b| a.0 == b.0) {
            let nodes: Vec<_> = group.iter().map(|&(_, node)| node).collect();
            // The discount prefers the shorter of two sequences that tell as much.
            let later = best_input(tree, &nodes, horizon - 1).map_or(0.0, |(_, e)| 0.95 * e);
            let share = group.len() as f64 / moved.len() as f64;
            expected += share * ((moved.len() - group.len()) as f64 + later);
        }
        if expected > best.map_or(0.0, |(_, most)| most) {
            best = Some((input, expected));
            if expected >= ceiling {
                break;
            }
        }
    }
    best
}

/// The children on `input` that have an output, sorted by it.
fn successors(tree: &ObservationTree, cursors: &[NodeId], input: Symbol) -> Vec<(Output, NodeId)> {
    let children = cursors.iter().filter_map(|&cursor| tree.child(cursor, input));
    let mut moved: Vec<_> = children.filter_map(|c| Some((tree.output(c)?, c))).collect();
    moved.sort_unstable();
    moved
}
