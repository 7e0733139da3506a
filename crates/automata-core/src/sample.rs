//! Labelled words and traces.

mod contradictions;
mod ordering;

use std::fmt;
use std::sync::Arc;

use crate::{Alphabet, Error, Kind, Output, Result, Signature, Symbol};

/// The most cells in the table of an inferred machine. Each takes 4 to 8 bytes in every copy.
const MOST_CELLS: usize = 50_000_000;

/// Where an example was given, for error messages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The file, if the sample was read from one.
    pub source: Option<Arc<str>>,
    /// The line of that file, or else the position in the sample, counted from one.
    pub line: usize,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Some(source) => write!(f, "on line {} of {source}", self.line),
            None => write!(f, "in example {}", self.line),
        }
    }
}

/// A word, with the outputs of its last steps: none, one or all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example<'a> {
    /// The inputs.
    pub word: &'a [Symbol],
    /// The outputs, of which the last belongs to the whole word. An unlabelled word has none and
    /// a labelled word one. A trace has one for each input, and may start with the empty word's.
    pub outputs: &'a [Output],
}

impl<'a> Example<'a> {
    /// An example from its parts, or `None` if there are more outputs than prefixes.
    pub fn new(word: &'a [Symbol], outputs: &'a [Output]) -> Option<Self> {
        (outputs.len() <= word.len() + 1).then_some(Self { word, outputs })
    }
    /// The output of the whole word, if it is labelled.
    #[inline]
    pub fn label(&self) -> Option<Output> {
        self.outputs.last().copied()
    }

    /// Each prefix whose output is given, with that output, shortest first.
    pub fn labelled_prefixes(&self) -> impl Iterator<Item = (&'a [Symbol], Output)> + use<'a> {
        let word = self.word;
        let shortest = (word.len() + 1).saturating_sub(self.outputs.len());
        (shortest..=word.len()).zip(self.outputs).map(move |(end, &output)| (&word[..end], output))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    word_end: u32,
    outputs_end: u32,
    line: u32,
}

/// Examples in the order given, stored flat.
///
/// ```
/// use automata_core::Sample;
///
/// let sample = Sample::from_strings(["a", "ab"], ["", "b"]);
/// assert_eq!((sample.len(), sample.signature().inputs().len()), (4, 2));
/// ```
#[derive(Clone, Debug)]
pub struct Sample {
    signature: Signature,
    symbols: Vec<Symbol>,
    outputs: Vec<Output>,
    entries: Vec<Entry>,
    /// Each file, with the number of examples before its first.
    sources: Vec<(usize, Option<Arc<str>>)>,
}

impl Sample {
    /// A sample with no examples. Its alphabets can still grow.
    pub fn new(signature: Signature) -> Self {
        let (symbols, outputs, entries, sources) = Default::default();
        Self { signature, symbols, outputs, entries, sources }
    }

    /// A DFA's sample from accepted and rejected words, each a sequence of names.
    pub fn from_words<W: IntoIterator<Item = impl AsRef<str>>>(
        positive: impl IntoIterator<Item = W>,
        negative: impl IntoIterator<Item = W>,
    ) -> Self {
        let mut sample = Self::new(Signature::dfa(Alphabet::new()));
        let positive = positive.into_iter().map(|word| (word, Output::ACCEPT));
        let negative = negative.into_iter().map(|word| (word, Output::REJECT));
        for (names, label) in positive.chain(negative) {
            let word: Vec<_> = names.into_iter().map(|n| sample.intern_input(n.as_ref())).collect();
            sample.store(&word, &[label], sample.len() + 1);
        }
        sample.sort_alphabets();
        sample
    }

    /// A DFA's sample from accepted and rejected strings, with each character a symbol.
    pub fn from_strings(
        positive: impl IntoIterator<Item = impl AsRef<str>>,
        negative: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let split = |text: &str| text.chars().map(String::from).collect::<Vec<_>>();
        Self::from_words(
            positive.into_iter().map(|text| split(text.as_ref())),
            negative.into_iter().map(|text| split(text.as_ref())),
        )
    }

    /// The input of this name, added if it is new.
    pub fn intern_input(&mut self, name: &str) -> Symbol {
        self.signature.intern_input(name)
    }

    /// The output of this name, added if it is new.
    ///
    /// # Errors
    /// As for [`Signature::intern_output`].
    pub fn intern_output(&mut self, name: &str) -> Result<Output> {
        self.signature.intern_output(name)
    }

    /// Names the file that the next examples come from.
    pub fn begin_source(&mut self, name: &str) {
        self.sources.push((self.len(), Some(name.into())));
    }

    /// Adds an [`Example`].
    ///
    /// # Errors
    /// If a symbol or an output is not in the alphabets, or there are too many outputs.
    pub fn push(&mut self, word: &[Symbol], outputs: &[Output]) -> Result<()> {
        self.push_from_line(word, outputs, self.len() + 1)
    }

    /// Adds an [`Example`] that stands on this line of the current source.
    ///
    /// # Errors
    /// As for [`push`](Self::push).
    pub fn push_from_line(
        &mut self,
        word: &[Symbol],
        outputs: &[Output],
        line: usize,
    ) -> Result<()> {
        self.signature.check_word(word)?;
        let most_outputs = word.len() + usize::from(self.kind() != Kind::Mealy);
        let problem = if outputs.len() > most_outputs {
            format!("a {} has no {} outputs for {} inputs", self.kind(), outputs.len(), word.len())
        } else if !outputs.iter().all(|&output| self.signature.outputs().contains(output)) {
            "an example has an output that is not in the sample's alphabet".into()
        } else if self.symbols.len() + self.len() + word.len() >= i32::MAX as usize {
            "a sample holds at most two billion symbols".into()
        } else {
            self.store(word, outputs, line);
            return Ok(());
        };
        Err(Error::Invalid(problem))
    }

    /// The kind, and the names of the inputs and outputs.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The kind of machine that the examples describe.
    pub fn kind(&self) -> Kind {
        self.signature.kind()
    }

    /// The number of examples.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The number of outputs in all examples. A trace has several.
    pub fn label_count(&self) -> usize {
        self.outputs.len()
    }

    /// The most states that a learner gives a machine for this sample: 50 million over the number
    /// of inputs, since a machine's table has a cell for each state and input.
    pub fn most_states(&self) -> usize {
        (MOST_CELLS / self.signature.inputs().len().max(1)).max(1)
    }

    /// Whether there are no examples.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The example at this position.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Example<'_>> {
        (index < self.len()).then(|| self.example(index))
    }

    /// Every example, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Example<'_>> + Clone {
        (0..self.len()).map(|index| self.example(index))
    }

