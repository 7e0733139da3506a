//! How surprising a word is, and whether it is anomalous.

mod rules;

use automata_core::{Error, Machine, Result, StateId};
use itertools::Itertools;

use crate::probabilities::{Next, Probabilities};

/// A reason names this many of the events that were expected.
const MOST_EXPECTED: usize = 3;

/// What a model says of one word.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WordScore {
    /// −log₂ of the word's probability. It is always finite.
    pub bits: f64,
    /// What is wrong with the word, if it is anomalous. Of several things, this is the earliest.
    pub anomaly: Option<Anomaly>,
}

/// Where and why a word is not normal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Anomaly {
    /// The number of symbols before the event at fault. For the word's end, that is its length.
    pub position: usize,
    /// A sentence for an operator.
    pub reason: String,
}

/// Scores words by a probabilistic DFA.
#[derive(Debug)]
pub struct Scorer<'a> {
    probabilities: Probabilities<'a>,
    rules: rules::Rules<'a>,
}

impl<'a> Scorer<'a> {
    /// A scorer for a machine that has [`frequencies`](Machine::frequencies).
    ///
    /// # Errors
    /// [`Error::Invalid`] if it has none or they are malformed, and [`Error::UnknownSymbol`] if they
    /// name an input that it lacks.
    pub fn new(machine: &'a Machine) -> Result<Self> {
        let problem = || {
            Error::Invalid(format!(
                "this {} has no counts, so it gives no probabilities",
                machine.kind()
            ))
        };
        let frequencies = machine.frequencies().ok_or_else(problem)?;
        let rules = rules::Rules::new(machine.inputs(), &frequencies.norms)?;
        Ok(Self { probabilities: Probabilities::new(machine, frequencies), rules })
    }

    /// An event that surprises by more bits than this makes its word anomalous.
    pub fn threshold(&self) -> f64 {
        f64::from(self.probabilities.frequencies.norms.threshold_millibits) / 1000.0
    }

    /// Scores a word, given as the names of its symbols.
    pub fn score(&self, word: impl IntoIterator<Item = impl AsRef<str>>) -> WordScore {
        let names = word.into_iter().collect_vec();
        let inputs =
            names.iter().map(|name| self.probabilities.machine.inputs().get(name.as_ref()));
        let events = inputs
            .map(|input| input.map_or(Next::Unknown, Next::Input))
            .chain([Next::End])
            .collect_vec();
        let (mut bits, mut surprise) = (0.0, None);
        for (position, (state, probability)) in
            self.probabilities.run(events.iter().copied()).enumerate()
        {
            let own_bits = -probability.log2();
            bits += own_bits;
            let next = events[position];
            let is_new = next != Next::End && self.probabilities.totals(next).sum == 0.0;
            if surprise.is_none() && (is_new || own_bits > self.threshold()) {
                let reason = if is_new {
                    format!("`{}` is in no normal trace", names[position].as_ref())
                } else {
                    self.describe_surprise(state, next)
                };
                surprise = Some(Anomaly { position, reason });
            }
        }
        let miscount =
            self.rules.check(&events).map(|(position, reason)| Anomaly { position, reason });
        WordScore {
            bits,
            anomaly: surprise.into_iter().chain(miscount).min_by_key(|it| it.position),
        }
    }

    fn describe_surprise(&self, state: StateId, next: Next) -> String {
        let probabilities = &self.probabilities;
        let name = |next| match next {
            Next::Input(input) => format!("`{}`", probabilities.machine.inputs().name(input)),
            _ => "the end".into(),
        };
        let (count, visits) =
            (probabilities.count(state, next), probabilities.states[state.index()].sum);
        let seen = probabilities.seen[state.index()].iter().copied();
        let usual = seen.filter(|&it| probabilities.count(state, it) > count);
        let usual = usual.k_largest_by_key(MOST_EXPECTED, |&it| probabilities.count(state, it));
        let expected = usual.map(name).join(" or ");
        let expected =
            if expected.is_empty() { expected } else { format!("; expected {expected}") };
        let state = probabilities.machine.state_name(state);
        format!("{} came in {count} of {visits} visits to {state}{expected}", name(next))
    }
}
