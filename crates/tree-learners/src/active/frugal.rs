//! The default learner: L#'s basis and frontier, asking only what is worth its price.
//!
//! It is this project's variant of L# (Vaandrager, Garhewal, Rot and Wißmann, *A new approach for
//! active automata learning based on apartness*, 2022).
//!
//! L# asks until one candidate is left for each transition, and again whenever a state is added.
//! This learner weighs the candidates by what has been typical of the system so far, asks while a
//! wrong guess is expected to cost more than the query, and then takes the likeliest. It comes back
//! to a transition only when some observation, its own or the tester's, contradicts it.
//!
//! On chains and on large irregular machines that takes too long, and [`shape`] says what it does then.
//!
//! Guesses cost nothing in correctness. A state is added only when it is apart from all others, and
//! each contradiction leaves one more transition apart from one more state, so the run ends.

mod advice;
mod errors;
mod evidence;
mod follow;
mod hints;
mod identify;
mod index;
mod planner;
mod question;
mod shape;
mod work_queue;

use automata_core::{ActiveLearner, Counterexample, Machine, Result, Teacher, Word};
use itertools::Itertools;

use super::basis::{Basis, Edge};
use advice::{Advice, Stage};
use errors::ErrorOutputs;
use hints::Hints;
use index::Index;
use shape::Shape;
use work_queue::WorkQueue;

/// A transition that was chosen with no doubt may still lead to a state that is not known yet.
const LEAST_DOUBT: f64 = 0.07;
/// A longer counterexample is halved, since weighed cuts can take one step for each transition.
const MOST_WEIGHED_CUTS: usize = 500;

/// The parts of [`Frugal`], each of which can be switched off to see what it saves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrugalOptions {
    /// Weigh a transition's candidates by where similar transitions lead.
    pub hints: bool,
    /// Take the likeliest candidate when a further question is not worth its price.
    pub guessing: bool,
    /// Learn from the tests that a hypothesis passed, too.
    pub shared_tests: bool,
}

impl Default for FrugalOptions {
    fn default() -> Self {
        Self { hints: true, guessing: true, shared_tests: true }
    }
}

/// The learner that spends the fewest resets and symbols, for every kind of machine.
///
/// ```
/// use tree_learners::{ClosureSystem, Frugal, RandomWords, learn};
///
/// let door = ClosureSystem::mealy(["key", "push"], |word| match word {
///     [.., "key", "push"] => "open",
///     _ => "shut",
/// });
/// assert_eq!(learn(Frugal::start, door, RandomWords::default())?.state_count(), 2);
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Debug)]
pub struct Frugal {
    options: FrugalOptions,
    basis: Basis,
    index: Index,
    hints: Hints,
    errors: ErrorOutputs,
    work_queue: WorkQueue,
    advice: Option<Advice>,
    shape: Shape,
    /// The latest counterexample, which a chain is followed along.
    counterexample: Word,
}

