//! The options, and the run over all targets.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use automata_core::{
    ActiveLearner, IncrementalLearner, Kind, Machine, PassiveLearner, Result, Teacher,
};

use crate::failure::{Check, Failure, Finding};
use crate::targets::{self, Target};
use crate::{active, incremental, passive};

/// The checks, with options.
///
/// Here `start` is shown the target too, which suits a learner that needs a live-complete set or
/// a teacher who sees states.
///
/// ```
/// # use automata_core::{ActiveLearner, Counterexample, Machine, Result, Teacher};
/// # struct Copyist(Machine);
/// # impl ActiveLearner for Copyist {
/// #     fn hypothesis(&self) -> &Machine { &self.0 }
/// #     fn refine(&mut self, _: &mut Teacher<'_>, _: &Counterexample) -> Result<()> { Ok(()) }
/// # }
/// use learner_testkit::{Checks, Kind};
///
/// let checks = Checks::new(&[Kind::Dfa]).seed(7).random_targets(50);
/// checks.active(|teacher, target| {
///     teacher.signature().require_kind("the copyist", &[Kind::Dfa])?;
///     Ok(Copyist(target.minimize()))
/// })?;
/// # Ok::<(), learner_testkit::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checks {
    kinds: Vec<Kind>,
    seed: u64,
    random_targets: usize,
    suits: fn(&Machine) -> bool,
    waived: Vec<Check>,
    patience: Duration,
}

impl Checks {
    /// The checks for a learner of these kinds, or of all kinds if none is named.
    pub fn new(kinds: &[Kind]) -> Self {
        Self {
            kinds: if kinds.is_empty() { Kind::ALL } else { kinds }.to_vec(),
            seed: 0,
            random_targets: 12,
            suits: |_| true,
            waived: Vec::new(),
            patience: Duration::from_secs(120),
        }
    }

    /// Draws other random targets, counterexamples and samples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of random targets of each kind; 12 by default.
    pub fn random_targets(self, random_targets: usize) -> Self {
        Self { random_targets, ..self }
    }

    /// Leaves out the targets that the learner is not meant for, as `Machine::is_complete` does
    /// for the partial ones. A Moore target's outputs are always bit strings of one length.
    pub fn only_targets(self, suits: fn(&Machine) -> bool) -> Self {
        Self { suits, ..self }
    }

    /// Lets a learner fail a check that it makes no promise about. A run that cannot go on, such
    /// as one that panics or does not end, still fails.
    pub fn waive(mut self, check: Check) -> Self {
        self.waived.push(check);
        self
    }

    /// Sets how long the runs on one target may take; two minutes by default. A learner that is
    /// still busy then is left behind on its thread.
    pub fn patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// As [`check_active`](crate::check_active).
    ///
    /// # Errors
    /// The first check that fails.
    pub fn active<L: ActiveLearner>(
        &self,
        mut start: impl FnMut(&mut Teacher<'_>, &Machine) -> Result<L> + Send + 'static,
    ) -> Result<(), Failure> {
        self.on_every_target(move |checks, target| active::check(checks, target, &mut start))
    }

    /// As [`check_incremental`](crate::check_incremental).
    ///
    /// # Errors
    /// The first check that fails.
    pub fn incremental<L: IncrementalLearner>(
        &self,
        mut start: impl FnMut(&mut Teacher<'_>, &Machine) -> Result<L> + Send + 'static,
    ) -> Result<(), Failure> {
        self.on_every_target(move |checks, target| {
            active::check(checks, target, &mut start)?;
            incremental::check(checks, target, &mut start)
        })
    }

    /// As [`check_passive`](crate::check_passive).
    ///
    /// # Errors
    /// The first check that fails.
    pub fn passive(&self, learner: impl PassiveLearner + Send + 'static) -> Result<(), Failure> {
        self.on_every_target(move |checks, target| passive::check(checks, target, &learner))
    }

    pub(crate) fn learns(&self, target: &Target) -> bool {
        self.kinds.contains(&target.machine.kind())
    }

    /// The finding, without a fault that is waived.
    pub(crate) fn unless_waived(&self, finding: Finding) -> Finding {
        finding
            .or_else(|fault| if self.waived.contains(&fault.check) { Ok(()) } else { Err(fault) })
    }

    fn targets(&self) -> Vec<Target> {
        let own = self.kinds.iter().flat_map(|&kind| {
            targets::edges(kind).into_iter().chain(
                (0..self.random_targets).map(move |index| targets::random(kind, index, self.seed)),
            )
        });
        let other_kinds = Kind::ALL.iter().filter(|kind| !self.kinds.contains(kind));
        let others = other_kinds.map(|&kind| targets::random(kind, 1, self.seed));
        own.chain(others).filter(|target| (self.suits)(&target.machine)).collect()
    }

    /// Runs `check` on a thread of its own, so that a learner that spins is reported too.
    fn on_every_target(
        &self,
        mut check: impl FnMut(&Self, &Target) -> Finding + Send + 'static,
    ) -> Result<(), Failure> {
        let targets = self.targets();
        let (sender, findings) = mpsc::channel();
        let (checks, queue) = (self.clone(), targets.clone());
        thread::spawn(move || {
            for target in &queue {
                let finding = catch_unwind(AssertUnwindSafe(|| check(&checks, target)))
                    .unwrap_or_else(|panic| Err(Check::Runs.fault(describe(&*panic))));
                let failed = finding.is_err();
                if sender.send(finding).is_err() || failed {
                    break;
                }
            }
        });
        targets.iter().try_for_each(|target| {
            let finding = findings.recv_timeout(self.patience).unwrap_or_else(|_| {
                Err(Check::Ends.fault(format_args!("it is still busy after {:?}", self.patience)))
            });
            finding.map_err(|fault| Failure::new(fault, target))
        })
    }
}

fn describe(panic: &(dyn Any + Send)) -> String {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let message = owned.or_else(|| panic.downcast_ref::<&str>().copied());
    format!("it panics: {}", message.unwrap_or("no message"))
}
