//! Finding a shortest bad trace in a machine, in one trace, or among a cache's answers.

use std::time::{Duration, Instant};

use automata_core::{
    Budget, Error, Limit, Machine, NodeId, ObservationTree, Output, Result, Signature, StateId,
    Symbol, Word,
};

use super::automaton::{ACCEPT, Automaton, Place};

/// The most pairs of a state and a node that a search may meet. One that is met takes 17 bytes.
const MOST_PAIRS: usize = 100_000_000;
/// The steps of a search between two looks at the budget.
const STEPS_PER_BUDGET_CHECK: usize = 1 << 16;
/// The answers of a run are searched for this long even if its time is up, since they may hold the
/// verdict.
const GRACE: Duration = Duration::from_millis(200);

const START: (u32, Symbol) = (u32::MAX, Symbol::new(0));

struct Visit {
    state: StateId,
    place: u32,
    /// The visit before it, or else `START`, and the input from there.
    from: (u32, Symbol),
}

/// Searches the product of machine and automaton breadth-first.
pub(super) fn in_machine(
    automaton: &Automaton,
    machine: &Machine,
    budget: &Budget,
) -> Result<Option<Word>> {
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
        automaton.follow_forks(pending, is_new, |place| {
            visits.push(Visit { state, place: place as u32, from })
        });
    };
    let mut pending = automaton.begin(machine.signature(), machine.output(&[]));
    enter(&mut visits, &mut pending, StateId::INITIAL, START);
    let (mut visited, mut steps) = (0, 0_usize);
    while let Some(&Visit { state, place, .. }) = visits.get(visited) {
        let place = place as Place;
        if place == ACCEPT {
            return Ok(Some(word_to(&visits, visited)));
        }
        for input in machine.inputs().iter() {
            steps += 1;
            if steps.is_multiple_of(STEPS_PER_BUDGET_CHECK) {
                budget.check_time()?;
            }
            let (to, output) = machine.step(state, input);
            if output != Output::UNDEFINED {
                pending.extend(automaton.read(place, Some(input), machine.outputs().name(output)));
                enter(&mut visits, &mut pending, to, (visited as u32, input));
            }
        }
        visited += 1;
    }
    Ok(None)
}

fn word_to(visits: &[Visit], last: usize) -> Word {
    let path = std::iter::successors(visits.get(last), |visit| visits.get(visit.from.0 as usize));
    let mut word: Word = path.filter(|it| it.from != START).map(|it| it.from.1).collect();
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
    budget: &Budget,
) -> Result<Option<(Word, Vec<Output>)>> {
    let Some(initial) = tree.output(NodeId::ROOT) else { return Ok(None) };
    let mut pending = vec![(NodeId::ROOT, 0, automaton.begin(signature, initial))];
    let (mut found, mut shortest) = (None, usize::MAX);
    let (started, mut steps) = (Instant::now(), 0);
    while let Some((node, depth, places)) = pending.pop() {
        if depth >= shortest || places.is_empty() {
            continue;
        }
        if places.contains(&ACCEPT) {
            (found, shortest) = (Some(node), depth);
            continue;
        }
        for (input, child) in tree.children(node) {
            steps += places.len();
            if let Some(output) = tree.output(child).filter(|&it| it != Output::UNDEFINED) {
                let places = automaton.advance(&places, input, signature.outputs().name(output));
                pending.push((child, depth + 1, places));
            }
        }
        if steps > STEPS_PER_BUDGET_CHECK {
            steps = 0;
            if started.elapsed() > GRACE {
                budget.check_time()?;
            }
        }
    }
    let path = std::iter::successors(found, |&node| Some(tree.parent(node)?.0));
    let mut outputs: Vec<_> = path.filter_map(|node| tree.output(node)).collect();
    outputs.reverse();
    Ok(found.map(|node| (tree.word(node), outputs)))
}
