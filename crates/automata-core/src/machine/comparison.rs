//! Everything that differs between two machines, transition by transition.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::difference::SeenPairs;
use super::matching::{Matcher, Matching};
use super::{AccessWords, Machine, Pairing, StateId};
use crate::{Alphabet, Error, Kind, Output, Result, Symbol, Word};

/// Once it has seen this many pairs of states, the search for words follows matched pairs only.
const MOST_PAIRS: usize = 100_000;
/// The words of all changes together. Each input takes about 60 bytes.
const MOST_SYMBOLS: usize = 20_000_000;

/// Two machines with their states paired. [`Machine::compare`] makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The two machines, minimised and over the inputs of both. The other fields refer to these.
    pub machines: [Machine; 2],
    /// Each state of the first in order, with its partner, and then the states that only the
    /// second has. [`StateId::SINK`] stands for no partner.
    pub states: Vec<[StateId; 2]>,
    /// What differs, shortest word first. It is empty exactly if the machines are equivalent.
    pub changes: Vec<Change>,
}

impl Comparison {
    /// How many of the changes are changed, added and removed transitions.
    pub fn counts(&self) -> [usize; 3] {
        [ChangeKind::Changed, ChangeKind::Added, ChangeKind::Removed]
            .map(|kind| self.changes.iter().filter(|change| change.kind == kind).count())
    }
    /// A name for each state of each machine. Paired states share the name that the first machine
    /// gives, and a state that only the second has is marked with a prime, as in `s7′`.
    pub fn state_names(&self) -> [Vec<String>; 2] {
        let [first, second] = &self.machines;
        let mut names = [first, second].map(|machine| vec![String::new(); machine.state_count()]);
        for pair in &self.states {
            let name = match *pair {
                [StateId::SINK, added] => format!("{}′", second.state_name(added)),
                [state, _] => first.state_name(state).into(),
            };
            for (names, state) in names.iter_mut().zip(pair) {
                if let Some(slot) = names.get_mut(state.index()) {
                    slot.clone_from(&name);
                }
            }
        }
        names
    }
}

/// One transition that differs, or the output of one state of a DFA or a Moore machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Which of the machines have the transition.
    pub kind: ChangeKind,
    /// The state in each machine: one of [`Comparison::states`].
    pub from: [StateId; 2],
    /// The input, or `None` if it is the state's own output that changed.
    pub input: Option<Symbol>,
    /// A shortest word that takes the transition. From a paired state, it goes on until the
    /// machines answer differently.
    pub word: Vec<String>,
    /// The last output of each machine on the word.
    pub outputs: [String; 2],
}

/// What became of a transition of the first machine in the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ChangeKind {
    /// Both have it, with another output or another target.
    Changed,
    /// Only the second has it.
    Added,
    /// Only the first has it.
    Removed,
}

impl Machine {
    /// Pairs the states of two machines, and lists each changed, added and removed transition once.
    ///
    /// Inputs and outputs are matched by name, as by [`difference`](Self::difference). The list is
    /// always complete, but for very different machines a shorter one may exist.
    ///
    /// ```
    /// use automata_core::{ChangeKind, Kind, Output, StateId, Symbol, random::RandomMachine};
    ///
    /// let old = RandomMachine::new(Kind::Mealy, 20, 3).generate(1);
    /// let mut new = old.clone();
    /// new.set_transition(StateId::INITIAL, Symbol::new(2), StateId::SINK, Output::UNDEFINED)?;
    /// let changes = old.compare(&new)?.changes;
    /// assert_eq!((changes[0].kind, &changes[0].word[..]), (ChangeKind::Removed, &["i2".into()][..]));
    /// # Ok::<(), automata_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`KindMismatch`](crate::Error::KindMismatch) if exactly one of the two is a Mealy machine,
    /// and [`Error::Invalid`] if the words of the changes have over 20 million inputs together.
    pub fn compare(&self, other: &Self) -> Result<Comparison> {
        let machines = minimize_alike([self, other]);
        let pairing = Pairing::new(&machines[0], &machines[1])?;
        // Looking everywhere is misled by machines whose states are much alike, so both are tried.
        let count = |matching: &Matching| differences(&pairing, matching).count();
        let matching = match Matcher::new(&pairing).finish_both() {
            (near, Some(far)) if count(&far) < count(&near) => far,
            (near, _) => near,
        };
        let words = Words::new(&pairing, &matching).showing_all(&matching)?;
        let mut changes = Vec::new();
        for ((kind, from, input), word) in differences(&pairing, &matching).zip(words) {
            changes.push(Change {
                kind,
                from,
                input,
                word: word.iter().map(|&input| machines[0].inputs().name(input).into()).collect(),
                outputs: machines.each_ref().map(|m| m.outputs().name(m.output(&word)).into()),
            });
        }
        changes.sort_by_key(|change| change.word.len());
        let states = paired_states(&pairing, &matching).collect();
        Ok(Comparison { machines, states, changes })
    }

    /// A quick upper bound on the number of changes that [`compare`](Self::compare) lists. It is zero
    /// exactly if the machines are equivalent.
    ///
    /// # Errors
    /// [`KindMismatch`](crate::Error::KindMismatch) if exactly one of the two is a Mealy machine.
    pub fn estimate_changes(&self, other: &Self) -> Result<usize> {
        let machines = minimize_alike([self, other]);
        let pairing = Pairing::new(&machines[0], &machines[1])?;
        Ok(differences(&pairing, &Matcher::new(&pairing).finish()).count())
    }
}