    /// Where the example at this position was given.
    pub fn origin(&self, index: usize) -> Origin {
        let line = self.entries.get(index).map_or(0, |entry| entry.line as usize);
        let begun = self.sources.partition_point(|&(first, _)| first <= index);
        Origin { source: self.sources[..begun].last().and_then(|(_, name)| name.clone()), line }
    }

    /// The examples whose positions `keep` picks, with the same alphabets and origins.
    pub fn select(&self, mut keep: impl FnMut(usize) -> bool) -> Self {
        let mut selected = Self::new(self.signature.clone());
        for index in (0..self.len()).filter(|&index| keep(index)) {
            let Example { word, outputs } = self.example(index);
            selected.store_from(word, outputs, self.origin(index));
        }
        selected
    }

    /// The same examples over the alphabets of `signature`, matched by name. Outputs that it
    /// lacks are added at the end.
    ///
    /// # Errors
    /// [`Error::UnknownSymbol`] for an input that `signature` lacks, and as for
    /// [`push`](Self::push) if the examples do not suit its kind.
    pub fn translate(&self, signature: &Signature) -> Result<Self> {
        let mut translated = Self::new(signature.clone());
        translated.sources.clone_from(&self.sources);
        for (example, entry) in self.iter().zip(&self.entries) {
            let inputs = example.word.iter().map(|&input| self.signature.inputs().name(input));
            let word = signature.inputs().word(inputs)?;
            let outputs = example.outputs.iter().map(|&o| self.signature.outputs().name(o));
            let outputs: Vec<_> =
                outputs.map(|name| translated.intern_output(name)).collect::<Result<_>>()?;
            translated.push_from_line(&word, &outputs, entry.line as usize)?;
        }
        Ok(translated)
    }

    #[inline]
    fn example(&self, index: usize) -> Example<'_> {
        let start = index.checked_sub(1).map(|before| self.entries[before]).unwrap_or_default();
        let end = self.entries[index];
        Example {
            word: &self.symbols[start.word_end as usize..end.word_end as usize],
            outputs: &self.outputs[start.outputs_end as usize..end.outputs_end as usize],
        }
    }

    fn store(&mut self, word: &[Symbol], outputs: &[Output], line: usize) {
        self.symbols.extend_from_slice(word);
        self.outputs.extend_from_slice(outputs);
        self.entries.push(Entry {
            word_end: self.symbols.len() as u32,
            outputs_end: self.outputs.len() as u32,
            line: u32::try_from(line).unwrap_or(u32::MAX),
        });
    }

    fn store_from(&mut self, word: &[Symbol], outputs: &[Output], origin: Origin) {
        if self.sources.last().and_then(|(_, name)| name.as_ref()) != origin.source.as_ref() {
            self.sources.push((self.len(), origin.source));
        }
        self.store(word, outputs, origin.line);
    }
}
