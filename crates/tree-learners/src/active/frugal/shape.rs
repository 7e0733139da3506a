//! Noticing the shapes of machine on which weighing candidates takes far longer than asking.
//!
//! For each, the learner then sifts each transition down to one state, by whole traces. It also stops
//! checking each change against the whole tree, and does so only before a round of tests.

use automata_core::{Machine, NodeId, Result, StateId, Teacher, Word};
use itertools::Itertools;

use super::Frugal;
use crate::active::apartness::LONG_WITNESS;

/// A machine is taken for a chain if this many states, and half of all, differ from the state before
/// only on a long suffix.
const FEWEST_CHAIN_STATES: usize = 8;

/// Planning a question weighs every input, which takes too long with more than these.
const MOST_INPUTS: usize = 500;

/// A machine is growing while this share of its transitions is unexplored.
const GROWING_SHARE: f64 = 0.2;
/// It is large from this many states on. Sifting anew would not pay for one that is nearly done.
const LARGE_STATES: usize = 400;
const LARGE_STATES_IF_GROWING: usize = 110;
/// A large machine is irregular if this share of its transitions led where no hint pointed.
const IRREGULAR_SHARE: f64 = 0.4;
/// So is any that has taken this many queries for each transition, beyond the first ones.
const QUERIES_PER_TRANSITION: usize = 8;
const FIRST_QUERIES: usize = 2000;
/// With more outputs than this, candidates are ruled out so soon that weighing them is fast.
const MOST_OUTPUTS: usize = 16;

/// The first suffixes for an irregular machine are long enough to show this many bits, if they can.
const SUFFIX_BITS: [f64; 2] = [12.0, 6.0];
const LONGEST_SUFFIX: usize = 24;
/// One suffix leaves many pairs of states together, since its first input takes both to one state. A
/// second one is asked at once if the machine is still growing at this many states.
const STATES_FOR_SECOND_SUFFIX: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// None of the others, though this many states needed a long suffix.
    Ordinary { chain_states: usize },
    /// A chain or a counter, in which each comparison of two states reads a long word.
    Chain,
    /// A machine with very many inputs.
    Wide,
    /// A large machine with few outputs, whose transitions lead anywhere, so that hints save nothing.
    Irregular,
}

impl Frugal {
    /// Notes a new state, which was found on a transition of `parent`.
    pub(super) fn update_shape(
        &mut self,
        teacher: &mut Teacher<'_>,
        parent: StateId,
        state: StateId,
    ) -> Result<()> {
        match self.shape {
            Shape::Ordinary { mut chain_states } if self.advice.is_none() => {
                let pair = [state, parent].map(|state| self.basis.node(state));
                let witness = self.basis.witness(pair).unwrap_or_default();
                chain_states += usize::from(witness.len() >= LONG_WITNESS);
                self.shape = Shape::Ordinary { chain_states };
                if chain_states >= FEWEST_CHAIN_STATES.max(state.index() / 2) {
                    self.sift_by(teacher, Shape::Chain, witness)?;
                } else if teacher.signature().inputs().len() > MOST_INPUTS {
                    self.sift_by(teacher, Shape::Wide, witness)?;
                } else if self.is_irregular(teacher) {
                    self.hints.switch_off();
                    let suffix = informative_word(&self.basis.hypothesis, 0);
                    self.sift_by(teacher, Shape::Irregular, suffix)?;
                }
            }
            Shape::Irregular if state.index() == STATES_FOR_SECOND_SUFFIX && self.is_growing() => {
                let suffix = informative_word(&self.basis.hypothesis, 1);
                self.sift_by(teacher, Shape::Irregular, suffix)?;
            }
            _ => {}
        }
        // Following a chain to its end first takes one query, instead of one for each state.
        if self.shape == Shape::Chain
            && let Some((word, &[next, ..])) =
                self.counterexample.split_at_checked(self.basis.depth(state))
            && self.basis.tree().find(NodeId::ROOT, word) == Some(self.basis.node(state))
        {
            self.work_queue.explore_first((state, next));
        }
        Ok(())
    }

    fn transitions(&self) -> usize {
        self.basis.hypothesis.state_count() * self.basis.hypothesis.inputs().len()
    }

    fn is_growing(&self) -> bool {
        self.work_queue.unexplored() as f64 >= GROWING_SHARE * self.transitions() as f64
    }

    fn is_irregular(&self, teacher: &Teacher<'_>) -> bool {
        let large = if self.is_growing() { LARGE_STATES_IF_GROWING } else { LARGE_STATES };
        let is_unhinted = self.basis.hypothesis.state_count() >= large
            && self.hints.unhinted_share() >= IRREGULAR_SHARE;
        let asks_much =
            self.basis.queries.resets > FIRST_QUERIES + QUERIES_PER_TRANSITION * self.transitions();
        (is_unhinted || asks_much)
            && self.options.hints
            && teacher.signature().outputs().len() <= MOST_OUTPUTS
            && !teacher.profile().whole_words
    }

    fn sift_by(&mut self, teacher: &mut Teacher<'_>, shape: Shape, suffix: Word) -> Result<()> {
        self.index = self.index.with_first_suffix(&mut self.basis, teacher, suffix)?;
        self.basis.fold = None;
        self.shape = shape;
        Ok(())
    }
}

/// The first or second word whose trace tells most states of an irregular machine apart.
fn informative_word(machine: &Machine, number: usize) -> Word {
    let counts = machine.transitions().map(|transition| transition.output).counts();
    let total = counts.values().sum::<usize>() as f64;
    let shares = counts.into_values().sorted().map(|count| count as f64 / total);
    let bits_per_symbol: f64 = shares.map(|share| share * share.recip().log2()).sum();
    let length = (SUFFIX_BITS[number] / bits_per_symbol).round() as usize;
    machine.inputs().iter().cycle().skip(number).take(length.min(LONGEST_SUFFIX)).collect()
}
