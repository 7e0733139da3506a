//! Voting among the answers to one word.

use automata_core::{Error, Output, Signature, Symbol};

/// A vote is given up after this many times the votes that a unanimous one takes.
const PATIENCE: usize = 6;

/// The answers to one word, with how often each was given, most frequent first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(Vec<(Output, usize)>);

impl Tally {
    pub(crate) fn add(&mut self, answer: Output) {
        match self.0.iter_mut().find(|(known, _)| *known == answer) {
            Some((_, votes)) => *votes += 1,
            None => self.0.push((answer, 1)),
        }
        self.0.sort_by_key(|&(_, votes)| std::cmp::Reverse(votes));
    }

    /// The answer that is `lead` votes ahead of every other, or none if more votes are needed. The
    /// error holds the two most frequent answers of a vote that has gone on too long.
    pub(crate) fn winner(&self, lead: usize) -> Result<Option<Output>, [Output; 2]> {
        let total: usize = self.0.iter().map(|&(_, votes)| votes).sum();
        match self.0[..] {
            [(only, votes)] if votes >= lead => Ok(Some(only)),
            [(first, most), (_, next), ..] if most - next >= lead => Ok(Some(first)),
            [(first, _), (second, _), ..] if total / PATIENCE >= lead => Err([first, second]),
            _ => Ok(None),
        }
    }
}

/// The error for a word with these two answers.
pub(crate) fn nondeterministic(
    signature: &Signature,
    word: &[Symbol],
    answers: [Output; 2],
) -> Error {
    Error::Nondeterministic {
        word: signature.inputs().spell(word),
        answers: answers.map(|answer| signature.outputs().name(answer).into()),
    }
}