/// Minimises both over the inputs of both, so that they are isomorphic if they are equivalent.
fn minimize_alike(machines: [&Machine; 2]) -> [Machine; 2] {
    let inputs: Alphabet = machines.iter().flat_map(|machine| machine.inputs().names()).collect();
    let machines = machines.map(|machine| machine.with_inputs(&inputs).minimize());
    let are_complete = machines.iter().all(Machine::is_complete);
    let are_dfas = machines.iter().all(|machine| machine.kind() == Kind::Dfa);
    machines.map(|mut machine| {
        if machine.kind() != Kind::Dfa || are_complete {
            return machine;
        } else if !are_dfas {
            // A missing transition rejects in a DFA, but is undefined in a Moore machine.
            return machine.complete().minimize();
        }
        let dead = machine.states().find(|&state| {
            machine.state_output(state) == Output::REJECT
                && inputs.iter().all(|input| machine.successor(state, input) == state)
        });
        for to in machine.successors.iter_mut().filter(|to| Some(**to) == dead) {
            *to = StateId::SINK;
        }
        machine.canonical()
    })
}

fn paired_states(pairing: &Pairing<'_>, matching: &Matching) -> impl Iterator<Item = [StateId; 2]> {
    let with_partner = |state| [state, matching.partner(state).unwrap_or(StateId::SINK)];
    let added = matching.unmatched(1).map(|state| [StateId::SINK, state]);
    pairing.first.states().map(with_partner).chain(added)
}

fn differences(
    pairing: &Pairing<'_>,
    matching: &Matching,
) -> impl Iterator<Item = (ChangeKind, [StateId; 2], Option<Symbol>)> {
    let is_mealy = pairing.first.kind() == Kind::Mealy;
    paired_states(pairing, matching).flat_map(move |from| {
        let has_other_output = matching.contains(from) && !pairing.states_agree(from);
        let transitions = pairing.first.inputs().iter().filter_map(move |input| {
            let kind = match pairing.successors(from, input) {
                [StateId::SINK, StateId::SINK] => return None,
                [StateId::SINK, _] => ChangeKind::Added,
                [_, StateId::SINK] => ChangeKind::Removed,
                to if !matching.contains(to) => ChangeKind::Changed,
                _ if is_mealy && pairing.step(from, input).is_none() => ChangeKind::Changed,
                _ => return None,
            };
            Some((kind, from, Some(input)))
        });
        has_other_output.then_some((ChangeKind::Changed, from, None)).into_iter().chain(transitions)
    })
}

/// Shortest words to the pairs of states, and to the states of each machine alone.
struct Words<'a> {
    pairing: &'a Pairing<'a>,
    parents: FxHashMap<[StateId; 2], Option<([StateId; 2], Symbol)>>,
    alone: [AccessWords; 2],
}

impl<'a> Words<'a> {
    fn new(pairing: &'a Pairing<'a>, matching: &Matching) -> Self {
        let mut queue = vec![[StateId::INITIAL; 2]];
        let mut parents = FxHashMap::from_iter([(queue[0], None)]);
        let mut visited = 0;
        while let Some(&pair) = queue.get(visited) {
            visited += 1;
            for input in pairing.first.inputs().iter() {
                let next = pairing.successors(pair, input);
                if (queue.len() < MOST_PAIRS || matching.contains(next))
                    && !next.contains(&StateId::SINK)
                    && let Entry::Vacant(parent) = parents.entry(next)
                {
                    parent.insert(Some((pair, input)));
                    queue.push(next);
                }
            }
        }
        Self { pairing, parents, alone: [pairing.first, pairing.second].map(Machine::access_words) }
    }

    /// A word for each of the `differences`.
    fn showing_all(&self, matching: &Matching) -> Result<Vec<Word>> {
        let mut seen = SeenPairs::new(self.pairing.first.state_count());
        let (mut words, mut symbols) = (Vec::new(), 0);
        for (_, from, input) in differences(self.pairing, matching) {
            let word = self.showing(from, input, &mut seen);
            symbols += word.len();
            if symbols > MOST_SYMBOLS {
                return Err(Error::Invalid(format!(
                    "the models differ too much to list: the words of their {} changes have over \
                     {} million inputs together",
                    differences(self.pairing, matching).count(),
                    MOST_SYMBOLS / 1_000_000,
                )));
            }
            words.push(word);
        }
        Ok(words)
    }

    /// A word that takes the transition. One on which the machines differ is preferred.
    fn showing(&self, from: [StateId; 2], input: Option<Symbol>, seen: &mut SeenPairs) -> Word {
        let machines = [self.pairing.first, self.pairing.second];
        let agree =
            |word: &Word| self.pairing.agree(machines[0].output(word), machines[1].output(word));
        let words = self.reaching(from).into_iter().map(|mut word| {
            word.extend(input);
            if agree(&word) && !from.contains(&StateId::SINK) {
                let reached = machines.map(|machine| machine.walk(StateId::INITIAL, &word));
                word.extend(self.pairing.search_from(reached, seen).unwrap_or_default());
            }
            word
        });
        words.min_by_key(|word| (agree(word), word.len())).unwrap_or_default()
    }

    /// The word that reaches both states or, if none does, one for each.
    fn reaching(&self, mut pair: [StateId; 2]) -> Vec<Word> {
        if !self.parents.contains_key(&pair) {
            return (0..2).filter_map(|side| self.alone[side].word(pair[side])).collect();
        }
        let mut word = Word::new();
        while let Some((parent, input)) = self.parents[&pair] {
            word.push(input);
            pair = parent;
        }
        word.reverse();
        vec![word]
    }
}
