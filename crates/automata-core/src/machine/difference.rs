//! The shortest word on which two machines differ.

use rustc_hash::FxHashMap;

use super::{Machine, StateId};
use crate::{Alphabet, Kind, Output, Result, Symbol, Word};

/// A word on which two machines differ, by name, since their alphabets may differ too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The inputs, in order.
    pub word: Vec<String>,
    /// The last output of the first machine, and of the second.
    pub outputs: [String; 2],
}

impl Machine {
    /// The shortlex-least word that the two machines give different outputs, if there is one.
    ///
    /// Inputs and outputs are matched by name. An input that only one machine has is a missing
    /// transition in the other.
    ///
    /// # Errors
    /// [`KindMismatch`](crate::Error::KindMismatch) if exactly one of the two is a Mealy machine.
    pub fn difference(&self, other: &Self) -> Result<Option<Difference>> {
        let inputs: Alphabet = self.inputs().names().chain(other.inputs().names()).collect();
        let (first, second) = (self.with_inputs(&inputs), other.with_inputs(&inputs));
        Ok(Pairing::new(&first, &second)?.search().map(|word| Difference {
            word: word.iter().map(|&input| inputs.name(input).to_owned()).collect(),
            outputs: [&first, &second].map(|m| m.outputs().name(m.output(&word)).to_owned()),
        }))
    }
}

/// Two machines over the same inputs, run side by side.
pub(crate) struct Pairing<'a> {
    pub(crate) first: &'a Machine,
    pub(crate) second: &'a Machine,
    /// What each output of the first is in the second; empty if they number them alike.
    translated: Vec<Option<Output>>,
}

impl<'a> Pairing<'a> {
    pub(crate) fn new(first: &'a Machine, second: &'a Machine) -> Result<Self> {
        first.kind().require_comparable(second.kind())?;
        let translated = if first.outputs() == second.outputs() {
            Vec::new()
        } else {
            first.outputs().names().map(|name| second.outputs().get(name)).collect()
        };
        Ok(Self { first, second, translated })
    }

    pub(crate) fn agree_initially(&self) -> bool {
        self.states_agree([StateId::INITIAL; 2])
    }

    pub(super) fn states_agree(&self, pair: [StateId; 2]) -> bool {
        self.agree(self.first.state_output(pair[0]), self.second.state_output(pair[1]))
    }

    #[inline]
    pub(super) fn successors(&self, pair: [StateId; 2], input: Symbol) -> [StateId; 2] {
        [self.first.successor(pair[0], input), self.second.successor(pair[1], input)]
    }

    /// The next pair of states, unless the outputs differ.
    #[inline]
    pub(crate) fn step(&self, pair: [StateId; 2], input: Symbol) -> Option<[StateId; 2]> {
        let (first, first_output) = self.first.step(pair[0], input);
        let (second, second_output) = self.second.step(pair[1], input);
        self.agree(first_output, second_output).then_some([first, second])
    }

    #[inline]
    pub(super) fn agree(&self, first: Output, second: Output) -> bool {
        self.translated.get(first.index()).map_or(first == second, |&same| same == Some(second))
    }

    /// Searches the pairs of states breadth-first for the shortlex-least difference.
    pub(crate) fn search(&self) -> Option<Word> {
        self.search_from([StateId::INITIAL; 2], &mut SeenPairs::new(self.first.state_count()))
    }

    /// The same from any pair. Many searches can share `seen`, so that a short one takes little time.
    pub(super) fn search_from(&self, start: [StateId; 2], seen: &mut SeenPairs) -> Option<Word> {
        if !self.states_agree(start) {
            return Some(Word::new());
        }
        seen.clear();
        seen.insert(start);
        let mut queue = vec![(start, 0_u32, Symbol::new(0))];
        let is_mealy = self.first.kind() == Kind::Mealy;
        let sinks = vec![StateId::SINK; self.first.width];
        let mut visited = 0;
        while let Some(&(pair, ..)) = queue.get(visited) {
            let firsts = self.first.row(pair[0]).unwrap_or(&sinks);
            let seconds = self.second.row(pair[1]).unwrap_or(&sinks);
            for (input, (&first, &second)) in firsts.iter().zip(seconds).enumerate() {
                let (input, next) = (Symbol::new(input), [first, second]);
                // Where states have the outputs, those of a pair seen before are known to agree.
                let is_new = seen.insert(next);
                if (is_new || is_mealy) && self.step(pair, input).is_none() {
                    let mut word = vec![input];
                    while visited != 0 {
                        word.push(queue[visited].2);
                        visited = queue[visited].1 as usize;
                    }
                    word.reverse();
                    return Some(word);
                } else if is_new {
                    queue.push((next, visited as u32, input));
                }
            }
            visited += 1;
        }
        None
    }
}

/// The pairs that a search need not visit again. Nothing is hashed while each first state has one
/// partner, as most do.
///
/// Further pairs are joined in sets, as by Hopcroft and Karp (1971), which keeps the search linear.
/// A word that tells two states of a set apart does so for a pair that was reached by a lesser word.
pub(super) struct SeenPairs {
    partners: Vec<Option<StateId>>,
    partnered: Vec<StateId>,
    /// A union-find forest, without its roots.
    parents: FxHashMap<Member, Member>,
}

/// Which of the two machines, and a state of it.
type Member = (u8, StateId);

impl SeenPairs {
    pub(super) fn new(first_states: usize) -> Self {
        let partners = vec![None; first_states];
        Self { partners, partnered: Vec::new(), parents: FxHashMap::default() }
    }

    fn clear(&mut self) {
        self.partnered.drain(..).for_each(|state| self.partners[state.index()] = None);
        self.parents = FxHashMap::default();
    }

    /// Whether the pair is new.
    #[inline]
    fn insert(&mut self, pair: [StateId; 2]) -> bool {
        match self.partners.get_mut(pair[0].index()) {
            Some(partner @ None) => {
                *partner = Some(pair[1]);
                self.partnered.push(pair[0]);
                true
            }
            Some(Some(partner)) if *partner == pair[1] => false,
            _ => {
                let (first, second) = (self.root((0, pair[0])), self.root((1, pair[1])));
                first != second && self.parents.insert(first, second).is_none()
            }
        }
    }

    /// Finds the root, and halves the way there for the next time.
    fn root(&mut self, mut member: Member) -> Member {
        while let Some(&parent) = self.parents.get(&member) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(member, grandparent);
            member = grandparent;
        }
        member
    }
}
