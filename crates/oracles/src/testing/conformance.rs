//! The W method (Chow, Vasilevskii) and the Wp method (Fujiwara and others).

use std::iter::repeat_n;

use automata_core::{
    AccessWords, Counterexample, EquivalenceOracle, Machine, Result, Teacher, Word,
};
use itertools::{Either, Itertools};

use super::execution::{Sharing, execute};
use super::separators::Separators;

/// A test suite that is complete: if the system has at most `extra_states` more states than the
/// minimal hypothesis and differs from it, some test fails.
///
/// Each test is the word of a state, then up to `extra_states + 1` inputs, then a word that tells
/// states apart. Each extra state multiplies the tests by the number of inputs. They are made one
/// at a time, shortest middles first.
#[derive(Clone, Debug)]
pub struct Conformance {
    partial: bool,
    extra_states: usize,
    passed: u64,
    states: usize,
}

impl Conformance {
    /// The W method, which ends each test with every separating word.
    pub fn w(extra_states: usize) -> Self {
        Self { partial: false, extra_states, passed: 0, states: 0 }
    }

    /// The Wp method: the same guarantee from fewer tests, since the longest ones end only with
    /// the words that identify the state they should have reached.
    pub fn wp(extra_states: usize) -> Self {
        Self { partial: true, ..Self::w(extra_states) }
    }

    fn suite<'a>(
        &'a self,
        machine: &'a Machine,
        separators: &'a Separators,
        access: &'a AccessWords,
    ) -> impl Iterator<Item = Word> + 'a {
        let longest =
            if machine.inputs().is_empty() { 0 } else { self.extra_states.saturating_add(1) };
        (0..=longest).flat_map(move |length| {
            let middles = repeat_n(machine.inputs().iter(), length).multi_cartesian_product();
            middles.cartesian_product(machine.states()).flat_map(move |(middle, state)| {
                let prefix = [access.word(state).unwrap_or_default(), middle].concat();
                let suffixes = if self.partial && length == longest {
                    Either::Left(separators.identifying(machine.walk(machine.initial(), &prefix)))
                } else {
                    Either::Right(separators.all())
                };
                separators.after(prefix, suffixes)
            })
        })
    }
}

impl EquivalenceOracle for Conformance {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        let machine = hypothesis.minimize().complete();
        let separators = Separators::of(&machine);
        let access = machine.access_words();
        let tests = self.suite(&machine, &separators, &access);
        let outcome = teacher.asking_once(|it| execute(hypothesis, it, tests, Sharing::Private))?;
        (self.passed, self.states) = (outcome.passed, separators.class_count());
        Ok(outcome.counterexample)
    }

    fn assurance(&self) -> String {
        let method = if self.partial { "Wp" } else { "W" };
        let (passed, bound) = (self.passed, self.states.saturating_add(self.extra_states));
        format!(
            "The model passed all {passed} tests of the {method} method. It is right if the system \
             is deterministic and has at most {bound} states; a larger system may differ."
        )
    }
}
