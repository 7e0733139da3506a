//! The learners whose teacher also answers inverse queries, and the list of words that they share.
//!
//! They are reconstructed from the abstracts of Haneef and Sindhu's papers.

mod bdliq;
mod dliq;
mod idliq;
mod oracle;

use automata_core::{
    Error, Event, Kind, Machine, Output, Query, Result, StateId, Symbol, Teacher, Word,
};
pub use bdliq::Bdliq;
pub use dliq::Dliq;
pub use idliq::Idliq;
use itertools::Itertools;
pub use oracle::{InverseOracle, KnownTarget};

use crate::draft::Draft;

/// The words that an inverse oracle has been given, each with its membership answer.
#[derive(Debug)]
struct Roster<O> {
    oracle: O,
    words: Vec<Word>,
    outputs: Vec<Output>,
}

impl<O: InverseOracle> Roster<O> {
    fn new(teacher: &Teacher<'_>, learner: &'static str, mut oracle: O) -> Result<Self> {
        teacher.signature().require_kind(learner, &[Kind::Dfa])?;
        oracle.begin(teacher.signature().inputs())?;
        Ok(Self { oracle, words: Vec::new(), outputs: Vec::new() })
    }

    /// Enrols the empty word, and then each word of a live-complete set once.
    fn with_live_words(
        mut self,
        teacher: &mut Teacher<'_>,
        words: impl IntoIterator<Item = impl AsRef<[Symbol]>>,
    ) -> Result<Self> {
        let words = words.into_iter().map(|word| word.as_ref().to_vec());
        self.enrol(teacher, std::iter::once(Word::new()).chain(words).unique().collect())?;
        Ok(self)
    }

    fn enrol(&mut self, teacher: &mut Teacher<'_>, words: Vec<Word>) -> Result<()> {
        words.iter().try_for_each(|word| teacher.signature().check_word(word))?;
        let queries: Vec<_> = words.iter().map(|word| Query::new(word, &[])).collect();
        let mut outputs = Vec::new();
        teacher.answer(&queries, &mut outputs)?;
        for (word, output) in words.into_iter().zip(outputs) {
            self.oracle.enrol(&word)?;
            self.words.push(word);
            self.outputs.push(output);
        }
        Ok(())
    }

    /// One inverse query about enrolled words.
    fn predecessors(
        &mut self,
        teacher: &mut Teacher<'_>,
        numbers: &[usize],
        input: Symbol,
    ) -> Result<Vec<usize>> {
        let words: Vec<_> = numbers.iter().map(|&number| self.words[number].as_slice()).collect();
        ask(teacher, &mut self.oracle, &self.words, &words, Some(input))
    }

    /// One inverse query: the first enrolled word that reaches the state of `word`.
    fn identify(&mut self, teacher: &mut Teacher<'_>, word: &[Symbol]) -> Result<Option<usize>> {
        Ok(ask(teacher, &mut self.oracle, &self.words, &[word], None)?.first().copied())
    }

    /// The minimal DFA in which word `from` leads on an input to `successor(from, input)`, or to
    /// the dead state.
    fn machine(
        &self,
        teacher: &mut Teacher<'_>,
        successor: impl Fn(usize, Symbol) -> Option<usize>,
    ) -> Result<Machine> {
        let mut draft = Draft::new(teacher.signature(), self.outputs[0])?;
        let mut states = vec![StateId::INITIAL];
        for &output in &self.outputs[1..] {
            states.push(draft.add_state(output)?);
        }
        for (from, input) in
            (0..states.len()).cartesian_product(teacher.signature().inputs().iter())
        {
            if let Some(to) = successor(from, input) {
                draft.connect(states[from], input, states[to])?;
            }
        }
        let machine = draft.machine().minimize();
        teacher.allow_states(machine.state_count())?;
        Ok(machine)
    }
}

/// Asks, counts and tells one inverse query. The answer is sorted, and has no number twice.
fn ask(
    teacher: &mut Teacher<'_>,
    oracle: &mut impl InverseOracle,
    enrolled: &[Word],
    words: &[&[Symbol]],
    input: Option<Symbol>,
) -> Result<Vec<usize>> {
    teacher.count_inverse_queries(1);
    let mut found = oracle.predecessors(words, input)?;
    found.sort_unstable();
    found.dedup();
    if found.last().is_some_and(|&last| last >= enrolled.len()) {
        return Err(Error::system("the inverse oracle named a word that it was never given"));
    }
    if let Some((_, most)) = teacher.wants_steps() {
        let found: Vec<_> = found.iter().take(most).map(|&word| &enrolled[word][..]).collect();
        let words = &words[..words.len().min(most)];
        teacher.tell(&Event::InverseQuery { words, input, found: &found });
    }
    Ok(found)
}
