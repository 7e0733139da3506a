//! The default learner: L#'s basis and frontier, asking only what is worth its price.
//!
//! L# asks until one candidate is left for each transition, and again whenever a state is added.
//! This learner weighs the candidates by what has been typical of the system so far, asks while the
//! doubt costs more than the question, and then takes the likeliest. It comes back to a transition
//! only when some observation, its own or the tester's, contradicts it.
//!
//! Guesses cost nothing in correctness. A state is added only when it is apart from all others, and
//! each contradiction leaves one more transition apart from one more state, so the run ends.

mod hints;
mod identify;
mod index;
mod planner;

use std::collections::VecDeque;

use automata_core::{ActiveLearner, Counterexample, Machine, Result, StateId, Teacher};

use super::basis::{Basis, Edge};
use super::tune;
use hints::Hints;
use index::Index;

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
    unexplored: VecDeque<Edge>,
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
        let basis = Basis::start(teacher)?;
        let unexplored = basis.edges(StateId::INITIAL).collect();
        let hints = Hints::new(options.hints);
        let mut learner = Self { options, basis, index: Index::new(), hints, unexplored };
        if options.shared_tests {
            // Tests from before a restart may hold the very answer that was corrected.
            teacher.take_shared_tests(|_| {});
        }
        learner.stabilize(teacher)?;
        Ok(learner)
    }

    /// Goes on until every transition has been seen and the hypothesis agrees with the tree.
    fn stabilize(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        loop {
            let conflict = if tune("CFIRST", 1.0) > 0.0 || self.unexplored.is_empty() {
                self.basis.conflict()
            } else {
                None
            };
            let edge = if let Some(word) = conflict {
                let hints = &self.hints;
                self.basis.blame(teacher, &word, |basis, doubtful| {
                    likeliest_cut(basis, hints, doubtful)
                })?
            } else if let Some(edge) = if tune("LIFO", 0.0) > 0.0 {
                self.unexplored.pop_back()
            } else {
                self.unexplored.pop_front()
            } {
                edge
            } else {
                break;
            };
            self.identify(teacher, edge)?;
        }
        self.basis.hypothesis.adopt_outputs(teacher.signature());
        Ok(())
    }
}

/// The cut that halves the suspicion. Faults tend to show soon, and late cuts are cheap to ask, so
/// late transitions weigh more.
fn likeliest_cut(basis: &Basis, hints: &Hints, doubtful: &[(usize, Edge)]) -> usize {
    let last = doubtful.len() - 1;
    let weights = doubtful.iter().enumerate().map(|(i, &(_, edge))| {
        (hints.doubt(&basis.hypothesis, edge) + tune("BASEDOUBT", 0.1))
            / ((last - i) as f64 + tune("NEAR", 2.0)).powf(tune("DECAY", 1.5))
    });
    let half = weights.clone().sum::<f64>() / 2.0;
    let mut sum = 0.0;
    let distances = weights.map(|weight| {
        sum += weight;
        (sum - half).abs()
    });
    distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(cut, _)| cut)
}

impl ActiveLearner for Frugal {
    fn hypothesis(&self) -> &Machine {
        &self.basis.hypothesis
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        if self.options.shared_tests {
            teacher.take_shared_tests(|test| self.basis.notebook.copy(test));
        }
        self.basis.receive(teacher, counterexample)?;
        self.stabilize(teacher)
    }
}