impl Frugal {
    /// Asks enough for a first hypothesis.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn start(teacher: &mut Teacher<'_>) -> Result<Self> {
        Self::start_with(teacher, FrugalOptions::default())
    }

    /// Like [`start`](Self::start), with some parts switched off.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn start_with(teacher: &mut Teacher<'_>, options: FrugalOptions) -> Result<Self> {
        Self::new(teacher, options, None)
    }

    /// Like [`start`](Self::start), with an earlier model of the system as advice. Its inputs are
    /// matched by name. Its outputs may have been renamed, and it may be partial or wholly wrong.
    ///
    /// The hypothesis takes transitions from that model unasked. A `Session` has them checked, by
    /// [`check_assumptions`](ActiveLearner::check_assumptions).
    ///
    /// # Errors
    /// If only one of the two is a Mealy machine, and whatever the teacher fails with.
    pub fn start_from(teacher: &mut Teacher<'_>, earlier: &Machine) -> Result<Self> {
        earlier.kind().require_comparable(teacher.signature().kind())?;
        let advice = Advice::new(earlier, teacher.signature());
        Self::new(teacher, FrugalOptions::default(), Some(advice))
    }

    fn new(
        teacher: &mut Teacher<'_>,
        options: FrugalOptions,
        advice: Option<Advice>,
    ) -> Result<Self> {
        let basis = Basis::start(teacher)?;
        let (hints, work_queue) = (Hints::new(options.hints), WorkQueue::new(&basis));
        let mut learner = Self {
            options,
            basis,
            index: Index::new(),
            errors: ErrorOutputs::default(),
            hints,
            work_queue,
            advice,
            shape: Shape::Ordinary { chain_states: 0 },
            counterexample: Word::new(),
        };
        if options.shared_tests {
            // Tests from before a restart may hold the very answer that was corrected.
            teacher.take_shared_tests(|_| {});
        }
        learner.stabilize(teacher)?;
        Ok(learner)
    }

    /// Goes on until every transition has been seen and no conflict with the tree is known.
    fn stabilize(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        loop {
            // One query can show all the states of a chain, so the teacher may not read the clock.
            teacher.budget().check_time()?;
            // Without a fold, a conflict can be judged only on a complete hypothesis.
            let has_work = self.basis.fold.is_none() && self.work_queue.refill(&mut self.basis);
            let conflict = if has_work { None } else { self.basis.conflict() };
            let edge = match &conflict {
                Some(word) => {
                    let cut =
                        |basis: &_, uncertain: &[_]| likeliest_cut(basis, &self.hints, uncertain);
                    Some(self.basis.analyze_counterexample(teacher, word, cut)?)
                }
                None => self.work_queue.next(&mut self.basis),
            };
            let Some(edge) = edge else { break };
            self.identify(teacher, edge, conflict.is_some())?;
            if let Some(advice) = &mut self.advice {
                self.work_queue.look_again(advice.review(&self.basis, teacher.signature(), edge));
            }
        }
        self.basis.hypothesis.adopt_outputs(teacher.signature());
        Ok(())
    }
}

impl ActiveLearner for Frugal {
    fn hypothesis(&self) -> &Machine {
        &self.basis.hypothesis
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        if self.options.shared_tests {
            let mut search_cost = 0;
            teacher.take_shared_tests(|test| {
                search_cost += test.word.len() + 1;
                self.basis.queries.record_test(test);
            });
            self.work_queue.note_search(search_cost);
        }
        self.basis.receive(teacher, counterexample)?;
        self.counterexample.clone_from(&counterexample.word);
        self.stabilize(teacher)
    }

    fn check_assumptions(
        &mut self,
        teacher: &mut Teacher<'_>,
        needs_tests: &mut dyn FnMut(&Machine) -> bool,
    ) -> Result<()> {
        while self.basis.fold.is_none()
            && needs_tests(&self.basis.hypothesis)
            && self.basis.scan_for_conflicts()
        {
            self.stabilize(teacher)?;
        }
        while self.advice.as_ref().is_some_and(|advice| advice.needs_checks)
            && needs_tests(&self.basis.hypothesis)
            && self.find_wrong_assumption(teacher, Stage::BeforeTests)?
        {
            self.stabilize(teacher)?;
        }
        Ok(())
    }

    fn confirm_assumptions(&mut self, teacher: &mut Teacher<'_>) -> Result<bool> {
        if self.advice.is_none() {
            return Ok(true);
        }
        // The tests that the hypothesis has just passed have done most of the work.
        teacher.take_shared_tests(|test| self.basis.queries.record_test(test));
        let is_confirmed = !self.find_wrong_assumption(teacher, Stage::AfterTests)?;
        self.stabilize(teacher)?;
        Ok(is_confirmed)
    }
}

/// Where to split a counterexample so that the wrong transition is equally likely on either side.
/// Faults tend to show soon, and late cuts are cheap to ask, so late transitions weigh more.
fn likeliest_cut(basis: &Basis, hints: &Hints, uncertain: &[(usize, Edge)]) -> usize {
    if uncertain.len() > MOST_WEIGHED_CUTS {
        return uncertain.len() / 2;
    }
    let doubts = uncertain.iter().enumerate().map(|(position, &(_, edge))| {
        let distance = (uncertain.len() - position) as f64;
        (hints.doubt(&basis.hypothesis, edge) + LEAST_DOUBT) / (distance * distance.sqrt())
    });
    let half = doubts.clone().sum::<f64>() / 2.0;
    let imbalances = doubts.scan(0.0, |sum, weight| {
        *sum += weight;
        Some((*sum - half).abs())
    });
    imbalances.position_min_by(f64::total_cmp).unwrap_or(0)
}
