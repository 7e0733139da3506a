//! What to do when the system answers a word differently from before.

use automata_core::{Error, NodeId, Output, Result, System};

use super::Cache;
use crate::tally::{Tally, nondeterministic};

/// The votes by which an answer must lead to settle a dispute.
const LEAD: usize = 3;
/// The disputes that any run may have, before those that its length allows.
const FREE_DISPUTES: usize = 4;
/// A system that slips more often leaves too many wrong answers that nobody asks again.
const WORDS_PER_DISPUTE: usize = 10_000;

/// How unreliable the system has been.
#[derive(Debug, Default)]
pub(super) struct Disputes {
    count: usize,
}

impl<S: System> Cache<S> {
    /// Asks a word again until one answer leads, and leaves the system at that word.
    #[cold]
    pub(super) fn settle(&mut self, node: NodeId, stored: Output, new: Output) -> Result<Output> {
        let word = self.tree.word(node);
        self.disputes.count += 1;
        if self.disputes.count > FREE_DISPUTES + self.tree.node_count() / WORDS_PER_DISPUTE {
            return Err(nondeterministic(self.signature(), &word, [stored, new]));
        }
        let mut tally = Tally::default();
        tally.add(stored);
        tally.add(new);
        let winner = loop {
            match tally.winner(LEAD) {
                Ok(Some(winner)) => break winner,
                Ok(None) => {
                    let answer = self.system.run(&word)?;
                    tally.add(self.numbering.adopt(answer, &self.system)?);
                }
                Err(rivals) => return Err(nondeterministic(self.signature(), &word, rivals)),
            }
        };
        if winner == stored {
            return Ok(stored);
        }
        self.store(node, winner)?;
        Err(Error::AnswerCorrected)
    }
}
