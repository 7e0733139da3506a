//! Making sure that the answers in a file are those of this system.

use automata_core::{Error, Kind, Query, Result, Symbol, System, Word};

use super::Cache;

/// The stored words that are asked again, if the file names this system and if it does not.
const WORDS_TO_RECHECK: [usize; 2] = [8, 32];
/// A word is asked this often before it counts as changed, in case the system is noisy.
const TRIES: usize = 5;

impl<S: System> Cache<S> {
    /// Asks some stored words again, and fails if the system now answers them differently.
    pub(super) fn recheck(&mut self) -> Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        let stale = file.stale();
        let is_same = file.is_from(self.system.identity().as_deref());
        let words = file.some_words(WORDS_TO_RECHECK[usize::from(is_same != Some(true))]);
        let mut changed = 0;
        for word in &words {
            match self.has_changed(word) {
                Ok(has_changed) => changed += usize::from(has_changed),
                Err(Error::System(cause)) => {
                    let cause = cause.to_string();
                    let cause = cause.lines().next().unwrap_or_default();
                    self.warnings.give(format_args!(
                        "the stored answers are used unchecked, since the system cannot be asked: {cause}"
                    ));
                    return Ok(());
                }
                Err(error) => return Err(error),
            }
        }
        if changed > 1 || (changed == 1 && is_same == Some(false)) {
            return Err(stale);
        }
        if changed == 1 {
            // That may be old noise, so the file is not refused. It may as well be a small change.
            self.warnings.give(format_args!(
                "a word in the cache file now has another answer, so every word is asked again"
            ));
            if let Some(file) = &mut self.file {
                file.ignore_earlier_answers();
            }
        } else if is_same == Some(false) && !words.is_empty() {
            self.warnings.give(format_args!(
                "the cache file was written for another command, address or system file. {} of its \
                 words were asked again and agree, but a small change to the system can go unseen",
                words.len()
            ));
        }
        Ok(())
    }

    /// Whether some output on the way through a stored word never comes again.
    fn has_changed(&mut self, word: &Word) -> Result<bool> {
        let shortest = if self.profile.whole_words { word.len() } else { 0 };
        let shortest = shortest.max(usize::from(self.signature.kind() == Kind::Mealy));
        let mut unconfirmed: Vec<_> = (shortest..=word.len()).collect();
        let Some(file) = &self.file else { return Ok(false) };
        let stored = file.answer_names(word);
        for _ in 0..TRIES {
            let names = self.ask_names(word)?;
            let answer = |length| &names[length + names.len() - 1 - word.len()];
            unconfirmed
                .retain(|&length| stored[length].as_ref().is_some_and(|it| it != answer(length)));
            if unconfirmed.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The outputs that the system shows for a word, past the cache.
    fn ask_names(&mut self, word: &[Symbol]) -> Result<Vec<String>> {
        let (queries, mut outputs) = ([Query::new(word, &[])], Vec::new());
        if self.profile.whole_words {
            self.system.answer(&queries, &mut outputs)?;
        } else {
            self.system.trace(&queries, &mut outputs)?;
        }
        let names = self.system.signature().outputs();
        Ok(outputs.into_iter().map(|output| names.name(output).into()).collect())
    }
}
