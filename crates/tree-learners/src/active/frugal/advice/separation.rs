//! The questions that an earlier model suggests, to tell which state a transition leads to.

use automata_core::{NodeId, Result, StateId, Symbol, Teacher, Word};
use itertools::Itertools;

use super::Advice;
use super::earlier::EarlierState;
use crate::active::apartness::Apartness;
use crate::active::basis::{Basis, Edge};
use crate::active::frugal::question::path_below;

/// The most questions to find out which earlier state a node is.
const MOST_QUESTIONS: usize = 6;
/// An earlier state stands out if the log of its odds is this far ahead of all others.
const CLEAR_LEAD: f32 = 3.0;
/// The advice is given up for a node after this many words that set it apart from nothing.
const MOST_FAILURES: usize = 2;
/// The words that are compared before one is asked, and how many of them one rival may give.
const WORDS_TO_COMPARE: usize = 24;
const WORDS_PER_RIVAL: usize = 3;
/// What a word is worth for a rival that has yet to be asked it, beside one that has answered.
const UNANSWERED: f32 = 0.3;

impl Advice {
    /// Asks until one earlier state stands out as the target of a transition, whose node is `node`.
    pub(crate) fn earlier_target(
        &mut self,
        basis: &mut Basis,
        teacher: &mut Teacher<'_>,
        (edge, node): (Edge, NodeId),
    ) -> Result<Option<EarlierState>> {
        let Some((expected, _)) = self.matching.step(&self.earlier, edge) else { return Ok(None) };
        let mut apartness = Apartness::default();
        for _ in 0..MOST_QUESTIONS {
            self.earlier.renaming.catch_up(teacher.signature());
            let (tree, kind) = (basis.tree(), basis.hypothesis.kind());
            let is_apart = |state| apartness.holds(tree, kind, [node, basis.node(state)]);
            let ranking = self.matching.rank(&self.earlier, tree, node, Some(expected), is_apart);
            let (best, odds) = ranking[0];
            let rivals = ranking[1..]
                .iter()
                .take_while(|it| it.1 + CLEAR_LEAD > odds)
                .map(|it| [best, it.0]);
            let worth = |word: &Word| {
                let parted =
                    rivals.clone().filter_map(|it| self.earlier.first_difference(it, word));
                parted.count() as f32 / cost(basis, node, word)
            };
            let words = rivals
                .clone()
                .take(WORDS_TO_COMPARE)
                .filter_map(|it| self.earlier.separator(it, &[]));
            let words = words.filter(|word| is_new(basis, node, word));
            let Some(word) = words.max_by(|a, b| worth(a).total_cmp(&worth(b))) else {
                return Ok(Some(best));
            };
            basis.queries.ask(teacher, node, &word)?;
        }
        Ok(None)
    }

    /// Asks the words that tell `earlier` from the matches of the `rivals`. Says whether `node` is
    /// then apart from them all.
    pub(crate) fn separate(
        &mut self,
        basis: &mut Basis,
        teacher: &mut Teacher<'_>,
        (node, earlier): (NodeId, EarlierState),
        mut rivals: Vec<StateId>,
    ) -> Result<bool> {
        rivals.retain(|&rival| !basis.is_apart(node, rival));
        let mut failures = 0;
        while !rivals.is_empty() && failures < MOST_FAILURES {
            self.earlier.renaming.catch_up(teacher.signature());
            let Some((rival, word)) = self.next_word(basis, (node, earlier), &rivals) else {
                break;
            };
            let before = rivals.len();
            for start in [node, basis.node(rival)] {
                if rivals.len() == before {
                    basis.queries.ask(teacher, start, &word)?;
                    rivals.retain(|&rival| !basis.is_apart(node, rival));
                }
            }
            failures += usize::from(rivals.len() == before);
        }
        Ok(rivals.is_empty())
    }

    /// A rival, and a word that sets it apart from `node` if both behave as they did. It is the word
    /// that parts the most rivals for its cost.
    fn next_word(
        &self,
        basis: &Basis,
        (node, earlier): (NodeId, EarlierState),
        rivals: &[StateId],
    ) -> Option<(StateId, Word)> {
        let (tree, given) = (basis.tree(), given_after(basis, node));
        let pair = |rival| [earlier, self.matching.of(rival)];
        let answered = rivals.iter().flat_map(|&rival| {
            let ends = self.earlier.mismatches(tree, basis.node(rival), earlier).into_iter();
            let words = ends.map(move |end| (rival, tree.word_between(basis.node(rival), end)));
            words.filter(|(_, word)| is_new(basis, node, word)).take(WORDS_PER_RIVAL)
        });
        let separators = rivals.iter().flat_map(|&rival| {
            let starts = given.as_deref().into_iter().chain([&[][..]]);
            let words = starts.filter_map(move |start| self.earlier.separator(pair(rival), start));
            let is_open = move |word: &Word| {
                is_new(basis, node, word) || is_new(basis, basis.node(rival), word)
            };
            words.filter(is_open).map(move |word| (rival, word))
        });
        let worth = |word: &Word| {
            let gain = |&rival: &StateId| match self.earlier.first_difference(pair(rival), word) {
                Some(length) if is_new(basis, basis.node(rival), &word[..length]) => UNANSWERED,
                Some(_) => 1.0,
                None => 0.0,
            };
            rivals.iter().map(gain).sum::<f32>() / cost(basis, node, word)
        };
        let words = answered.interleave(separators).unique_by(|(_, word)| word.clone());
        let rated = words.take(WORDS_TO_COMPARE).map(|it| (worth(&it.1), it));
        rated.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, best)| best)
    }
}

fn is_new(basis: &Basis, start: NodeId, word: &[Symbol]) -> bool {
    basis.tree().find(start, word).and_then(|end| basis.tree().output(end)).is_none()
}

/// The inputs after `node` that have brought the system to where it stands, if it passed there.
fn given_after(basis: &Basis, node: NodeId) -> Option<Word> {
    path_below(basis, node, basis.queries.position()?)
}

/// The resets and symbols that asking `word` after `node` takes, and at least one.
fn cost(basis: &Basis, node: NodeId, word: &[Symbol]) -> f32 {
    match given_after(basis, node).and_then(|given| word.strip_prefix(&given[..])) {
        Some(rest) => rest.len().max(1) as f32,
        None => (1 + basis.tree().word(node).len() + word.len()) as f32,
    }
}
