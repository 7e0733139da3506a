//! The files in `fixtures/paper`: what the paper does, and what it prints.
//!
//! A word is written with one character for each input, and the empty one as `λ` or `ε`. A list of
//! words is separated by spaces.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use automata_core::{Alphabet, Kind, Machine, Signature, StateId, Word};
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::DeserializeOwned;

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    Ok(ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).from_str(text)?)
}

/// One worked example.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Example {
    pub(super) runs: Vec<Run>,
    pub(super) errata: Vec<Erratum>,
}

/// One mistake of the paper.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Erratum {
    pub(super) why: String,
    /// Each printed value that it makes wrong, as "place: subject", with the right value.
    pub(super) right: BTreeMap<String, String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Run {
    pub(super) title: String,
    pub(super) about: String,
    /// One character for each input.
    inputs: String,
    target: Target,
    pub(super) learner: Learner,
    pub(super) script: Vec<Line>,
}

#[derive(Debug, Deserialize)]
enum Target {
    Regex(String),
    /// For each state, its output and its successors.
    Moore(Vec<(String, Vec<usize>)>),
}

#[derive(Debug, Deserialize)]
pub(super) enum Learner {
    LStar,
    /// With its live-complete set.
    Id(String),
    Iid,
    IdsPrefixClosed,
    IdsPrefixFree,
    Ikl,
    Rpni(Words),
    Rpnii(Words),
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Words {
    pub(super) positive: String,
    pub(super) negative: String,
}

#[derive(Debug, Deserialize)]
pub(super) enum Line {
    Do(Action),
    /// The paper prints a table that the last action made.
    Table(PrintedTable),
    /// The paper prints the hypothesis as a table, under this number.
    Conjecture(String, Vec<String>),
    /// The paper draws the last hypothesis or quotient, under this number.
    Figure(String),
    /// The paper draws the target.
    TargetFigure(String),
    /// The paper draws one DFA for each output bit.
    SliceFigures(String, Whose),
    /// The paper gives this value, for what it printed or did last.
    Says(Fact, String),
    /// The paper is silent, and this is the value.
    Finds(Fact, String),
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) enum Whose {
    Target,
    Hypothesis,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PrintedTable {
    pub(super) label: String,
    /// The bit that it is about, counted from one.
    #[serde(default)]
    pub(super) bit: Option<usize>,
    /// S or P′.
    pub(super) upper: String,
    /// The header and the rows, with `|` between cells.
    pub(super) grid: Vec<String>,
}

#[derive(Debug, Deserialize)]
pub(super) enum Action {
    /// Starts the learner.
    Start,
    /// Gives the learner a word with its label.
    Example(String, String),
    Counterexample(String),
    AddColumn(String),
    /// Gives the learner counterexamples until there is none.
    Converge,
    /// Takes the prefix tree as the quotient.
    PrefixTree,
    /// Adds a labelled word to the quotient's sample, and tells no learner.
    Receive(String, String),
    /// Tries the paper's J on the quotient, and keeps it if it accepts no negative word.
    Join(String, String),
    Split(String),
}

/// Something that can be computed from a run.
#[derive(Debug, Deserialize)]
pub(super) enum Fact {
    Closed,
    Consistent,
    /// Whether the table is consistent when only rows of P′ are compared.
    ConsistentInUpperRows,
    EqualRows(String, String),
    IsUpperRow(String),
    DistinctRows,
    /// The rows whose query in the last column is answered yes.
    AnsweredYes,
    /// The state of the upper row with these cells.
    StateOfRow(String),
    ColumnsAreSingleInputs,
    /// Whether the hypothesis agreed with the last example before it learned from it.
    AgreedWithExample,
    Equivalent,
    States,
    FirstCounterexample,
    /// Whether the target is the language of this regular expression.
    TargetIs(String),
    Deterministic,
    FitsSample,
    Accepts(String),
    Blocks,
    /// The first word of each block.
    Order,
    /// The states that the learner tried to merge this word into.
    TriesFor(String),
}

impl Run {
    pub(super) fn target(&self) -> Result<Machine> {
        let inputs: Alphabet = self.inputs.chars().map(String::from).collect();
        match &self.target {
            Target::Regex(pattern) => Ok(oracles::regex_machine(pattern, Some(&inputs))?),
            Target::Moore(states) => moore(inputs, states),
        }
    }
}

fn moore(inputs: Alphabet, states: &[(String, Vec<usize>)]) -> Result<Machine> {
    let mut signature = Signature::new(Kind::Moore, inputs);
    let outputs = states.iter().map(|(output, _)| signature.intern_output(output));
    let outputs = outputs.collect::<Result<Vec<_>, _>>()?;
    let mut machine = Machine::new(signature, *outputs.first().context("a target needs a state")?);
    for &output in &outputs[1..] {
        machine.add_state(output);
    }
    for (from, (_, successors)) in machine.states().zip(states) {
        for (input, &to) in machine.inputs().iter().zip(successors) {
            machine.set_successor(from, input, StateId::new(to))?;
        }
    }
    Ok(machine)
}

pub(super) fn word(inputs: &Alphabet, text: &str) -> Result<Word> {
    Ok(inputs.word(text.chars().filter(|letter| !"λε".contains(*letter)).map(String::from))?)
}

pub(super) fn words(inputs: &Alphabet, text: &str) -> Result<Vec<Word>> {
    text.split_whitespace().map(|text| word(inputs, text)).collect()
}

/// The output that a label names: `+` and `-` stand for a DFA's.
pub(super) fn output_name(label: &str) -> &str {
    match label {
        "+" => "1",
        "-" => "0",
        name => name,
    }
}
