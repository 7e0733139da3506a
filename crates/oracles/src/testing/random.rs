//! The classic random testers.

use automata_core::{Counterexample, EquivalenceOracle, Machine, Result, Symbol, Teacher, Word};
use fastrand::Rng;

use super::execution::{Sharing, execute};
use super::separators::Separators;

const DEFAULT_TESTS: u64 = 10_000;

/// What the random testers have in common: a seed, and a number of tests to pass.
#[derive(Clone, Debug)]
struct Draws {
    rng: Rng,
    tests: u64,
}

impl Draws {
    fn run(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
        mut draw: impl FnMut(&mut Rng) -> Word,
    ) -> Result<Option<Counterexample>> {
        // A generator for each round, so that running ahead changes no later round.
        let mut rng = self.rng.fork();
        let tests = (0..self.tests).map(|_| draw(&mut rng));
        Ok(teacher
            .asking_once(|it| execute(hypothesis, it, tests, Sharing::Shared))?
            .counterexample)
    }

    fn assurance(&self, method: &str) -> String {
        format!(
            "The model passed {} tests by {method}. That is evidence, not a guarantee.",
            self.tests
        )
    }
}

/// Appends one random input, and then `mean_extra` more on average.
fn extend_randomly(word: &mut Word, machine: &Machine, rng: &mut Rng, mean_extra: u32) {
    while !machine.inputs().is_empty() {
        word.push(Symbol::new(rng.usize(..machine.inputs().len())));
        if rng.u32(..=mean_extra) == 0 {
            break;
        }
    }
}

macro_rules! random_tester {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name(Draws);

        impl $name {
            /// A tester that accepts a hypothesis after 10,000 tests.
            pub fn new(seed: u64) -> Self {
                Self(Draws { rng: Rng::with_seed(seed), tests: DEFAULT_TESTS })
            }

            /// Sets how many tests a hypothesis must pass.
            pub fn tests(self, tests: u64) -> Self {
                Self(Draws { tests, ..self.0 })
            }

            /// Never accepts a hypothesis; for use inside [`StopAt`](super::StopAt).
            pub fn endless(self) -> Self {
                self.tests(u64::MAX)
            }
        }
    };
}

random_tester! {
    /// Random Wp: the word of a random state, one random input and four more on average, and a
    /// word that tells states apart.
    RandomWp
}

random_tester! {
    /// Random walks from the start, of 20 inputs on average. They ignore the hypothesis.
    RandomWalk
}

impl EquivalenceOracle for RandomWp {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        let machine = hypothesis.complete();
        let (access, separators) = (machine.access_words(), Separators::of(&machine));
        self.0.run(hypothesis, teacher, |rng| {
            let state = rng.choice(access.states()).and_then(|&state| access.word(state));
            let mut word = state.unwrap_or_default();
            extend_randomly(&mut word, &machine, rng, 4);
            let suffix = if rng.bool() {
                rng.choice(separators.all())
            } else {
                let reached = machine.walk(machine.initial(), &word);
                rng.choice(separators.identifying(reached).collect::<Vec<_>>())
            };
            word.extend(suffix.into_iter().flat_map(|number| separators.word(number)));
            word
        })
    }

    fn assurance(&self) -> String {
        self.0.assurance("random Wp")
    }
}

impl EquivalenceOracle for RandomWalk {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        self.0.run(hypothesis, teacher, |rng| {
            let mut word = Word::new();
            extend_randomly(&mut word, hypothesis, rng, 19);
            word
        })
    }

    fn assurance(&self) -> String {
        self.0.assurance("random walks")
    }
}
