//! A machine played as a system.

use std::sync::Arc;

use super::{Profile, Query, System};
use crate::{Machine, Output, Result, Signature, StateId, Symbol};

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
        let (mut prefix, mut state): (&[Symbol], _) = (&[], StateId::INITIAL);
        answers.extend(queries.iter().map(|query| {
            if query.suffix.is_empty() {
                return machine.output(query.prefix);
            }
            if !std::ptr::eq(prefix, query.prefix) {
                (prefix, state) = (query.prefix, machine.walk(StateId::INITIAL, query.prefix));
            }
            machine.output_from(state, query.suffix)
        }));
        Ok(())
    }

    fn profile(&self) -> Profile {
        Profile { simulated: true, ..Profile::default() }
    }
}
