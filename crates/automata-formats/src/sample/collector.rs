//! Fills a sample one example at a time, with no allocation for each.

use automata_core::{Alphabet, Kind, Output, Sample, Signature, Symbol};

use crate::error::cite;
use crate::labels::verdict;
use crate::model::draft::too_large;
use crate::text::Text;
use crate::{Result, limits};

pub(super) struct Collector {
    sample: Sample,
    /// The inputs that are one ASCII character, which most are, without hashing.
    ascii: [Option<Symbol>; 128],
    word: Vec<Symbol>,
    outputs: Vec<Output>,
}

impl Collector {
    pub(super) fn new(kind: Kind) -> Self {
        let sample = Sample::new(Signature::new(kind, Alphabet::new()));
        Self { sample, ascii: [None; 128], word: Vec::new(), outputs: Vec::new() }
    }

    pub(super) fn begin_file(&mut self, text: &Text<'_>) {
        self.sample.begin_source(text.name);
    }

    /// Adds a symbol to the word in hand.
    #[inline(always)]
    pub(super) fn input(&mut self, name: &str) {
        let symbol = match *name.as_bytes() {
            [byte @ 0..128] => {
                *self.ascii[usize::from(byte)].get_or_insert_with(|| self.sample.intern_input(name))
            }
            _ => self.sample.intern_input(name),
        };
        self.word.push(symbol);
    }

    pub(super) fn word_length(&self) -> usize {
        self.word.len()
    }

    /// Ends the word in hand, with its label or the outputs of its trace.
    #[inline]
    pub(super) fn example<'a>(
        &mut self,
        text: &Text<'_>,
        line: usize,
        outputs: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        let refuse = |message: String| text.error_on_line(line, message);
        for name in outputs {
            let output = match self.sample.kind() {
                Kind::Dfa => verdict(name).map(Output::from),
                _ => self.sample.intern_output(name).ok(),
            };
            let advice = "is neither yes nor no; correct it, or use --kind moore for classes";
            self.outputs
                .push(output.ok_or_else(|| refuse(format!("the label {} {advice}", cite(name))))?);
        }
        if self.sample.signature().inputs().len() > limits::INPUTS {
            return Err(too_large(text, "inputs", limits::INPUTS));
        } else if self.sample.kind() == Kind::Mealy && self.outputs.len() > self.word.len() {
            return Err(refuse(
                "a Mealy machine has no output for the empty word; use --kind moore".into(),
            ));
        }
        let pushed = self.sample.push_from_line(&self.word, &self.outputs, line);
        self.word.clear();
        self.outputs.clear();
        pushed.map_err(|error| refuse(error.to_string()))
    }

    pub(super) fn finish(mut self) -> Sample {
        self.sample.sort_alphabets();
        self.sample
    }
}
