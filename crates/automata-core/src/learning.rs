//! The three sorts of learner, and what they work with.

mod counter;
mod rivest_schapire;
mod session;
mod statistics;
mod supervisor;
mod teacher;

pub use rivest_schapire::rivest_schapire_search;
pub use session::{Failed, Learned, Session, learn};
pub use statistics::Statistics;
pub use supervisor::Supervisor;
pub use teacher::Teacher;

use crate::event::Event;
use crate::{Counterexample, Limit, Machine, Output, Result, Sample, Symbol};

/// A learner that asks a system, and improves with each counterexample.
///
/// Its constructor takes a [`Teacher`] and asks the first queries, so there is no learner without
/// a hypothesis. By convention that constructor is named `start`.
pub trait ActiveLearner {
    /// The present guess, over the teacher's signature. After an error it is the best so far.
    fn hypothesis(&self) -> &Machine;

    /// Learns from a word on which the hypothesis is wrong. A [`Session`] calls this again until
    /// the hypothesis is right on it. A word that is no counterexample does no harm.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()>;

    /// Looks for the likely faults in what the hypothesis has taken from an earlier model, and mends
    /// them. A [`Session`] calls this before each round. It may end as soon as `needs_tests` is false
    /// for the hypothesis.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    fn check_assumptions(
        &mut self,
        _teacher: &mut Teacher<'_>,
        _needs_tests: &mut dyn FnMut(&Machine) -> bool,
    ) -> Result<()> {
        Ok(())
    }

    /// Looks for the unlikely faults too, and says whether there are none. A [`Session`] calls this
    /// once a hypothesis has passed its tests, so that no result rests on advice.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    fn confirm_assumptions(&mut self, _teacher: &mut Teacher<'_>) -> Result<bool> {
        Ok(true)
    }
}

/// An active learner that also takes labelled examples, one at a time.
pub trait IncrementalLearner: ActiveLearner {
    /// Learns from one example, whether or not the hypothesis agrees with it.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    fn add_example(
        &mut self,
        teacher: &mut Teacher<'_>,
        word: &[Symbol],
        label: Output,
    ) -> Result<()>;

    /// Adds each example in order, and offers a hypothesis after each. Symbols and outputs are
    /// matched with the teacher's by name.
    ///
    /// # Errors
    /// [`WrongExample`](crate::Error::WrongExample) if the system disagrees with a label, and
    /// whatever the teacher fails with.
    fn add_examples(&mut self, teacher: &mut Teacher<'_>, examples: &Sample) -> Result<()> {
        let examples = examples.translate(teacher.signature())?;
        for example in examples.iter() {
            let (word, label) = (example.word, teacher.confirm(example, examples.signature())?);
            let agrees = self.hypothesis().output(word) == label;
            teacher.count_bookkeeping_queries(1);
            teacher.tell(&Event::Example { word, label, agrees });
            self.add_example(teacher, word, label)?;
            teacher.offer(self.hypothesis());
        }
        Ok(())
    }
}

impl<L: ActiveLearner + ?Sized> ActiveLearner for Box<L> {
    fn hypothesis(&self) -> &Machine {
        (**self).hypothesis()
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        (**self).refine(teacher, counterexample)
    }

    fn check_assumptions(
        &mut self,
        teacher: &mut Teacher<'_>,
        needs_tests: &mut dyn FnMut(&Machine) -> bool,
    ) -> Result<()> {
        (**self).check_assumptions(teacher, needs_tests)
    }

    fn confirm_assumptions(&mut self, teacher: &mut Teacher<'_>) -> Result<bool> {
        (**self).confirm_assumptions(teacher)
    }
}

/// What a [`PassiveLearner`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inferred {
    /// A machine that agrees with the whole sample. Only that of a `stopped` run on a very large
    /// sample may not, since it would be too large to build.
    pub machine: Machine,
    /// The limit that ended the run early, if one did.
    pub stopped: Option<Limit>,
}

impl Inferred {
    /// A result from its parts.
    pub fn new(machine: Machine, stopped: Option<Limit>) -> Self {
        Self { machine, stopped }
    }
}

/// A learner that is given a whole sample, and asks nothing.
pub trait PassiveLearner {
    /// Finds a machine that agrees with the sample, within the supervisor's budget.
    ///
    /// # Errors
    /// [`Contradiction`](crate::Error::Contradiction) if a word has two outputs, and
    /// [`UnsupportedKind`](crate::Error::UnsupportedKind).
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred>;

    /// Finds a machine that agrees with the sample, with no budget and no observer.
    ///
    /// # Errors
    /// As for [`infer_with`](Self::infer_with).
    fn infer(&self, sample: &Sample) -> Result<Machine> {
        Ok(self.infer_with(sample, &mut Supervisor::default())?.machine)
    }
}
