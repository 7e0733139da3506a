//! Choosing the inputs that tell most about a state for their price.

use automata_core::{NodeId, Output, StateId, Symbol, Word};
use rustc_hash::FxHashSet;

use crate::active::basis::Basis;
use crate::active::tune;

/// The search for a separating word gives up after this many steps.
const SEARCH_STEPS: usize = 4096;

/// Where a state of the basis would be after some inputs: in the tree as far as that goes, and in
/// the hypothesis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    node: Option<NodeId>,
    state: StateId,
}

impl Cursor {
    pub(super) fn at(basis: &Basis, state: StateId) -> Self {
        Self { node: Some(basis.node(state)), state }
    }

    /// Moves on, and returns the output that was seen, or else the one that is predicted.
    #[inline]
    pub(super) fn step(&mut self, basis: &Basis, input: Symbol) -> Option<Output> {
        let (state, predicted) = basis.hypothesis.step(self.state, input);
        let node = self.node.and_then(|node| basis.tree().child(node, input));
        *self = Self { node, state };
        let seen = node.and_then(|node| basis.tree().output(node));
        seen.or((state != StateId::SINK).then_some(predicted))
    }

    pub(super) fn is_lost(&self) -> bool {
        self.node.is_none() && self.state == StateId::SINK
    }
}

/// A state that a transition may lead to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Suspect {
    pub(super) state: StateId,
    pub(super) weight: f64,
    pub(super) cursor: Cursor,
}

/// Inputs to give, and what they are worth.
#[derive(Debug)]
pub(super) struct Plan {
    pub(super) inputs: Word,
    /// Bits of information for each symbol spent.
    pub(super) value: f64,
}

/// The best inputs to give next to `suspects`, which come heaviest first. Starting costs `fare`
/// symbols, and having to start again `reset_fare`.
pub(super) fn plan(
    basis: &mut Basis,
    suspects: &[Suspect],
    fare: f64,
    reset_fare: f64,
) -> Option<Plan> {
    let (top, others) = suspects.split_first()?;
    let rivals = others
        .iter()
        .filter(|other| other.cursor.state != top.cursor.state || other.cursor.node.is_some());
    let separators: Vec<_> = rivals
        .take(tune("RIVALS", 2.0) as usize)
        .filter_map(|rival| separator(basis, top.cursor, rival.cursor))
        .collect();
    let inputs: Word = basis.hypothesis.inputs().iter().collect();
    let options =
        inputs.chunks(1).chain(separators.iter().map(|word| &word[..]).filter(|w| w.len() > 1));
    let mut outcomes = Vec::with_capacity(suspects.len());
    let mut best: Option<(&[Symbol], f64)> = None;
    for option in options {
        let (information, loss) = assess(basis, suspects, option, &mut outcomes);
        let value =
            information / (fare + option.len() as f64 + tune("LOSS", 2.0) * loss * reset_fare);
        if value > best.map_or(1e-9, |(_, most)| most) {
            best = Some((option, value));
        }
    }
    best.map(|(inputs, value)| Plan { inputs: inputs.to_vec(), value })
}

/// The entropy of the outputs on `inputs`, and the share of the weight that they merge with a
/// heavier suspect, after which only a reset could tell the two apart.
fn assess(
    basis: &Basis,
    suspects: &[Suspect],
    inputs: &[Symbol],
    outcomes: &mut Vec<(u64, StateId, f64)>,
) -> (f64, f64) {
    outcomes.clear();
    let (mut total, mut lost) = (0.0, 0.0);
    for &Suspect { weight, mut cursor, .. } in suspects {
        let fingerprint = inputs.iter().try_fold(0_u64, |hash, &input| {
            let output = cursor.step(basis, input)?.index() as u64;
            Some((hash ^ output).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15))
        });
        total += weight;
        match fingerprint {
            Some(fingerprint) => outcomes.push((fingerprint, cursor.state, weight)),
            None => lost += weight,
        }
    }
    if outcomes.iter().all(|outcome| outcome.0 == outcomes[0].0) {
        return (0.0, 0.0);
    }
    let known = total - lost;
    outcomes.sort_by_key(|&(fingerprint, state, _)| (fingerprint, state));
    let weight = |group: &[(u64, StateId, f64)]| group.iter().map(|outcome| outcome.2).sum::<f64>();
    let mut information = 0.0;
    for group in outcomes.chunk_by(|a, b| a.0 == b.0) {
        information -= weight(group) / total * (weight(group) / known).log2();
        lost += group.chunk_by(|a, b| a.1 == b.1).map(|merged| weight(&merged[1..])).sum::<f64>();
    }
    (information, lost / total)
}

/// A short word after which the two cursors have shown different outputs.
fn separator(basis: &mut Basis, first: Cursor, second: Cursor) -> Option<Word> {
    predicted_separator(basis, [first.state, second.state])
        .filter(|word| separates(basis, [first, second], word))
        .or_else(|| basis.witness([first.node?.max(second.node?), first.node?.min(second.node?)]))
}

fn separates(basis: &Basis, [mut first, mut second]: [Cursor; 2], word: &[Symbol]) -> bool {
    word.iter().any(|&input| first.step(basis, input) != second.step(basis, input))
}

fn predicted_separator(basis: &Basis, start: [StateId; 2]) -> Option<Word> {
    let machine = &basis.hypothesis;
    let mut seen = FxHashSet::default();
    let mut queue = vec![(start, 0, Symbol::new(0))];
    for visited in 0..SEARCH_STEPS.div_ceil(machine.inputs().len().max(1)) {
        let &(pair, ..) = queue.get(visited)?;
        for input in machine.inputs().iter() {
            let [(first, first_output), (second, second_output)] =
                pair.map(|s| machine.step(s, input));
            if first == StateId::SINK || second == StateId::SINK {
                continue;
            }
            if first_output != second_output {
                let steps = std::iter::successors(Some(visited), |&at| Some(queue[at].1));
                let mut word: Word =
                    steps.take_while(|&at| at != 0).map(|at| queue[at].2).collect();
                word.reverse();
                word.push(input);
                return Some(word);
            }
            if first != second && [first, second] != pair && seen.insert([first, second]) {
                queue.push(([first, second], visited, input));
            }
        }
    }
    None
}
