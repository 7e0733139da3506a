//! An exact equivalence oracle that also looks each hypothesis over.

use std::fmt;

use automata_core::{
    Counterexample, EquivalenceOracle, Error, ExactOracle, Limit, Machine, Output, Result, Teacher,
    Word,
};
use fastrand::Rng;

use crate::targets::Target;

const LONG_WORD: usize = 16;
const LONG_WORDS_TRIED: usize = 20;

/// Which counterexamples a learner is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counterexamples {
    Shortest,
    /// Random words, which may be wrong long before their end.
    Long,
}

impl fmt::Display for Counterexamples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Shortest => "shortest counterexamples",
            Self::Long => "long counterexamples",
        })
    }
}

pub(crate) struct Examiner<'a> {
    target: &'a Target,
    counterexamples: Counterexamples,
    exact: ExactOracle,
    rng: Rng,
    rounds_left: usize,
    /// The hypothesis that passed, as the learner has it: a session would minimise it.
    pub(crate) accepted: Option<Machine>,
}

impl<'a> Examiner<'a> {
    pub(crate) fn new(target: &'a Target, counterexamples: Counterexamples) -> Self {
        Self {
            target,
            counterexamples,
            exact: ExactOracle::new(target.machine.clone()),
            rng: Rng::with_seed(target.seed),
            rounds_left: 100 + 20 * target.size() * target.machine.inputs().len(),
            accepted: None,
        }
    }

    fn long_difference(&mut self, hypothesis: &Machine) -> Option<Word> {
        let words = std::iter::repeat_with(|| self.target.random_word(&mut self.rng, LONG_WORD));
        words.take(LONG_WORDS_TRIED).find(|word| {
            let target = &self.target.machine;
            let guess = hypothesis.outputs().name(hypothesis.output(word));
            guess != target.outputs().name(target.output(word))
        })
    }
}

impl EquivalenceOracle for Examiner<'_> {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        self.rounds_left = self.rounds_left.checked_sub(1).ok_or(Error::Stopped(Limit::Queries))?;
        require_named_outputs(hypothesis)?;
        if self.counterexamples == Counterexamples::Long
            && let Some(word) = self.long_difference(hypothesis)
        {
            let output = teacher.run(&word)?;
            return Ok(Some(Counterexample::new(word, output)));
        }
        let found = self.exact.find_counterexample(hypothesis, teacher)?;
        self.accepted = found.is_none().then(|| hypothesis.clone());
        Ok(found)
    }
}

fn require_named_outputs(hypothesis: &Machine) -> Result<()> {
    let mut outputs = hypothesis.transitions().map(|t| t.output).chain([hypothesis.output(&[])]);
    if outputs.all(|output| output == Output::UNDEFINED || hypothesis.outputs().contains(output)) {
        return Ok(());
    }
    Err(Error::Invalid(
        "the hypothesis shows an output that it has no name for; call `Machine::adopt_outputs` \
         after asking"
            .into(),
    ))
}
