//! Short words that tell the states of a machine apart, from a splitting tree.
//!
//! Smetsers, Moerman and Jansen, *Minimal separating sequences for all pairs of states*, 2016. It is
//! Hopcroft's minimisation, run in rounds so that no word is longer than it must be.

use std::cell::LazyCell;
use std::iter::successors;
use std::ops::Range;

use automata_core::{Kind, Machine, Output, RefinablePartition, StateId, Symbol, Word};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A word: its first input unless it is empty, and the number of the word that follows.
type LinkedWord = (Option<Symbol>, Option<usize>);

/// An inner node of the tree: a set of states that one word tells apart.
#[derive(Clone, Copy, Debug)]
struct Fork {
    word: usize,
    parent: Option<usize>,
}

/// For any two states of a complete machine that are not equivalent, a shortest word that shows it.
/// There are fewer words than states, and each takes constant memory.
#[derive(Clone, Debug)]
pub(super) struct Separators {
    /// The leaves of the tree.
    classes: RefinablePartition,
    /// The fork just above each class.
    parents: Vec<Option<usize>>,
    forks: Vec<Fork>,
    words: Vec<LinkedWord>,
    numbers: FxHashMap<LinkedWord, usize>,
}

/// The smaller part of a class that a word has split.
struct Split {
    word: usize,
    states: Vec<StateId>,
}

impl Separators {
    pub(super) fn of(machine: &Machine) -> Self {
        let mut tree = Self {
            classes: RefinablePartition::by_key(machine.state_count(), |_| ()),
            parents: vec![None],
            forks: Vec::new(),
            words: Vec::new(),
            numbers: FxHashMap::default(),
        };
        let mut splits = Vec::new();
        if machine.kind() == Kind::Mealy {
            for input in machine.inputs().iter() {
                let output = |state| machine.step(state, input).1;
                tree.split_by_output(machine, output, Some(input), &mut splits);
            }
        } else {
            tree.split_by_output(machine, |state| machine.state_output(state), None, &mut splits);
        }
        let predecessors = LazyCell::new(|| machine.predecessors());
        // Each round puts one input before the words of the round before.
        while !splits.is_empty() && tree.class_count() < machine.state_count() {
            let earlier = std::mem::take(&mut splits);
            for (input, split) in machine.inputs().iter().cartesian_product(&earlier) {
                let sources = split.states.iter().flat_map(|&to| predecessors.of(to, input));
                tree.split(sources, (Some(input), Some(split.word)), &mut splits);
            }
        }
        tree
    }

    /// The words that tell a state from every other, by number, the most specific first.
    pub(super) fn identifying(&self, state: StateId) -> impl Iterator<Item = usize> + Clone {
        let lowest = self.parents[self.classes.block_of(state.index())];
        successors(lowest, |&fork| self.forks[fork].parent).map(|fork| self.forks[fork].word)
    }

    /// The numbers of all the words, shortest first: a characterising set.
    pub(super) fn all(&self) -> Range<usize> {
        0..self.words.len()
    }

    /// The word with this number.
    pub(super) fn word(&self, number: usize) -> impl Iterator<Item = Symbol> + Clone {
        successors(Some(number), |&word| self.words[word].1).filter_map(|word| self.words[word].0)
    }

    /// `start` followed by each of these words, and last by none, which checks the output so far.
    /// They are spelled out one at a time, since a chain has as many as states, and as long.
    pub(super) fn after(
        &self,
        start: Word,
        numbers: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = Word> {
        let ends = numbers.filter(|&number| self.words[number].0.is_some()).map(Some).chain([None]);
        ends.map(move |end| {
            start.iter().copied().chain(end.into_iter().flat_map(|it| self.word(it))).collect()
        })
    }

    /// The number of states that are not equivalent.
    pub(super) fn class_count(&self) -> usize {
        self.classes.block_count()
    }

    /// Splits the classes by each state's `output` on a word of one input at most.
    fn split_by_output(
        &mut self,
        machine: &Machine,
        output: impl Fn(StateId) -> Output,
        input: Option<Symbol>,
        splits: &mut Vec<Split>,
    ) {
        let is_open =
            |it: &StateId| self.classes.members(self.classes.block_of(it.index())).len() > 1;
        let mut shown = machine.states().filter(is_open).map(|it| (output(it), it)).collect_vec();
        shown.sort_unstable_by_key(|&(output, _)| output);
        for alike in shown.chunk_by(|a, b| a.0 == b.0) {
            self.split(alike.iter().map(|(_, state)| state), (input, None), splits);
        }
    }

    /// Sets `states` apart from the others of their classes, which `word` tells them from.
    fn split<'s>(
        &mut self,
        states: impl Iterator<Item = &'s StateId>,
        word: LinkedWord,
        splits: &mut Vec<Split>,
    ) {
        states.for_each(|state| self.classes.mark(state.index()));
        let mut parts = Vec::new();
        self.classes.split_marked(|larger, smaller| {
            parts.push((larger[0], smaller.iter().map(|&it| StateId::new(it as usize)).collect()));
        });
        for (stayed, states) in parts {
            let word = *self.numbers.entry(word).or_insert_with(|| {
                self.words.push(word);
                self.words.len() - 1
            });
            // A word with several outputs splits a class several times, and makes one fork.
            let parent = &mut self.parents[self.classes.block_of(stayed as usize)];
            if parent.is_none_or(|fork| self.forks[fork].word != word) {
                self.forks.push(Fork { word, parent: parent.replace(self.forks.len()) });
            }
            let parent = *parent;
            self.parents.push(parent);
            splits.push(Split { word, states });
        }
    }
}

#[cfg(test)]
mod tests {
    use automata_core::random::RandomMachine;
    use itertools::iproduct;

    use super::*;

    #[test]
    fn the_first_word_that_tells_two_states_apart_is_a_shortest_one() {
        for (&kind, seed) in iproduct!(Kind::ALL, 0..40) {
            let machine = RandomMachine::new(kind, 12, 2).outputs(3).generate(seed);
            let separators = Separators::of(&machine);
            let of_length = |length| {
                std::iter::repeat_n(machine.inputs().iter(), length).multi_cartesian_product()
            };
            for (first, second) in machine.states().tuple_combinations() {
                let differs = |word: &Word| {
                    machine.output_from(first, word) != machine.output_from(second, word)
                };
                let words = separators.identifying(first).map(|it| separators.word(it).collect());
                let found = words.filter(differs).last();
                let shortest = (0..12).flat_map(of_length).find(differs);
                assert_eq!(found.map(|it| it.len()), shortest.map(|it| it.len()));
            }
        }
    }
}
