//! A machine played as a system.

use std::sync::Arc;

use itertools::iproduct;

use super::{Profile, Query, System};
use crate::{Machine, Output, Result, Signature, StateId, Symbol};

/// Answers queries from a known machine.
#[derive(Clone, Debug)]
pub struct Simulator {
    signature: Signature,
    table: Table,
    row: Row,
}

/// A state, as the position of its first transition in the table.
type Row = u32;

/// The machine laid out so that a step has no branch and no multiplication. It has one more row for
/// the sink, and one more column for symbols that are not in the alphabet.
#[derive(Clone, Debug)]
struct Table {
    inputs: usize,
    successors: Vec<Row>,
    outputs: Vec<Output>,
    initial_output: Output,
}

impl Table {
    fn of(machine: &Machine) -> Self {
        let (states, inputs) = (machine.state_count(), machine.inputs().len());
        let steps = iproduct!(0..=states, 0..=inputs).map(|(state, input)| {
            let (to, output) = machine.step(StateId::new(state), Symbol::new(input));
            ((to.index().min(states) * (inputs + 1)) as Row, output)
        });
        let (successors, outputs) = steps.unzip();
        Self { inputs, successors, outputs, initial_output: machine.output(&[]) }
    }

    #[inline]
    fn slot(&self, row: Row, input: Symbol) -> usize {
        row as usize + input.index().min(self.inputs)
    }

    #[inline]
    fn walk(&self, row: Row, word: &[Symbol]) -> Row {
        word.iter().fold(row, |row, &input| self.successors[self.slot(row, input)])
    }

    /// The last output of `word` from `row`, which must be the first if the word is empty.
    #[inline]
    fn output(&self, row: Row, word: &[Symbol]) -> Output {
        match word.split_last() {
            Some((&last, rest)) => self.outputs[self.slot(self.walk(row, rest), last)],
            None => self.initial_output,
        }
    }
}

impl Simulator {
    /// A system that behaves as `machine` does. An `Arc` lets an oracle have the machine too.
    pub fn new(machine: impl Into<Arc<Machine>>) -> Self {
        let machine = machine.into();
        Self { signature: machine.signature().clone(), table: Table::of(&machine), row: 0 }
    }
}

impl System for Simulator {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn reset(&mut self) -> Result<Output> {
        self.row = 0;
        Ok(self.table.initial_output)
    }

    #[inline]
    fn step(&mut self, input: Symbol) -> Result<Output> {
        let slot = self.table.slot(self.row, input);
        self.row = self.table.successors[slot];
        Ok(self.table.outputs[slot])
    }

    fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        let table = &self.table;
        // The cells of a learner's row come together, so their prefix is walked once.
        let (mut prefix, mut row): (&[Symbol], _) = (&[], 0);
        answers.extend(queries.iter().map(|query| {
            if query.suffix.is_empty() {
                return table.output(0, query.prefix);
            }
            if !std::ptr::eq(prefix, query.prefix) {
                (prefix, row) = (query.prefix, table.walk(0, query.prefix));
            }
            table.output(row, query.suffix)
        }));
        Ok(())
    }

    fn profile(&self) -> Profile {
        Profile { simulated: true, ..Profile::default() }
    }
}
