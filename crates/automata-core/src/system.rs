//! The thing that is learned, as a learner sees it.

mod closure;
mod query;
mod simulator;
mod stateful;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use closure::ClosureSystem;
pub use query::{Fan, Query};
pub use simulator::Simulator;
pub use stateful::StatefulSystem;

use crate::{Cost, Machine, ObservationTree, Output, Result, Signature, Symbol};

/// How a [`System`] is best asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// How many words of a batch it runs at the same time.
    pub instances: usize,
    /// It answers only whole words, so each [`step`](System::step) costs a query of its own.
    pub whole_words: bool,
    /// It answers in nanoseconds, so batches can be long and still be interrupted.
    pub simulated: bool,
    /// How many times it asks each word. Above one, each [`step`](System::step) replays the word
    /// so far, so a whole word is cheaper than its steps.
    pub repeats: usize,
}

impl Default for Profile {
    fn default() -> Self {
        Self { instances: 1, whole_words: false, simulated: false, repeats: 1 }
    }
}

/// How unreliable a system has been.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Noise {
    /// The answers that were outvoted.
    pub wrong: u64,
    /// All answers.
    pub answers: u64,
}

impl Noise {
    /// The share of the answers that were wrong.
    pub fn rate(self) -> f64 {
        self.wrong as f64 / self.answers.max(1) as f64
    }
}

/// Something deterministic that can be reset and given inputs: the system under learning.
///
/// A [`ClosureSystem`] or a [`StatefulSystem`] is less work than implementing this.
/// Only the first three methods are needed. A system that wraps another forwards the rest too, but
/// leaves [`steps`](Self::steps) and [`answer_fans`](Self::answer_fans), which call its own methods.
/// Every method that asks fails with [`Error::System`](crate::Error::System) if the system does.
///
/// ```
/// use automata_core::{Output, Result, Signature, Symbol, System};
///
/// /// Accepts when the number of ticks is a multiple of three.
/// struct Clock(Signature, usize);
///
/// impl System for Clock {
///     fn signature(&self) -> &Signature {
///         &self.0
///     }
///
///     fn reset(&mut self) -> Result<Output> {
///         self.1 = 0;
///         Ok(Output::ACCEPT)
///     }
///
///     fn step(&mut self, _tick: Symbol) -> Result<Output> {
///         self.1 += 1;
///         Ok((self.1 % 3 == 0).into())
///     }
/// }
///
/// let mut clock = Clock(Signature::dfa(["tick"]), 0);
/// assert_eq!(clock.run(&[Symbol::new(0); 6])?, Output::ACCEPT);
/// # Ok::<(), automata_core::Error>(())
/// ```
pub trait System {
    /// The kind, the inputs, and the outputs seen so far. An output never changes its number.
    fn signature(&self) -> &Signature;

    /// Goes back to the start, and returns the output there: [`Output::UNDEFINED`] for a Mealy
    /// machine. Every other output comes from [`Signature::intern_output`].
    fn reset(&mut self) -> Result<Output>;

    /// Gives one more input after [`reset`](Self::reset), [`run`](Self::run) or another step.
    fn step(&mut self, input: Symbol) -> Result<Output>;

    /// Gives several more inputs, and appends the output of each to `outputs`.
    fn steps(&mut self, inputs: &[Symbol], outputs: &mut Vec<Output>) -> Result<()> {
        inputs.iter().try_for_each(|&input| self.step(input).map(|output| outputs.push(output)))
    }

    /// Resets, gives a whole word, and returns the last output.
    fn run(&mut self, word: &[Symbol]) -> Result<Output> {
        word.iter().try_fold(self.reset()?, |_, &input| self.step(input))
    }

