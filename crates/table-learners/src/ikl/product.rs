//! The product of the slices, in memory proportional to the table.

use automata_core::{Machine, Output, Result, Signature, StateId, Teacher};

use super::{Bits, Slice};
use crate::quotient::{Grouping, Quotient};
use crate::table::{Blocks, Cell, CellSize, Rows, Table};

/// The whole product is built anew for each hypothesis, so it is tried only up to this size.
const SMALL_PRODUCT: usize = 32;

/// A state of the product is a tuple of blocks, one of each slice.
#[derive(Debug)]
pub(super) struct Product {
    /// The tuples that rows reach. Its members are the blocks of the shared table.
    tuples: Blocks,
    /// The number of columns over all slices, when the tuples were grouped.
    version: usize,
    reached_by_rows: Quotient,
    whole: Option<Machine>,
}

impl Product {
    pub(super) fn null(signature: &Signature, output: Output) -> Result<Self> {
        let reached_by_rows = Quotient::null(signature, output)?;
        Ok(Self {
            tuples: Blocks::new(CellSize::Full, 0),
            version: 0,
            reached_by_rows,
            whole: None,
        })
    }

    pub(super) fn machine(&self) -> &Machine {
        self.whole.as_ref().unwrap_or(self.reached_by_rows.machine())
    }

    /// Catches up with slices that are all consistent.
    pub(super) fn update(
        &mut self,
        teacher: &mut Teacher<'_>,
        table: &Table,
        slices: &[Slice],
        bits: &Bits,
    ) -> Result<()> {
        let version = slices.iter().map(|slice| slice.columns().len()).sum();
        if std::mem::replace(&mut self.version, version) != version {
            self.tuples = Blocks::new(CellSize::Full, slices.len());
        }
        for member in self.tuples.members()..table.blocks.len() {
            self.tuples.push(slices, |slice| slice.blocks.of(member) as Cell);
        }
        self.reached_by_rows
            .update(teacher, &RowTuples { table, tuples: &self.tuples, version })?;
        let worth_trying = slices.len() > 1 && self.tuples.len() <= SMALL_PRODUCT;
        self.whole = worth_trying.then(|| whole(teacher, table, slices, bits)).flatten();
        Ok(())
    }
}

/// Every reachable tuple, unless there are too many or one shows an output that the system has not.
fn whole(teacher: &Teacher<'_>, table: &Table, slices: &[Slice], bits: &Bits) -> Option<Machine> {
    let shown = |tuple: &[usize]| {
        let bit = |(slice, &block): (&Slice, _)| slice.blocks.cell(block, 0) == 1;
        bits.output(slices.iter().zip(tuple).map(bit).collect())
    };
    let root = table.blocks.of(table.rows.root());
    let mut tuples: Vec<Vec<_>> = vec![slices.iter().map(|slice| slice.blocks.of(root)).collect()];
    let mut machine = Machine::new(teacher.signature().clone(), shown(&tuples[0])?);
    let mut from = 0;
    while from < tuples.len() {
        for input in machine.inputs().iter() {
            let step = |(slice, &block): (&Slice, _)| slice.successor(block, input);
            let next: Vec<_> = slices.iter().zip(&tuples[from]).map(step).collect();
            let to = tuples.iter().position(|tuple| *tuple == next).unwrap_or(tuples.len());
            if to == tuples.len() {
                teacher.budget().check_states(to + 1).ok().filter(|()| to < SMALL_PRODUCT)?;
                machine.add_state(shown(&next)?);
                tuples.push(next);
            }
            machine.set_successor(StateId::new(from), input, StateId::new(to)).ok()?;
        }
        from += 1;
    }
    Some(machine)
}

struct RowTuples<'a> {
    table: &'a Table,
    tuples: &'a Blocks,
    version: usize,
}

impl Grouping for RowTuples<'_> {
    fn rows(&self) -> &Rows {
        &self.table.rows
    }

    fn block_count(&self) -> usize {
        self.tuples.len()
    }

    fn block_of(&self, row: usize) -> usize {
        self.tuples.of(self.table.blocks.of(row))
    }

    fn output_of(&self, row: usize) -> Output {
        self.table.output(row, 0)
    }

    fn version(&self) -> usize {
        self.version
    }
}
