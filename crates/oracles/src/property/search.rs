//! Finding a shortest bad trace in a machine, in one trace, or among a cache's answers.

use automata_core::{
    Error, Limit, Machine, NodeId, ObservationTree, Output, Result, Signature, StateId, Symbol,
    Word,
};

use super::automaton::{ACCEPT, Automaton, Place};

/// The most pairs of a state and a node that a search may meet. One that is met takes 25 bytes.
const MOST_PAIRS: usize = 100_000_000;

struct Visit {
    state: StateId,
    place: Place,
    /// The visit before it, and the input from there.
    from: Option<(u32, Symbol)>,
}

/// Searches the product of machine and automaton breadth-first.
pub(super) fn in_machine(automaton: &Automaton, machine: &Machine) -> Result<Option<Word>> {
    // The last row is for the sink, in which a partial DFA goes on rejecting.
    let pairs = (machine.state_count() + 1).saturating_mul(automaton.len());
    if pairs > MOST_PAIRS {
        return Err(Error::Stopped(Limit::Memory));
    }
    let mut seen = vec![false; pairs];
    let mut visits = Vec::new();
    let mut enter = |visits: &mut Vec<Visit>, pending: &mut Vec<Place>, state: StateId, from| {
        let row = &mut seen[state.index().min(machine.state_count()) * automaton.len()..];
        let is_new = |place: Place| !std::mem::replace(&mut row[place], true);
        automaton.follow_forks(pending, is_new, |place| visits.push(Visit { state, place, from }));
    };
    let mut pending = automaton.begin(machine.signature(), machine.output(&[]));
    enter(&mut visits, &mut pending, StateId::INITIAL, None);
    let mut visited = 0;
    while let Some(&Visit { state, place, .. }) = visits.get(visited) {
        if place == ACCEPT {
            return Ok(Some(word_to(&visits, visited)));
        }
        for input in machine.inputs().iter() {
            let (to, output) = machine.step(state, input);
            if output != Output::UNDEFINED {
                pending.extend(automaton.read(place, Some(input), machine.outputs().name(output)));
                enter(&mut visits, &mut pending, to, Some((visited as u32, input)));
            }
        }
        visited += 1;
    }
    Ok(None)
}

fn word_to(visits: &[Visit], last: usize) -> Word {
    let steps = std::iter::successors(visits[last].from, |&(from, _)| visits[from as usize].from);
    let mut word: Word = steps.map(|(_, input)| input).collect();
    word.reverse();
    word
}

/// The length of the shortest bad prefix.
pub(super) fn in_trace(
    automaton: &Automaton,
    signature: &Signature,
    word: &[Symbol],
    outputs: &[Output],
) -> Option<usize> {
    let (&initial, outputs) = outputs.split_first()?;
    let mut places = automaton.begin(signature, initial);
    let mut length = 0;
    while !places.contains(&ACCEPT) {
        let output = *outputs.get(length).filter(|&&output| output != Output::UNDEFINED)?;
        places = automaton.advance(&places, *word.get(length)?, signature.outputs().name(output));
        length += 1;
    }
    Some(length)
}

/// A shortest bad trace among those whose outputs are all known, as its word and its outputs.
pub(super) fn in_observations(
    automaton: &Automaton,
    signature: &Signature,
    tree: &ObservationTree,
) -> Option<(Word, Vec<Output>)> {
    let start = automaton.begin(signature, tree.output(NodeId::ROOT)?);
    let mut pending = vec![(NodeId::ROOT, 0, start)];
    let (mut found, mut shortest) = (None, usize::MAX);
    while let Some((node, depth, places)) = pending.pop() {
        if depth >= shortest || places.is_empty() {
            continue;
        }
        if places.contains(&ACCEPT) {
            (found, shortest) = (Some(node), depth);
            continue;
        }
        pending.extend(tree.children(node).filter_map(|(input, child)| {
            let output = tree.output(child).filter(|&output| output != Output::UNDEFINED)?;
            let places = automaton.advance(&places, input, signature.outputs().name(output));
            Some((child, depth + 1, places))
        }));
    }
    let path = std::iter::successors(found, |&node| Some(tree.parent(node)?.0));
    let mut outputs: Vec<_> = path.filter_map(|node| tree.output(node)).collect();
    outputs.reverse();
    Some((tree.word(found?), outputs))
}
