//! What is checked, and the report of a check that failed.

use std::fmt;

use automata_core::Machine;

use crate::targets::Target;

/// One thing that must hold of a learner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// It ends, within generous numbers of queries, rounds and seconds.
    Ends,
    /// It neither panics nor fails on a sound system or sample, and it asks only words of the
    /// alphabet. Its hypothesis names every output that it shows.
    Runs,
    /// Its last machine behaves as the target does. A passive learner is given all words up to
    /// twice the target's size.
    Equivalent,
    /// Its last machine has no more states than the target needs.
    Minimal,
    /// It gets each counterexample right, however long.
    UsesCounterexamples,
    /// An incremental learner's hypothesis agrees with the example that was just added, and a
    /// passive learner's machine with the whole sample.
    AgreesWithExamples,
    /// A second run asks the same queries and finds the same machine. The order of a sample's
    /// examples does not matter.
    Deterministic,
    /// It passes on a failure of the system, a budget that runs out, and a contradiction in a
    /// sample.
    PassesOnFailures,
    /// A kind that it was not said to learn is either learned or refused with
    /// [`UnsupportedKind`](automata_core::Error::UnsupportedKind).
    RefusesOtherKinds,
}

impl Check {
    /// Fails this check unless `holds`.
    pub(crate) fn require(self, holds: bool, detail: impl FnOnce() -> String) -> Finding {
        if holds { Ok(()) } else { Err(self.fault(detail())) }
    }

    pub(crate) fn fault(self, detail: impl fmt::Display) -> Fault {
        Fault { check: self, detail: detail.to_string() }
    }
}

/// A failed check, before it is tied to its target.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) check: Check,
    pub(crate) detail: String,
}

impl Fault {
    /// Says under which conditions it happened.
    pub(crate) fn with(self, conditions: impl fmt::Display) -> Self {
        self.check.fault(format_args!("{} (with {conditions})", self.detail))
    }
}

pub(crate) type Finding<T = ()> = Result<T, Fault>;

/// A check that a learner failed, with the target that shows it.
#[derive(thiserror::Error)]
#[error(
    "the check `{:?}` fails on the {} \"{}\": {}",
    fault.check, target.machine.kind(), target.name, fault.detail
)]
pub struct Failure {
    fault: Fault,
    target: Box<Target>,
}

impl Failure {
    pub(crate) fn new(fault: Fault, target: &Target) -> Self {
        Self { fault, target: Box::new(target.clone()) }
    }

    /// The check that failed.
    pub fn check(&self) -> Check {
        self.fault.check
    }

    /// The machine that was being learned, to debug with.
    pub fn target(&self) -> &Machine {
        &self.target.machine
    }
}

/// The same as `Display`, since this is what `unwrap` and a test's `?` print.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
