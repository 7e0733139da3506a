//! The equivalence oracle that looks for a violation first.

use automata_core::{
    Budget, Counterexample, EquivalenceOracle, Error, Example, Limit, Machine, Output, Query,
    Result, Symbol, System, Teacher, Word,
};

use super::{Property, Violation, search};

/// A word, and the outputs of its prefixes.
type Trace = (Word, Vec<Output>);

/// What learning-based testing found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// A forbidden trace that the system itself showed.
    pub violation: Option<Violation>,
    /// The property's names for outputs that the system never showed. That may be why the
    /// property holds, or the name may be misspelt.
    pub unseen_outputs: Vec<String>,
    /// What was and was not shown, in sentences.
    pub assurance: String,
}

/// Searches each hypothesis for a violation, and hands it to another oracle if it has none.
///
/// A violation that the system confirms ends the session as if the hypothesis had passed. So call
/// [`conclude`](Self::conclude) afterwards.
#[derive(Debug)]
pub struct PropertyOracle<'a, E> {
    property: &'a Property,
    oracle: E,
    progress: Progress,
}

#[derive(Debug)]
enum Progress {
    Searching,
    Violated(Violation),
    /// The last hypothesis has no violation, and passed the other oracle.
    Passed,
}

impl<'a, E: EquivalenceOracle> PropertyOracle<'a, E> {
    /// An oracle that checks `property`, and leaves equivalence to `oracle`.
    pub fn new(property: &'a Property, oracle: E) -> Self {
        Self { property, oracle, progress: Progress::Searching }
    }

    /// Asks again any forbidden trace among the cache's answers, so that
    /// [`conclude`](Self::conclude) takes no wrong answer for a violation.
    ///
    /// # Errors
    /// Whatever the system fails with.
    pub fn verify_observations(&self, system: &mut dyn System) -> Result<()> {
        self.verified_observation(system, &Budget::default()).map(drop)
    }

    /// What the session on `system` found, whether or not a budget ended it. If the system has a
    /// cache, a violation among its answers counts even though no hypothesis showed it.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the system has other inputs than the property was made for.
    pub fn conclude(self, system: &dyn System) -> Result<Checked> {
        self.property.require_inputs(system.signature())?;
        let observed = self.observation(system, &Budget::default())?;
        Ok(self.into_checked(system, observed))
    }

    /// [`verify_observations`](Self::verify_observations) and then [`conclude`](Self::conclude). If
    /// the budget ends the search of the cache, its limit is returned too, and there is no verdict.
    ///
    /// # Errors
    /// As for those two.
    pub fn conclude_within(
        mut self,
        system: &mut dyn System,
        budget: &Budget,
    ) -> Result<(Checked, Option<Limit>)> {
        self.property.require_inputs(system.signature())?;
        match self.verified_observation(system, budget) {
            Err(Error::Stopped(limit)) => {
                self.progress = Progress::Searching;
                Ok((self.into_checked(system, None), Some(limit)))
            }
            observed => Ok((self.into_checked(system, observed?), None)),
        }
    }

    /// A forbidden trace among the cache's answers, unless one is known already.
    fn observation(&self, system: &dyn System, budget: &Budget) -> Result<Option<Trace>> {
        match (&self.progress, system.observations()) {
            (Progress::Violated(_), _) | (_, None) => Ok(None),
            (_, Some(tree)) => {
                search::in_observations(&self.property.automaton, system.signature(), tree, budget)
            }
        }
    }

    /// The same, once asking it again has changed none of its answers.
    fn verified_observation(
        &self,
        system: &mut dyn System,
        budget: &Budget,
    ) -> Result<Option<Trace>> {
        let mut verified = None;
        loop {
            let found = self.observation(system, budget)?;
            if found == verified {
                return Ok(found);
            }
            let Some((word, _)) = &found else { return Ok(None) };
            for length in (0..=word.len()).rev() {
                match system.verify(&word[..length], None) {
                    Ok(_) | Err(Error::AnswerCorrected | Error::Stopped(_)) => {}
                    Err(error) => return Err(error),
                }
            }
            verified = found;
        }
    }

    fn into_checked(mut self, system: &dyn System, observed: Option<Trace>) -> Checked {
        let (signature, automaton) = (system.signature(), &self.property.automaton);
        if let Some((word, outputs)) = observed {
            self.progress = Progress::Violated(Violation::new(signature, &word, &outputs));
        }
        let unseen = automaton.output_patterns().filter(|it| !it.concerns(signature.outputs()));
        Checked {
            unseen_outputs: unseen.map(ToString::to_string).collect(),
            assurance: self.assurance(),
            violation: match self.progress {
                Progress::Violated(violation) => Some(violation),
                Progress::Searching | Progress::Passed => None,
            },
        }
    }

    /// Runs the hypothesis's violation on the system. There is no counterexample if the system
    /// breaks the property too, in the same way or in another.
    fn replay(
        &mut self,
        word: &[Symbol],
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        let mut outputs = Vec::new();
        teacher.trace(&[Query::new(word, &[])], &mut outputs)?;
        if self.property.violation_in(teacher.signature(), word, &outputs)?.is_some() {
            // A verdict must not rest on noise.
            for (length, output) in outputs.iter_mut().enumerate().rev() {
                *output = teacher.verify(&word[..length], *output, None)?;
            }
        }
        if let Some(violation) = self.property.violation_in(teacher.signature(), word, &outputs)? {
            self.progress = Progress::Violated(violation);
            return Ok(None);
        }
        let trace = Example::new(word, &outputs);
        let mistake = trace.and_then(|trace| hypothesis.first_mistake(trace, teacher.signature()));
        let Some(length) = mistake else {
            return Err(Error::Invalid("the hypothesis does not name its outputs".into()));
        };
        Ok(Some(Counterexample::new(word[..length].to_vec(), outputs[length])))
    }
}

impl<E: EquivalenceOracle> EquivalenceOracle for PropertyOracle<'_, E> {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        self.progress = Progress::Searching;
        self.property.require_inputs(teacher.signature())?;
        hypothesis.inputs().word(self.property.inputs.names())?;
        let inputs = &self.property.inputs;
        let reordered = (hypothesis.inputs() != inputs).then(|| hypothesis.with_inputs(inputs));
        let model = reordered.as_ref().unwrap_or(hypothesis);
        if let Some(word) = search::in_machine(&self.property.automaton, model, teacher.budget())? {
            let Some(found) = self.replay(&word, model, teacher)? else { return Ok(None) };
            let word = hypothesis.inputs().translate(&found.word, inputs)?;
            return Ok(Some(Counterexample::new(word.into_owned(), found.output)));
        }
        let counterexample = self.oracle.find_counterexample(hypothesis, teacher)?;
        if counterexample.is_none() {
            self.progress = Progress::Passed;
        }
        Ok(counterexample)
    }

    fn needs_tests(&mut self, hypothesis: &Machine) -> bool {
        !matches!(self.progress, Progress::Violated(_)) && self.oracle.needs_tests(hypothesis)
    }

    fn assurance(&self) -> String {
        match self.progress {
            Progress::Violated(_) => "The system itself showed the trace. The model is \
                unfinished, so the system may have a shorter one."
                .into(),
            Progress::Passed => format!(
                "No trace of the model, of any length, is forbidden. That holds of the system \
                 as far as the model is right, and for these inputs only. {}",
                self.oracle.assurance()
            ),
            Progress::Searching => "The run ended before a model passed its tests, so the \
                system may still break the property."
                .into(),
        }
    }
}
