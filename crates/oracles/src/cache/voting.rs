//! What to do when the system answers a word differently from before.

use automata_core::{Error, Kind, NodeId, Output, Result, Symbol, System, Word};
use itertools::Itertools;

use super::Cache;
use super::votes::GivenTo;
use crate::tally::Tally;

/// A file with more wrong answers than this was written for another system.
const MOST_STALE_ANSWERS: usize = 50;
/// Later wrong answers only count towards the rate.
const MOST_WARNINGS: u64 = 3;
/// Spot checks begin after this many words, and come again whenever that number has doubled.
const FIRST_SPOT_CHECK: usize = 2048;
const WORDS_PER_SPOT_CHECK: usize = 16;
/// A shorter word is not deterministic either if so many of so many answers are outvoted.
const TRIAL_OUTVOTED: usize = 14;
const TRIALS: usize = 120;

impl<S: System> Cache<S> {
    /// Takes in one answer of the system, and says whether it is the node's answer now. If not, the
    /// system may have gone astray, so what it says before the next reset must be ignored.
    #[inline]
    pub(super) fn observe(&mut self, node: NodeId, answer: Output) -> Result<bool> {
        if node == NodeId::ROOT && self.signature.kind() == Kind::Mealy {
            return self.signature.check_initial_output(answer).map(|()| true);
        }
        let (output, stored) = (self.adopt(answer)?, self.tree.output(node));
        let conflicts = stored.is_some_and(|stored| stored != output);
        if conflicts && !std::mem::replace(&mut self.counts_votes, true) {
            for earlier in (0..self.tree.node_count()).map(NodeId::new) {
                self.votes.give(earlier, GivenTo::Learner);
            }
        }
        if self.counts_votes {
            let input = self.tree.parent(node).map(|(_, input)| input);
            self.votes.cast(node, input, output, stored);
        }
        match stored {
            None => self.store(node, output).map(|()| true),
            Some(stored) if conflicts => self.resolve(node, stored, output),
            Some(_) => Ok(true),
        }
    }

    /// Replaces the stored answer if the new one has won, and says whether it did.
    #[cold]
    fn resolve(&mut self, node: NodeId, stored: Output, new: Output) -> Result<bool> {
        let word = self.tree.word(node);
        if self.votes.is_unstable(node, &word) {
            return Err(self.report_unstable(node));
        }
        if self.votes.is_suspicious(node, &word) {
            self.suspicious.push((node, word.clone()));
        }
        // The hypothesis is a vote too, but not against an answer that the learner was given.
        let failed_a_test = self.expected.is_some_and(|(tested, _)| tested == node);
        let is_relied_on = self.votes.is_relied_on(node, failed_a_test);
        let has_won = self.votes.lead(node, new) >= self.votes.needed_to_verify()
            || (self.expected == Some((node, new))
                && !is_relied_on
                && self.votes.lead(node, stored) < 0);
        if self.votes.tally(node).is_some_and(|it| it.for_and_against(stored).1 == 1)
            && self.votes.noise().is_some_and(|noise| noise.wrong <= MOST_WARNINGS)
        {
            let [stored, new] = [stored, new].map(|it| self.signature.outputs().name(it));
            let word = self.signature.inputs().spell(&word);
            let warning =
                format_args!("`{word}` was answered with `{stored}`, and then with `{new}`");
            self.warnings.give(warning);
        }
        if !has_won {
            return Ok(false);
        }
        if let Some(file) = self.file.as_ref().filter(|file| file.has_answer(&word)) {
            self.stale_answers += 1;
            if self.stale_answers > MOST_STALE_ANSWERS {
                return Err(file.stale());
            }
        }
        self.store(node, new)?;
        if is_relied_on { Err(Error::AnswerCorrected) } else { Ok(true) }
    }

    /// Asks each suspicious word until its answers pass for noise, or the run fails. Otherwise a
    /// short run could end before a biased coin has had enough votes.
    pub(super) fn settle_suspicious(&mut self) -> Result<()> {
        while let Some((node, word)) = self.suspicious.last() {
            if self.votes.is_suspicious(*node, word) {
                self.fetch(*node)?;
            } else {
                self.suspicious.pop();
            }
        }
        Ok(())
    }

    /// Asks a few words twice, since a system of whole words never repeats one on the way.
    pub(super) fn spot_check(&mut self, node: NodeId) -> Result<()> {
        let Some(asked) = &mut self.spot_checked else { return Ok(()) };
        *asked += 1;
        if *asked >= FIRST_SPOT_CHECK && *asked - (1 << asked.ilog2()) < WORDS_PER_SPOT_CHECK {
            let answer = self.system.run(&self.tree.word(node))?;
            self.observe(node, answer)?;
        }
        Ok(())
    }

    /// The error for a word that has no one answer, after a warning that counts its answers.
    fn report_unstable(&mut self, node: NodeId) -> Error {
        let mut found = (self.tree.word(node), self.votes.tally(node).cloned().unwrap_or_default());
        // If the system or the budget fails meanwhile, the longer word shows it just as well.
        _ = self.shorten_unstable(&mut found);
        let (word, tally) = found;
        let names = self.signature.outputs();
        let counts =
            tally.answers().iter().map(|&(it, votes)| format!("`{}` {votes}×", names.name(it)));
        let spelled = self.signature.inputs().spell(&word);
        self.warnings.give(format_args!("the answers to `{spelled}` were {}", counts.format(", ")));
        Error::nondeterministic(&self.signature, &word, [0, 1].map(|place| tally.place(place).0))
    }

    /// Leaves out ever shorter parts of a word, as long as its answers still vary.
    fn shorten_unstable(&mut self, (word, tally): &mut (Word, Tally)) -> Result<()> {
        let mut size = word.len();
        while size > 0 {
            let mut start = 0;
            while start + size <= word.len() {
                let shorter = [&word[..start], &word[start + size..]].concat();
                let answers = self.ask_repeatedly(&shorter)?;
                if answers.outvoted() >= TRIAL_OUTVOTED {
                    (*word, *tally) = (shorter, answers);
                } else {
                    start += if size > 2 { size } else { 1 };
                }
            }
            size = if size == 3 { 2 } else { size / 2 };
        }
        Ok(())
    }

    fn ask_repeatedly(&mut self, word: &[Symbol]) -> Result<Tally> {
        let mut tally = Tally::default();
        for trial in 0..TRIALS {
            // A word that has had one answer for a quarter of the trials is taken to be stable.
            if (trial == TRIALS / 4 && tally.outvoted() == 0) || tally.outvoted() >= TRIAL_OUTVOTED
            {
                break;
            }
            let answer = self.system.run(word)?;
            tally.add(self.adopt(answer)?, 1);
        }
        Ok(tally)
    }
}
