//! The two jobs that learn a system: for its model, and for a forbidden trace.

use automata_core::{Alphabet, EquivalenceOracle, Learned, Output, System};
use oracles::property::{Checked, Property, PropertyOracle};
use oracles::testing::DistinctStates;

use crate::equivalence::Equivalence;
use crate::error::Result;
use crate::learner::Learner;
use crate::options::Options;

/// What [`Options::check`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckReport {
    /// The violation, if there is one, and what the search does and does not show.
    pub checked: Checked,
    /// The last model, which is unfinished if a violation or a limit ended the run.
    pub learned: Learned,
    /// Every output that the system showed.
    pub seen_outputs: Alphabet<Output>,
}

/// The parts of a run, chosen and ready.
struct Run<'s> {
    learner: Learner,
    oracle: Box<dyn EquivalenceOracle>,
    system: Box<dyn System + 's>,
}

impl Options<'_> {
    /// Learns a model of `system`. If a limit ends the run, [`Learned::stopped`] says so, and the
    /// model is the best so far.
    ///
    /// # Errors
    /// If the options do not suit the system, or it fails or is not deterministic. Then
    /// [`Error::Unfinished`](crate::Error::Unfinished) holds the best model so far, if there is one.
    pub fn learn(mut self, system: impl System) -> Result<Learned> {
        let method = self.testing.method(system.known_machine().is_some());
        self.caching.has_no_tester = matches!(method, Ok(Equivalence::Exact));
        let Run { learner, mut oracle, mut system } = self.prepare(system)?;
        learner.run(self, &mut system, &mut oracle)
    }

    /// Learns `system` until it shows a trace that `property` forbids, or a model without one
    /// passes its tests.
    ///
    /// # Errors
    /// As for [`learn`](Self::learn).
    pub fn check(mut self, system: impl System, property: &Property) -> Result<CheckReport> {
        self.caching.is_for_verdict = true;
        let Run { learner, oracle, mut system } = self.prepare(system)?;
        let mut oracle = PropertyOracle::new(property, oracle);
        let budget = self.budget.clone();
        let mut learned = learner.run(self, &mut system, &mut oracle)?;
        let (checked, stopped) = oracle.conclude_within(&mut system, &budget)?;
        if stopped.is_some() && learned.stopped.is_none() {
            (learned.stopped, learned.assurance) = (stopped, checked.assurance.clone());
        }
        Ok(CheckReport { checked, learned, seen_outputs: system.signature().outputs().clone() })
    }

    fn prepare<'s>(&self, system: impl System + 's) -> Result<Run<'s>> {
        let learner = Learner::choose(self, &system)?;
        let (inputs, target) = (system.signature().inputs(), system.known_machine());
        let mut oracle =
            self.testing.oracle(inputs, target, learner.examples.as_ref(), self.seed)?;
        if self.testing.stop_at.is_none() {
            oracle = Box::new(DistinctStates(oracle));
        }
        Ok(Run {
            learner,
            oracle,
            system: self.caching.wrap(system, &self.budget, &self.listener)?,
        })
    }
}
