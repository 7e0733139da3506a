//! Words that a sample gives two outputs.

use std::cmp::Reverse;

use itertools::Itertools;

use super::Sample;
use crate::{Error, Output, Result};

impl Sample {
    /// Checks that no word has two outputs.
    ///
    /// # Errors
    /// [`Error::Contradiction`] for the first example that contradicts an earlier one.
    pub fn check_consistent(&self) -> Result<()> {
        let (numbers, count) = self.number_labelled_words();
        let mut first_given = vec![None; count];
        let labels = self.iter().enumerate().flat_map(|(index, example)| {
            example.labelled_prefixes().map(move |(word, output)| (word, (index, output)))
        });
        for ((word, given), number) in labels.zip(numbers) {
            let both = [*first_given[number].get_or_insert(given), given];
            if both[0].1 != both[1].1 {
                return Err(Error::Contradiction {
                    word: self.signature.inputs().spell(word),
                    outputs: both.map(|(_, o)| self.signature.outputs().name(o).into()),
                    origins: both.map(|(index, _)| self.origin(index)),
                });
            }
        }
        Ok(())
    }

    /// The sample without what is outvoted: a word keeps the output that it is given most often,
    /// and none in a tie. A trace is cut before its first output that lost.
    pub fn majority(&self) -> Self {
        let (numbers, count) = self.number_labelled_words();
        let votes = numbers.iter().copied().zip(self.outputs.iter().copied()).sorted_unstable();
        let mut tallies = votes.dedup_with_count().collect_vec();
        let mut winners: Vec<Option<Output>> = vec![None; count];
        for of_one_word in tallies.chunk_by_mut(|(_, one), (_, other)| one.0 == other.0) {
            of_one_word.sort_unstable_by_key(|&(votes, _)| Reverse(votes));
            let (most, (number, output)) = of_one_word[0];
            if of_one_word.get(1).is_none_or(|&(runner_up, _)| runner_up < most) {
                winners[number] = Some(output);
            }
        }
        let mut kept = Self::new(self.signature.clone());
        for (index, example) in self.iter().enumerate() {
            let labels = numbers[self.first_output(index)..].iter().zip(example.outputs);
            let won = labels.take_while(|&(&number, &it)| winners[number] == Some(it)).count();
            if won > 0 || example.outputs.is_empty() {
                let word = &example.word[..example.word.len() + won - example.outputs.len()];
                kept.store_from(word, &example.outputs[..won], self.origin(index));
            }
        }
        kept
    }

    /// For each of `self.outputs`, a number for the word that it labels, and how many numbers there
    /// are. Sorting finds the equal words in memory that does not grow with the alphabet.
    fn number_labelled_words(&self) -> (Vec<usize>, usize) {
        let (mut numbers, mut count) = (vec![0; self.outputs.len()], 0);
        // The number of each prefix of the previous word, if it has one yet.
        let (mut path, mut previous) = (vec![None], &[][..]);
        for (index, example) in self.iter().enumerate().sorted_unstable_by_key(|(_, it)| it.word) {
            let shared = example.word.iter().zip(previous).take_while(|(a, b)| a == b).count();
            path.truncate(shared + 1);
            path.resize(example.word.len() + 1, None);
            let labels = example.labelled_prefixes().zip(&mut numbers[self.first_output(index)..]);
            for ((prefix, _), number) in labels {
                *number = *path[prefix.len()].get_or_insert(count);
                count = count.max(*number + 1);
            }
            previous = example.word;
        }
        (numbers, count)
    }

    /// Where the outputs of the example at this position start.
    fn first_output(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.entries[before].outputs_end as usize)
    }
}
