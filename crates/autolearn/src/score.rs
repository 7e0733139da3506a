//! Running a model on a sample.

use std::collections::BTreeMap;

use automata_core::{Example, Kind, Machine, Origin, Sample, Signature, Symbol, Word};
use itertools::Itertools;
use pdfa::{Scorer, WordScore};

use crate::error::Result;

/// How well a model answers the labelled examples of a sample.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// The examples. A trace is right if all its outputs are.
    pub examples: Tally,
    /// The single outputs.
    pub outputs: Tally,
    /// The count of each pair of a label and the model's output.
    pub confusion: BTreeMap<[String; 2], u64>,
    /// Where the first example stands that the model gets wrong.
    pub first_mistake: Option<Origin>,
}

/// How many were right, of how many.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Those that were right.
    pub right: u64,
    /// All of them.
    pub all: u64,
}

impl Tally {
    /// The share that was right, from zero to one. It is not a number if there were none.
    pub fn share(self) -> f64 {
        self.right as f64 / self.all as f64
    }

    fn add(&mut self, is_right: bool, count: u64) {
        self.right += if is_right { count } else { 0 };
        self.all += count;
    }
}

/// Scores `model` on the labelled examples of `sample`. Symbols are matched by name, and an input
/// that the model lacks is a missing transition.
pub fn score(model: &Machine, sample: &Sample) -> Score {
    let (translate, labels) = (translator(model, sample), sample.signature());
    let (mut score, mut pairs) = (Score::default(), BTreeMap::new());
    for (index, example) in sample.iter().enumerate().filter(|(_, it)| it.label().is_some()) {
        let word = translate(example.word);
        let Some(example) = Example::new(&word, example.outputs) else { continue };
        let is_right = model.first_mistake(example, labels).is_none();
        score.examples.add(is_right, 1);
        if !is_right {
            score.first_mistake.get_or_insert_with(|| sample.origin(index));
        }
        for pair in example.outputs.iter().copied().zip(model.predictions(example)) {
            *pairs.entry(pair).or_default() += 1;
        }
    }
    for ((label, answer), count) in pairs {
        let names = [labels.outputs().name(label), model.outputs().name(answer)];
        score.outputs.add(names[0] == names[1], count);
        score.confusion.insert(names.map(String::from), count);
    }
    score
}

/// How surprising each word of `sample` is to a probabilistic DFA, and whether it is anomalous.
/// Symbols are matched by name, and labels are ignored.
///
/// # Errors
/// If the model has no [`frequencies`](Machine::frequencies).
pub fn score_words(model: &Machine, sample: &Sample) -> Result<Vec<WordScore>> {
    let (scorer, names) = (Scorer::new(model)?, sample.signature().inputs());
    Ok(sample
        .iter()
        .map(|it| scorer.score(it.word.iter().map(|&input| names.name(input))))
        .collect())
}

/// The unlabelled words of `sample` with the model's answers, which for a Mealy machine are whole
/// traces.
///
/// # Errors
/// If the result would be too large for a sample.
pub fn predict(model: &Machine, sample: &Sample) -> Result<Sample> {
    let translate = translator(model, sample);
    let mut predictions = Sample::new(Signature::new(model.kind(), sample.signature().inputs()));
    for example in sample.iter().filter(|example| example.label().is_none()) {
        let unwanted = if model.kind() == Kind::Mealy { 1 } else { example.word.len() };
        let word = translate(example.word);
        let names = model.trace(&word).skip(unwanted).map(|it| model.outputs().name(it));
        let outputs: Vec<_> = names.map(|name| predictions.intern_output(name)).try_collect()?;
        predictions.push(example.word, &outputs)?;
    }
    Ok(predictions)
}

/// Turns a word of `sample` into one of `model`. A copy of the model over the sample's inputs could
/// take gigabytes.
fn translator(model: &Machine, sample: &Sample) -> impl Fn(&[Symbol]) -> Word {
    let (names, absent) = (sample.signature().inputs().names(), Symbol::new(model.inputs().len()));
    let inputs = names.map(|name| model.inputs().get(name).unwrap_or(absent)).collect_vec();
    move |word| word.iter().map(|input| inputs[input.index()]).collect()
}