    /// Appends the last output of each query to `answers`. It leaves the system in any state.
    fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        for query in queries {
            answers.push(self.run(&query.to_word())?);
        }
        Ok(())
    }

    /// As [`answer`](Self::answer), for the words of each fan in turn. Only a system that answers
    /// in nanoseconds gains by doing this itself.
    fn answer_fans(&mut self, fans: &[Fan<'_>], answers: &mut Vec<Output>) -> Result<()> {
        self.answer(&Fan::flatten(fans), answers)
    }

    /// Appends to `traces`, for each query, the output of every prefix from the empty one on. It
    /// leaves the system in any state.
    fn trace(&mut self, queries: &[Query<'_>], traces: &mut Vec<Output>) -> Result<()> {
        for query in queries {
            traces.push(self.reset()?);
            for input in query.symbols() {
                traces.push(self.step(input)?);
            }
        }
        Ok(())
    }

    /// How this system is best asked.
    fn profile(&self) -> Profile {
        Profile::default()
    }

    /// What has reached the system behind any cache, if somebody counts that.
    fn cost(&self) -> Option<Cost> {
        None
    }

    /// The answers given so far, if a cache keeps them.
    fn observations(&self) -> Option<&ObservationTree> {
        None
    }

    /// The machine that this system simulates, unless it is a black box. A wrapper hides it.
    fn known_machine(&self) -> Option<&Arc<Machine>> {
        None
    }

    /// Asks `word` again until its last output is beyond doubt, or is the `expected` one, and returns
    /// that. It leaves the system in any state. Only a cache can do this; others return `None`.
    fn verify(&mut self, _word: &[Symbol], _expected: Option<Output>) -> Result<Option<Output>> {
        Ok(None)
    }

    /// The wrong answers so far, if a cache has seen any.
    fn noise(&self) -> Option<Noise> {
        None
    }

    /// A text that is the same in every run on this system, such as its command or its address.
    fn identity(&self) -> Option<String> {
        None
    }

    /// Says whether the words from now on are tests: unlikely to be asked again, and checked against
    /// a hypothesis, so that one answer to each is enough.
    fn set_asking_once(&mut self, _is_on: bool) {}

    /// Ends any process or connection, so that the next reset starts from nothing.
    fn disconnect(&mut self) {}
}

macro_rules! forward_system {
    ($pointer:ty) => {
        impl<S: System + ?Sized> System for $pointer {
            fn signature(&self) -> &Signature {
                (**self).signature()
            }

            fn reset(&mut self) -> Result<Output> {
                (**self).reset()
            }

            fn step(&mut self, input: Symbol) -> Result<Output> {
                (**self).step(input)
            }

            fn steps(&mut self, inputs: &[Symbol], outputs: &mut Vec<Output>) -> Result<()> {
                (**self).steps(inputs, outputs)
            }

            fn run(&mut self, word: &[Symbol]) -> Result<Output> {
                (**self).run(word)
            }

            fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
                (**self).answer(queries, answers)
            }

            fn answer_fans(&mut self, fans: &[Fan<'_>], answers: &mut Vec<Output>) -> Result<()> {
                (**self).answer_fans(fans, answers)
            }

            fn trace(&mut self, queries: &[Query<'_>], traces: &mut Vec<Output>) -> Result<()> {
                (**self).trace(queries, traces)
            }

            fn profile(&self) -> Profile {
                (**self).profile()
            }

            fn cost(&self) -> Option<Cost> {
                (**self).cost()
            }

            fn observations(&self) -> Option<&ObservationTree> {
                (**self).observations()
            }

            fn known_machine(&self) -> Option<&Arc<Machine>> {
                (**self).known_machine()
            }

            fn verify(
                &mut self,
                word: &[Symbol],
                expected: Option<Output>,
            ) -> Result<Option<Output>> {
                (**self).verify(word, expected)
            }

            fn noise(&self) -> Option<Noise> {
                (**self).noise()
            }

            fn identity(&self) -> Option<String> {
                (**self).identity()
            }

            fn set_asking_once(&mut self, is_on: bool) {
                (**self).set_asking_once(is_on);
            }

            fn disconnect(&mut self) {
                (**self).disconnect();
            }
        }
    };
}
forward_system!(&mut S);
forward_system!(Box<S>);
