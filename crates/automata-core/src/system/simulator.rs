//! A machine played as a system.

use std::sync::Arc;

use super::{Profile, Query, System};
use crate::{Machine, Output, Result, Signature, StateId, Symbol};

/// Suffixes are walked this many at a time, so that their cache misses in a large machine overlap.
const ABREAST: usize = 32;

/// Answers queries from a known machine.
#[derive(Clone, Debug)]
pub struct Simulator {
    machine: Arc<Machine>,
    state: StateId,
}

impl Simulator {
    /// A system that behaves as `machine` does. An `Arc` lets an oracle share the machine.
    pub fn new(machine: impl Into<Arc<Machine>>) -> Self {
        Self { machine: machine.into(), state: StateId::INITIAL }
    }
}

impl System for Simulator {
    fn signature(&self) -> &Signature {
        self.machine.signature()
    }

    fn reset(&mut self) -> Result<Output> {
        self.state = StateId::INITIAL;
        Ok(self.machine.state_output(self.state))
    }

    #[inline]
    fn step(&mut self, input: Symbol) -> Result<Output> {
        let (state, output) = self.machine.step(self.state, input);
        self.state = state;
        Ok(output)
    }

    fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        let machine = &*self.machine;
        // The cells of a table's row come together, so their prefix is walked once.
        let (mut prefix, mut reached): (&[Symbol], _) = (&[], StateId::INITIAL);
        for queries in queries.chunks(ABREAST) {
            let (mut states, mut longest) = ([StateId::INITIAL; ABREAST], 0);
            for (state, query) in states.iter_mut().zip(queries) {
                if !std::ptr::eq(prefix, query.prefix) {
                    (prefix, reached) =
                        (query.prefix, machine.walk(StateId::INITIAL, query.prefix));
                }
                (*state, longest) = (reached, query.suffix.len().max(longest));
            }
            for position in 1..longest {
                for (state, query) in states.iter_mut().zip(queries) {
                    if position < query.suffix.len() {
                        *state = machine.successor(*state, query.suffix[position - 1]);
                    }
                }
            }
            answers.extend(states.iter().zip(queries).map(|(&state, query)| {
                match query.suffix.last() {
                    Some(&last) => machine.step(state, last).1,
                    None => machine.output(query.prefix),
                }
            }));
        }
        Ok(())
    }

    fn profile(&self) -> Profile {
        Profile { simulated: true, ..Profile::default() }
    }
}
